#include "compiler/extensive/extensive_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/extensive/reservations.hpp"

namespace fairc {
namespace {

/// Scenarios times demands. Each takes about a kilobyte, and no LP solver gets through more.
constexpr std::size_t kMostCommodities = 1'000'000;

std::unique_ptr<Block> catalog_of(const Problem& problem) {
  ScenarioProblem first = in_scenario(problem, 0);
  first.problem.routing = {};
  Goals goals{.ranges = std::vector<RateRange>(problem.demands.size())};
  const Role role = problem.recovery == Recovery::Dedicated ? Role::Reserved : Role::Scenario;
  return std::make_unique<Block>(0, 0, std::move(first), std::move(goals), role, Deadline());
}

/// A block's limits on money only bound what its period can have, at the stated prices.
void relax_money_limits(const Problem& problem, Block& block) {
  for (std::size_t r = 0; r < block.program.rows.size(); ++r) {
    if (block.program.is_of_money(r)) block.program.rows[r].bound /= least_price_factor(problem, block.period);
  }
}

void draw_first_tangents(Block& block, std::size_t stage) {
  const Goal& goal = block.goals.stages[stage];
  if (!goal.is_smooth()) return;
  const double spread = std::pow(32, 1 / std::max(1.0, goal.curves.front().alpha));
  for (const CommodityId id : goal.parties) {
    const auto [lower, upper] = block.goals.ranges[id];
    const double size = upper > 0 ? std::min(upper, block.plan.rate_sizes[id]) : block.plan.rate_sizes[id];
    block.tangents[stage].push_back(
        spread_tangents(std::clamp(lower, size / spread, size), std::clamp(upper, size, size * spread), 7));
  }
}

}  // namespace

bool limits_money(const Problem& problem) {
  return problem.budget < kUnlimited || std::ranges::any_of(problem.limits, &Limit::is_of_money) ||
         std::ranges::any_of(problem.periods, [](const Period& period) { return period.budget < kUnlimited; });
}

bool shares_limits(const Problem& problem) {
  return limits_money(problem) || std::ranges::any_of(problem.limits, [](const Limit& limit) {
           return std::ranges::count(limit.terms, Limit::Term::Quantity::Size, &Limit::Term::quantity) > 0;
         });
}

bool has_whole_choices_in_scenarios(const Problem& problem) {
  if (problem.routing.mode == RoutingMode::Single || std::ranges::any_of(problem.links, is_lumpy)) return true;
  const auto is_broken = [](const Stage& stage) {
    return stage.outcome.kind == OutcomeKind::Utility || stage.outcome.kind == OutcomeKind::AchievementPieces;
  };
  if (std::ranges::none_of(problem.stages, is_broken)) return false;
  const Goals whole = goals_of(problem);
  for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
    ScenarioProblem scenario = in_scenario(problem, id);
    if (!goals_in(problem, whole, id, scenario).is_concave()) return true;
  }
  return false;
}

ExtensiveForm::ExtensiveForm(const Problem& whole, bool lists_paths, const Deadline& deadline)
    : problem(whole), catalog(catalog_of(whole)) {
  if (scenario_count(problem) * problem.demands.size() > kMostCommodities) {
    throw ModelTooLarge(fmt::format("{} scenarios of {} demands are too many for one model, which holds {} in all",
                                    scenario_count(problem), problem.demands.size(), kMostCommodities));
  }
  const Goals stated = goals_of(problem);
  const bool dedicated = problem.recovery == Recovery::Dedicated;
  has_whole_choices = problem.routing.mode == RoutingMode::Single || std::ranges::any_of(problem.links, is_lumpy);
  for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
    if (deadline.passed()) throw OutOfTime();
    ScenarioProblem scenario = in_scenario(problem, id);
    Goals own = goals_in(problem, stated, id, scenario);
    has_whole_choices = has_whole_choices || !own.is_concave();
    const std::size_t period = scenario_at(problem, id).period;
    if (dedicated) scenario.problem.routing = {RoutingMode::Split, problem.routing.path_limit};
    if (dedicated && reservations.size() == period) {
      Goals amounts{.ranges = std::vector<RateRange>(problem.demands.size())};
      reservations.push_back(
          std::make_unique<Block>(id, period, scenario, std::move(amounts), Role::Reservations, deadline));
      relax_money_limits(problem, *reservations.back());
    }
    blocks.push_back(std::make_unique<Block>(id, period, std::move(scenario), std::move(own),
                                             dedicated ? Role::Reserved : Role::Scenario, deadline));
    relax_money_limits(problem, *blocks.back());
  }
  plan_routes(lists_paths);
  add_goals(stated);
}

