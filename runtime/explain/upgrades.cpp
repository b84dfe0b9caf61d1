#include "runtime/explain/upgrades.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "runtime/saturation.hpp"
#include "runtime/verify/policy_use.hpp"
#include "support/digest.hpp"

namespace fairc {
namespace {

/// For each limiting arc, a hash of the set of paths that cross it.
std::vector<std::uint64_t> traffic_hashes(const Problem& problem, const Allocation& allocation) {
  std::vector<std::uint64_t> hashes(problem.arc_count());
  std::size_t number = 0;
  for (const DemandAllocation& demand : allocation.demands) {
    for (const PathFlow& route : demand.paths) {
      if (route.flow == 0) continue;
      const std::uint64_t hash = Digest().add(++number, route.flow).value();
      for (const ArcId arc : route.path) hashes[limiting_arc(problem, arc)] += hash;
    }
  }
  return hashes;
}

/// Groups of full links, by position in `links`, whose limits bind the very same paths.
std::vector<std::vector<std::size_t>> series_groups(const Problem& problem, const Allocation& allocation,
                                                    const std::vector<Worth>& links) {
  const std::vector<std::uint64_t> hashes = traffic_hashes(problem, allocation);
  const auto binding = [&](ArcId arc) { return is_full_arc(problem, allocation, arc) ? hashes[arc] : 0; };
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::vector<std::size_t>> by_traffic;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const std::uint64_t forward = binding(forward_arc(*links[i].link));
    const std::uint64_t reverse = binding(reverse_arc(*links[i].link));
    if (forward != 0 || reverse != 0) by_traffic[std::minmax(forward, reverse)].push_back(i);
  }
  std::vector<std::vector<std::size_t>> groups;
  for (auto& entry : by_traffic) {
    if (entry.second.size() > 1) groups.push_back(std::move(entry.second));
  }
  return groups;
}

/// Whether the reported paths are all that any demand could use. Links in series are then one limit written twice;
/// otherwise a route that is not in use may pin their prices down.
bool shows_every_route(const Problem& problem, const Allocation& allocation) {
  const RoutingMode mode = problem.routing.mode;
  const auto has_choice = [](const Demand& demand) { return demand.via.size() != 1; };
  const bool fixed = mode == RoutingMode::Shortest || mode == RoutingMode::Ecmp || problem.routing.path_limit == 1U ||
                     std::ranges::none_of(problem.demands, has_choice);
  return fixed && std::ranges::all_of(allocation.demands, [](const DemandAllocation& given) { return given.rate > 0; });
}

void mark_series(const Problem& problem, const Allocation& allocation, std::vector<Worth>& links) {
  const bool certain = shows_every_route(problem, allocation);
  for (const std::vector<std::size_t>& group : series_groups(problem, allocation, links)) {
    double joint_price = 0;
    for (const std::size_t i : group) joint_price += links[i].price;
    if (joint_price == 0) continue;
    for (const std::size_t i : group) {
      Worth& worth = links[i];
      worth.joint_price = joint_price;
      for (const std::size_t other : group) {
        if (other != i) worth.in_series.push_back(*links[other].link);
      }
      if (certain) {
        worth.uniqueness = Uniqueness::NotUnique;
        worth.gain = 0;
      }
    }
  }
}

/// No price is below the gain, so a price of 0 settles it.
Worth worth_at(SpecLimit limit, const Prices& prices) {
  Worth worth{limit, limit.price_in(prices)};
  if (worth.price == 0) worth.gain = 0;
  return worth;
}

}  // namespace

std::string_view uniqueness_name(Uniqueness uniqueness) {
  switch (uniqueness) {
    case Uniqueness::Unique: return "unique";
    case Uniqueness::NotUnique: return "not_unique";
    case Uniqueness::Unknown: break;
  }
  return "unknown";
}

void sort_by_worth(std::vector<Worth>& links) {
  std::ranges::stable_sort(links, std::greater{}, [](const Worth& worth) {
    std::vector<double> later(worth.stage_gains.begin() + (worth.stage_gains.empty() ? 0 : 1), worth.stage_gains.end());
    while (!later.empty() && later.back() == 0) later.pop_back();
    return std::tuple(worth.gain.value_or(worth.price), std::max(worth.joint_price, worth.tied_gain), std::move(later),
                      worth.level_gain.has_value());
  });
}

Upgrades rank_upgrades(const Problem& problem, const Allocation& allocation) {
  Upgrades upgrades;
  if (!allocation.has_rates() || !allocation.prices) return upgrades;
  upgrades.prices = allocation.prices;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (is_limiting(problem, allocation, id)) upgrades.links.push_back(worth_at({id}, *allocation.prices));
  }
  const std::vector<PolicyState> states = policy_states(problem, allocation);
  for (PolicyId id = 0; id < upgrades.prices->policies.size(); ++id) {
    if (states[id].binding) upgrades.policies.push_back(worth_at({.policy = id}, *allocation.prices));
  }
  sort_by_worth(upgrades.policies);
  mark_series(problem, allocation, upgrades.links);
  sort_by_worth(upgrades.links);
  if (problem.budget < kUnlimited) {
    upgrades.budget = worth_at({}, *allocation.prices);
    if (!reaches(allocation.cost, problem.spendable())) {
      upgrades.budget->uniqueness = Uniqueness::Unique;
      upgrades.budget->gain = upgrades.budget->loss = 0;
    }
  }
  return upgrades;
}

Upgrades rank_plan_upgrades(const Problem& problem, const Allocation& allocation,
                            std::span<const PolicyState> policies) {
  Upgrades upgrades{.prices = allocation.prices};
  if (!allocation.prices) return upgrades;
  const Prices& prices = *allocation.prices;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (link_price(prices, id) > 0 || is_full(problem.links[id], allocation.links[id]))
      upgrades.links.push_back({{id}, link_price(prices, id)});
  }
  for (PolicyId id = 0; id < prices.policies.size(); ++id) {
    if (prices.policies[id] > 0 || policies[id].binding)
      upgrades.policies.push_back({{.policy = id}, prices.policies[id]});
  }
  sort_by_worth(upgrades.links);
  sort_by_worth(upgrades.policies);
  if (problem.budget < kUnlimited) upgrades.budget = {{}, prices.budget};
  return upgrades;
}

}  // namespace fairc
