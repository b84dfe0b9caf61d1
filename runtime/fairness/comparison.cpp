#include "runtime/fairness/comparison.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "runtime/solve/solve.hpp"
#include "support/deadline.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// The search for the most throughput may take this long, or as long as the objectives took together.
constexpr double kSecondsForMostThroughput = 10;

Allocation solve_as_step(const Problem& problem, SolveOptions options, const std::string& step) {
  if (interrupt_requested()) return {};
  if (options.on_progress) {
    options.on_progress = [report = options.on_progress, &step](Progress progress) {
      progress.activity = fmt::format("{}: {}", step, progress.activity);
      report(progress);
    };
  }
  return solve(problem, options);
}

void note_throughput(Comparison& comparison, double throughput, bool is_the_most) {
  comparison.most_throughput = std::max(comparison.most_throughput, throughput);
  comparison.most_throughput_proved = comparison.most_throughput_proved || is_the_most;
}

bool maximizes_throughput(const Problem& problem) {
  if (problem.stages.empty()) return false;
  const Stage& stage = problem.stages.front();
  const OutcomeKind kind = stage.outcome.kind;
  const auto counts_once = [kind](const Demand& demand) {
    return demand.weight == 1 &&
           (kind == OutcomeKind::Throughput || (kind == OutcomeKind::Rate && demand.connections == 1));
  };
  return !stage.minimizes_cost && stage.aggregate == Aggregate::Sum && stage.demands.size() == problem.demands.size() &&
         std::ranges::all_of(problem.demands, counts_once);
}

void seek_most_throughput(Comparison& comparison, Problem problem, const SolveOptions& options) {
  for (Demand& demand : problem.demands) demand.weight = 1;
  Stage stage{.outcome = {OutcomeKind::Throughput}, .demands = std::vector<DemandId>(problem.demands.size())};
  std::iota(stage.demands.begin(), stage.demands.end(), 0U);
  problem.stages = {std::move(stage)};
  try {
    const Allocation most = solve_as_step(problem, options, "most throughput");
    if (most.has_rates()) note_throughput(comparison, most.objectives.front().value, most.status == Status::Optimal);
  } catch (const Failure&) {
    comparison.most_throughput_proved = false;  // The contenders' own throughputs stand in
  } catch (const InputError&) {
    comparison.most_throughput_proved = false;  // Likewise, if the model is too large
  }
}

std::optional<OutcomeKind> common_outcome_of(const std::vector<Contender>& contenders) {
  const auto starts_alike = [&contenders](const Contender& contender) {
    if (contender.problem.stages.empty()) return false;
    const Stage& model = contenders.front().problem.stages.front();
    const Stage& stage = contender.problem.stages.front();
    return !stage.minimizes_cost && stage.demands == model.demands && stage.outcome.kind == model.outcome.kind &&
           stage.outcome.alpha == model.outcome.alpha && stage.outcome.pieces == model.outcome.pieces &&
           stage.outcome.penalty == model.outcome.penalty;
  };
  if (!std::ranges::all_of(contenders, starts_alike)) return std::nullopt;
  const OutcomeKind kind = contenders.front().goals.stages.front().outcome;
  return kind == OutcomeKind::Rate ? std::nullopt : std::optional(kind);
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
  if (comparison.common_outcome) {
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
    Allocation allocation =
        solve_as_step(problem, options, fmt::format("{} of {}", contenders.size() + 1, problems.size()));
    Goals goals = goals_of(problem);
    contenders.push_back({std::move(problem), std::move(goals), std::move(allocation)});
  }
  comparison.common_outcome = common_outcome_of(contenders);

  std::vector<std::size_t> solved;
  for (std::size_t c = 0; c < contenders.size(); ++c) {
    Contender& contender = contenders[c];
    if (!contender.allocation.has_rates()) continue;
    const std::vector<double> rates = contender.allocation.rates();
    contender.fairness = measure_fairness(contender.problem, rates);
    if (comparison.common_outcome) contender.outcomes = measure_outcomes(contender.goals, rates).front();
    note_throughput(comparison, contender.fairness.throughput,
                    contender.allocation.status == Status::Optimal && maximizes_throughput(contender.problem));
    for (const std::size_t earlier : solved) comparison.relations.push_back(relate(comparison, earlier, c));
    solved.push_back(c);
  }

  if (!solved.empty() && !comparison.most_throughput_proved) {
    SolveOptions bounded = options;
    const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    bounded.time_limit = options.time_limit.value_or(std::max(kSecondsForMostThroughput, spent));
    seek_most_throughput(comparison, contenders.front().problem, bounded);
  }
  for (const std::size_t c : solved) {
    const double given_up = comparison.most_throughput - contenders[c].fairness.throughput;
    contenders[c].throughput_given_up = given_up > kContinuousGap * comparison.most_throughput ? given_up : 0;
  }
  return comparison;
}

}  // namespace fairc
