#include "runtime/explain/conflict/conflict.hpp"

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/scenario_conflict.hpp"

namespace fairc {

std::string_view conflict_kind_name(ConflictKind kind) {
  switch (kind) {
    case ConflictKind::CrossedRange: return "crossed_range";
    case ConflictKind::NoPath: return "no_path";
    case ConflictKind::Budget: return "budget";
    case ConflictKind::Cut: return "cut";
    case ConflictKind::Capacity: return "capacity";
    case ConflictKind::WholeConnections: return "whole_connections";
    case ConflictKind::Limits: return "limits";
    case ConflictKind::Starved: return "starved";
    case ConflictKind::Protection: return "protection";
    case ConflictKind::Unexplained: break;
  }
  return "unexplained";
}

std::optional<Conflict> find_conflict(const ClaimOracle& oracle) {
  std::optional<Conflict> conflict = find_crossed_range(oracle);
  if (!conflict) conflict = find_missing_path(oracle);
  if (!conflict) conflict = find_shortage(oracle);
  if (!conflict) conflict = find_low_top(oracle);
  return conflict ? conflict : find_starvation(oracle);
}

Conflict explain_infeasible(const Problem& problem, const SolveOptions& options) {
  const TrialSolver solver(options);
  std::optional<Conflict> conflict = problem.has_scenarios()
                                         ? find_scenario_conflict(problem, solver)
                                         : find_conflict(ClaimOracle(problem, goals_of(problem), solver));
  if (!conflict)
    return {.summary = "The search for the conflict ended without an answer. A longer --time-limit may help."};
  if (!conflict->minimal) conflict->summary += " The search ended early, so some of those listed may be bystanders.";
  return std::move(*conflict);
}

}  // namespace fairc
