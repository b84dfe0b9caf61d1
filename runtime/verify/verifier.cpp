#include "runtime/verify/verifier.hpp"

#include "runtime/verify/audit.hpp"

namespace fairc {
namespace {

void audit_count(Audit& audit, std::string_view things, std::size_t stated, std::size_t expected) {
  if (stated != expected) audit.report("wrong-count", "the result has {} {}, the spec {}", stated, things, expected);
}

}  // namespace

std::vector<Violation> verify(const Problem& problem, const Allocation& allocation, double tolerance,
                              double integer_gap, const RouteCatalog* routes) {
  Audit audit(problem, allocation, tolerance, routes);
  audit_count(audit, "demands", allocation.demands.size(), problem.demands.size());
  audit_count(audit, "links", allocation.links.size(), problem.links.size());
  audit_count(audit, "objectives", allocation.objectives.size(), problem.stages.size());
  if (audit.violations.empty()) {
    const std::vector<double> loads = audit_demands(audit);
    const LinkFigures links = audit_links(audit, loads);
    audit_policies(audit, links);
    audit_objectives(audit, links, integer_gap);
  }
  return std::move(audit.violations);
}

}  // namespace fairc
