#include "cli/idle_options.hpp"

#include <cstdio>

#include <fmt/core.h>

#include "report/writers/escape.hpp"
#include "runtime/solve/solve.hpp"
#include "support/tolerances.hpp"

namespace fairc {

void print_warning(std::string_view warning) { fmt::print(stderr, "fairc: warning: {}\n", printable(warning)); }

void warn_of_idle(std::string_view option, std::string_view reason) {
  print_warning(fmt::format("{} changes nothing: {}", option, reason));
}

bool is_gap_idle(const Problem& problem, const SolveOptions& options) {
  return options.gap != SolveOptions{}.gap && options.gap != kContinuousGap &&
         !has_integer_choices(problem, goals_of(problem));
}

void warn_of_idle_gap() { warn_of_idle("--gap", "the spec has no integer choices, so it is solved to a gap of 1e-6"); }

}  // namespace fairc
