#include "runtime/verify/price_proof.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/verify/limit_charges.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// What a unit of load earns a link in each direction, after its usage cost and the other charges on load.
struct TollMargins {
  double forward = 0;
  double reverse = 0;
  double per_load = 0;  ///< What room for a unit of load earns, at its best use
  double per_size = 0;  ///< The same for a unit of size, less the charge on size. May be negative
};

TollMargins toll_margins(const Problem& problem, LinkId id, std::span<const double> tolls, const LinkCharges& charges) {
  const Link& link = problem.links[id];
  const auto margin = [&](ArcId arc) {
    return problem.has_arc(arc) ? std::max(0.0, tolls[arc] - charges.on_arc(link, arc)) : 0;
  };
  const double forward = margin(forward_arc(id));
  const double reverse = margin(reverse_arc(id));
  const double per_load = link.kind == LinkKind::Duplex ? forward + reverse : std::max(forward, reverse);
  return {forward, reverse, per_load, link.max_utilization * per_load - charges.size};
}

/// The least that a unit of size above `installed` can cost.
double least_unit_cost(const Link& link) {
  double module_cost = link.modules.empty() ? 0 : kUnlimited;
  for (const Module& module : link.modules) module_cost = std::min(module_cost, module.price / module.size);
  return link.cost + module_cost;
}

/// Each link's own price plus the budget's price times its cost, which a duplex link's two directions share.
std::vector<double> tolls_from_capacity_prices(const Problem& problem, std::span<const double> capacity,
                                               double budget_price) {
  std::vector<double> tolls(problem.arc_count());
  for (ArcId arc = 0; arc < tolls.size(); ++arc) {
    const Link& link = problem.links[link_of(arc)];
    const double own = capacity[link.kind == LinkKind::Shared ? forward_arc(link_of(arc)) : arc];
    const double size_cost = link.installed > link.capacity ? 0 : least_unit_cost(link);
    const double directions = link.kind == LinkKind::Duplex ? 2 : 1;
    tolls[arc] =
        own / link.max_utilization + budget_price * (link.usage_cost + size_cost / directions / link.max_utilization);
  }
  return tolls;
}

/// The most that a link can earn in tolls, less its charges. Where that would be infinite, or rounding times a vast
/// capacity, the tolls are first lowered until further size just pays for itself.
double settle_link_profit(const Problem& problem, LinkId id, std::span<double> tolls, const LinkCharges& charges) {
  const Link& link = problem.links[id];
  const TollMargins margins = toll_margins(problem, id, tolls, charges);
  const double charge = charges.money * least_unit_cost(link);
  const double paid_size = std::min(link.installed, link.capacity);
  const double rounding = kPathRounding * (charge + charges.size + charges.load[0] + charges.load[1]);
  double earning = margins.per_size;
  if (earning > charge && (link.capacity == kUnlimited || earning <= charge + rounding)) {
    earning = charge;
    const double per_load = (charge + charges.size) / link.max_utilization;
    const auto lower = [&](ArcId arc, double margin) {
      tolls[arc] = std::min(tolls[arc], charges.on_arc(link, arc) + margin / margins.per_load * per_load);
    };
    lower(forward_arc(id), margins.forward);
    lower(reverse_arc(id), margins.reverse);
  }
  if (earning <= 0) return 0;
  const double bought = earning > charge ? (earning - charge) * (link.capacity - paid_size) : 0;
  return std::max(0.0, earning * paid_size + bought - charges.money * link.setup);
}

/// The most of weight * outcome - price * rate over the range.
double best_surplus(const Curve& curve, double weight, RateRange range, double price) {
  if (price == kUnlimited) {  // No route: the rate is 0
    if (range.lower > 0) return -kUnlimited;
    return weight > 0 ? weight * curve.value(0) : 0;
  }
  if (price < 0) return (weight > 0 ? weight * curve.value(range.upper) : 0) - price * range.upper;
  if (weight == 0) return -price * range.lower;
  const auto surplus_at = [&](double wish) {
    const double rate = std::max(range.lower, std::min(wish, range.upper));
    return weight * curve.value(rate) - (price > 0 ? price * rate : 0);
  };
  if (curve.smooth()) return surplus_at(curve.rate_with_slope(price / weight));
  if (curve.shape == Curve::Shape::Linear) return surplus_at(weight * curve.factor > price ? kUnlimited : 0);
  double best = std::max(surplus_at(0), surplus_at(curve.points.back().x));
  for (const Point& corner : curve.points) best = std::max(best, surplus_at(corner.x));
  return best;
}

