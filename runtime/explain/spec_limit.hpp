// A link's capacity, the budget and the policy limits alike, as something that can be eased.
#pragma once

#include <optional>

#include "compiler/problem/policy_limits.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// With neither member, the budget.
struct SpecLimit {
  std::optional<LinkId> link;
  std::optional<PolicyId> policy;

  [[nodiscard]] bool is_budget() const { return !link && !policy; }
  /// Whether it is eased by lowering it.
  [[nodiscard]] bool is_floor(const Problem& problem) const;
  [[nodiscard]] double bound_in(const Problem& problem) const;
  /// A floor must stay above 0, so that the policy limits keep their positions.
  [[nodiscard]] Problem set_to(Problem problem, double bound) const;
  /// A negative step tightens it.
  [[nodiscard]] Problem eased_by(const Problem& problem, double step) const;
  /// Both directions together for a link.
  [[nodiscard]] double price_in(const Prices& prices) const;
  /// The amount of which a step is a part: the bound itself, or for a bound of 0 the smallest size in use.
  [[nodiscard]] double extent(const Problem& problem, const Allocation& allocation) const;
};

}  // namespace fairc
