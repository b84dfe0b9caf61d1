// The checks that need all scenarios.
#include "compiler/frontend/scenario_checks.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "compiler/frontend/cut_off.hpp"
#include "compiler/goals/goals.hpp"

namespace fairc {
namespace {

bool has_failures_of(std::string_view kind, bool pairs_count, const LoadedSpec& spec) {
  bool found = false;
  spec.for_each<syntax::Failures>([&](const syntax::Failures& written, const PlacedStatement& /*placed*/) {
    found = found || (written.kind.text == kind && (pairs_count || !written.in_pairs));
  });
  return found;
}

bool follows_volume(const PerVolume& parts) {
  return parts.minimum != 0 || parts.failure_minimum != 0 || parts.maximum != 0 || parts.reservation != 0 ||
         parts.aspiration != 0 || !parts.utility.empty();
}

bool volumes_matter(const Problem& problem) {
  const auto is_of_share = [](const Stage& stage) { return stage.outcome.kind == OutcomeKind::Share; };
  const auto follows = [](const Demand& demand) {
    return follows_volume(demand.per_volume) || demand.delay_weight > 0;
  };
  return std::ranges::any_of(problem.stages, is_of_share) || std::ranges::any_of(problem.demands, follows) ||
         std::ranges::any_of(problem.groups, follows_volume, &Group::per_volume);
}

/// Once for each attribute. An imported network may well have some that only other specs use.
void warn_of_idle_attributes(const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  const auto warn = [&](Key key, std::string_view reason, const char* hint) {
    for (const syntax::Statement& statement : lowering.spec.files.front().tree.statements) {
      const auto found = std::ranges::find(statement.attributes, key, &syntax::Attribute::key);
      const bool is_of_failure = std::holds_alternative<syntax::Failure>(statement.head) ||
                                 std::holds_alternative<syntax::Failures>(statement.head);
      const bool is_of_import = std::holds_alternative<syntax::Import>(statement.head);
      if (found == statement.attributes.end() || is_of_failure || (is_of_import && key == Key::Scale)) continue;
      lowering.diagnostics.add(Code::NoEffect, found->where,
                               fmt::format("'{}' has no effect {}", key_name(key), reason), hint);
      return;
    }
  };
  if (problem.outages.empty()) {
    for (const Key key : {Key::FailureMinimum, Key::FailureUtilization})
      warn(key, "without failures", "add a line such as 'failures each link'");
  } else if (problem.recovery == Recovery::Dedicated) {
    warn(Key::FailureUtilization, "under 'recovery dedicated'", "reservations keep to 'max_utilization' at all times");
  }
  if (!has_failures_of("risk", true, lowering.spec))
    warn(Key::Risks, "without 'failures each risk'", "add that line, so that the links of each risk fail together");
  if (!has_failures_of("link", false, lowering.spec)) {
    warn(Key::Probability, "on a link without 'failures each link'",
         "other failures take the probability in their own statement");
  }
  if (problem.has_scenarios() && !problem.stages.empty() && !volumes_matter(problem)) {
    warn(Key::Scale, "here, since no bound or outcome depends on a volume",
         "write bounds as parts of the volume, such as minimum = 100%, or maximize 'share'");
  }
}

void warn_of_idle_recovery(const Lowering& lowering) {
  if (!lowering.problem.outages.empty() || lowering.problem.recovery == Recovery::Reroute) return;
  lowering.spec.for_each<syntax::Recovery>([&](const syntax::Recovery& /*written*/, const PlacedStatement& placed) {
    lowering.diagnostics.add(Code::NoEffect, placed.statement->where, "there is no failure to recover from",
                             "add a line such as 'failures each link'");
  });
}

void check_absent_demands(const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  const auto is_absent = [&](DemandId id) { return problem.demands[id].volume && !lowering.volume_ranges[id].least; };
  std::vector<DemandId> absent;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (is_absent(id)) absent.push_back(id);
  }
  if (absent.empty()) return;
  const Demand& first = problem.demands[absent.front()];
  lowering.diagnostics.add(
      Code::AlwaysAbsent, first.where,
      fmt::format("demand {} has volume 0 in every scenario, so it is left out{}", in_quotes(first.name),
                  absent.size() > 1 ? fmt::format(" ({} demands in all)", absent.size()) : ""));
  for (const Stage& stage : problem.stages) {
    if (stage.minimizes() || !std::ranges::all_of(stage.demands, is_absent)) continue;
    lowering.diagnostics.add(Code::NoDemands, stage.where,
                             "all of this objective's demands are absent from every scenario",
                             "give one of them a positive volume");
  }
}

/// A '/' in a name could make two scenarios read the same.
void check_scenario_names(const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  const auto has_slash = [](const auto& named) { return named.name.find('/') != std::string::npos; };
  if (std::ranges::none_of(problem.periods, has_slash) && std::ranges::none_of(problem.traffics, has_slash)) return;
  std::unordered_set<std::string> names;
  for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
    const auto [name, fresh] = names.insert(scenario_name(problem, id));
    if (fresh) continue;
    const Scenario scenario = scenario_at(problem, id);
    lowering.diagnostics.add(
        Code::StatedTwice,
        problem.traffics.empty() ? problem.periods[scenario.period].where : problem.traffics[scenario.traffic].where,
        fmt::format("two scenarios are called {}", in_quotes(*name)),
        "take the '/' out of the period's or traffic's name");
    return;
  }
}

