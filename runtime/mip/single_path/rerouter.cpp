#include "runtime/mip/single_path/rerouter.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/plan.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Unlike std::shuffle, the same with every standard library.
void shuffle_demands(std::vector<DemandId>& demands, std::mt19937& random) {
  for (std::size_t left = demands.size(); left > 1; --left) std::swap(demands[left - 1], demands[random() % left]);
}

}  // namespace

Rerouter::Rerouter(const SolveContext& context, WholeRouting routing, Congestion congestion)
    : context_(context),
      routing_(std::move(routing)),
      congestion_(std::move(congestion)),
      loads_(capacity_loads(context.problem, routing_)),
      lengths_(loads_.size()) {
  for (ArcId arc = 0; arc < loads_.size(); ++arc) {
    capacity_arcs_.push_back(capacity_arc(context.problem, arc));
    capacities_.push_back(context.problem.links[link_of(arc)].capacity);
  }
  for (DemandId id = 0; id < routing_.size(); ++id) {
    const Freedom freedom = context.routes.freedom(id);
    if (routing_[id].rate > 0 && freedom != Freedom::None && freedom != Freedom::Fixed) movable_.push_back(id);
  }
}

/// The mean price over the flow's way in.
double Rerouter::length(ArcId arc, double flow) const {
  if (capacities_[arc] == 0) return kUnlimited;
  const ArcId counted = capacity_arcs_[arc];
  const double rise = congestion_.stiffness[counted] * flow;
  const double first =
      congestion_.price[counted] + congestion_.stiffness[counted] * (loads_[counted] - capacities_[arc]);
  const double last = first + rise;
  return congestion_.toll[arc] + (last <= 0 ? 0 : first >= 0 ? first + rise / 2 : last * last / (2 * rise));
}

double Rerouter::length(std::span<const ArcId> path, double flow) const {
  double sum = 0;
  for (const ArcId arc : path) sum += length(arc, flow);
  return sum;
}

bool Rerouter::is_overloaded(ArcId arc) const {
  return loads_[capacity_arcs_[arc]] > capacities_[arc] * (1 + kSolveRounding);
}

void Rerouter::add_load(std::span<const ArcId> path, double flow) {
  for (const ArcId arc : path) loads_[capacity_arcs_[arc]] += flow;
}

void Rerouter::add_connections(DemandId id, std::size_t position, std::int64_t count) {
  PathFlow& route = routing_[id].paths[position];
  route.connections += count;
  route.flow = routing_[id].rate * static_cast<double>(route.connections);
  add_load(route.path, routing_[id].rate * static_cast<double>(count));
}

void Rerouter::round() {
  std::vector<DemandId> order = movable_;
  std::erase_if(order, [&](DemandId id) { return routing_[id].paths.size() < 2; });
  std::ranges::stable_sort(order, std::greater{}, [&](DemandId id) { return routing_[id].rate; });
  for (const DemandId id : order) {
    DemandAllocation& demand = routing_[id];
    std::int64_t left = context_.problem.demands[id].connections;
    const std::int64_t bundle = same_cost_matters(context_.problem, id) ? left : 1;
    for (std::size_t p = 0; p < demand.paths.size(); ++p) {
      PathFlow& route = demand.paths[p];
      add_load(route.path, -route.flow);
      route.connections = 0;
      add_connections(id, p, bundle > 1 ? 0 : std::min(left, static_cast<std::int64_t>(route.flow / demand.rate)));
      left -= route.connections;
    }
    for (; left > 0; left -= bundle) {
      const auto best = std::ranges::min_element(demand.paths, {}, [&](const PathFlow& route) {
        return length(route.path, demand.rate * static_cast<double>(bundle));
      });
      add_connections(id, best - demand.paths.begin(), bundle);
    }
  }
  make_whole(context_, routing_);
}

/// Moves connections off one of the demand's paths, if there is a better one.
bool Rerouter::move(DemandId id, std::size_t position, std::int64_t count) {
  std::vector<PathFlow>& paths = routing_[id].paths;
  const double flow = routing_[id].rate * static_cast<double>(count);
  add_connections(id, position, -count);
  for (ArcId arc = 0; arc < lengths_.size(); ++arc) lengths_[arc] = length(arc, flow);
  const double present = length(paths[position].path, flow);
  std::size_t target = position;
  context_.routes.visit_cheapest(lengths_, {&id, 1}, [&](const CheapestRoute& route) {
    if (!(route.length < present * (1 - kNegligible))) return;
    const auto is_same = [&](const PathFlow& known) { return std::ranges::equal(known.path, route.path); };
    target = std::ranges::find_if(paths, is_same) - paths.begin();
    if (target == paths.size()) paths.push_back({Path(route.path.begin(), route.path.end())});
  });
  add_connections(id, target, count);
  return target != position;
}

std::size_t Rerouter::reroute(DemandId id, bool overloaded_only) {
  std::vector<PathFlow>& paths = routing_[id].paths;
  const bool together = same_cost_matters(context_.problem, id);
  if (together && paths.size() > 1) return 0;
  std::size_t moves = 0;
  for (std::size_t p = 0, known = paths.size(); p < known; ++p) {
    const auto may_move = [&] {
      return !overloaded_only || std::ranges::any_of(paths[p].path, [&](ArcId arc) { return is_overloaded(arc); });
    };
    // The number that move at once doubles while that pays.
    for (std::int64_t count = together ? paths[p].connections : 1;
         paths[p].connections > 0 && may_move() && move(id, p, std::min(count, paths[p].connections)); count *= 2) {
      ++moves;
    }
  }
  std::erase_if(paths, [](const PathFlow& route) { return route.connections == 0; });
  return moves;
}

std::size_t Rerouter::sweep(std::size_t most_moves, std::mt19937& random, const Deadline& deadline) {
  shuffle_demands(movable_, random);
  std::size_t moves = 0;
  for (const DemandId id : movable_) {
    if (moves >= most_moves || deadline.passed()) break;
    moves += reroute(id, false);
  }
  return moves;
}

bool Rerouter::fit(int sweeps, std::mt19937& random, const Deadline& deadline) {
  for (;; --sweeps) {
    bool fits = true;
    for (ArcId counted = 0; counted < capacity_arcs_.size(); ++counted) {
      if (capacity_arcs_[counted] != counted || !is_overloaded(counted)) continue;
      fits = false;
      congestion_.stiffness[counted] *= 1.5 + std::ldexp(random(), -32);
    }
    if (fits || sweeps == 0) return fits;
    shuffle_demands(movable_, random);
    for (const DemandId id : movable_) {
      if (deadline.passed()) return false;
      reroute(id, true);
    }
  }
}

}  // namespace fairc
