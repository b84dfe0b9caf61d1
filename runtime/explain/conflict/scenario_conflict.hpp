// Why a spec with scenarios is infeasible.
#pragma once

#include <optional>

#include "runtime/explain/conflict/conflict.hpp"
#include "runtime/explain/conflict/trial_solver.hpp"

namespace fairc {

/// In one scenario if there is one that no money could mend, and otherwise between several.
std::optional<Conflict> find_scenario_conflict(const Problem& problem, const TrialSolver& solver);

}  // namespace fairc
