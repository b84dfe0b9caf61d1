#include "runtime/network/concave/columns/path_store.hpp"

namespace fairc::concave {
namespace {

std::uint64_t scrambled_arc(ArcId arc) {
  std::uint64_t bits = (arc + std::uint64_t{1}) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 32U)) * 0xd6e8feb86659fd93U;
  return bits ^ (bits >> 32U);
}

}  // namespace

StoredPath PathStore::add(std::span<const ArcId> path) {
  gather(path, 1);
  return store_gathered(path);
}

StoredPath PathStore::add(std::span<const PathShare> parts) {
  for (const PathShare& part : parts) gather(part.path, part.share);
  return store_gathered({});
}

void PathStore::gather(std::span<const ArcId> path, double share) {
  for (const ArcId arc : path) {
    if (lanes_->lane_of(arc) != kNoLane) builder_.add(lanes_->lane_of(arc), share);
  }
  if (lanes_->budget() == kNoLane) return;
  for (const ArcId arc : path) builder_.add(lanes_->budget(), share * lanes_->load_cost(arc));
}

StoredPath PathStore::store_gathered(std::span<const ArcId> arcs) {
  const Column& column = builder_.take();
  StoredPath stored{columns_.insert(column), static_cast<std::uint32_t>(arc_starts_.size() - 1)};
  for (const LaneUse& use : column) stored.reach = std::min(stored.reach, (*lanes_)[use.lane].reach / use.amount);
  for (const ArcId arc : arcs) stored.signature += scrambled_arc(arc);
  arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
  arc_starts_.push_back(arcs_.size());
  return stored;
}

}  // namespace fairc::concave
