// The lanes and the streams that compete for them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "runtime/network/concave/barrier/stream_group.hpp"
#include "runtime/network/network_methods.hpp"

namespace fairc::concave {

class Market {
 public:
  /// Every demand must have a route that avoids the links of capacity 0. `context` and `lanes` must outlive the market.
  Market(const SolveContext& context, const Lanes& lanes, std::vector<Appetite> appetites);

  [[nodiscard]] const Lanes& lanes() const { return lanes_; }
  [[nodiscard]] std::span<const StreamGroup> groups() const { return groups_; }
  [[nodiscard]] std::size_t stream_count() const { return stream_count_; }
  /// The barrier on a lane or a purchase, over that on a route: the lanes together weigh as much as the streams.
  [[nodiscard]] double lane_weight() const;

  /// Calls `work(group, its index)` for every group, on several threads.
  void for_each_group(const std::function<void(StreamGroup&, std::size_t)>& work);
  /// The sum of what `add_loads(group, its index, loads)` adds to a zero for each lane.
  std::vector<double> total_loads(const std::function<void(StreamGroup&, std::size_t, std::span<double>)>& add_loads);

 private:
  const Lanes& lanes_;
  std::vector<StreamGroup> groups_;
  std::size_t stream_count_;
  unsigned threads_;
};

}  // namespace fairc::concave
