// Conflicts over what scenarios share: purchases and the money for them, sizes, and dedicated reservations.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "runtime/explain/conflict/conflict.hpp"
#include "runtime/explain/conflict/trial_solver.hpp"

namespace fairc {

/// Whether the infeasible spec has limits on money, and was shown to be feasible without them.
bool is_short_of_money(const Problem& problem, const TrialSolver& solver);

/// Cuts the whole spec down to the scenarios and statements that conflict. Nothing if time allows no solve at all.
std::optional<Conflict> find_joint_conflict(const Problem& problem, const TrialSolver& solver);

/// "scenarios day and night"; "the intact network" for the first alone, where that has no other name.
std::string scenario_phrase(const Problem& problem, std::span<const std::string> names);

}  // namespace fairc
