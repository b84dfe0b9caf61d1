#pragma once

#include <utility>

#include <fmt/core.h>

#include "compiler/formulation/program.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/deadline.hpp"

namespace fairc {

/// A Problem with all that is worked out once before solving it.
struct SolveContext {
  const Problem& problem;
  const Goals& goals;
  const RouteCatalog& routes;
  const SolveOptions& options;
  Deadline deadline;
  Program program = lower(problem, goals);

  template <typename... Values>
  void log(fmt::format_string<Values...> format, Values&&... values) const {
    if (options.on_log) options.on_log(fmt::format(format, std::forward<Values>(values)...));
  }
};

}  // namespace fairc
