// The verifier's parts, and what they share.
#pragma once

#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/verify/verifier.hpp"

namespace fairc {

/// The values that a quantity takes as the flows vary within the tolerance.
struct Interval {
  double low = 0;
  double high = 0;
};

/// One check of one allocation. Every comparison is written so that NaN fails it.
class Audit {
 public:
  Audit(const Problem& audited_problem, const Allocation& audited, double forgiven,
        const RouteCatalog* known_routes = nullptr)
      : problem(audited_problem),
        allocation(audited),
        goals(goals_of(audited_problem)),
        tolerance(forgiven),
        routes_(known_routes) {}

  const Problem& problem;
  const Allocation& allocation;
  const Goals goals;
  const double tolerance;
  std::vector<Violation> violations;

  template <typename... Args>
  void report(const char* code, fmt::format_string<Args...> message, Args&&... args) {
    violations.push_back({code, fmt::format(message, std::forward<Args>(args)...)});
  }

  [[nodiscard]] Interval around(double amount) const { return {amount * (1 - tolerance), amount * (1 + tolerance)}; }
  /// Every demand's rate at one end of its interval.
  [[nodiscard]] std::vector<double> rates_at(double Interval::* end) const {
    std::vector<double> rates = allocation.rates();
    for (double& rate : rates) rate = around(rate).*end;
    return rates;
  }
  /// Whether a stated number, itself rounded, can stand for a value in the interval.
  [[nodiscard]] bool agrees(double stated, Interval actual) const {
    const double rounding = std::isfinite(stated) ? tolerance * std::abs(stated) : 0;
    return stated + rounding >= actual.low && stated - rounding <= actual.high;
  }
  [[nodiscard]] bool agrees(double stated, double actual) const { return agrees(stated, {actual, actual}); }

  /// Worked out on first use, since most specs need none.
  const RouteCatalog& routes() {
    if (routes_ == nullptr) routes_ = &own_routes_.emplace(problem);
    return *routes_;
  }

 private:
  const RouteCatalog* routes_;
  std::optional<RouteCatalog> own_routes_;
};

/// Finite and not negative.
inline bool is_amount(double value) { return value >= 0 && value < kUnlimited; }

/// Rates, paths and flows. Returns the load on each arc.
std::vector<double> audit_demands(Audit& audit);

/// What the paths give, at the two ends of the tolerance.
struct LinkFigures {
  std::vector<LinkAllocation> low;
  std::vector<LinkAllocation> high;
  Interval cost;
  Interval utilization;
};

/// Loads, sizes, capacities, modules, costs, the budget and the utilization.
LinkFigures audit_links(Audit& audit, const std::vector<double>& loads);

/// The limits of nodes, the bounds of groups, and the user's own limits.
void audit_policies(Audit& audit, const LinkFigures& links);

/// Values, bounds, the status and the prices.
void audit_objectives(Audit& audit, const LinkFigures& links, double integer_gap);

}  // namespace fairc
