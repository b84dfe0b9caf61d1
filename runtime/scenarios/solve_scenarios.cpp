#include "runtime/scenarios/solve_scenarios.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "runtime/phrases.hpp"
#include "runtime/scenarios/benders/benders.hpp"
#include "runtime/scenarios/extensive/plan_series.hpp"
#include "runtime/scenarios/hand_out.hpp"
#include "runtime/scenarios/separable.hpp"
#include "runtime/scenarios/tally_plan.hpp"
#include "runtime/verify/verifier.hpp"

namespace fairc {
namespace {

/// Scenarios times demands, of which a result holds the paths: about 150 bytes for each.
constexpr std::size_t kMostRoutedDemands = 20'000'000;
/// Up to so many, one model of them all is solved in a moment.
constexpr std::size_t kFewRoutedDemands = 2000;
/// Beyond so many, its LPs would take hours: with a curved objective, and with any.
constexpr std::size_t kManyCurvedDemands = 20'000;
constexpr std::size_t kManyRoutedDemands = 100'000;

struct PlanTask {
  const Problem& problem;
  const SolveOptions& options;
  Deadline deadline;
  std::string_view obstacle;  ///< What the last method did not take
  bool is_cheapest = true;    ///< Whether the last method looked for the cheapest purchases

  [[nodiscard]] std::size_t size() const { return scenario_count(problem) * problem.demands.size(); }
  /// A method that the options name is used whatever the size.
  [[nodiscard]] bool is_small() const { return options.methods.empty() && size() <= kFewRoutedDemands; }
  std::nullopt_t decline(std::string_view what) {
    obstacle = what;
    return std::nullopt;
  }
};

std::optional<Allocation> by_separate_solves(PlanTask& task) {
  if (const std::string_view tie = tie_between_scenarios(task.problem); !tie.empty()) return task.decline(tie);
  if (const Separation separation = separation_of(task.problem.stages.front()); separation != Separation::Proves) {
    const bool approaches = separation == Separation::Approaches;
    const bool is_wanted = approaches && !task.options.methods.empty();
    std::string_view unused;
    if (!is_wanted &&
        (task.size() <= (approaches ? kManyCurvedDemands : kManyRoutedDemands) || guarantee_of(task.problem, unused)))
      return task.decline("an objective that ties the scenarios together");
  }
  if (has_prices(task.problem) && task.is_small())
    return task.decline("a small plan, whose cheapest purchases can be found");
  task.is_cheapest = !has_prices(task.problem);
  std::optional<Allocation> plan = solve_apart(task.problem, task.options, task.deadline);
  return plan ? std::move(plan) : task.decline("a scenario that nothing limits");
}

std::optional<Allocation> by_benders(PlanTask& task) {
  // With more, the cheapest purchases take longer to find than the rates.
  constexpr std::size_t kFewDemands = 200;
  const Problem& problem = task.problem;
  const bool is_modular = std::ranges::any_of(problem.links, is_lumpy);
  if (is_modular && task.is_small()) return task.decline("a small plan with modules");
  const std::optional<Guarantee> guarantee = guarantee_of(problem, task.obstacle);
  if (!guarantee) return std::nullopt;
  if (!guarantee->sets.empty() && task.is_small()) return task.decline("a small plan for sets of demands");
  const bool must_buy = is_modular || shares_limits(problem) || problem.stages.empty() ||
                        std::ranges::any_of(problem.stages, &Stage::minimizes);
  task.is_cheapest = must_buy || !has_prices(problem) || problem.demands.size() <= kFewDemands;
  try {
    if (must_buy || !guarantee->sets.empty() || (has_prices(problem) && task.is_cheapest))
      return solve_with_purchases(problem, *guarantee, task.is_cheapest, task.options, task.deadline);
    return solve_for_rates(problem, *guarantee, task.options, task.deadline);
  } catch (const RoutingStalled&) {
    return task.decline("cuts that are lost in rounding");
  }
}

/// The best plan for each party's worst outcome keeps every limit, whatever the measure over time.
std::optional<Allocation> by_worst_case(PlanTask& task) {
  if (task.size() <= kManyRoutedDemands) return task.decline("a spec that one model can hold");
  const auto takes_worst = [](const Stage& stage) { return stage.time == TimeMeasure::AtWorst && !stage.when_intact; };
  if (std::ranges::all_of(task.problem.stages, takes_worst))
    return task.decline("what Benders' decomposition declined");
  Problem at_worst = task.problem;
  for (Stage& stage : at_worst.stages) {
    stage.time = TimeMeasure::AtWorst;
    stage.when_intact = false;
  }
  PlanTask stand_in{at_worst, task.options, task.deadline};
  std::optional<Allocation> plan = by_benders(stand_in);
  if (!plan || !plan->has_rates())
    return task.decline(plan ? "a spec without a plan for the worst case" : stand_in.obstacle);
  return Allocation{.status = Status::Feasible,
                    .method = std::string(kBenders),
                    .notes = {"the spec is too large to optimise as it stands, so this is the plan for 'at worst'"},
                    .scenarios = std::move(plan->scenarios),
                    .periods = std::move(plan->periods)};
}

std::optional<Allocation> by_extensive_form(PlanTask& task) {
  const std::shared_ptr<const Backend> backend = task.options.backend ? task.options.backend : make_glpk_backend();
  ExtensiveForm form(task.problem, !backend->warm_starts(), task.deadline);
  PlanSeries series(form, *backend, task.options, task.deadline);
  const Status status = series.run();
  Allocation plan = std::move(series.proof);
  plan.status = status;
  plan.method = backend->name();
  task.is_cheapest = true;
  if (!plan.has_rates()) return plan;
  Allocation found = plan_of(form, std::move(series.search.best->draft));
  plan.scenarios = std::move(found.scenarios);
  plan.periods = std::move(found.periods);
  plan.digits = series.search.best->digits;
  return plan;
}

struct PlanMethod {
  std::string_view name;
  std::optional<Allocation> (*solve)(PlanTask&);
};

/// The last takes everything, and is the only one for a solver that the user names.
constexpr std::array<PlanMethod, 4> kPlanMethods{{{kScenariosApart, by_separate_solves},
                                                  {kBenders, by_benders},
                                                  {"a plan for the worst case", by_worst_case},
                                                  {kExtensiveForm, by_extensive_form}}};

Allocation by_first_method(PlanTask& task) {
  const auto log = [&](const std::string& line) {
    if (task.options.on_log) task.options.on_log(fmt::format("{} scenarios: {}", scenario_count(task.problem), line));
  };
  for (const PlanMethod& method : std::span(kPlanMethods).last(task.options.backend ? 1 : kPlanMethods.size())) {
    const std::vector<std::string_view>& allowed = task.options.methods;
    if (!allowed.empty() && std::ranges::find(allowed, method.name) == allowed.end()) continue;
    log(fmt::format("trying {}", method.name));
    if (std::optional<Allocation> plan = method.solve(task)) {
      if (plan->method.empty()) plan->method = method.name;
      return std::move(*plan);
    }
    log(fmt::format("{} does not take {}", method.name, task.obstacle));
  }
  return {};
}

/// A method that was stopped may leave more traffic than the links can carry. All rates then fall alike.
void fit_to_capacities(const Problem& problem, unsigned threads, Allocation& plan) {
  double part = 1;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (plan.links[id].size > problem.links[id].capacity * (1 + kRateAccuracy))
      part = std::min(part, problem.links[id].capacity / plan.links[id].size);
  }
  if (part == 1) return;
  for (ScenarioAllocation& scenario : plan.scenarios) {
    for (auto& [id, demand] : scenario.demands) set_rate(demand, part * demand.rate);
  }
  tally_plan(problem, plan, threads);
}

/// The values are worked out from the paths, and only now is it known whether they meet their bounds.
void check_gaps(const Problem& problem, double allowed, Allocation& plan) {
  const Goals goals = goals_of(problem);
  for (std::size_t s = 0; s < plan.objectives.size() && plan.status == Status::Optimal; ++s) {
    const double gap = goals.stages[s].gap(plan.objectives[s].value, plan.objectives[s].bound);
    if (gap <= allowed + std::pow(10.0, 2 - plan.digits)) continue;
    plan.status = Status::Feasible;
    plan.notes.push_back(fmt::format("rounding leaves stage {} with a gap of {:.1e}", s + 1, gap));
  }
}

}  // namespace

