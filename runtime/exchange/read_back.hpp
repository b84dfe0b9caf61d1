#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

struct NamedText {
  std::string name;
  std::string_view text;  ///< UTF-8
};

/// Another solver's solution of a model that emit_model wrote, as a verified allocation with its true objective. It is
/// Optimal only if the model was the last stage and a bound closes the gap; otherwise a note says why not. The bound
/// comes from the solver's duals, its `log`, fairc's own search, or with a note from the solver's word. Of `options`,
/// only the gap counts.
///
/// Throws InputError if the spec, the map and the solution do not belong together, or if a file is truncated. Throws
/// Failure if the file holds no solution, or one that does not pass the checks.
Allocation read_back(const Problem& problem, const NamedText& map, const NamedText& solution,
                     const SolveOptions& options = {}, const std::optional<NamedText>& log = {});

}  // namespace fairc
