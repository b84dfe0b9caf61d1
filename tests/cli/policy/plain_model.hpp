// The textbook's path formulation of a PolicySpec, written as LP text and solved by glpsol. It shares no code with
// fairc.
#pragma once

#include <optional>
#include <vector>

#include "tests/harness/policy_spec.hpp"

namespace fairc::testing {

/// For each stage its value, or under `leximin` all its outcomes from the worst. Nothing if the spec is infeasible.
/// A smooth outcome is too low by at most 5e-5.
std::optional<std::vector<std::vector<double>>> plain_optimum(const PolicySpec& spec);

}  // namespace fairc::testing
