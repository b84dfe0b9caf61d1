#include "runtime/network/concave/barrier/first_guess.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::concave {
namespace {

/// The barrier starts at this part of the most that a stream spends.
constexpr double kFirstBarrier = 0.1;

/// An even share of a lane of middling size.
double typical_flow_in(const Market& market) {
  const auto lanes = static_cast<double>(market.lanes().size());
  double log_reach = 0;
  for (const Lane& lane : market.lanes()) log_reach += std::log(lane.reach);
  return std::exp(log_reach / lanes) * std::min(1.0, lanes / static_cast<double>(market.stream_count()));
}

/// The geometric mean of what the streams that are not held would spend on this flow.
double typical_spend_in(const Market& market, double flow) {
  double log_spend = 0;
  double count = 0;
  for (const StreamGroup& group : market.groups()) {
    for (const Stream& stream : group.streams()) {
      if (stream.appetite().held()) continue;
      log_spend += std::log(flow * stream.appetite().worth_at(flow));
      ++count;
    }
  }
  return std::exp(log_spend / count);
}

class Haggling {
 public:
  /// At first every lane is taken to be full, and to take in the same revenue.
  explicit Haggling(Market& market) : market_(market), lanes_(market.lanes()), typical_flow_(typical_flow_in(market)) {
    const double revenue = typical_spend_in(market, typical_flow_) * market.stream_count() / lanes_.size();
    for (const Lane& lane : lanes_) {
      scarcity_.push_back(revenue / lane.reach);
      guess_.loads.push_back(lane.reach);
    }
    set_prices();
  }

  void reroute(double share) {
    const std::vector<double> tolls = lanes_.tolls(guess_.prices);
    market_.for_each_group(
        [&](StreamGroup& group, std::size_t) { group.shift_to_cheapest(guess_.prices, tolls, share); });
  }

  void measure_loads() {
    std::vector<double> most_spent(market_.groups().size());
    guess_.loads = market_.total_loads([&](StreamGroup& group, std::size_t g, std::span<double> loads) {
      most_spent[g] = group.respond(guess_.prices, guess_.barrier, typical_flow_, loads);
    });
    guess_.barrier = kFirstBarrier * std::ranges::max(most_spent);
  }

  void adjust_prices() {
    constexpr double kPace = 0.6;  // At 1, a lane whose users pay for nothing else would be exactly full
    constexpr double kLeastFill = 0.3;
    constexpr double kMostFill = 100;
    std::vector<double> loads = guess_.loads;
    for (const Purchase& purchase : lanes_.purchases()) {
      loads[lanes_.budget()] += purchase.cost * std::max(0.0, purchase.size_under(guess_.loads) - purchase.installed);
    }
    for (std::size_t l = 0; l < lanes_.size(); ++l) {
      scarcity_[l] *= std::pow(std::clamp(loads[l] / lanes_[l].reach, kLeastFill, kMostFill), kPace);
      scarcity_[l] = std::max(scarcity_[l], guess_.barrier * market_.lane_weight() / lanes_[l].reach);
    }
    set_prices();
  }

  [[nodiscard]] const Guess& guess() const { return guess_; }

 private:
  /// A lane on which size is bought also charges for that, in full once the installed size is used up.
  void set_prices() {
    guess_.prices = scarcity_;
    for (const Purchase& purchase : lanes_.purchases()) {
      const double size = purchase.size_under(guess_.loads);
      const double due = size >= purchase.installed ? 1 : size / purchase.installed;
      for (const LaneId lane : purchase.lanes) {
        guess_.prices[lane] += due * scarcity_[lanes_.budget()] * purchase.cost / purchase.lanes.size();
      }
    }
  }

  Market& market_;
  const Lanes& lanes_;
  double typical_flow_;
  Guess guess_;
  std::vector<double> scarcity_;  ///< For each lane, the part of its price that keeps its load within its reach
};

}  // namespace

Guess first_guess(Market& market) {
  constexpr int kAdjustments = 2;  // After each change of paths
  Haggling haggling(market);
  for (const double share : {1.0, 0.5}) {
    haggling.reroute(share);
    for (int i = 0; i < kAdjustments; ++i) {
      haggling.measure_loads();
      haggling.adjust_prices();
    }
  }
  haggling.measure_loads();
  return haggling.guess();
}

Guess guess_from(Market& market, std::span<const DemandAllocation> demands) {
  constexpr double kFirstSlack = 0.3;  // Of a lane's reach
  Guess guess;
  guess.loads = market.total_loads(
      [&](StreamGroup& group, std::size_t, std::span<double> loads) { group.adopt(demands, loads); });
  for (const StreamGroup& group : market.groups()) {
    for (const Stream& stream : group.streams()) {
      const Appetite& appetite = stream.appetite();
      const double flow = demands[appetite.demand].rate * appetite.connections;
      if (!appetite.held()) guess.barrier = std::max(guess.barrier, kFirstBarrier * flow * appetite.worth_at(flow));
    }
  }
  for (const Lane& lane : market.lanes()) {
    guess.prices.push_back(guess.barrier * market.lane_weight() / (kFirstSlack * lane.reach));
  }
  return guess;
}

}  // namespace fairc::concave
