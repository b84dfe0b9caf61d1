#include <algorithm>

#include "runtime/verify/audit.hpp"
#include "runtime/verify/policy_use.hpp"

namespace fairc {
namespace {

const char* violation_code(const PolicyLimit& limit) {
  if (limit.is_of_node()) return "over-node-limit";
  if (limit.kind == PolicyLimit::Kind::Own) return "over-limit";
  return limit.is_floor() ? "below-minimum" : "above-maximum";
}

/// A group's utility, like a demand's, holds only from its first point on.
void audit_party_ranges(Audit& audit, std::span<const double> rates) {
  const Goals& goals = audit.goals;
  for (std::size_t i = 0; i < goals.sets.size(); ++i) {
    const double total = goals.sets[i].total(rates);
    const double least = goals.ranges[goals.demand_count() + i].lower;
    if (audit.around(total).high >= least) continue;
    audit.report("below-minimum", "group {} gets {:.9g}, below its utility's first rate of {:.9g}",
                 party_name(audit.problem, goals.sets[i]), total, least);
  }
}

}  // namespace

void audit_policies(Audit& audit, const LinkFigures& links) {
  const std::vector<PolicyLimit> limits = policy_limits(audit.problem);
  if (limits.empty() && audit.goals.sets.empty()) return;
  const std::vector<double>& rates = audit.rates;
  if (!std::ranges::all_of(rates, is_amount)) return;
  const auto uses_at = [&](const std::vector<LinkAllocation>& uses, double Interval::* end) {
    std::vector<double> reserved = links.reserved;
    for (double& total : reserved) total = audit.around(total).*end;
    return policy_uses(audit.problem, limits, uses, audit.rates_at(end), reserved);
  };
  const std::vector<double> low = uses_at(links.low, &Interval::low);
  const std::vector<double> high = uses_at(links.high, &Interval::high);
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const PolicyLimit& limit = limits[i];
    // Prices of modules are the spec's own numbers, so only the rounding of their sum is forgiven.
    if (limit.is_floor() ? high[i] >= limit.bound : low[i] <= limit.bound * (1 + kSumRounding)) continue;
    audit.report(violation_code(limit), "{} is {:.9g}, but the result comes to {:.9g}",
                 policy_phrase(audit.problem, limit), limit.bound, (low[i] + high[i]) / 2);
  }
  audit_party_ranges(audit, rates);
}

}  // namespace fairc
