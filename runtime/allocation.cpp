#include "runtime/allocation.hpp"

#include <algorithm>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

double cost_of_use(const Link& link, const LinkAllocation& use) {
  const double bought = use.size > link.installed * (1 + kSolveRounding) ? use.size - link.installed : 0;
  double cost = link.cost * bought + link.usage_cost * (use.load + use.reverse_load);
  for (std::size_t m = 0; m < link.modules.size(); ++m) {
    cost += link.modules[m].price * static_cast<double>(use.modules[m]);
  }
  return use.size > 0 ? cost + link.setup : cost;
}

void tally_links(const Problem& problem, Allocation& allocation) {
  std::vector<double> loads(problem.arc_count());
  for (const DemandAllocation& demand : allocation.demands) {
    for (const PathFlow& route : demand.paths) {
      for (const ArcId arc : route.path) loads[arc] += route.flow;
    }
  }
  allocation.links.resize(problem.links.size());
  allocation.cost = allocation.utilization = 0;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    LinkAllocation& use = allocation.links[id];
    use.load = loads[forward_arc(id)];
    use.reverse_load = loads[reverse_arc(id)];
    const double load =
        link.kind == LinkKind::Duplex ? std::max(use.load, use.reverse_load) : use.load + use.reverse_load;
    use.size = load / link.max_utilization;
    if (link.has_utilization())
      allocation.utilization = std::max(allocation.utilization, load / link.stated_capacity());
    use.modules.resize(link.modules.size());
    use.cost = cost_of_use(link, use);
    allocation.cost += use.cost;
  }
}

}  // namespace

std::string_view status_name(Status status) {
  switch (status) {
    case Status::Optimal: return "optimal";
    case Status::Feasible: return "feasible";
    case Status::Infeasible: return "infeasible";
    case Status::Unbounded: return "unbounded";
    case Status::NoSolution: break;
  }
  return "no_solution";
}

void set_rate(DemandAllocation& demand, double rate) {
  for (PathFlow& route : demand.paths) route.flow = demand.rate > 0 ? route.flow / demand.rate * rate : 0;
  demand.rate = rate;
}

void Prices::scale(double factor) {
  budget *= factor;
  for (std::vector<double>* prices : {&capacity, &tolls, &policies}) {
    for (double& price : *prices) price *= factor;
  }
}

std::vector<double> Allocation::rates() const {
  std::vector<double> result(demands.size());
  std::ranges::transform(demands, result.begin(), &DemandAllocation::rate);
  return result;
}

void tally(const Problem& problem, const Goals& goals, Allocation& allocation) {
  tally_links(problem, allocation);
  const std::vector<double> rates = allocation.rates();
  const std::size_t bounded = allocation.objectives.size();
  allocation.objectives.resize(goals.stages.size());
  for (std::size_t s = 0; s < goals.stages.size(); ++s) {
    StageResult& result = allocation.objectives[s];
    result.value = goals.stages[s].value(rates, allocation.expense());
    if (goals.stages[s].minimizes()) {
      result.bound = s < bounded ? std::min(result.bound, result.value) : 0;
    } else {
      result.bound = std::max(result.bound, result.value);
    }
  }
}

double size_built(const Link& link, const LinkAllocation& use) {
  double held = link.modules.empty() ? kUnlimited : link.installed;
  for (std::size_t m = 0; m < use.modules.size(); ++m)
    held += link.modules[m].size * static_cast<double>(use.modules[m]);
  return held;
}

double size_available(const Link& link, const LinkAllocation& use) {
  return std::min(link.stated_capacity(), size_built(link, use));
}

bool is_full(const Link& link, const LinkAllocation& use) {
  return !link.failed && use.size >= link.capacity * (1 - kVerifyTolerance);
}

}  // namespace fairc
