#include "runtime/prices.hpp"

#include <algorithm>

#include "compiler/formulation/families.hpp"

namespace fairc {

Prices prices_of(const Program& program, std::span<const double> row_prices, std::vector<double> tolls,
                 double utilization, double accuracy) {
  const auto policies = row_prices.subspan(program.first_policy_row);
  Prices prices{.capacity = std::vector<double>(tolls.size()),
                .budget = row_prices[program.cost_row],
                .tolls = std::move(tolls),
                .policies = {policies.begin(), policies.end()}};
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    const ResourceRow& row = program.rows[r];
    const bool measures = row.origin.family == &family::kUtilized;
    if (row.origin.family != &family::kCapacity && !measures) continue;
    const auto [first, factor] = row.loads.front();
    if (factor * row_prices[r] >= accuracy * prices.tolls[first]) {
      prices.capacity[first] += row_prices[r] * (measures ? utilization : 1);
    } else {
      for (const auto [arc, part] : row.loads)
        prices.tolls[arc] = std::max(0.0, prices.tolls[arc] - part * row_prices[r]);
    }
  }
  return prices;
}

}  // namespace fairc
