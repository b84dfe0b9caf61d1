// The verifier's parts, and what they share.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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
      : Audit(audited_problem, audited, goals_of(audited_problem), audited.rates(), forgiven, known_routes) {}
  /// For one scenario of the allocation, or with neither goals nor rates for what its scenarios share.
  Audit(const Problem& audited_problem, const Allocation& audited, Goals audited_goals, std::vector<double> given_rates,
        double forgiven, const RouteCatalog* known_routes = nullptr)
      : problem(audited_problem),
        allocation(audited),
        goals(std::move(audited_goals)),
        rates(std::move(given_rates)),
        tolerance(forgiven),
        routes_(known_routes) {}

  const Problem& problem;
  const Allocation& allocation;
  const Goals goals;
  const std::vector<double> rates;
  const double tolerance;
  std::vector<Violation> violations;

  template <typename... Args>
  void report(const char* code, fmt::format_string<Args...> message, Args&&... args) {
    violations.push_back({code, fmt::format(message, std::forward<Args>(args)...)});
  }

  [[nodiscard]] Interval around(double amount) const { return {amount * (1 - tolerance), amount * (1 + tolerance)}; }
  /// Every demand's rate at one end of its interval.
  [[nodiscard]] std::vector<double> rates_at(double Interval::* end) const {
    std::vector<double> moved = rates;
    for (double& rate : moved) rate = around(rate).*end;
    return moved;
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

inline void audit_count(Audit& audit, std::string_view things, std::size_t stated, std::size_t expected) {
  if (stated != expected) audit.report("wrong-count", "the result has {} {}, the spec {}", stated, things, expected);
}

/// "e2, e8".
std::string path_text(const Problem& problem, const Path& path);

/// Rates, paths and flows, of the demands that are not null. Returns the load on each arc.
std::vector<double> audit_demands(Audit& audit, std::span<const DemandAllocation* const> demands);

/// That each is on an admissible path. Returns the load on each arc.
std::vector<double> audit_reserved_paths(Audit& audit, std::span<const Reservation> reserved);

/// What the paths give, at the two ends of the tolerance.
struct LinkFigures {
  std::vector<LinkAllocation> low;
  std::vector<LinkAllocation> high;
  Interval cost;
  Interval utilization;
  std::vector<double> reserved;  ///< See reserved_totals
};

/// `carried` is the size before the link's ceiling.
void audit_capacity(Audit& audit, const Link& link, double carried);
void audit_utilization(Audit& audit, Interval actual);
/// The stated cost and the budget.
void audit_total_cost(Audit& audit, Interval total);

/// Loads, sizes, capacities, modules, costs, the budget and the utilization.
LinkFigures audit_links(Audit& audit, const std::vector<double>& loads);

/// The limits of nodes, the bounds of groups, and the user's own limits.
void audit_policies(Audit& audit, const LinkFigures& links);

bool has_lumps_or_single_paths(const Problem& problem);
bool has_concave_outcomes(const Goals& goals);

/// The stage's value, its bound and its gap. `exact` is the value at the rates as they are stated.
void audit_stage(Audit& audit, std::size_t stage, const Goal& goal, Interval actual, double exact, double allowed_gap);

/// Returns whether they are all numbers that a price can be.
bool audit_price_signs(Audit& audit, const Prices& prices);

/// Values, bounds, the status and the prices.
void audit_objectives(Audit& audit, const LinkFigures& links, double integer_gap);

}  // namespace fairc