/// The same for a set of demands, whose outcome is of their total throughput. That is cheapest if the members rise
/// from their lower bounds in the order of their prices, and each of them gives one linear stretch of its cost.
double best_party_surplus(const Party& party, const Curve& curve, double weight, double least_total,
                          std::span<const RateRange> ranges, std::span<const double> rate_prices) {
  std::vector<std::pair<double, double>> stretches{{0, 0}};  // The price of a unit of throughput, and the length
  double total = 0;
  double paid = 0;
  for (const auto& [id, connections] : party.members) {
    if (rate_prices[id] == kUnlimited) {
      if (ranges[id].lower > 0) return -kUnlimited;
      continue;
    }
    total += connections * ranges[id].lower;
    paid += rate_prices[id] * ranges[id].lower;
    stretches.emplace_back(rate_prices[id] / connections, connections * (ranges[id].upper - ranges[id].lower));
  }
  std::ranges::sort(stretches);
  double best = -kUnlimited;
  for (const auto& [price, length] : stretches) {
    const RateRange stretch{std::max(total, least_total), total + length};
    if (stretch.lower <= stretch.upper * (1 + kSumRounding)) {
      best = std::max(best, best_surplus(curve, weight, stretch, price) + price * total - paid);
    }
    if (length == kUnlimited) break;
    total += length;
    paid += price * length;
  }
  return best;
}

/// For each demand, what a unit of its rate pays on its cheapest route and to the limits on its throughput.
std::vector<double> cheapest_rate_prices(const Problem& problem, const RouteCatalog& routes,
                                         std::span<const double> tolls, const LimitCharges& charges) {
  std::vector<DemandId> all(problem.demands.size());
  std::iota(all.begin(), all.end(), DemandId{0});
  std::vector<double> prices(all.size(), kUnlimited);
  routes.visit_cheapest(tolls, all, [&](const CheapestRoute& route) {
    double price = route.length;
    if (!charges.throughput.empty()) {
      const double subsidy = charges.subsidy[route.demand];
      price += charges.throughput[route.demand] - subsidy;
      // Where the subsidy just offsets the rest, rounding must not make an endless rate pay.
      if (price < 0 && -price <= kNegligible * subsidy) price = 0;
    }
    prices[route.demand] = price * static_cast<double>(problem.demands[route.demand].connections);
  });
  return prices;
}

/// A linear outcome with no maximum has an infinite surplus if it is underpriced at all, if only by rounding. All
/// prices times this factor leave none underpriced.
double markup_for_linear_outcomes(const Goals& goals, std::span<const double> rate_prices) {
  const Goal& goal = goals.stages.front();
  double markup = 1;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (goal.curves[i].shape != Curve::Shape::Linear || goal.weights[i] == 0) continue;
    const auto cover = [&](DemandId id, double connections) {
      if (goals.ranges[id].upper < kUnlimited) return;
      const double worth = goal.weights[i] * goal.curves[i].factor * connections;
      markup = std::max(markup, worth / std::max(0.0, rate_prices[id]) * (1 + kLastDigits));
    };
    if (goal.sets.empty()) {
      cover(goal.parties[i], 1);
    } else {
      for (const auto& [id, connections] : goal.sets[i].members) cover(id, connections);
    }
  }
  return markup;
}

/// The most of the first objective less what the rates pay.
double best_total_surplus(const Goals& goals, std::span<const double> rate_prices) {
  const Goal& goal = goals.stages.front();
  std::vector<bool> counted(rate_prices.size());
  double total = 0;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const CommodityId id = goal.parties[i];
    if (goal.sets.empty()) {
      total += best_surplus(goal.curves[i], goal.weights[i], goals.ranges[id], rate_prices[id]);
      counted[id] = true;
    } else {
      total += best_party_surplus(goal.sets[i], goal.curves[i], goal.weights[i], goals.ranges[id].lower, goals.ranges,
                                  rate_prices);
      for (const Party::Member& member : goal.sets[i].members) counted[member.demand] = true;
    }
  }
  const Curve unused;
  for (DemandId id = 0; id < counted.size(); ++id) {
    if (!counted[id]) total += best_surplus(unused, 0, goals.ranges[id], rate_prices[id]);
  }
  return total;
}

/// An ordered objective is the least of the weighted sums of its outcomes in which all weights add up to the order
/// weights, and no set of parties has more than it would if it were the worst off.
bool overrates_every_order(const Goal& goal, std::span<const double> weights) {
  if (weights.size() != goal.parties.size() || !std::ranges::all_of(weights, [](double weight) { return weight >= 0; }))
    return false;
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] > 0) order.push_back(i);
  }
  std::ranges::sort(order, std::greater{}, [&](std::size_t i) { return weights[i] / goal.weights[i]; });
  const double total_weight = goal.total_weight();
  double whole = 0;
  double open_factors = 0;  // Of the tails that are not yet full
  for (const auto [mass, factor] : goal.tails) {
    whole += factor * std::min(mass, total_weight);
    open_factors += factor;
  }
  double given = 0;
  double mass = 0;
  double full_tails = 0;
  auto tail = goal.tails.begin();
  for (const std::size_t i : order) {
    given += weights[i];
    mass += goal.weights[i];
    for (; tail != goal.tails.end() && tail->mass <= mass; ++tail) {
      full_tails += tail->factor * tail->mass;
      open_factors -= tail->factor;
    }
    if (given > full_tails + open_factors * mass + kNegligible * whole) return false;
  }
  return given >= whole * (1 - kNegligible);
}