ExtensiveForm::ExtensiveForm(const Problem& whole, const Problem& master, const Goals& master_goals,
                             std::span<const Goals> block_goals)
    : problem(whole), catalog(catalog_of(whole)), has_whole_choices(std::ranges::any_of(whole.links, is_lumpy)) {
  const ScenarioProblem all{master, std::vector(master.demands.size(), Presence::Served)};
  for (ScenarioId id = 0; id < block_goals.size(); ++id)
    blocks.push_back(
        std::make_unique<Block>(id, scenario_at(problem, id).period, all, block_goals[id], Role::Scenario, Deadline()));
  plan_routes(true);
  add_goals(master_goals);
}

void ExtensiveForm::plan_routes(bool lists_paths) {
  // Beyond so many columns of flow, generating paths is quicker.
  constexpr std::size_t kManyFlows = 20'000;
  const bool generates = !lists_paths && blocks.size() * problem.nodes.size() * problem.arc_count() > kManyFlows;
  const RouteStyle continuous = generates ? RouteStyle::Generated : RouteStyle::Compact;
  double beyond = 0;
  for (const std::unique_ptr<Block>& block : blocks) {
    Bounds bounds{block->goals.ranges, money_until(problem, block->period, problem.spendable())};
    block->plan = plan_network(block->program, block->routes, std::move(bounds),
                               has_whole_choices ? RouteStyle::Whole : continuous);
    if (!has_whole_choices) continue;
    beyond = std::max({beyond, traffic_beyond_limits(block->program, block->plan),
                       block->plan.ceilings.empty() ? 0 : std::ranges::max(block->plan.ceilings)});
  }
  for (const std::unique_ptr<Block>& reserved : reservations) {
    plan_reservations(problem, blocks, lists_paths, *reserved);
    const Bounds bounds{reserved->goals.ranges, money_until(problem, reserved->period, problem.spendable())};
    beyond = std::max(beyond, traffic_beyond_limits(reserved->program, bounds));
  }
  if (has_whole_choices) cap = beyond;
  measure();
}

void ExtensiveForm::add_goals(const Goals& whole) {
  for (std::size_t stage = 0; stage < problem.stages.size(); ++stage)
    add_goal(problem.stages[stage], whole.stages[stage]);
}

void ExtensiveForm::add_goal(const Stage& stage, const Goal& whole) {
  const std::size_t index = goals.size();
  TimedGoal& goal = goals.emplace_back(TimedGoal{.stage = stage, .is_smooth = whole.is_smooth()});
  std::vector<std::vector<Appearance>> appearances(whole.parties.size());
  for (std::uint32_t b = 0; b < blocks.size(); ++b) {
    const std::vector<CommodityId>& parties = blocks[b]->goals.stages[index].parties;
    const double time = stage_time(problem, stage, blocks[b]->id);
    for (std::uint32_t i = 0; i < parties.size(); ++i)
      appearances[std::ranges::lower_bound(whole.parties, parties[i]) - whole.parties.begin()].push_back({b, i, time});
    draw_first_tangents(*blocks[b], index);
  }
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < appearances.size(); ++i) {
    double time = 0;
    for (const Appearance& own : appearances[i]) time += own.time;
    if (time == 0) continue;
    for (Appearance& own : appearances[i]) own.time /= time;
    positions.push_back(i);
    goal.ids.push_back(whole.parties[i]);
    goal.appearances.push_back(std::move(appearances[i]));
  }
  goal.aggregate = aggregate_over(stage, whole, positions);
  kept.floors.emplace_back();
}

void ExtensiveForm::measure_block(Block& block) const {
  NetworkPlan& plan = block.plan;
  const double spendable = std::min(problem.spendable(), kept.spendable * (1 + kIntegerGap));
  static_cast<Bounds&>(plan) = {block.goals.ranges, money_until(problem, block.period, spendable),
                                kept.utilization * (1 + kIntegerGap)};
  block.reach = reach_of(block.program, block.routes, plan);
  plan.rate_sizes = block.reach.typical;
  plan.common_size = common_size;
}

