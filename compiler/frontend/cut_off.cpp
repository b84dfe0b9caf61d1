#include "compiler/frontend/cut_off.hpp"

#include <utility>

#include "compiler/routing/route_catalog.hpp"

namespace fairc {

CutOffSearch::CutOffSearch(const Problem& problem, std::vector<DemandId> demands)
    : network_{.nodes = problem.nodes, .links = problem.links}, demands_(std::move(demands)) {
  for (const DemandId id : demands_) network_.demands.push_back(problem.demands[id]);
}

std::vector<DemandId> CutOffSearch::in(const Outage& outage) {
  for (const LinkId link : outage.links) network_.links[link].failed = true;
  std::vector<DemandId> cut_off;
  const RouteCatalog routes(network_);
  for (DemandId position = 0; position < demands_.size(); ++position) {
    if (routes.freedom(position) == Freedom::None) cut_off.push_back(demands_[position]);
  }
  for (const LinkId link : outage.links) network_.links[link].failed = false;
  return cut_off;
}

}  // namespace fairc
