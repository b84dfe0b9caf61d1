#include "runtime/interior_point/flows.hpp"

#include <algorithm>

#include "runtime/interior_point/path_merging.hpp"
#include "runtime/master/fitting.hpp"

namespace fairc::ipm {
namespace {

double snapped_rate(const Block& block, const Master::Commodity& commodity, RateRange range) {
  const double rate = block.flow() / commodity.connections;
  const bool is_smooth = block.utility().is_smooth();
  const double near = is_smooth && !block.is_held() ? kSumRounding * rate : kSolveRounding * rate;
  if (rate >= range.upper - near) return range.upper;
  if (rate <= range.lower + (is_smooth ? near : kNegligible * block.first_flow() / commodity.connections))
    return range.lower;
  if (commodity.curve != nullptr) {
    for (const Point& corner : commodity.curve->points) {
      if (std::abs(corner.x - rate) <= near) return corner.x;
    }
  }
  return rate;
}

}  // namespace

std::vector<DemandAllocation> flows_of(const StageTask& task, const RestrictedMaster& restricted,
                                       const CentralPath& path, double given_way) {
  const Master& master = restricted.master();
  std::vector<DemandAllocation> demands(master.demand_count);
  std::vector<Split> splits;
  for (const BlockGroup& group : restricted.groups()) {
    for (const Block& block : group.blocks()) {
      const DemandId id = block.id();
      if (id >= demands.size() || block.routes().empty()) continue;
      const RateRange range = task.secured.bounds.ranges[id];
      double rate = snapped_rate(block, master.commodities[id], range);
      // What only the relaxation of the bounds made room for.
      if (path.relaxes() && range.lower == 0 && block.utility().is_smooth() &&
          block.flow() < 10 * kSumRounding * block.routes().front().path.reach)
        rate = 0;
      if (block.utility().is_smooth() && block.price_level() < path.resolution())
        rate -= given_way * (rate - range.lower);
      if (block.routes().size() == 1 || rate == 0) {
        demands[id] = routed_whole(task.context.program, task.context.routes, id, rate,
                                   group.paths().arcs(block.routes().front().path));
        continue;
      }
      demands[id].rate = rate;
      Split& split = splits.emplace_back(Split{id, &group.paths()});
      split.paths.reserve(block.routes().size());
      for (const Route& route : block.routes()) split.paths.push_back({route.path, route.flow.primal});
    }
  }
  std::vector<double> slacks(master.rows.size());
  for (std::size_t r = 0; r < slacks.size(); ++r) slacks[r] = path.slack(r) + 10 * kLastDigits * path.size(r);
  merge_paths(splits, std::move(slacks));
  for (const Split& split : splits) {
    DemandAllocation& demand = demands[split.demand];
    const double flow = demand.rate * master.commodities[split.demand].connections;
    double total = 0;
    for (const UsedPath& used : split.paths) total += used.flow;
    for (const UsedPath& used : split.paths) {
      const std::span<const ArcId> arcs = split.store->arcs(used.path);
      demand.paths.push_back({Path(arcs.begin(), arcs.end()), used.flow / total * flow});
    }
  }
  return demands;
}

}  // namespace fairc::ipm
