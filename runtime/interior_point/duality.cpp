#include "runtime/interior_point/duality.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/master/exact_sum.hpp"

namespace fairc::ipm {
namespace {

template <typename Visit>
void for_each_epigraph(const RestrictedMaster& restricted, Visit visit) {
  for (const BlockGroup& group : restricted.groups()) {
    for (const Block& block : group.blocks()) {
      if (const Epigraph* epigraph = block.utility().epigraph()) visit(block.id(), *epigraph);
    }
  }
}

std::vector<DemandId> demands_that_may_flow(const Master& master) {
  std::vector<DemandId> demands;
  for (DemandId id = 0; id < master.demand_count; ++id) {
    if (master.commodities[id].upper > 0) demands.push_back(id);
  }
  return demands;
}

}  // namespace

// Each threshold's duals must add up exactly. An excess is taken from them in proportion, and a lack from their room.
std::vector<double> multipliers_of(const RestrictedMaster& restricted, const OrderedObjective& objective) {
  const std::vector<Master::Commodity>& commodities = restricted.master().commodities;
  std::vector<double> multipliers(commodities.size());
  std::ranges::transform(commodities, multipliers.begin(),
                         [&](const auto& own) { return own.weight * objective.common_factor; });
  std::vector<double> sums(restricted.thresholds.size());
  std::vector<double> rooms(sums.size());
  for_each_epigraph(restricted, [&](CommodityId, const Epigraph& epigraph) {
    for (std::size_t k = 0, j = epigraph.window().first; j < epigraph.window().end; ++k, ++j) {
      sums[j] += epigraph.hinge_dual(k);
      rooms[j] += epigraph.hinge_limit(k) - epigraph.hinge_dual(k);
    }
  });
  for_each_epigraph(restricted, [&](CommodityId id, const Epigraph& epigraph) {
    multipliers[id] = epigraph.multiplier();
    for (std::size_t k = 0, j = epigraph.window().first; j < epigraph.window().end; ++k, ++j) {
      const double lack = restricted.thresholds[j].total - sums[j];
      const double dual = epigraph.hinge_dual(k);
      multipliers[id] += lack * (lack < 0 ? dual / sums[j] : (epigraph.hinge_limit(k) - dual) / rooms[j]);
    }
  });
  return multipliers;
}

std::vector<double> cheapest_prices(const SolveContext& context, const Master& master, std::span<const double> tolls) {
  std::vector<double> prices(master.commodities.size());
  context.routes.visit_cheapest(tolls.first(master.arc_count), demands_that_may_flow(master),
                                [&](const CheapestRoute& route) { prices[route.demand] = route.length; });
  for (std::size_t id = 0; id < prices.size(); ++id) prices[id] += tolls[master.commodities[id].column];
  return prices;
}

double best_traffic(const Master::Commodity& commodity, double multiplier, double price) {
  if (!commodity.is_free() || price == kUnlimited) return commodity.lower;
  double wish = price < 0 ? kUnlimited : 0;
  if (const Curve* curve = commodity.curve; curve != nullptr && multiplier > 0 && price >= 0) {
    const double slope = price * commodity.connections / multiplier;
    if (curve->smooth()) {
      wish = curve->rate_with_slope(slope);
    } else if (curve->points.empty()) {
      wish = curve->factor > slope ? kUnlimited : 0;
    } else {
      wish = std::ranges::find_if(curve->points, [&](const Point& point) { return curve->slope(point.x) <= slope; })->x;
    }
  }
  return std::max(commodity.lower, std::min({wish * commodity.connections, commodity.upper, commodity.reach}));
}

double lagrangian_bound(const Master& master, std::span<const double> row_prices,
                        std::span<const double> traffic_prices, std::span<const double> multipliers) {
  ExactSum bound;
  for (std::size_t r = 0; r < master.rows.size(); ++r) bound.add(row_prices[r] * master.rows[r].bound);
  for (std::size_t id = 0; id < master.commodities.size(); ++id) {
    const Master::Commodity& commodity = master.commodities[id];
    const double multiplier = multipliers.empty() ? 0 : multipliers[id];
    const double traffic = best_traffic(commodity, multiplier, traffic_prices[id]);
    if (traffic > 0 && traffic_prices[id] == kUnlimited) return -kUnlimited;
    if (traffic > 0) bound.add(-traffic * traffic_prices[id]);
    if (multiplier > 0) bound.add(multiplier * commodity.curve->value(traffic / commodity.connections));
  }
  return std::isnan(bound.value()) ? kUnlimited : bound.value();
}

bool price_closed_rows(const SolveContext& context, const Master& master, std::span<const double> open_prices,
                       std::span<const double> multipliers, std::vector<double>& row_prices) {
  if (std::ranges::none_of(master.rows, [](const Master::Row& row) { return row.reach == 0; })) return true;
  std::vector<double> bids(open_prices.begin(), open_prices.end());
  for (std::size_t id = 0; id < bids.size(); ++id) {
    const Master::Commodity& own = master.commodities[id];
    const double first_worth = multipliers[id] > 0 ? multipliers[id] * own.curve->slope(0) / own.connections : 0;
    if (own.lower == 0) bids[id] = own.upper > 0 ? std::min(bids[id], first_worth) : -kUnlimited;
    if (bids[id] == kUnlimited) return false;
  }
  for (bool raised = true; raised;) {
    const std::vector<double> tolls = master.tolls(row_prices);
    std::vector<double> rises(row_prices.size());
    const auto outbid = [&](std::size_t id, double length, std::span<const ArcId> path, double share) {
      const double saving = bids[id] - length - tolls[master.commodities[id].column];
      if (saving <= kSumRounding * (std::abs(bids[id]) + length)) return false;
      for (std::size_t k = 0; k <= path.size(); ++k) {
        for (const auto [row, factor] : master.columns[k < path.size() ? path[k] : master.commodities[id].column]) {
          if (master.rows[row].reach > 0 || factor < 0) continue;
          rises[row] = std::max(rises[row], saving / (factor * share));
          return true;
        }
      }
      return false;
    };
    context.routes.visit_cheapest(std::span(tolls).first(master.arc_count), demands_that_may_flow(master),
                                  [&](const CheapestRoute& route) {
                                    if (!route.path.empty()) outbid(route.demand, route.length, route.path, 1);
                                    for (const auto& [path, share] : context.routes.fixed(route.demand)) {
                                      if (outbid(route.demand, route.length, path, share)) break;
                                    }
                                  });
    for (std::size_t id = master.demand_count; id < bids.size(); ++id) outbid(id, 0, {}, 1);
    raised = false;
    for (std::size_t r = 0; r < rises.size(); ++r) {
      raised |= rises[r] > kSumRounding * row_prices[r];
      row_prices[r] += rises[r];
    }
  }
  return true;
}

}  // namespace fairc::ipm
