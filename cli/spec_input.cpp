#include "cli/spec_input.hpp"

#include <cstdio>

#include <fmt/core.h>

#include "support/errors.hpp"

namespace fairc {

void SpecInput::declare(Arguments& arguments) {
  arguments.positional("SPEC", "The .fair file, or - for standard input", path_);
  arguments.repeated("-D,--define", "NAME=VALUE", "Give a parameter another value", definitions_);
}

Compilation SpecInput::load() const { return accepted(read().compile(options())); }

Compilation SpecInput::load_draft() const {
  return read().compile({.definitions = definitions_, .needs_objective = false});
}

Compilation accepted(Compilation compilation) {
  std::fputs(compilation.diagnostics_text().c_str(), stderr);
  const std::size_t errors = compilation.diagnostics.error_count();
  if (errors > 0) throw InputError(fmt::format("the spec has {} error{}", errors, errors == 1 ? "" : "s"));
  return compilation;
}

}  // namespace fairc
