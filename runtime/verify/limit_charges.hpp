// The budget and the policy limits, moved into the objective at their prices.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

struct LinkCharges {
  double money = 0;              ///< For each unit that is spent on it
  double size = 0;               ///< For each unit of size
  std::array<double, 2> load{};  ///< For each unit of load, as written and in reverse

  /// For a unit of load on one of the link's arcs, with its usage cost.
  [[nodiscard]] double on_arc(const Link& link, ArcId arc) const { return money * link.usage_cost + load[arc % 2]; }
};

struct LimitCharges {
  std::vector<LinkCharges> links;
  // For each unit of a demand's throughput. Empty if there are no policy prices.
  std::vector<double> throughput;
  std::vector<double> subsidy;  ///< From its group's minimum
  double supply = 0;            ///< Σ price * bound, with minimums negative
};

/// `policy_prices` is for each of policy_limits(), or empty for zeros.
LimitCharges limit_charges(const Problem& problem, double budget_price, std::span<const double> policy_prices);

}  // namespace fairc
