#include "runtime/scenarios/separable.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/scenario_demands.hpp"
#include "runtime/scenarios/extensive/summed_prices.hpp"
#include "runtime/stages/stage_chain.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

/// For each commodity, the time of the scenarios in which it has an outcome.
std::vector<double> counted_times(const Problem& problem, const Goals& whole, unsigned threads) {
  std::vector<std::vector<CommodityId>> parties(scenario_count(problem));
  parallel_for(parties.size(), threads, [&](std::size_t id, unsigned) {
    ScenarioProblem scenario = in_scenario(problem, static_cast<ScenarioId>(id));
    parties[id] = goals_in(problem, whole, static_cast<ScenarioId>(id), scenario).stages.front().parties;
  });
  std::vector<double> times(whole.ranges.size());
  for (ScenarioId id = 0; id < parties.size(); ++id) {
    const double time = stage_time(problem, problem.stages.front(), id);
    for (const CommodityId party : parties[id]) times[party] += time;
  }
  return times;
}

class SeparateSolves {
 public:
  SeparateSolves(const Problem& problem, const SolveOptions& options, const Deadline& deadline)
      : problem_(problem),
        stage_(problem.stages.front()),
        options_(options),
        deadline_(deadline),
        whole_(goals_of(problem)),
        adds_up_(!stage_.minimizes() && stage_.aggregate == Aggregate::Sum),
        times_(adds_up_ ? counted_times(problem, whole_, options.threads) : std::vector<double>{}),
        parts_(scenario_count(problem)) {
    plan_.scenarios.resize(parts_.size());
  }

  std::optional<Allocation> run() && {
    for (const bool of_failures : {false, true}) {
      parallel_for(parts_.size(), options_.threads, [&](std::size_t id, unsigned worker) {
        if (of_failures == (intact_scenario(problem_, id) == id) || is_infeasible_) return;
        solve(static_cast<ScenarioId>(id));
        const std::size_t done = ++done_;
        if (worker == 0 && options_.on_progress)
          options_.on_progress({fmt::format("{} of {} scenarios", done, parts_.size())});
      });
    }
    const auto first_with = [&](Status status) { return std::ranges::find(parts_, status, &Allocation::status); };
    if (is_infeasible_) return Allocation{.status = Status::Infeasible, .notes = first_with(Status::Infeasible)->notes};
    if (first_with(Status::NoSolution) != parts_.end()) return Allocation{};
    if (first_with(Status::Unbounded) != parts_.end()) return std::nullopt;
    plan_.status = first_with(Status::Feasible) == parts_.end() ? Status::Optimal : Status::Feasible;
    join_proofs();
    return std::move(plan_);
  }

 private:
  void solve(ScenarioId id) {
    ScenarioProblem scenario = in_scenario(problem_, id);
    Goals goals = goals_in(problem_, whole_, id, scenario);
    Goal& goal = goals.stages.front();
    for (std::size_t i = 0; adds_up_ && i < goal.parties.size(); ++i) goal.weights[i] /= times_[goal.parties[i]];
    if (!goal.minimizes() && goal.total_weight() == 0) goals.stages.clear();
    const RouteCatalog routes(scenario.problem, deadline_);
    const SolveOptions alone{.threads = 1};
    const SolveContext context{scenario.problem, goals, routes, alone, deadline_};
    ConvexResult result = solve_convex(context, *backend_, {.goals = goals, .finish = false});
    Allocation& part = parts_[id] =
        result.starved.empty() ? std::move(result.allocation) : starvation(context, result.starved);
    if (part.status == Status::Infeasible) is_infeasible_ = true;
    if (!part.has_rates()) return;
    const ScenarioId intact = intact_scenario(problem_, id);
    plan_.scenarios[id] =
        stored_scenario(scenario, std::exchange(part.demands, {}), intact == id ? nullptr : &plan_.scenarios[intact]);
    if (!part.prices) return;
    SummedPrices own(problem_);
    own.add(scenario.problem, *part.prices, adds_up_ ? stage_time(problem_, stage_, id) : 1);
    part.prices = std::move(own.prices);
  }

  void join_proofs() {
    const double sign = stage_.minimizes() ? -1 : 1;
    double bound = adds_up_ ? 0 : kUnlimited;
    SummedPrices sums(problem_);
    plan_.prices = sums.prices;
    for (ScenarioId id = 0; id < parts_.size(); ++id) {
      const Allocation& part = parts_[id];
      if (part.objectives.empty()) continue;
      if (adds_up_) {
        bound += stage_time(problem_, stage_, id) * part.objectives.front().bound;
        if (part.prices) sums.add(problem_, *part.prices, 1);
        if (!part.prices) plan_.prices.reset();
      } else if (sign * part.objectives.front().bound < bound) {
        bound = sign * part.objectives.front().bound;
        plan_.prices = part.prices;
      }
    }
    if (adds_up_ && plan_.prices) plan_.prices = std::move(sums.prices);
    plan_.objectives = {{.bound = sign * bound}};
  }

  const Problem& problem_;
  const Stage& stage_;
  const SolveOptions& options_;
  const Deadline& deadline_;
  std::unique_ptr<Backend> backend_ = make_glpk_backend();
  Goals whole_;
  bool adds_up_;
  std::vector<double> times_;
  std::vector<Allocation> parts_;  ///< For each scenario, without its demands, and with prices in the whole's terms
  Allocation plan_;
  std::atomic<std::size_t> done_ = 0;
  std::atomic<bool> is_infeasible_ = false;
};

}  // namespace

std::string_view tie_between_scenarios(const Problem& problem) {
  if (problem.recovery == Recovery::Dedicated) return "dedicated recovery";
  if (shares_limits(problem)) return "a limit on money or sizes";
  if (problem.stages.size() != 1) return "more than one stage";
  const Stage& stage = problem.stages.front();
  const bool adds_up = stage.aggregate == Aggregate::Sum && stage.time == TimeMeasure::OnAverage;
  const bool takes_worst = stage.aggregate == Aggregate::Min && stage.time == TimeMeasure::AtWorst;
  if (stage.minimizes() ? stage.minimizes_cost : !adds_up && !takes_worst)
    return "an objective that ties scenarios together";
  if (stage.outcome.penalty) return "a penalty";
  return has_whole_choices_in_scenarios(problem) ? "whole choices" : "";
}

std::optional<Allocation> solve_apart(const Problem& problem, const SolveOptions& options, const Deadline& deadline) {
  return SeparateSolves(problem, options, deadline).run();
}

}  // namespace fairc
