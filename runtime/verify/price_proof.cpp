#include "runtime/verify/price_proof.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc {
namespace {

/// What a unit of load earns a link in each direction, after its usage cost.
struct TollMargins {
  double forward = 0;
  double reverse = 0;
  double per_size = 0;  ///< What a unit of size earns, at its best use
};

TollMargins toll_margins(const Problem& problem, LinkId id, std::span<const double> tolls, double budget_price) {
  const Link& link = problem.links[id];
  const auto margin = [&](ArcId arc) {
    return problem.has_arc(arc) ? std::max(0.0, tolls[arc] - budget_price * link.usage_cost) : 0;
  };
  const double forward = margin(forward_arc(id));
  const double reverse = margin(reverse_arc(id));
  return {forward, reverse, link.kind == LinkKind::Duplex ? forward + reverse : std::max(forward, reverse)};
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
    tolls[arc] = own + budget_price * (link.usage_cost + size_cost / (link.kind == LinkKind::Duplex ? 2 : 1));
  }
  return tolls;
}

/// The most that a link can earn in tolls, less its costs at the budget's price. Where that would be infinite, or
/// rounding times a vast capacity, the tolls are first lowered until further size just pays for itself.
double settle_link_profit(const Problem& problem, LinkId id, std::span<double> tolls, double budget_price) {
  constexpr double kRounding = 1e-13;
  const Link& link = problem.links[id];
  const TollMargins margins = toll_margins(problem, id, tolls, budget_price);
  const double charge = budget_price * least_unit_cost(link);
  const double paid_size = std::min(link.installed, link.capacity);
  double earning = margins.per_size;
  if (earning > charge && (link.capacity == kUnlimited || earning <= charge * (1 + kRounding))) {
    earning = paid_size == kUnlimited ? 0 : charge;
    const double usage = budget_price * link.usage_cost;
    const auto lower = [&](double& toll, double margin) {
      toll = std::min(toll, usage + margin / margins.per_size * earning);
    };
    lower(tolls[forward_arc(id)], margins.forward);
    lower(tolls[reverse_arc(id)], margins.reverse);
  }
  if (earning == 0) return 0;
  const double bought = earning > charge ? (earning - charge) * (link.capacity - paid_size) : 0;
  return std::max(0.0, earning * paid_size + bought - budget_price * link.setup);
}

/// The most of weight * outcome - price * rate over the range.
double best_surplus(const Curve& curve, double weight, RateRange range, double price) {
  if (price == kUnlimited) {  // No route: the rate is 0
    if (range.lower > 0) return -kUnlimited;
    return weight > 0 ? weight * curve.value(0) : 0;
  }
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

/// For each demand, what a unit of its rate pays on its cheapest route.
std::vector<double> cheapest_rate_prices(const Problem& problem, const RouteCatalog& routes,
                                         std::span<const double> tolls) {
  std::vector<DemandId> all(problem.demands.size());
  std::iota(all.begin(), all.end(), DemandId{0});
  std::vector<double> prices(all.size(), kUnlimited);
  routes.visit_cheapest(tolls, all, [&](const CheapestRoute& route) {
    prices[route.demand] = route.length * static_cast<double>(problem.demands[route.demand].connections);
  });
  return prices;
}

/// A linear outcome with no maximum has an infinite surplus if it is underpriced at all, if only by rounding. All
/// prices times this factor leave none underpriced.
double markup_for_linear_outcomes(const Goals& goals, std::span<const double> rate_prices) {
  constexpr double kAboveRounding = 1 + 1e-15;
  const Goal& goal = goals.stages.front();
  double markup = 1;
  for (std::size_t i = 0; i < goal.demands.size(); ++i) {
    const DemandId id = goal.demands[i];
    if (goal.curves[i].shape == Curve::Shape::Linear && goals.ranges[id].upper == kUnlimited && goal.weights[i] > 0) {
      markup = std::max(markup, goal.weights[i] * goal.curves[i].factor / rate_prices[id] * kAboveRounding);
    }
  }
  return markup;
}

}  // namespace

