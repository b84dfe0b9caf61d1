// Which extra capacity is worth most, and how far the prices can be trusted.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// A price is unique if a little more gains as much as a little less loses.
enum class Uniqueness : std::uint8_t { Unknown, Unique, NotUnique };

/// As in the JSON result: "unknown", "unique", "not_unique".
std::string_view uniqueness_name(Uniqueness uniqueness);

/// The worth of one link's capacity, or of the budget, to the first objective.
struct Worth {
  std::optional<LinkId> link;  ///< Absent for the budget
  double price = 0;            ///< As reported; both directions together for a duplex link
  Uniqueness uniqueness = Uniqueness::Unknown;
  /// Per unit added and per unit taken away, where known; every valid price lies between them. The loss is infinite
  /// if any less is infeasible.
  std::optional<double> gain;
  std::optional<double> loss;
  /// The other links that are full of the same traffic. Unless the price is Unique, only the sum of their prices,
  /// `joint_price`, means anything, and gaining it may take raising them all together.
  std::vector<LinkId> in_series;
  double joint_price = 0;
};

struct Upgrades {
  /// Every full link, those worth most first: by `gain` where it is known, and by `price` otherwise. A link that is
  /// not full has the unique price 0.
  std::vector<Worth> links;
  std::optional<Worth> budget;  ///< If the spec has one
};

/// Into the order of Upgrades::links.
void sort_by_worth(std::vector<Worth>& links);

/// From the allocation alone, in about the time it takes to read its paths. Empty if it has no prices.
Upgrades rank_upgrades(const Problem& problem, const Allocation& allocation);

/// The same, and then settles the budget's price and those of the first `link_limit` links by solving again for
/// each, with a little more and a little less, and the integer choices held. Only an Optimal allocation is probed.
Upgrades probe_upgrades(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                        std::size_t link_limit);

/// Whether the problem is so small that probe_upgrades is done in a blink, and needs no asking for.
bool probing_is_cheap(const Problem& problem, const Allocation& allocation);

}  // namespace fairc