Allocation solve_scenarios(const Problem& problem, const SolveOptions& options) {
  if (scenario_count(problem) * problem.demands.size() > kMostRoutedDemands) {
    throw InputError(
        fmt::format("{} scenarios of {} demands are too many to plan for at once (their product may be {}); plan for "
                    "fewer, and try "
                    "that plan against all with 'fairc sweep --scenarios --design'",
                    scenario_count(problem), problem.demands.size(), kMostRoutedDemands));
  }
  const bool is_whole = has_whole_choices_in_scenarios(problem);
  PlanTask task{problem, options, options.deadline(is_whole)};
  Allocation plan{.method = options.backend ? options.backend->name() : "glpk"};
  try {
    plan = by_first_method(task);
    if (!plan.has_rates()) return plan;
    tally_plan(problem, plan, options.threads);
    if (plan.status == Status::Feasible && plan.method == kBenders) fit_to_capacities(problem, options.threads, plan);
    if (plan.status == Status::Optimal && problem.recovery == Recovery::Reroute &&
        hand_out_room(problem, options, task.deadline, plan))
      tally_plan(problem, plan, options.threads);
  } catch (const OutOfTime&) {
    if (!plan.has_rates()) return plan;
  }
  const bool is_finite =
      std::ranges::all_of(plan.objectives, [](const StageResult& stage) { return std::isfinite(stage.value); });
  const bool may_not_fit = plan.status == Status::Feasible && plan.method == kBenders;
  if (!is_finite || (may_not_fit && !verify(problem, plan).empty()))
    return {.method = plan.method, .notes = std::move(plan.notes)};
  if (!task.is_cheapest && plan.status == Status::Optimal && plan.cost > 0)
    plan.notes.emplace_back(kCheaperPurchasesNote);
  check_gaps(problem, is_whole ? std::max(options.gap, kIntegerGap) : kContinuousGap, plan);
  return plan;
}

}  // namespace fairc
