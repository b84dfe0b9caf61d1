// Paths join a model only once the prices show that they would improve it.
#pragma once

#include <span>

#include "compiler/formulation/plan.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// Gives each demand whose paths are generated, and that has none yet, a wide and short one.
void seed_paths(const Program& program, const RouteCatalog& routes, NetworkPlan& plan);

/// Adds an allocation's paths to those that are generated.
void adopt_paths(const Allocation& allocation, NetworkPlan& plan);

struct PathPrices {
  std::vector<double> tolls;     ///< For each arc: the price of a unit of traffic. May be infinite
  std::vector<double> worths;    ///< For each demand: a path that costs less than this improves the model
  std::vector<double> crowding;  ///< For each arc: breaks ties between paths of the same price
};

/// Returns whether there were any.
bool add_improving_paths(const RouteCatalog& routes, const PathPrices& prices, NetworkPlan& plan);

}  // namespace fairc
