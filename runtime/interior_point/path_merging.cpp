#include "runtime/interior_point/path_merging.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace fairc::ipm {
namespace {

void move_flow(UsedPath& from, UsedPath& to, double flow) {
  from.flow -= flow;
  to.flow += flow;
}

/// Two demands that split over the same detour trade flow, one towards it and one away, until one of four paths is
/// empty. No load changes.
void trade_detours(std::span<Split> splits) {
  struct Fork {
    UsedPath* direct = nullptr;
    UsedPath* detour = nullptr;

    [[nodiscard]] bool open() const { return direct != nullptr && direct->flow > 0 && detour->flow > 0; }
  };
  std::unordered_map<std::uint64_t, Fork> waiting;
  const auto trade = [&waiting](std::uint64_t difference, Fork fork) {
    if (!fork.open()) return;
    Fork& other = waiting[difference];
    if (other.open()) {
      const auto towards = [](Fork gainer, Fork loser) { return std::min(gainer.direct->flow, loser.detour->flow); };
      const auto [gainer, loser] =
          towards(fork, other) < towards(other, fork) ? std::pair(fork, other) : std::pair(other, fork);
      const double flow = towards(gainer, loser);
      move_flow(*gainer.direct, *gainer.detour, flow);
      move_flow(*loser.detour, *loser.direct, flow);
    }
    if (fork.open()) other = fork;
  };
  for (Split& split : splits) {
    for (UsedPath& direct : split.paths) {
      for (UsedPath& detour : split.paths) {
        const std::uint64_t key = detour_key(direct.path, detour.path);
        if (&direct != &detour && key == direct.path.signature - detour.path.signature) trade(key, {&direct, &detour});
      }
    }
  }
}

/// Moves a path's whole flow to another wherever the rows have room, from the longest paths to the shortest first.
void gather_into_room(Split& split, std::span<double> slacks, ColumnBuilder& builder) {
  std::ranges::stable_sort(split.paths, {}, [&](const UsedPath& used) { return split.store->arcs(used.path).size(); });
  for (auto from = split.paths.rbegin(); from != split.paths.rend(); ++from) {
    for (UsedPath& to : split.paths) {
      if (&to == &*from || to.flow <= 0 || from->flow <= 0) continue;
      if (to.path.cost > from->path.cost * (1 + kPathRounding)) continue;
      split.store->columns().add_difference(to.path.column, from->path.column, builder);
      const Column& rise = builder.take();
      const auto fits = [&](const Term& use) { return use.factor * from->flow <= slacks[use.index]; };
      if (!std::ranges::all_of(rise, fits)) continue;
      add_column(rise, -from->flow, slacks);
      move_flow(*from, to, from->flow);
    }
  }
}

/// Gives the widest path those flows that are negligible both to the demand and to their own narrowest row.
void sweep_dust(std::vector<UsedPath>& split) {
  constexpr double kDust = 10 * kNegligible;
  UsedPath& widest = *std::ranges::max_element(split, {}, &UsedPath::flow);
  for (UsedPath& path : split) {
    if (&path != &widest && path.flow < kDust * std::min(widest.flow, path.path.reach))
      move_flow(path, widest, path.flow);
  }
  std::erase_if(split, [](const UsedPath& path) { return path.flow <= 0; });
}

}  // namespace

void merge_paths(std::span<Split> splits, std::vector<double> slacks) {
  trade_detours(splits);
  ColumnBuilder builder(slacks.size());
  for (Split& split : splits) {
    gather_into_room(split, slacks, builder);
    sweep_dust(split.paths);
  }
}

}  // namespace fairc::ipm
