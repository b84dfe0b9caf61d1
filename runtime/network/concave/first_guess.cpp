#include "runtime/network/concave/first_guess.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::concave {
namespace {

class Haggling {
 public:
  explicit Haggling(Market& market)
      : market_(market), lanes_(market.lanes()), guess_{.loads = std::vector<double>(lanes_.size())} {
    // At first each lane takes in the same revenue: what a typical stream pays for an even share of a typical lane.
    const auto streams = static_cast<double>(market.stream_count());
    const auto lanes = static_cast<double>(lanes_.size());
    double log_reach = 0;
    for (std::size_t l = 0; l < lanes_.size(); ++l) log_reach += std::log(lanes_[l].reach) / lanes;
    const double share = std::exp(log_reach) * std::min(1.0, lanes / streams);
    double log_spend = 0;
    double elastic = 0;
    for (const StreamGroup& group : market.groups()) {
      for (const Stream& stream : group.streams()) {
        if (stream.appetite().held()) continue;
        alpha_ = stream.appetite().alpha;
        log_spend += std::log(share * stream.appetite().worth_at(share));
        ++elastic;
      }
    }
    const double revenue = std::exp(log_spend / std::max(1.0, elastic)) * streams / lanes;
    for (std::size_t l = 0; l < lanes_.size(); ++l) scarcity_.push_back(revenue / lanes_[l].reach);
    for (std::size_t l = 0; l < lanes_.size(); ++l) guess_.loads[l] = lanes_[l].reach;
    set_prices();
  }

  void reroute(double share) {
    const std::vector<double> tolls = lanes_.tolls(guess_.prices);
    market_.for_each_group([&](StreamGroup& group, std::size_t) { group.shift_to_cheapest(tolls, share); });
  }

  void measure_loads() {
    guess_.loads =
        market_.total_loads([&](StreamGroup& group, std::span<double> loads) { group.respond(guess_.prices, loads); });
  }

  /// With `pace` 1, a lane whose users pay for nothing else is then exactly full.
  void adjust_prices(double pace) {
    std::vector<double> loads = guess_.loads;
    for (const Purchase& purchase : lanes_.purchases()) {
      loads[lanes_.budget()] += purchase.cost * std::max(0.0, size_of(purchase) - installed(purchase));
    }
    for (std::size_t l = 0; l < lanes_.size(); ++l) {
      scarcity_[l] *= std::pow(std::clamp(loads[l] / lanes_[l].reach, 0.3, 100.0), pace * alpha_);
    }
    set_prices();
  }

  [[nodiscard]] const Guess& guess() const { return guess_; }

 private:
  [[nodiscard]] double installed(const Purchase& purchase) const { return lanes_[purchase.lanes.front()].limit; }
  [[nodiscard]] double size_of(const Purchase& purchase) const {
    return std::max(guess_.loads[purchase.lanes.front()], guess_.loads[purchase.lanes.back()]);
  }

  /// A lane on which size is bought also charges for that, in full once the installed size is used up.
  void set_prices() {
    guess_.prices = scarcity_;
    for (const Purchase& purchase : lanes_.purchases()) {
      const double size = size_of(purchase);
      const double due = size >= installed(purchase) ? 1 : size / installed(purchase);
      for (const LaneId lane : purchase.lanes) {
        guess_.prices[lane] += due * scarcity_[lanes_.budget()] * purchase.cost / purchase.lanes.size();
      }
    }
  }

  Market& market_;
  const Lanes& lanes_;
  Guess guess_;
  std::vector<double> scarcity_;  ///< For each lane, the part of its price that keeps its load within its reach
  double alpha_ = 1;
};

}  // namespace

Guess first_guess(Market& market, const Deadline& deadline) {
  Haggling haggling(market);
  const int rounds = 4;
  for (int round = 0; round < rounds; ++round) {
    haggling.reroute(1.0 / (round + 1.0));
    for (int i = 0; i < 2; ++i) {
      haggling.measure_loads();
      haggling.adjust_prices(1);
    }
    if (deadline.passed()) break;
  }
  haggling.measure_loads();
  return haggling.guess();
}

}  // namespace fairc::concave