bool has_price_proof(const Goals& goals) {
  if (goals.stages.empty()) return false;
  const Goal& goal = goals.stages.front();
  return !goal.minimizes_cost && goal.aggregate == Aggregate::Sum && std::ranges::all_of(goal.curves, &Curve::concave);
}

double price_bound(const Problem& problem, const Goals& goals, const RouteCatalog& routes, const Prices& prices) {
  const auto is_price = [](double price) { return price >= 0 && price < kUnlimited; };
  const double budget_price = problem.budget == kUnlimited ? 0 : prices.budget;
  std::vector<double> tolls =
      prices.tolls.empty() ? tolls_from_capacity_prices(problem, prices.capacity, budget_price) : prices.tolls;
  if (!is_price(budget_price) || !std::ranges::all_of(tolls, is_price)) return kUnlimited;

  double supply = budget_price > 0 ? budget_price * problem.spendable() : 0;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    supply += settle_link_profit(problem, id, tolls, budget_price);
    if (problem.links[id].capacity == 0) tolls[forward_arc(id)] = tolls[reverse_arc(id)] = kUnlimited;
  }
  const std::vector<double> rate_prices = cheapest_rate_prices(problem, routes, tolls);
  const double markup = markup_for_linear_outcomes(goals, rate_prices);
  if (markup == kUnlimited) return kUnlimited;

  const Goal& goal = goals.stages.front();
  const Curve unused;
  double bound = markup * supply;
  std::size_t next = 0;  // In goal.demands
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    const bool covered = next < goal.demands.size() && goal.demands[next] == id;
    bound += best_surplus(covered ? goal.curves[next] : unused, covered ? goal.weights[next] : 0, goals.ranges[id],
                          markup * rate_prices[id]);
    if (covered) ++next;
  }
  return std::isnan(bound) ? kUnlimited : bound;
}

std::vector<double> capacity_prices(const Problem& problem, std::span<const double> tolls, double budget_price) {
  std::vector<double> prices(problem.arc_count());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    const TollMargins margins = toll_margins(problem, id, tolls, budget_price);
    const double gain = margins.per_size - (link.installed > link.capacity ? 0 : budget_price * link.cost);
    if (gain <= 0 || link.capacity == kUnlimited) continue;
    if (link.kind == LinkKind::Duplex) {
      prices[forward_arc(id)] = gain * (margins.forward / margins.per_size);
      prices[reverse_arc(id)] = gain * (margins.reverse / margins.per_size);
    } else {
      prices[forward_arc(id)] = gain;
    }
  }
  return prices;
}

std::vector<LinkId> mispriced_links(const Problem& problem, const Prices& prices, double tolerance) {
  if (prices.tolls.empty()) return {};
  const std::vector<double> implied = capacity_prices(problem, prices.tolls, prices.budget);
  const double noise = 1e-10 * std::ranges::max(prices.tolls);  // Lost in the rounding of the dearest paths
  std::vector<LinkId> mispriced;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    if (!link.modules.empty() || link.setup > 0) continue;
    const ArcId forward = forward_arc(id);
    const ArcId reverse = reverse_arc(id);
    const TollMargins margins = toll_margins(problem, id, prices.tolls, prices.budget);
    const double slack = tolerance * (prices.tolls[forward] + prices.tolls[reverse]) + noise;
    const double stated = prices.capacity[forward] + prices.capacity[reverse];
    const double least = implied[forward] + implied[reverse];
    // At capacity = installed a unit more must be bought but a unit less saves nothing, so the price is a range.
    const double most = link.installed == link.capacity ? margins.per_size : least;
    const bool directions_agree =
        link.kind != LinkKind::Duplex ||
        (prices.capacity[forward] <= margins.forward + slack && prices.capacity[reverse] <= margins.reverse + slack);
    const bool agrees = stated >= least - slack && stated <= most + slack && directions_agree;
    if (!agrees) mispriced.push_back(id);
  }
  return mispriced;
}

}  // namespace fairc
