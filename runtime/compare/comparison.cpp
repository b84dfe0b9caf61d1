#include "runtime/compare/comparison.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "runtime/compare/most_throughput.hpp"
#include "runtime/explain/utilization.hpp"
#include "runtime/lone_scenario.hpp"
#include "runtime/solve/solve.hpp"
#include "support/deadline.hpp"

namespace fairc {
namespace {

/// The search for the most throughput may take this long, or as long as the objectives took together.
constexpr double kSecondsForMostThroughput = 10;

SolveOptions for_step(SolveOptions options, const std::string& step) {
  if (options.on_progress) {
    options.on_progress = [report = options.on_progress, step](Progress progress) {
      progress.activity = fmt::format("{}: {}", step, progress.activity);
      report(progress);
    };
  }
  return options;
}

/// Solves again for each routing under which no contender has proved its throughput the most.
void settle_most_throughput(Comparison& comparison, const SolveOptions& options) {
  std::map<std::pair<RoutingMode, std::optional<std::uint32_t>>, const Problem*> open;  // Null once it is proved
  for (const Contender& contender : comparison.contenders) {
    const Problem& problem = contender.problem;
    const Problem*& stand_in =
        open.try_emplace({problem.routing.mode, problem.routing.path_limit}, &problem).first->second;
    if (contender.allocation.status == Status::Optimal && maximizes_throughput(problem)) stand_in = nullptr;
    if (!ceiling_warning(problem, contender.allocation))
      comparison.most_throughput = std::max(comparison.most_throughput, contender.fairness.throughput);
  }
  comparison.routings_differ = open.size() > 1;
  if (!comparison.has_most_throughput) {
    comparison.most_throughput = 0;
    return;
  }
  if (std::ranges::none_of(comparison.contenders, &Allocation::has_rates, &Contender::allocation)) return;
  comparison.most_throughput_proved = true;
  for (const auto& [routing, problem] : open) {
    if (problem == nullptr) continue;
    const Allocation most = interrupt_requested()
                                ? Allocation{}
                                : solve_for_most_throughput(*problem, for_step(options, "most throughput"));
    if (most.has_rates()) comparison.most_throughput = std::max(comparison.most_throughput, most.objectives[0].value);
    if (most.status != Status::Optimal && most.status != Status::Infeasible) comparison.most_throughput_proved = false;
  }
}

bool start_with_common_outcome(const std::vector<Contender>& contenders) {
  const auto starts_alike = [&contenders](const Contender& contender) {
    if (contender.problem.stages.empty()) return false;
    const Stage& model = contenders.front().problem.stages.front();
    const Stage& stage = contender.problem.stages.front();
    return !stage.minimizes() && stage.demands == model.demands && stage.per == model.per &&
           stage.outcome == model.outcome &&
           (!contender.problem.has_scenarios() ||
            (stage.time == model.time && stage.worst_time == model.worst_time &&
             stage.when_intact == model.when_intact &&
             (!contender.allocation.has_rates() || !contender.allocation.objectives.front().outcomes.empty())));
  };
  if (!std::ranges::all_of(contenders, starts_alike)) return false;
  return scenario_count(contenders.front().problem) > 1 ||
         ranks_unlike_rate(contenders.front().problem.stages.front()) ||
         contenders.front().goals.stages.front().outcome != OutcomeKind::Rate;
}

Relation relate(const Comparison& comparison, std::size_t first, std::size_t second) {
  // Outcomes that change with the unit are trusted in proportion, down to a small part of the typical one.
  const auto small_part = [](const std::vector<double>& curve) {
    return curve.empty() || !std::isfinite(curve.back())
               ? 0
               : 1e-4 * std::abs(curve.back()) / static_cast<double>(curve.size());
  };
  const Contender& a = comparison.contenders[first];
  const Contender& b = comparison.contenders[second];
  Relation relation{first, second, compare_lorenz(a.fairness.lorenz, b.fairness.lorenz, small_part(a.fairness.lorenz))};
  if (comparison.has_common_outcome) {
    const bool about_one = a.goals.stages.front().gap_scale(0) > 0;
    relation.outcomes =
        compare_lorenz(a.outcomes.lorenz, b.outcomes.lorenz, about_one ? 1 : small_part(a.outcomes.lorenz));
  }
  return relation;
}

}  // namespace

Comparison compare_objectives(std::vector<Problem> problems, const SolveOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  Comparison comparison;
  std::vector<Contender>& contenders = comparison.contenders;
  for (Problem& problem : problems) {
    const std::string step = fmt::format("{} of {}", contenders.size() + 1, problems.size());
    Allocation allocation = interrupt_requested() ? Allocation{} : solve(problem, for_step(options, step));
    Goals goals = goals_of(problem);
    contenders.push_back({std::move(problem), std::move(goals), std::move(allocation)});
  }
  comparison.has_common_outcome = start_with_common_outcome(contenders);
  comparison.presence = presence_at_first(contenders.front().problem);
  comparison.has_most_throughput = has_most_throughput(contenders.front().problem);

  std::vector<std::size_t> solved;
  for (std::size_t c = 0; c < contenders.size(); ++c) {
    Contender& contender = contenders[c];
    if (!contender.allocation.has_rates()) continue;
    const std::vector<double> rates = contender.allocation.rates();
    contender.fairness = measure_served(contender.problem, rates, comparison.presence);
    if (comparison.has_common_outcome) {
      contender.outcomes = contender.problem.has_scenarios()
                               ? measure_over_time(contender.goals, 0, contender.allocation.objectives.front().outcomes)
                               : measure_outcomes(contender.goals, rates).front();
    }
    for (const std::size_t earlier : solved) comparison.relations.push_back(relate(comparison, earlier, c));
    solved.push_back(c);
  }

  SolveOptions bounded = options;
  const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  bounded.time_limit = options.time_limit.value_or(std::max(kSecondsForMostThroughput, spent));
  settle_most_throughput(comparison, bounded);
  for (const std::size_t c : solved)
    contenders[c].throughput_given_up =
        throughput_given_up(contenders[c].fairness.throughput, comparison.most_throughput);
  return comparison;
}

}  // namespace fairc