/// Reservations bound the rates, and need be no more than the rates can use.
void ExtensiveForm::measure_reservations(Block& reserved) {
  measure_block(reserved);
  const std::size_t demands = problem.demands.size();
  std::vector<double> most(demands);
  for (const std::unique_ptr<Block>& block : blocks) {
    if (block->period != reserved.period) continue;
    Reach& reach = block->reach;
    for (DemandId id = 0; id < demands; ++id) {
      const auto [lower, upper] = block->goals.ranges[id];
      reach.ceiling[id] = std::max(lower, std::min(reach.ceiling[id], reserved.reach.ceiling[id]));
      reach.alone[id] = std::min(reach.alone[id], reserved.reach.alone[id]);
      if (upper > 0) reach.typical[id] = std::max(lower, std::min(upper, reserved.reach.typical[id]));
      most[id] = std::max(most[id], reach.ceiling[id] < kUnlimited ? reach.ceiling[id] : std::max(cap, lower));
    }
    for (std::vector<double>* rates : {&reach.ceiling, &reach.alone, &reach.typical})
      *rates = block->goals.with_sets(std::move(*rates));
    block->plan.rate_sizes = reach.typical;
  }
  reserved.plan.ceilings = std::move(most);
  for (double& ceiling : reserved.plan.ceilings) ceiling *= most_reservations(problem);
}

void ExtensiveForm::measure() {
  for (const std::unique_ptr<Block>& block : blocks) measure_block(*block);
  for (const std::unique_ptr<Block>& reserved : reservations) measure_reservations(*reserved);
  for (const std::unique_ptr<Block>& block : blocks) {
    std::vector<double> limited = block->reach.ceiling;
    for (DemandId id = 0; id < block->goals.demand_count(); ++id) {
      if (limited[id] == kUnlimited) limited[id] = std::max(cap, block->goals.ranges[id].lower);
    }
    block->plan.ceilings = block->goals.with_sets(std::move(limited));
  }
}

void ExtensiveForm::narrow() {
  for (const std::unique_ptr<Block>& block : blocks) {
    for (CommodityId id = 0; id < block->goals.ranges.size(); ++id) {
      RateRange& range = block->plan.ranges[id] = block->goals.ranges[id];
      const double ceiling = block->plan.ceilings[id];
      if (block->reach.ceiling[id] == kUnlimited || ceiling == 0) range.upper = std::min(range.upper, ceiling);
      range.lower = std::max(range.lower, std::min(range.upper, block->kept_rates[id] * (1 - kept.slack)));
    }
  }
}

std::vector<TimedOutcome> ExtensiveForm::outcomes(std::size_t stage, std::size_t party, const BlockRates& rates) const {
  std::vector<TimedOutcome> timed;
  for (const auto [block, position, time] : goals[stage].appearances[party]) {
    const Goal& goal = blocks[block]->goals.stages[stage];
    timed.push_back({goal.curves[position].value(rates[block][goal.parties[position]]), time});
  }
  return timed;
}

std::vector<double> ExtensiveForm::numbers(std::size_t stage, const BlockRates& rates) const {
  std::vector<double> all(goals[stage].ids.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = over_time(goals[stage].stage, outcomes(stage, i, rates));
  return all;
}

double ExtensiveForm::value(Criterion criterion, const BlockRates& rates, Expense expense) const {
  const Goal& goal = goals[criterion.stage].aggregate;
  if (goal.minimizes()) return -goal.value({}, expense);
  std::vector<double> all = numbers(criterion.stage, rates);
  if (criterion.rank == 0) return goal.value(all);
  std::ranges::sort(all);
  return std::accumulate(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(criterion.rank), 0.0);
}

BlockRates ExtensiveForm::ceilings() const {
  BlockRates rates;
  rates.reserve(blocks.size());
  for (const std::unique_ptr<Block>& block : blocks) rates.push_back(block->reach.ceiling);
  return rates;
}

bool ExtensiveForm::is_complete() const {
  const auto has_all = [](const auto& block) { return std::ranges::all_of(block->plan.routes, &RoutePlan::complete); };
  return std::ranges::all_of(blocks, has_all) && std::ranges::all_of(reservations, has_all);
}

}  // namespace fairc