bool leaves_out_down_time(const Stage& stage) {
  const OutcomeKind kind = plain_kind(stage.outcome);
  return !stage.minimizes() && stage.time != TimeMeasure::AtWorst && !stage.when_intact &&
         (kind == OutcomeKind::Log || kind == OutcomeKind::Alpha || kind == OutcomeKind::Achievement ||
          kind == OutcomeKind::AchievementPieces);
}

void warn_of_down_time(const Stage& stage, const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  CutOffSearch search(problem, stage.demands);
  for (const Outage& outage : problem.outages) {
    if (outage.probability == 0.0) continue;
    const std::vector<DemandId> cut_off = search.in(outage);
    if (cut_off.empty()) continue;
    lowering.diagnostics.add(
        {Code::DownTimeLeftOut,
         stage.where,
         fmt::format("failure {} cuts off demand {}, and this mean leaves out the time for which a demand is cut off",
                     in_quotes(outage.name), in_quotes(problem.demands[cut_off.front()].name)),
         "'rate', 'share' and 'utility' count that time at rate 0, and the availability in the report counts it as "
         "down",
         {{outage.where, "the failure is stated here"}}});
    return;
  }
}

}  // namespace

bool check_time_measure(const Stage& stage, const syntax::Stage& written, Lowering& lowering) {
  const Problem& problem = lowering.problem;
  Diagnostics& diagnostics = lowering.diagnostics;
  if (!lowering.spec.complete() || diagnostics.has_errors()) return true;
  if (stage.when_intact && problem.outages.empty())
    diagnostics.add(Code::NoEffect, written.intact.where, "'when intact' has no effect without failures");
  if (stage.time == TimeMeasure::AtWorst) return true;
  if (!problem.has_scenarios()) {
    diagnostics.add(Code::NoEffect, written.time.where, "a mean over time has no effect, since there is one scenario",
                    "add failures, traffics or periods");
  }
  const auto lacking = std::ranges::find_if(problem.outages, [](const Outage& outage) { return !outage.probability; });
  if (stage.when_intact || lacking == problem.outages.end()) return true;
  diagnostics.add(
      {Code::BadProbabilities,
       written.time.where,
       fmt::format("a mean over time needs probabilities, and failure {} has none", in_quotes(lacking->name)),
       "give it one, as in { probability = 0.001 }, or write 'at worst' or add 'when intact'",
       {{lacking->where, "the failure is stated here"}}});
  return false;
}

void check_scenarios(const Lowering& lowering) {
  warn_of_idle_attributes(lowering);
  warn_of_idle_recovery(lowering);
  if (!lowering.problem.has_scenarios()) return;
  check_absent_demands(lowering);
  check_scenario_names(lowering);
  for (const Stage& stage : lowering.problem.stages) {
    if (leaves_out_down_time(stage)) warn_of_down_time(stage, lowering);
  }
}

}  // namespace fairc
