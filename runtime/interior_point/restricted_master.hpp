// The master's commodities as blocks, each with the few columns that it is trying.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "runtime/interior_point/block_group.hpp"

namespace fairc::ipm {

/// A sum of tails, and for each commodity the thresholds that it is held against. With no tails the objective is a sum.
struct OrderedObjective {
  std::vector<Tail> tails;      ///< Each of less than the whole weight
  double common_factor = 1;     ///< Of every outcome, times its weight
  std::vector<Window> windows;  ///< For each commodity; if empty, each has all thresholds
  double cost_factor = 0;       ///< What the master's costs charge, beside the outcomes, for a unit of the spec's cost
};

Tolls open_tolls(const Master& master, std::span<const double> prices);

class RestrictedMaster {
 public:
  /// The context and the master must outlive it.
  RestrictedMaster(const SolveContext& context, const Master& master, const OrderedObjective& objective);

  [[nodiscard]] const Master& master() const { return master_; }
  [[nodiscard]] std::span<const BlockGroup> groups() const { return groups_; }
  [[nodiscard]] std::size_t block_count() const { return block_count_; }
  [[nodiscard]] unsigned threads() const { return threads_; }
  /// For each row: its bound plus the room that the blocks' present flows make in it.
  [[nodiscard]] std::vector<double> row_sizes() const;

  /// Calls `work(group, its index)` for every group, on several threads.
  void for_each_group(const std::function<void(BlockGroup&, std::size_t)>& work);
  /// On this thread, in order.
  template <typename Visit>
  void for_each_block(Visit visit) {
    for (BlockGroup& group : groups_) std::ranges::for_each(group.blocks(), std::ref(visit));
  }
  /// The total of what `add(group, sums)` adds to a zero for each row and then for each threshold.
  std::vector<double> total(const std::function<void(BlockGroup&, std::span<double>)>& add);

  std::vector<Threshold> thresholds;

 private:
  const Master& master_;
  std::deque<Epigraph> epigraphs_;
  std::vector<BlockGroup> groups_;
  std::vector<const Block*> creditors_;
  std::size_t block_count_ = 0;
  unsigned threads_;
};

}  // namespace fairc::ipm
