#include <algorithm>
#include <map>

#include "runtime/verify/plan_audit.hpp"

namespace fairc {
namespace {

std::span<const Reservation> reserved_for(DemandId id, std::span<const Reservation> reserved) {
  const auto own = std::ranges::equal_range(reserved, id, {}, &Reservation::demand);
  return {own.begin(), own.end()};
}

/// One demand's reservations, as sets of connections that hold the same paths.
std::vector<std::vector<const Reservation*>> pairs_among(std::span<const Reservation> own) {
  std::vector<std::vector<const Reservation*>> pairs;
  std::map<std::uint32_t, std::size_t> positions;
  for (const Reservation& held : own) {
    const std::size_t position =
        held.pair == 0 ? pairs.size() : positions.emplace(held.pair, pairs.size()).first->second;
    if (position == pairs.size()) pairs.emplace_back();
    pairs[position].push_back(&held);
  }
  return pairs;
}

/// Seats the connections that a scenario puts on each path in pairs that hold this path: a maximum flow.
class Seating {
 public:
  /// `holders` has, for each path, the pairs that hold it.
  Seating(std::vector<std::int64_t> seats, std::vector<std::vector<std::size_t>> holders)
      : free_(std::move(seats)), holders_(std::move(holders)), seated_(free_.size()) {}

  bool seat(std::size_t path, std::int64_t connections) {
    while (connections > 0) {
      tried_.assign(free_.size(), false);
      const std::int64_t moved = augment(path, connections);
      if (moved == 0) return false;
      connections -= moved;
    }
    return true;
  }

 private:
  std::int64_t augment(std::size_t path, std::int64_t most) {
    for (const std::size_t pair : holders_[path]) {
      if (tried_[pair]) continue;
      tried_[pair] = true;
      std::int64_t moved = std::clamp<std::int64_t>(free_[pair], 0, most);
      free_[pair] -= moved;
      for (auto& [other, count] : seated_[pair]) {
        if (moved > 0 || other == path || count == 0) continue;
        moved = augment(other, std::min(most, count));
        count -= moved;
      }
      if (moved == 0) continue;
      seated_[pair][path] += moved;
      return moved;
    }
    return 0;
  }

  std::vector<std::int64_t> free_;
  std::vector<std::vector<std::size_t>> holders_;
  std::vector<std::map<std::size_t, std::int64_t>> seated_;  ///< For each pair, its connections by path
  std::vector<bool> tried_;
};

bool has_seats(const Audit& audit, const DemandAllocation& given, std::span<const Reservation> own) {
  std::vector<std::int64_t> seats;
  std::vector<std::vector<std::size_t>> holders(given.paths.size());
  for (const std::vector<const Reservation*>& pair : pairs_among(own)) {
    for (const Reservation* held : pair) {
      if (!(audit.around(given.rate * held->connections).low <= held->flow)) continue;
      for (std::size_t path = 0; path < holders.size(); ++path) {
        if (given.paths[path].path == held->path) holders[path].push_back(seats.size());
      }
    }
    seats.push_back(pair.front()->connections);
  }
  Seating seating(std::move(seats), std::move(holders));
  for (std::size_t path = 0; path < given.paths.size(); ++path) {
    if (!seating.seat(path, given.paths[path].connections)) return false;
  }
  return true;
}

template <typename Routes>
double flow_along(const Path& path, const Routes& routes) {
  double total = 0;
  for (const auto& route : routes) total += route.path == path ? route.flow : 0;
  return total;
}

}  // namespace

void audit_pairs(Audit& audit, std::span<const Reservation> reserved) {
  for (DemandId id = 0; id < audit.problem.demands.size(); ++id) {
    const Demand& demand = audit.problem.demands[id];
    double connections = 0;
    for (const std::vector<const Reservation*>& pair : pairs_among(reserved_for(id, reserved))) {
      const Reservation& first = *pair.front();
      const Reservation& last = *pair.back();
      connections += static_cast<double>(first.connections);
      if (pair.size() > 2) {
        audit.report("bad-reservation", "a connection of demand {} holds {} paths, not a path and at most one backup",
                     demand.name, pair.size());
      } else if (first.connections < 1 || last.connections != first.connections) {
        audit.report("bad-reservation", "a path of demand {} and its backup must be for the same 1 or more connections",
                     demand.name);
      } else if (!audit.agrees(last.flow, audit.around(first.flow))) {
        audit.report("bad-reservation", "demand {} holds {:.9g} on a path, but {:.9g} on its backup", demand.name,
                     first.flow, last.flow);
      }
    }
    if (connections > static_cast<double>(demand.connections)) {
      audit.report("connection-count", "demand {} has {} connections, but holds paths for {}", demand.name,
                   demand.connections, connections);
    }
  }
}

void audit_within_reservations(Audit& audit, std::span<const DemandAllocation* const> demands,
                               std::span<const Reservation> reserved) {
  const Problem& problem = audit.problem;
  for (DemandId id = 0; id < demands.size(); ++id) {
    if (demands[id] == nullptr) continue;
    const DemandAllocation& given = *demands[id];
    const std::span<const Reservation> own = reserved_for(id, reserved);
    const auto exceeds = [&](const PathFlow& route) {
      return audit.around(flow_along(route.path, given.paths)).low > flow_along(route.path, own);
    };
    if (const auto route = std::ranges::find_if(given.paths, exceeds); route != given.paths.end()) {
      audit.report("over-reservation", "demand {} sends {:.9g} on the path [{}], where {:.9g} is reserved",
                   problem.demands[id].name, flow_along(route->path, given.paths), path_text(problem, route->path),
                   flow_along(route->path, own));
    } else if (problem.routing.mode == RoutingMode::Single && given.rate > 0 && !has_seats(audit, given, own)) {
      audit.report("over-reservation",
                   "not every connection of demand {} holds its rate of {:.9g} on the path it takes",
                   problem.demands[id].name, given.rate);
    }
  }
}

}  // namespace fairc
