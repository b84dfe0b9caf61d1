#include "runtime/scenarios/separable.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/scenario_demands.hpp"
#include "runtime/scenarios/extensive/summed_prices.hpp"
#include "runtime/scenarios/time_weights.hpp"
#include "runtime/stages/stage_chain.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

/// One solve of each scenario. With `weights`, the objective is their weighted sum, and otherwise the worst.
class SeparateSolves {
 public:
  SeparateSolves(const Problem& problem, const Goals& whole, TimeWeights* weights, const SolveOptions& options,
                 const Deadline& deadline, const Deadline& last_deadline)
      : problem_(problem),
        whole_(whole),
        weights_(weights),
        options_(options),
        deadline_(deadline),
        last_deadline_(last_deadline),
        parts_(scenario_count(problem)) {
    plan_.scenarios.resize(parts_.size());
  }

  /// With `levels`, no party gets a better outcome than its own, and the bound holds only within those.
  Allocation run(std::span<const double> levels = {}) && {
    levels_ = levels;
    for (const bool of_failures : {false, true}) {
      parallel_for(parts_.size(), options_.threads, [&](std::size_t index, unsigned worker) {
        const auto id = static_cast<ScenarioId>(index);
        if (of_failures == (intact_scenario(problem_, id) == id) || is_infeasible_ || last_deadline_.passed()) return;
        solve(id);
        const std::size_t done = ++done_;
        if (worker == 0 && options_.on_progress)
          options_.on_progress({fmt::format("{} of {} scenarios", done, parts_.size())});
      });
    }
    for (const Status status : {Status::Infeasible, Status::NoSolution, Status::Unbounded}) {
      const auto first = std::ranges::find(parts_, status, &Allocation::status);
      if (first != parts_.end()) return {.status = status, .notes = first->notes};
    }
    plan_.status =
        std::ranges::count(parts_, Status::Feasible, &Allocation::status) == 0 ? Status::Optimal : Status::Feasible;
    join_proofs();
    return std::move(plan_);
  }

 private:
  void solve(ScenarioId id) {
    ScenarioProblem scenario = in_scenario(problem_, id);
    Goals goals = goals_in(problem_, whole_, id, scenario);
    Goal& goal = goals.stages.front();
    for (std::size_t i = 0; weights_ != nullptr && i < goal.parties.size(); ++i)
      goal.weights[i] *= weights_->weight(id, goal.parties[i]);
    for (std::size_t i = 0; !levels_.empty() && i < goal.parties.size(); ++i) {
      RateRange& range = goals.ranges[goal.parties[i]];
      range.upper = std::max(range.lower, std::min(range.upper, goal.curves[i].rate_for(levels_[goal.parties[i]])));
    }
    if (!goal.minimizes() && goal.total_weight() == 0) goals.stages.clear();
    const RouteCatalog routes(scenario.problem, last_deadline_);
    const SolveOptions alone{.threads = 1};
    const SolveContext context{scenario.problem, goals, routes, alone, deadline_};
    ConvexResult result = solve_convex(context, *backend_, {.goals = goals, .finish = false});
    Allocation& part = parts_[id] =
        result.starved.empty() ? std::move(result.allocation) : starvation(context, result.starved);
    if (part.status == Status::Infeasible) is_infeasible_ = true;
    if (!part.has_rates()) return;
    const std::vector<double> rates = part.rates();
    for (std::size_t i = 0; weights_ != nullptr && !goals.stages.empty() && i < goal.parties.size(); ++i)
      weights_->record(id, goal.parties[i], goal.curves[i], goal.rate_of(i, rates));
    const ScenarioId intact = intact_scenario(problem_, id);
    if (intact != id && !parts_[intact].has_rates()) return;
    plan_.scenarios[id] =
        stored_scenario(scenario, std::exchange(part.demands, {}), intact == id ? nullptr : &plan_.scenarios[intact]);
    if (!part.prices) return;
    SummedPrices own(problem_);
    own.add(scenario.problem, *part.prices);
    part.prices = std::move(own.prices);
  }

  void join_proofs() {
    const double sign = problem_.stages.front().minimizes() ? -1 : 1;
    double bound = weights_ != nullptr ? 0 : kUnlimited;
    SummedPrices sums(problem_);
    plan_.prices = sums.prices;
    for (const Allocation& part : parts_) {
      if (part.objectives.empty()) continue;
      if (weights_ != nullptr) {
        bound += part.objectives.front().bound;
        if (part.prices) sums.add(problem_, *part.prices);
        if (!part.prices) plan_.prices.reset();
      } else if (sign * part.objectives.front().bound < bound) {
        bound = sign * part.objectives.front().bound;
        plan_.prices = part.prices;
      }
    }
    if (weights_ != nullptr && plan_.prices) plan_.prices = std::move(sums.prices);
    plan_.objectives = {{.bound = sign * bound}};
  }

