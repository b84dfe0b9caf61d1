#include "runtime/scenarios/benders/guarantee.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/extensive/block.hpp"
#include "compiler/scenarios/scenario_goals.hpp"

namespace fairc {
namespace {

bool is_nearly(double value, double other) { return std::abs(value - other) <= kSumRounding * std::abs(other); }

/// The factor of a rate at which `own` has the value that `usual` has at that rate; 0 if there is no one factor.
double stretch_between(const Curve& usual, const Curve& own) {
  switch (usual.shape) {
    case Curve::Shape::Linear: return usual.factor / own.factor;
    case Curve::Shape::Log:
      return is_nearly(own.factor, usual.factor) ? std::exp((usual.offset - own.offset) / usual.factor) : 0;
    case Curve::Shape::Power: return 1;
    case Curve::Shape::Broken: break;
  }
  const double stretch = usual.points.back().x > 0 ? own.points.back().x / usual.points.back().x : 1;
  const auto is_stretched = [&](const Point& point, const Point& other) {
    return point.y == other.y && is_nearly(stretch * point.x, other.x);
  };
  return std::ranges::equal(usual.points, own.points, is_stretched) ? stretch : 0;
}

void lift_bounds(Problem& problem) {
  for (Demand& demand : problem.demands) {
    demand.minimum = 0;
    demand.maximum = kUnlimited;
  }
}

std::string_view plain_obstacle(const Problem& problem) {
  if (problem.recovery == Recovery::Dedicated) return "dedicated recovery";
  if (problem.routing.mode == RoutingMode::Single) return "single paths";
  if (std::ranges::any_of(problem.links, [](const Link& link) { return link.setup > 0; })) return "set-up costs";
  if (std::ranges::any_of(problem.groups,
                          [](const Group& group) { return group.minimum > 0 || group.failure_minimum > 0; }))
    return "a group's minimum";
  const auto first = std::ranges::find(problem.stages, false, &Stage::minimizes);
  for (const Stage& stage : problem.stages) {
    if (stage.minimizes()) continue;
    if (stage.per != first->per || (stage.per != PartyKind::Demand && stage.demands != first->demands))
      return "stages with different parties";
    if (stage.per == PartyKind::Demand && (stage.time != TimeMeasure::AtWorst || stage.when_intact))
      return "another measure of a demand's time than the worst";
    if (stage.outcome.kind == OutcomeKind::AchievementPieces) return "chords that start at the minimum";
  }
  return {};
}

Problem master_for(std::vector<Demand> parties) {
  for (Demand& party : parties) party = {.name = std::move(party.name), .to = 1, .connections = party.connections};
  return {.nodes = {{"from"}, {"to"}},
          .links = {{"free", 0, 1}},
          .demands = std::move(parties),
          .routing = {RoutingMode::Shortest}};
}

/// The maximum, or twice what the network could give: a bound that the cuts make idle, so that they get the prices.
std::vector<double> most_rates(const Problem& problem, ScenarioId id, Problem scenario) {
  std::erase_if(scenario.limits, [](const Limit& limit) { return limit.is_of_money(); });
  // A failure may open other paths, and lift the ceilings on utilization.
  scenario.routing = {};
  for (Link& link : scenario.links)
    link.max_utilization = std::max(link.max_utilization, link.failure_utilization.value_or(0));
  const Goals free{.ranges = std::vector<RateRange>(scenario.demands.size())};
  const Bounds bounds{free.ranges, money_until(problem, scenario_at(problem, id).period, problem.spendable())};
  std::vector<double> most = reach_of(lower(scenario, free), RouteCatalog(scenario), bounds).ceiling;
  for (DemandId demand = 0; demand < most.size(); ++demand)
    most[demand] = std::min(2 * most[demand], scenario.demands[demand].maximum);
  return most;
}

/// The goals with the sets of each stage as the only commodities, by their positions in the stage of `whole`.
Goals over_sets(Goals goals, const Goals& whole, std::size_t sets) {
  std::vector<RateRange> ranges(sets, {0, 0});
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    Goal& goal = goals.stages[stage];
    for (CommodityId& id : goal.parties) {
      const double lower = goals.ranges[id].lower;
      id -= whole.stages[stage].parties.front();
      ranges[id] = {std::max(ranges[id].lower, lower), kUnlimited};
    }
    goal.sets.clear();
  }
  return {std::move(goals.stages), std::move(ranges)};
}

std::string_view guarantee_sets(const Problem& problem, const Stage& first, Guarantee& found) {
  const Goals whole = goals_of(problem);
  found.sets = parties_of(problem, first);
  found.goals = over_sets(whole, whole, found.sets.size());
  std::vector<double> most;
  for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
    ScenarioProblem scenario = in_scenario(problem, id);
    if (intact_scenario(problem, id) == id) {
      most = most_rates(problem, id, scenario.problem);
      found.factors.emplace_back(most.size());
    }
    Goals& own = found.blocks.emplace_back(over_sets(goals_in(problem, whole, id, scenario), whole, found.sets.size()));
    for (std::size_t p = 0; p < found.sets.size(); ++p) {
      double total = 0;
      for (const auto [member, connections] : found.sets[p].members)
        total += scenario.serves(member) ? connections * most[member] : 0;
      if (total == kUnlimited) return "a rate that nothing limits";
      own.ranges[p].upper = std::min(own.ranges[p].upper, total);
    }
    if (!own.is_concave()) return "an outcome that is not concave";
  }
  std::vector<Demand> parties;
  parties.reserve(found.sets.size());
  for (const Party& set : found.sets) parties.push_back({.name = party_name(problem, set)});
  found.master = master_for(std::move(parties));
  return {};
}

