#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "support/deadline.hpp"

namespace fairc {

/// How much choice a demand has under the spec's routing. `single` and `split` admit the same paths.
enum class Freedom : std::uint8_t {
  None,         ///< No admissible path
  Fixed,        ///< `shortest`, `ecmp`, or a list of one path: see RouteCatalog::fixed
  Listed,       ///< `via` or `paths K`, two or more paths: see RouteCatalog::listed
  Constrained,  ///< Every loop-free path within `max_hops` and `max_delay`
  Any,          ///< Every loop-free path
};

struct PathShare {
  Path path;
  double share = 1;  ///< Of the demand's traffic
};

/// A demand's cheapest admissible route under given arc lengths.
struct CheapestRoute {
  DemandId demand = 0;
  double length = kUnlimited;   ///< Per unit of traffic; infinite if every route has an arc of infinite length
  std::span<const ArcId> path;  ///< Valid during the call. Empty for a Fixed demand, or at infinite length
};

/// The admissible paths of every demand. The Problem must outlive it. Its const members may run on several threads.
class RouteCatalog {
 public:
  /// Throws OutOfTime if the deadline passes while paths are listed, and InputError if they are too many to hold.
  explicit RouteCatalog(const Problem& problem, const Deadline& deadline = {});
  /// Only for the given demands. The others count as having no path.
  RouteCatalog(const Problem& problem, std::span<const DemandId> demands);
  /// Holds each demand to the given paths, whatever the Problem's routing.
  RouteCatalog(const Problem& problem, std::vector<std::vector<PathShare>> fixed);
  ~RouteCatalog();
  RouteCatalog(const RouteCatalog&) = delete;
  RouteCatalog& operator=(const RouteCatalog&) = delete;

  [[nodiscard]] Freedom freedom(DemandId demand) const;
  /// Fixed demands: paths whose shares add up to 1.
  [[nodiscard]] std::span<const PathShare> fixed(DemandId demand) const;
  /// Listed demands: their paths.
  [[nodiscard]] std::span<const Path> listed(DemandId demand) const;
  /// Listed, Constrained and Any demands: all admissible paths in a fixed order, or nothing if there are more than
  /// `limit` or the search for them takes much longer than `limit` paths should.
  [[nodiscard]] std::optional<std::vector<Path>> enumerate(DemandId demand, std::size_t limit) const;

  /// Calls `visit` once for each of `demands`, on this thread, in a repeatable order. Lengths are not negative, one
  /// for each arc; an infinite one closes its arc. Ties go to fewer hops.
  void visit_cheapest(std::span<const double> arc_lengths, std::span<const DemandId> demands,
                      const std::function<void(const CheapestRoute&)>& visit) const;

 private:
  struct Routes;
  std::unique_ptr<const Routes> routes_;
};

}  // namespace fairc