  const Problem& problem_;
  const Goals& whole_;
  TimeWeights* weights_;
  std::span<const double> levels_;
  const SolveOptions& options_;
  const Deadline& deadline_;
  const Deadline& last_deadline_;  ///< No scenario is begun after it
  std::unique_ptr<Backend> backend_ = make_glpk_backend();
  std::vector<Allocation> parts_;  ///< For each scenario, without its demands, and with prices in the whole's terms
  Allocation plan_;
  std::atomic<std::size_t> done_ = 0;
  std::atomic<bool> is_infeasible_ = false;
};

/// Further rounds with shifted weights. Each gives a bound, and levels beyond which outcomes are of no use. Stopping
/// the parties there gives a plan.
void approach_worst_time(const Problem& problem, const Goals& whole, TimeWeights& weights, const SolveOptions& options,
                         const Deadline& deadline, Allocation& plan) {
  constexpr int kRoundsWithoutLimit = 20;
  constexpr int kRoundsForEachPlan = 2;
  TimeWeights by_time = weights;
  double value = weights.value();
  double bound = plan.objectives.front().bound;
  const auto is_proved = [&] { return whole.stages.front().gap(value, std::max(value, bound)) <= kContinuousGap; };
  int round = 1;
  for (; !is_proved() && !deadline.passed() && (options.time_limit || round < kRoundsWithoutLimit); ++round) {
    if (options.on_progress) options.on_progress({fmt::format("round {} over the scenarios", round + 1), value, bound});
    if (options.on_log) options.on_log(fmt::format("round {}: {:.9g}, with a bound of {:.9g}", round, value, bound));
    weights.shift();
    Allocation next = SeparateSolves(problem, whole, &weights, {.threads = options.threads}, deadline, deadline).run();
    if (next.status != Status::Optimal) break;
    bound = std::min(bound, next.objectives.front().bound);
    if (round % kRoundsForEachPlan != 0) continue;
    next = SeparateSolves(problem, whole, &by_time, {.threads = options.threads}, deadline, deadline)
               .run(weights.levels());
    if (next.status == Status::Optimal && by_time.value() > value) {
      value = by_time.value();
      plan = std::move(next);
    }
  }
  plan.objectives.front().bound = bound;
  plan.prices.reset();
  plan.status = is_proved() ? Status::Optimal : Status::Feasible;
  if (!is_proved() && !options.time_limit && !deadline.passed())
    plan.notes.push_back(
        fmt::format("the gap is still open after {} rounds over the scenarios; with --time-limit they go on", round));
}

}  // namespace

Separation separation_of(const Stage& stage) {
  if (stage.minimizes() || (stage.aggregate == Aggregate::Min && stage.time == TimeMeasure::AtWorst))
    return Separation::Proves;
  if (stage.aggregate != Aggregate::Sum || stage.time == TimeMeasure::AtWorst) return Separation::StandsIn;
  if (stage.time == TimeMeasure::OnAverage) return Separation::Proves;
  const OutcomeKind kind = plain_kind(stage.outcome);
  const bool is_smooth = kind == OutcomeKind::Log || kind == OutcomeKind::Alpha || kind == OutcomeKind::Achievement;
  return is_smooth ? Separation::Approaches : Separation::StandsIn;
}

std::string_view tie_between_scenarios(const Problem& problem) {
  if (problem.recovery == Recovery::Dedicated) return "dedicated recovery";
  if (shares_limits(problem)) return "a limit on money or sizes";
  if (problem.stages.size() != 1) return "more than one stage";
  const Stage& stage = problem.stages.front();
  if (stage.minimizes_cost) return "a least cost";
  if (stage.outcome.penalty) return "a penalty";
  return has_whole_choices_in_scenarios(problem) ? "whole choices" : "";
}

std::optional<Allocation> solve_apart(const Problem& problem, const SolveOptions& options, const Deadline& deadline) {
  const Goals whole = goals_of(problem);
  const Stage& stage = problem.stages.front();
  std::optional<TimeWeights> weights;
  const Separation separation = separation_of(stage);
  if (!stage.minimizes() && stage.aggregate == Aggregate::Sum && separation != Separation::StandsIn)
    weights.emplace(problem, whole, options.threads);
  // Past the deadline each scenario that is left still gets a simple filling.
  const double left = deadline.seconds_left();
  const double reserve = kSecondsForEachDemand * static_cast<double>(scenario_count(problem) * problem.demands.size()) /
                         thread_count(options.threads);
  const Deadline hurried = deadline.within(left - std::min(reserve, left / 2));
  Allocation plan = SeparateSolves(problem, whole, weights ? &*weights : nullptr, options, hurried, deadline).run();
  if (plan.status == Status::Unbounded) return std::nullopt;
  if (plan.has_rates() && separation == Separation::Approaches)
    approach_worst_time(problem, whole, *weights, options, deadline, plan);
  if (plan.has_rates() && separation == Separation::StandsIn) {
    plan = {
        .status = Status::Feasible,
        .notes =
            {"the spec is too large to optimise as a whole, so each scenario has the rates that are best for it alone"},
        .scenarios = std::move(plan.scenarios)};
  }
  return plan;
}

}  // namespace fairc
