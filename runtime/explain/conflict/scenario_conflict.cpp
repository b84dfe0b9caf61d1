#include "runtime/explain/conflict/scenario_conflict.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/joint_conflict.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/lone_scenario.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

/// Demands times links times scenarios, up to which every scenario is tried even after one has failed.
constexpr std::size_t kQuicklyScanned = 200'000;

/// Asks no more than the spec does of this scenario. Money is left out, since the scenarios share what it buys.
Problem without_money(const Problem& problem, ScenarioId id) {
  Problem own = lone_scenario(problem, id).problem;
  own.budget = kUnlimited;
  std::erase_if(own.limits, [](const Limit& limit) { return limit.is_of_money(); });
  if (scenario_time(problem, id) == 0)
    std::erase_if(own.stages, [](const Stage& stage) { return stage.time != TimeMeasure::AtWorst; });
  if (!scenario_at(problem, id).outage || problem.recovery == Recovery::Dedicated) {
    for (Link& link : own.links) link.failure_utilization.reset();
  }
  return own;
}

bool fails_alone(const Problem& problem, ScenarioId id, const TrialSolver& solver) {
  const Problem own = without_money(problem, id);
  const Goals goals = goals_of(own);
  ClaimOracle oracle(own, goals, solver);
  if (find_crossed_range(oracle) || find_missing_path(oracle)) return true;
  oracle.claim_positive_rates();
  return oracle.judge(oracle.all_claims()) == Verdict::Infeasible;
}

/// Intact ones first. It ends at the first unless `all`.
std::vector<ScenarioId> failing_scenarios(const Problem& problem, const TrialSolver& solver, bool all) {
  std::vector<ScenarioId> order(scenario_count(problem));
  std::iota(order.begin(), order.end(), ScenarioId{0});
  std::ranges::stable_partition(order, [&](ScenarioId id) { return intact_scenario(problem, id) == id; });
  std::vector<ScenarioId> failing;
  for (const ScenarioId id : order) {
    if (solver.out_of_time() || (!all && !failing.empty())) break;
    if (fails_alone(problem, id, solver)) failing.push_back(id);
  }
  return failing;
}

void name_scenario(const Problem& problem, ScenarioId id, Conflict& conflict) {
  const Scenario place = scenario_at(problem, id);
  std::vector<ConflictMember> parts;
  if (!problem.periods.empty()) parts.push_back(period_member(problem, place.period));
  if (!problem.traffics.empty()) parts.push_back(traffic_member(problem, place.traffic));
  if (place.outage) parts.push_back(outage_member(problem, *place.outage));
  conflict.members.insert(conflict.members.begin(), parts.begin(), parts.end());
  conflict.scenarios = {scenario_name(problem, id)};
  conflict.summary[0] = static_cast<char>(conflict.summary[0] - 'A' + 'a');
  conflict.summary = fmt::format("In {}, {}", scenario_phrase(problem, conflict.scenarios), conflict.summary);
  if (place.outage && std::ranges::count(conflict.members, "demand", &ConflictMember::kind) > 0 &&
      conflict.kind != ConflictKind::Starved) {
    conflict.remedies.emplace_back("A lower failure_minimum asks for less in failures alone.");
  }
}

std::optional<Conflict> find_lone_conflict(const Problem& problem, const TrialSolver& solver) {
  const bool all = problem.demands.size() * problem.links.size() * scenario_count(problem) <= kQuicklyScanned;
  const std::vector<ScenarioId> failing = failing_scenarios(problem, solver.hurried(0.5), all);
  if (failing.empty()) return std::nullopt;
  const Problem own = without_money(problem, failing.front());
  const Goals goals = goals_of(own);
  ClaimOracle oracle(own, goals, solver);
  oracle.speak_of_scenario();
  std::optional<Conflict> conflict = find_conflict(oracle);
  if (!conflict) return std::nullopt;
  name_scenario(problem, failing.front(), *conflict);

  std::vector<std::string> others;
  for (const ScenarioId id : std::span(failing).subspan(1)) others.push_back(scenario_name(problem, id));
  if (!others.empty()) {
    conflict->remedies.push_back(fmt::format("There is also a conflict in {}{}, which may need more.",
                                             others.size() > 1 ? "each of " : "", scenario_phrase(problem, others)));
  } else if (!all && scenario_count(problem) > 1) {
    conflict->remedies.emplace_back("Other scenarios may need more.");
  }
  return conflict;
}

}  // namespace

std::optional<Conflict> find_scenario_conflict(const Problem& problem, const TrialSolver& solver) {
  if (!is_short_of_money(problem, solver.hurried(0.25))) {
    if (std::optional<Conflict> conflict = find_lone_conflict(problem, solver)) return conflict;
  }
  return find_joint_conflict(problem, solver);
}

}  // namespace fairc
