#include "runtime/network/concave/path_merging.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace fairc::concave {
namespace {

void move_flow(UsedPath& from, UsedPath& to, double flow) {
  from.flow -= flow;
  to.flow += flow;
}

/// A sum of scrambled arcs, so that the difference of two paths' signatures depends only on where the paths differ.
std::uint64_t path_signature(std::span<const ArcId> path) {
  std::uint64_t sum = 0;
  for (const ArcId arc : path) {
    std::uint64_t bits = (arc + std::uint64_t{1}) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 32U)) * 0xd6e8feb86659fd93U;
    sum += bits ^ (bits >> 32U);
  }
  return sum;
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
  std::vector<std::uint64_t> signatures;
  for (Split& split : splits) {
    signatures.clear();
    for (std::size_t i = 0; i < split.size(); ++i) {
      signatures.push_back(path_signature(split[i].arcs));
      for (std::size_t j = 0; j < i; ++j) {
        const std::uint64_t difference = signatures[i] - signatures[j];
        if (difference < -difference) {
          trade(difference, {&split[i], &split[j]});
        } else {
          trade(-difference, {&split[j], &split[i]});
        }
      }
    }
  }
}

/// Moves all of one path's flow to another, if the lanes have room.
void move_if_room(UsedPath& from, UsedPath& to, std::span<double> slacks) {
  constexpr double kRounding = 1e-14;  // Of two equal sums of costs
  const auto has_room = [&](const LaneUse& use) {
    const auto before = std::ranges::find(from.column, use.lane, &LaneUse::lane);
    const double rise = use.amount - (before == from.column.end() ? 0 : before->amount * (1 + kRounding));
    return rise <= 0 || rise * from.flow <= slacks[use.lane];
  };
  if (!std::ranges::all_of(to.column, has_room)) return;
  add_column(from.column, from.flow, slacks);
  add_column(to.column, -from.flow, slacks);
  move_flow(from, to, from.flow);
}

/// Empties what paths it can into shorter ones first.
void gather(Split& split, std::span<double> slacks) {
  std::ranges::stable_sort(split, {}, [](const UsedPath& path) { return path.arcs.size(); });
  for (std::size_t from = split.size(); from-- > 0;) {
    for (std::size_t to = 0; to < split.size() && split[from].flow > 0; ++to) {
      if (to != from && split[to].flow > 0) move_if_room(split[from], split[to], slacks);
    }
  }
}

/// Gives the widest path those flows that are negligible both to the demand and to their own narrowest lane.
void sweep_dust(Split& split) {
  constexpr double kDust = 1e-8;
  UsedPath& widest = *std::ranges::max_element(split, {}, &UsedPath::flow);
  for (UsedPath& path : split) {
    if (&path != &widest && path.flow < kDust * std::min(widest.flow, path.reach)) move_flow(path, widest, path.flow);
  }
  std::erase_if(split, [](const UsedPath& path) { return path.flow <= 0; });
}

}  // namespace

void merge_paths(std::span<Split> splits, std::vector<double> slacks) {
  trade_detours(splits);
  for (Split& split : splits) {
    gather(split, slacks);
    sweep_dust(split);
  }
}

}  // namespace fairc::concave
