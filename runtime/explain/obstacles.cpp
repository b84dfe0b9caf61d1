#include "runtime/explain/obstacles.hpp"

#include <algorithm>

#include "runtime/saturation.hpp"

namespace fairc {

Obstacles::Obstacles(const Problem& problem, const Allocation& allocation, const Upgrades& upgrades)
    : problem_(problem),
      allocation_(allocation),
      policies_(policy_states(problem, allocation)),
      on_arc_(problem.arc_count()) {
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) obstacles_.push_back(arc_obstacle(arc, upgrades.prices));
  for (const Worth& worth : upgrades.links) {
    const std::optional<bool> binds = worth.binds || worth.joint_price == 0 ? worth.binds : true;
    obstacles_[forward_arc(*worth.link)].binds = obstacles_[reverse_arc(*worth.link)].binds = binds;
  }
  for (const PolicyState& state : policies_) obstacles_.push_back({.full = state.binding && !state.is_floor()});
  for (const Worth& worth : upgrades.policies) {
    Obstacle& obstacle = obstacles_[problem.arc_count() + *worth.policy];
    obstacle.price = worth.price;
    obstacle.binds = worth.binds;
  }
  if (!policies_.empty()) place_policies();
}

ObstacleId Obstacles::limiting(ObstacleId id) const { return is_arc(id) ? limiting_arc(problem_, id) : id; }

void Obstacles::meet(DemandId demand, std::span<const ArcId> arcs, std::vector<Draw>& draws) const {
  const std::span<const Draw> own = limits_on_demand(demand);
  draws.assign(own.begin(), own.end());
  for (const ArcId arc : arcs) {
    draws.push_back({arc, 1 / problem_.links[link_of(arc)].max_utilization});
    draws.insert(draws.end(), on_arc_[arc].begin(), on_arc_[arc].end());
  }
}

Obstacles::Expenses Obstacles::expenses_of(ArcId arc) const {
  const Link& link = problem_.links[link_of(arc)];
  const LinkAllocation& use = allocation_.links[link_of(arc)];
  const double used = occupancy(problem_, allocation_, arc);
  const double built = size_built(link, use);
  const bool modules_full = built < link.capacity && reaches(used, built);
  const bool grows = reaches(used, std::max(use.size, link.installed));
  return {
      link.usage_cost + (grows ? link.cost / link.max_utilization : 0),
      (use.size > 0 ? 0 : link.setup) + (modules_full ? std::ranges::min(link.modules, {}, &Module::price).price : 0),
      modules_full && built > 0};
}

Obstacle Obstacles::arc_obstacle(ArcId arc, const std::optional<Prices>& prices) const {
  const auto [per_load, lump, modules_full] = expenses_of(arc);
  Obstacle obstacle{.full = is_full_arc(problem_, allocation_, arc),
                    .at_peak = problem_.minimizes_utilization() && is_peak_arc(problem_, allocation_, arc),
                    .costs_money = per_load > 0 || lump > 0,
                    .needs_purchase = lump > 0};
  obstacle.needs_budget = obstacle.costs_money && reaches(allocation_.cost + lump, problem_.spendable());
  if (prices) {
    obstacle.price = obstacle.full ? prices->capacity[limiting_arc(problem_, arc)] : 0;
    obstacle.money_price = obstacle.needs_budget ? prices->budget * per_load : 0;
  }
  if (modules_full && obstacle.needs_budget) obstacle.binds = obstacle.full = true;
  return obstacle;
}

void Obstacles::place_policies() {
  using Kind = PolicyLimit::Kind;
  on_demand_.resize(problem_.demands.size());
  std::vector<std::vector<Draw>> entering(problem_.nodes.size());
  std::vector<std::vector<Draw>> sending(problem_.nodes.size());
  std::vector<std::vector<Draw>> receiving(problem_.nodes.size());
  std::vector<std::vector<Draw>> grouped(problem_.groups.size());
  auto id = static_cast<ObstacleId>(problem_.arc_count());
  for (const PolicyState& state : policies_) {
    const Draw draw{id++};
    if (state.kind == Kind::Own) place_own_limit(state, draw.obstacle);
    if (!state.binding) continue;
    if (state.kind == Kind::NodeCapacity) entering[state.id].push_back(draw);
    if (state.kind == Kind::NodeCapacity || state.kind == Kind::NodeSent) sending[state.id].push_back(draw);
    if (state.kind == Kind::NodeReceived) receiving[state.id].push_back(draw);
    if (state.kind == Kind::GroupMaximum) grouped[state.id].push_back(draw);
  }
  for (ArcId arc = 0; arc < on_arc_.size(); ++arc)
    std::ranges::copy(entering[problem_.head(arc)], std::back_inserter(on_arc_[arc]));
  for (DemandId demand = 0; demand < on_demand_.size(); ++demand) {
    const Demand& stated = problem_.demands[demand];
    const auto draws = std::back_inserter(on_demand_[demand]);
    std::ranges::copy(sending[stated.from], draws);
    std::ranges::copy(receiving[stated.to], draws);
    if (stated.group) std::ranges::copy(grouped[*stated.group], draws);
  }
}

void Obstacles::place_own_limit(const PolicyState& state, ObstacleId id) {
  using Quantity = Limit::Term::Quantity;
  for (const auto& [quantity, thing, factor] : problem_.limits[state.id].terms) {
    if (factor == 0 || (!state.binding && quantity != Quantity::Cost)) continue;
    if (quantity == Quantity::Throughput) {
      on_demand_[thing].push_back({id, factor});
      continue;
    }
    for (const ArcId arc : {forward_arc(thing), reverse_arc(thing)}) {
      if (quantity == Quantity::Load) {
        on_arc_[arc].push_back({id, factor});
      } else if (quantity == Quantity::Size) {
        if (reaches(occupancy(problem_, allocation_, arc), allocation_.links[thing].size))
          on_arc_[arc].push_back({id, factor / problem_.links[thing].max_utilization});
      } else if (const Expenses more = expenses_of(arc);
                 obstacles_[arc].costs_money && reaches(state.use + factor * more.lump, state.bound)) {
        on_arc_[arc].push_back({id, factor * more.per_load});
        obstacles_[id].full = true;
        if (more.lump > 0) obstacles_[id].binds = true;
      }
    }
  }
}

}  // namespace fairc
