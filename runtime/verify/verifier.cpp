#include "runtime/verify/verifier.hpp"

#include "runtime/verify/audit.hpp"
#include "runtime/verify/plan_audit.hpp"

namespace fairc {

std::vector<Violation> verify(const Problem& problem, const Allocation& allocation, double tolerance,
                              double integer_gap, const RouteCatalog* routes, unsigned threads) {
  Audit audit(problem, allocation, problem.has_scenarios() ? Goals{} : goals_of(problem), allocation.rates(), tolerance,
              routes);
  audit_count(audit, "demands", allocation.demands.size(), problem.demands.size());
  audit_count(audit, "links", allocation.links.size(), problem.links.size());
  audit_count(audit, "objectives", allocation.objectives.size(), problem.stages.size());
  if (!audit.violations.empty()) return std::move(audit.violations);
  if (problem.has_scenarios()) {
    audit_plan(audit, integer_gap, threads);
  } else {
    std::vector<const DemandAllocation*> demands;
    demands.reserve(allocation.demands.size());
    for (const DemandAllocation& demand : allocation.demands) demands.push_back(&demand);
    const LinkFigures links = audit_links(audit, audit_demands(audit, demands));
    audit_policies(audit, links);
    audit_objectives(audit, links, integer_gap);
  }
  return std::move(audit.violations);
}

}  // namespace fairc
