#include "runtime/mip/design/design_points.hpp"

#include <cmath>

#include "runtime/mip/design/design_cuts.hpp"

namespace fairc {

std::vector<double> purchase_point(const DesignModel& design, const Allocation& allocation) {
  std::vector<double> point(design.model.columns.size());
  for (LinkId id = 0; id < allocation.links.size(); ++id) {
    const LinkPurchases& own = design.purchases.front()[id];
    for (std::size_t m = 0; m < own.modules.size(); ++m)
      point[own.modules[m]] = static_cast<double>(allocation.links[id].modules[m]);
    if (own.open != kAbsent) point[own.open] = allocation.links[id].size > 0 ? 1 : 0;
  }
  return point;
}

std::optional<Allocation> allocation_at(const DesignModel& design, std::span<const double> point) {
  const Layer& layer = design.layers.front();
  Allocation allocation;
  try {
    allocation = DesignCuts(design, {}, {}).route(0, point);
  } catch (const RoutingStalled&) {
    return std::nullopt;
  }
  allocation.status = Status::Feasible;
  for (DemandId id = 0; id < layer.traffics.size(); ++id) {
    DemandAllocation& demand = allocation.demands[id];
    const double connections = layer.program->connections[id];
    const double traffic = std::max(layer.traffics[id].least, demand.rate * connections);
    demand.rate = traffic / connections;
    if (traffic == 0) demand.paths.clear();
    for (PathFlow& route : demand.paths) route.flow *= traffic;
  }
  for (LinkId id = 0; id < layer.problem().links.size(); ++id) {
    const LinkPurchases& own = design.purchases.front()[id];
    LinkAllocation& use = allocation.links.emplace_back();
    for (const ColumnId column : own.modules) use.modules.push_back(std::llround(point[column]));
    use.modules.resize(layer.problem().links[id].modules.size());
    if (own.open != kAbsent && point[own.open] > 0) use.size = kOpenWithoutLoad;
  }
  return allocation;
}

}  // namespace fairc
