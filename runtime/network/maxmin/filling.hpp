// The two ways of raising all claims together until each is held by its maximum or by a bottleneck.
#pragma once

#include <optional>
#include <vector>

#include "runtime/network/maxmin/claims.hpp"
#include "runtime/network/maxmin/resources.hpp"

namespace fairc::maxmin {

/// A level that the demands cannot all pass, and the prices that prove it.
struct Bottleneck {
  double level = 0;
  std::vector<double> row_prices;  ///< The gain in level for each unit of a row's limit
};

struct Filling {
  std::vector<DemandAllocation> demands;
  /// Absent if none was found. It says nothing about a demand whose maximum lies below it.
  std::optional<Bottleneck> first;
  bool complete = true;  ///< False if the deadline passed
};

// Both return nothing if the minimums do not fit, if a rate is unlimited, or if a level fails its proof.

/// For any claims. No demand may have a choice of route, and there may be no purchases.
std::optional<Filling> fill_fixed_routes(const SolveContext& context, const Claims& claims, const Resources& resources);

/// For proportional claims. No Fixed demand may have several paths.
std::optional<Filling> fill_free_routes(const SolveContext& context, const Claims& claims, const Resources& resources);

/// Reports the number of the level being raised, and the worst outcome so far.
void report_level(const SolveContext& context, const Claims& claims, std::size_t number, double first_level);

}  // namespace fairc::maxmin
