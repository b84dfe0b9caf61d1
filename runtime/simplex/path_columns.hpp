// Paths as columns of the master. Here a path lists the master's columns: arcs, and last its commodity's own.
#pragma once

#include <span>

#include "runtime/master/master.hpp"

namespace fairc::simplex {

using Row = std::uint32_t;

/// What a unit of traffic puts in each row, in the order of the rows.
Column column_of(const Master& master, std::span<const ArcId> path);
/// Of two columns in that order.
Column column_difference(const Column& column, const Column& other);

/// What a unit of traffic pays on the path.
inline double charge(const Master& master, std::span<const ArcId> path, std::span<const double> row_prices) {
  double total = 0;
  for (const ArcId arc : path) total += column_price(master.columns[arc], row_prices);
  return total;
}

}  // namespace fairc::simplex
