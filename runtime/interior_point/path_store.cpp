#include "runtime/interior_point/path_store.hpp"

#include <utility>

namespace fairc::ipm {
namespace {

std::uint64_t scrambled_arc(ArcId arc) {
  std::uint64_t bits = (arc + std::uint64_t{1}) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 32U)) * 0xd6e8feb86659fd93U;
  return bits ^ (bits >> 32U);
}

}  // namespace

PathStore::PathStore(const Master& master)
    : master_(&master),
      has_wide_rows_(std::ranges::any_of(master.rows, &Master::Row::is_wide)),
      columns_(master.rows.size()),
      builder_(master.rows.size()) {}

StoredPath PathStore::add(std::span<const ArcId> path, std::uint32_t own) {
  gather(path, 1);
  return store_gathered(path, own);
}

StoredPath PathStore::add(std::span<const PathShare> parts, std::uint32_t own) {
  for (const PathShare& part : parts) gather(part.path, part.share);
  return store_gathered({}, own);
}

/// A wide row's entry differs from path to path. It comes last, so that columns share their beginnings.
void PathStore::gather(std::span<const ArcId> path, double share) {
  for (const ArcId arc : path) {
    cost_ += share * master_->costs[arc];
    for (const auto [row, factor] : master_->columns[arc]) {
      if (!has_wide_rows_ || !master_->rows[row].is_wide) builder_.add(row, share * factor);
    }
  }
  for (const ArcId arc : has_wide_rows_ ? path : path.first(0)) {
    for (const auto [row, factor] : master_->columns[arc]) {
      if (master_->rows[row].is_wide) builder_.add(row, share * factor);
    }
  }
}

StoredPath PathStore::store_gathered(std::span<const ArcId> arcs, std::uint32_t own) {
  builder_.add(master_->columns[own], 1);
  const Column& column = builder_.take();
  StoredPath stored{.column = columns_.insert(column),
                    .number = static_cast<std::uint32_t>(arc_starts_.size() - 1),
                    .cost = std::exchange(cost_, 0) + master_->costs[own]};
  for (const auto [row, factor] : column) {
    if (factor > 0) stored.reach = std::min(stored.reach, master_->rows[row].reach / factor);
  }
  for (const ArcId arc : arcs) stored.signature += scrambled_arc(arc);
  arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
  arc_starts_.push_back(arcs_.size());
  return stored;
}

}  // namespace fairc::ipm
