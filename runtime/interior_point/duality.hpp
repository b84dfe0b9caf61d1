// What prices prove, by Lagrangian duality. Any prices that are not negative give a true bound.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/interior_point/restricted_master.hpp"

namespace fairc::ipm {

/// For each commodity, what a unit of its outcome counts for. The sum of the outcomes with these factors is nowhere
/// below the objective.
std::vector<double> multipliers_of(const RestrictedMaster& restricted, const OrderedObjective& objective);

/// For each commodity, what a unit of its traffic pays at least, given a toll for each of the master's columns.
std::vector<double> cheapest_prices(const SolveContext& context, const Master& master, std::span<const double> tolls);

/// The commodity's best traffic at this price for a unit.
double best_traffic(const Master::Commodity& commodity, double multiplier, double price);

/// The worth of the rows' bounds, plus the most that each commodity can gain over what it pays. No solution of the
/// master has a higher objective. With no multipliers and no costs, a negative result shows that there is no solution.
double lagrangian_bound(const Master& master, std::span<const double> row_prices,
                        std::span<const double> traffic_prices, std::span<const double> multipliers);

/// Gives each row without room a price that is just enough to keep all traffic out of it. `open_prices` are what the
/// commodities pay elsewhere. False if no price is enough.
bool price_closed_rows(const SolveContext& context, const Master& master, std::span<const double> open_prices,
                       std::span<const double> multipliers, std::vector<double>& row_prices);

}  // namespace fairc::ipm