/// What is left of the tolls once the budget and the limits have had their parts.
std::vector<double> implied_capacity_prices(const Problem& problem, std::span<const double> tolls,
                                            const LimitCharges& charges) {
  std::vector<double> prices(problem.arc_count());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    const TollMargins margins = toll_margins(problem, id, tolls, charges.links[id]);
    const double gain = margins.per_size - (link.installed > link.capacity ? 0 : charges.links[id].money * link.cost);
    if (gain <= 0 || link.capacity == kUnlimited) continue;
    if (link.kind == LinkKind::Duplex) {
      prices[forward_arc(id)] = gain * (margins.forward / margins.per_load);
      prices[reverse_arc(id)] = gain * (margins.reverse / margins.per_load);
    } else {
      prices[forward_arc(id)] = gain;
    }
  }
  return prices;
}

}  // namespace

bool has_price_proof(const Goals& goals, const Prices& prices) {
  if (goals.stages.empty()) return false;
  const Goal& goal = goals.stages.front();
  return !goal.minimizes() && (goal.aggregate == Aggregate::Sum || !prices.outcome_weights.empty()) &&
         std::ranges::all_of(goal.curves, &Curve::concave);
}

double price_bound(const Problem& problem, const Goals& goals, const RouteCatalog& routes, const Prices& prices) {
  if (goals.stages.front().aggregate != Aggregate::Sum) {
    if (!overrates_every_order(goals.stages.front(), prices.outcome_weights)) return kUnlimited;
    Goals summed = goals;
    summed.stages.front().aggregate = Aggregate::Sum;
    summed.stages.front().weights = prices.outcome_weights;
    return price_bound(problem, summed, routes, prices);
  }
  const auto is_price = [](double price) { return price >= 0 && price < kUnlimited; };
  const double budget_price = problem.budget == kUnlimited ? 0 : prices.budget;
  std::vector<double> tolls =
      prices.tolls.empty() ? tolls_from_capacity_prices(problem, prices.capacity, budget_price) : prices.tolls;
  if (!is_price(budget_price) || !std::ranges::all_of(tolls, is_price) ||
      !std::ranges::all_of(prices.policies, is_price))
    return kUnlimited;

  const LimitCharges charges = limit_charges(problem, budget_price, prices.policies);
  double supply = charges.supply;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    supply += settle_link_profit(problem, id, tolls, charges.links[id]);
    if (problem.links[id].capacity == 0) tolls[forward_arc(id)] = tolls[reverse_arc(id)] = kUnlimited;
  }
  std::vector<double> rate_prices = cheapest_rate_prices(problem, routes, tolls, charges);
  const double markup = markup_for_linear_outcomes(goals, rate_prices);
  if (markup == kUnlimited) return kUnlimited;
  for (double& price : rate_prices) price *= markup;
  const double bound = markup * supply + best_total_surplus(goals, rate_prices);
  return std::isnan(bound) ? kUnlimited : bound;
}

std::vector<LinkId> mispriced_links(const Problem& problem, const Prices& prices, double tolerance) {
  if (prices.tolls.empty()) return {};
  const LimitCharges charges = limit_charges(problem, prices.budget, prices.policies);
  const std::vector<double> implied = implied_capacity_prices(problem, prices.tolls, charges);
  const double noise = kSolveRounding * std::ranges::max(prices.tolls);  // Lost in the rounding of the dearest paths
  std::vector<LinkId> mispriced;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    if (!link.modules.empty() || link.setup > 0) continue;
    const ArcId forward = forward_arc(id);
    const ArcId reverse = reverse_arc(id);
    const TollMargins margins = toll_margins(problem, id, prices.tolls, charges.links[id]);
    const double slack = tolerance * (prices.tolls[forward] + prices.tolls[reverse]) + noise;
    const double stated = prices.capacity[forward] + prices.capacity[reverse];
    const double least = implied[forward] + implied[reverse];
    // At capacity = installed a unit more must be bought but a unit less saves nothing, so the price is a range.
    const double most = link.installed == link.capacity ? std::max(least, margins.per_size) : least;
    const bool directions_agree =
        link.kind != LinkKind::Duplex ||
        (prices.capacity[forward] <= margins.forward + slack && prices.capacity[reverse] <= margins.reverse + slack);
    const bool agrees = stated >= least - slack && stated <= most + slack && directions_agree;
    if (!agrees) mispriced.push_back(id);
  }
  return mispriced;
}

}  // namespace fairc
