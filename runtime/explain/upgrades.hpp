// Which extra capacity is worth most, and how far the prices can be trusted.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/explain/resolving.hpp"
#include "runtime/verify/policy_use.hpp"

namespace fairc {

/// A price is unique if a little more gains as much as a little less loses.
enum class Uniqueness : std::uint8_t { Unknown, Unique, NotUnique };

/// As in the JSON result: "unknown", "unique", "not_unique".
std::string_view uniqueness_name(Uniqueness uniqueness);

/// The part by which a limit is raised to measure what the later stages gain.
inline constexpr double kStageGainStep = 0.01;

/// What an outcome of a leximin other than the worst gains, for each unit added.
struct LevelGain {
  std::size_t stage = 0;
  std::size_t rank = 0;  ///< How many outcomes come before it
  double gain = 0;
};

/// The worth of easing one limit, to the first objective unless a member says otherwise.
struct Worth : SpecLimit {
  double price = 0;  ///< As reported; both directions together for a duplex link
  Uniqueness uniqueness = Uniqueness::Unknown;
  /// Per unit added and per unit taken away, where known; every valid price lies between them. The loss is infinite
  /// if any less is infeasible.
  std::optional<double> gain;
  std::optional<double> loss;
  /// The other links that are full of the same traffic. Unless the price is Unique, only the sum of their prices,
  /// `joint_price`, means anything, and gaining it may take raising them all together.
  std::vector<LinkId> in_series;
  double joint_price = 0;
  /// From probing: the other links that take over its price when it is raised, and the gain for a unit on each of them
  /// and on it.
  std::vector<LinkId> tied_with;
  double tied_gain = 0;
  /// From probing: whether a little less of it would do harm.
  std::optional<bool> binds;
  /// For each stage, per unit added, over kStageGainStep. Empty if not measured. A later stage may lose.
  std::vector<double> stage_gains;
  /// If nothing before that outcome changes.
  std::optional<LevelGain> level_gain;
};

struct Upgrades {
  /// Every link that is_limiting, those worth most first: by `gain` where it is known and by `price` otherwise, and
  /// then by the later stages. Any other link has the unique price 0.
  std::vector<Worth> links;
  std::optional<Worth> budget;  ///< If the spec has one
  std::vector<Worth> policies;  ///< The policy limits that are reached, in the same order
  /// The allocation's, except that links that tie have an even share.
  std::optional<Prices> prices;
  bool choices_held = false;  ///< There are integer choices, so the prices hold only as long as those do
};

/// Into the order of Upgrades::links.
void sort_by_worth(std::vector<Worth>& links);

/// From the allocation alone, in about the time it takes to read its paths. Empty if it has no prices.
Upgrades rank_upgrades(const Problem& problem, const Allocation& allocation);

/// With scenarios: whatever has a price, and the links and `policies` that are reached in some scenario. Nothing is
/// known of whether their prices are unique.
Upgrades rank_plan_upgrades(const Problem& problem, const Allocation& allocation,
                            std::span<const PolicyState> policies);

/// As rank_upgrades, and then settles the prices of the budget and of the first `link_limit` links and policy limits by
/// solving again for each, with a little more and a little less, and the integer choices held. Only an Optimal
/// allocation is probed.
Upgrades probe_upgrades(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                        std::size_t link_limit);

/// Fills in the `stage_gains` and `level_gain` of the budget and of the first `link_limit` links and policy limits,
/// where they can add to the price. For a Problem without integer choices.
void measure_stage_gains(const Resolver& resolver, std::size_t link_limit, Upgrades& upgrades);

}  // namespace fairc