class GuaranteeFinder {
 public:
  explicit GuaranteeFinder(const Problem& problem)
      : problem_(problem),
        covered_(covered_demands(problem)),
        uppers_(covered_.size(), kUnlimited),
        sizes_(covered_.size()) {
    Problem usual{.groups = problem.groups, .demands = problem.demands, .stages = problem.stages};
    lift_bounds(usual);
    found_.goals = goals_of(usual);
  }

  std::string_view find() {
    for (ScenarioId id = 0; id < scenario_count(problem_); id += problem_.outages.size() + 1) {
      if (!take_scenario(id)) return "outcomes that follow the volumes in different ways";
    }
    for (DemandId id = 0; id < covered_.size(); ++id) {
      RateRange& range = found_.goals.ranges[id];
      // A rate that no stage covers only sizes the master's columns.
      range = covered_[id] ? RateRange{range.lower, uppers_[id]} : RateRange{sizes_[id], sizes_[id]};
      if (range.upper == kUnlimited) return "a rate that nothing limits";
      if (covered_[id] && (range.upper == 0 || range.upper < range.lower)) return "a demand that can get too little";
    }
    for (Goal& goal : found_.goals.stages) {
      for (std::size_t i = 0; i < goal.parties.size(); ++i) {
        const auto [lower, upper] = found_.goals.ranges[goal.parties[i]];
        goal.curves[i] = goal.curves[i].clipped(lower, upper);
        if (!goal.curves[i].concave()) return "an outcome that is not concave";
      }
    }
    return {};
  }

  Guarantee finish() && {
    found_.master = master_for(problem_.demands);
    found_.blocks = {found_.goals};
    return std::move(found_);
  }

 private:
  bool take_scenario(ScenarioId id) {
    ScenarioProblem scenario = in_scenario(problem_, id);
    std::vector<double>& factors = found_.factors.emplace_back(covered_.size());
    for (DemandId demand = 0; demand < sizes_.size(); ++demand)
      sizes_[demand] = std::max(sizes_[demand], scenario.problem.demands[demand].minimum);
    if (std::ranges::all_of(problem_.stages, &Stage::minimizes)) return true;

    const std::vector<double> most = most_rates(problem_, id, scenario.problem);
    lift_bounds(scenario.problem);
    const Goals own = goals_of(scenario.problem);
    for (std::size_t stage = 0; stage < own.stages.size(); ++stage) {
      const Goal& usual = found_.goals.stages[stage];
      const Goal& goal = own.stages[stage];
      for (std::size_t i = 0, place = 0; i < goal.parties.size(); ++i) {
        const DemandId demand = goal.parties[i];
        while (usual.parties[place] != demand) ++place;
        const double factor = stretch_between(usual.curves[place], goal.curves[i]);
        if (factor == 0 || (factors[demand] > 0 && !is_nearly(factor, factors[demand]))) return false;
        factors[demand] = factor;
        uppers_[demand] = std::min(uppers_[demand], most[demand] / factor);
      }
    }
    return true;
  }

  const Problem& problem_;
  std::vector<bool> covered_;
  std::vector<double> uppers_;
  std::vector<double> sizes_;
  Guarantee found_;
};

}  // namespace

std::optional<Guarantee> guarantee_of(const Problem& problem, std::string_view& obstacle) {
  obstacle = plain_obstacle(problem);
  if (!obstacle.empty()) return std::nullopt;
  const auto first = std::ranges::find(problem.stages, false, &Stage::minimizes);
  if (first != problem.stages.end() && first->per != PartyKind::Demand) {
    Guarantee found;
    obstacle = guarantee_sets(problem, *first, found);
    return obstacle.empty() ? std::optional(std::move(found)) : std::nullopt;
  }
  GuaranteeFinder finder(problem);
  obstacle = finder.find();
  return obstacle.empty() ? std::optional(std::move(finder).finish()) : std::nullopt;
}

}  // namespace fairc
