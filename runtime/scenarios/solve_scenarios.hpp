// The table of methods for a Problem with scenarios. See docs/methods-scenarios.md.
#pragma once

#include <string_view>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

inline constexpr std::string_view kScenariosApart = "each scenario apart";
inline constexpr std::string_view kBenders = "Benders' decomposition";
inline constexpr std::string_view kExtensiveForm = "the extensive form";

/// As solve, without the verifier.
Allocation solve_scenarios(const Problem& problem, const SolveOptions& options);

}  // namespace fairc
