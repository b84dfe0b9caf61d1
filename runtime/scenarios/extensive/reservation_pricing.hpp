// Column generation for `recovery dedicated`. A path pays the tolls on its arcs, and once for each outage that takes it
// down. Where an outage has several links that is no shortest-path problem, and a search settles it.
#pragma once

#include <span>

#include "compiler/extensive/block.hpp"

namespace fairc {

struct ReservationPrices {
  std::span<const double> tolls;  ///< For each arc
  std::vector<double> outages;    ///< For each outage: what a unit of the demand that survives it is worth
  double worth = 0;               ///< A path that costs less than this improves the model
};

/// Adds such a path to the demand's, and returns whether there is one. Throws OutOfTime.
bool add_improving_reservation(const Problem& problem, DemandId demand, const ReservationPrices& prices,
                               const Deadline& deadline, Block& reserved);

}  // namespace fairc
