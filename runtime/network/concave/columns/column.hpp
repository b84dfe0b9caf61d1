// Sparse columns of the lanes' rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fairc::concave {

using LaneId = std::uint32_t;
inline constexpr LaneId kNoLane = ~LaneId{0};

/// What a unit of some variable puts on a lane.
struct LaneUse {
  LaneId lane = 0;
  double amount = 0;
};

/// Names no lane twice.
using Column = std::vector<LaneUse>;

inline double column_price(const Column& column, std::span<const double> lane_prices) {
  double price = 0;
  for (const LaneUse& use : column) price += use.amount * lane_prices[use.lane];
  return price;
}

inline void add_column(const Column& column, double factor, std::span<double> lane_loads) {
  for (const LaneUse& use : column) lane_loads[use.lane] += factor * use.amount;
}

/// Adds up uses into a column, with the lanes in the order of their first use.
class ColumnBuilder {
 public:
  explicit ColumnBuilder(std::size_t lanes) : places_(lanes, kNoLane) {}

  void add(LaneId lane, double amount) {
    if (places_[lane] == kNoLane) {
      places_[lane] = static_cast<LaneId>(pending_.size());
      pending_.push_back({lane, amount});
    } else {
      pending_[places_[lane]].amount += amount;
    }
  }

  /// The sum without its zeros, valid until the next call. The builder is then empty.
  const Column& take() {
    for (const LaneUse& use : pending_) places_[use.lane] = kNoLane;
    std::erase_if(pending_, [](const LaneUse& use) { return use.amount == 0; });
    taken_.swap(pending_);
    pending_.clear();
    return taken_;
  }

 private:
  std::vector<LaneId> places_;  ///< For each lane, in `pending_`
  Column pending_;
  Column taken_;
};

}  // namespace fairc::concave
