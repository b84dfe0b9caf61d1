#include "runtime/master/master.hpp"

#include "runtime/prices.hpp"

namespace fairc {

void Master::count_outcomes(const Goal& goal) {
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (!goal.counts(i)) continue;
    commodities[goal.parties[i]].curve = &goal.curves[i];
    commodities[goal.parties[i]].weight = goal.weights[i];
  }
}

std::vector<double> Master::tolls(std::span<const double> row_prices) const {
  std::vector<double> result = costs;
  for (std::size_t c = 0; c < columns.size(); ++c) result[c] += column_price(columns[c], row_prices);
  return result;
}

std::vector<double> Master::program_prices(std::span<const double> row_prices) const {
  std::vector<double> prices(program_rows);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (sources[r].row) prices[*sources[r].row] = row_prices[r] / sources[r].scale;
  }
  if (objective_row) prices[*objective_row] = 1;
  for (const auto& [charges, covered, caps] : reductions) {
    const double charge = column_price(charges, prices);
    if (caps.empty()) {
      prices[covered.front().index] = charge / covered.front().factor;
      continue;
    }
    // What the variable earns beyond its charge is the worth of its upper bound.
    const double earning = column_price(covered, prices);
    for (std::size_t k = 0; earning > charge && k < caps.size(); ++k) {
      prices[caps[k]] = prices[covered[k].index] * (1 - charge / earning);
      prices[covered[k].index] -= prices[caps[k]];
    }
  }
  if (objective_row) prices[*objective_row] = 0;
  return prices;
}

Prices prices_of(const StageTask& task, const Master& master, std::span<const double> row_prices,
                 const Allocation& allocation, double accuracy) {
  std::vector<double> tolls = master.tolls(row_prices);
  tolls.resize(task.context.problem.arc_count());
  return prices_of(task.context.program, master.program_prices(row_prices), std::move(tolls), allocation.utilization,
                   accuracy);
}

}  // namespace fairc
