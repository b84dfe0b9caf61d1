// Seeded random specs. A seed gives the same spec on every platform.
#pragma once

#include <string>
#include <vector>

namespace fairc::testing {

/// What a spec may contain. Lists are drawn from; an empty one stands for everything that the language has.
struct SpecShape {
  int nodes = 5;  ///< On a ring, so that every pair is connected
  int chords = 3;
  int demands = 4;
  int max_connections = 3;
  std::vector<std::string> routings = {"split"};
  std::vector<std::string> aggregates;  ///< "sum", "min", "worst", "owa", "leximin"
  std::vector<std::string> outcomes;    ///< As written in a spec, or "s-shaped" for a non-concave utility
  double orders_of_magnitude = 0;       ///< Capacities, volumes and maximums spread over this many more
  bool minimums = true;
  bool budgets = true;         ///< With `cost` and `reserve`
  bool running_costs = false;  ///< `installed` and `usage_cost`
  bool purchases = false;      ///< `modules` and `setup`
  bool path_limits = false;    ///< `max_hops` and `max_delay`
  bool priorities = false;     ///< `over` and `then`
  bool concave = true;         ///< Keeps an empty `outcomes` from drawing non-concave ones
};

/// Other ways to write the same problem.
struct SpecStyle {
  double rate_factor = 1;  ///< As if the unit were this much smaller
  std::string name_prefix;
  bool shuffled = false;  ///< The order of the statements
};

std::string random_spec(unsigned seed, const SpecShape& shape = {}, const SpecStyle& style = {});

/// Every feature of the language, on networks that are small enough for any solver.
SpecShape every_feature();

}  // namespace fairc::testing
