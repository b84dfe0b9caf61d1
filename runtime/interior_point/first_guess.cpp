#include "runtime/interior_point/first_guess.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::ipm {
namespace {

/// A few rounds in which the demands spend their money on their cheapest paths, the prices of overloaded rows rise and
/// the others fall.
class Tatonnement {
 public:
  Tatonnement(RestrictedMaster& restricted, std::span<const double> typical_rates)
      : restricted_(restricted),
        master_(restricted.master()),
        flows_(master_.commodities.size()),
        spends_(flows_.size()),
        scarcity_(master_.rows.size()),
        prices_(scarcity_.size()),
        activities_(scarcity_.size()),
        is_priced_(scarcity_.size(), true) {
    restricted.for_each_block([&](Block& block) {
      const CommodityId id = block.id();
      const Master::Commodity& commodity = master_.commodities[id];
      const bool is_variable = id >= typical_rates.size();
      flows_[id] =
          std::clamp(is_variable ? 0 : typical_rates[id] * commodity.connections, block.lower(), block.upper());
      if (id >= master_.demand_count && !block.is_held()) (is_variable ? variables_ : sets_).push_back(&block);
      // A row in which demands make room has no fixed size to haggle over.
      for (const auto [row, factor] : master_.columns[commodity.column])
        is_priced_[row] = is_priced_[row] && (factor > 0 || is_variable);
    });
    for (std::size_t r = 0; r < activities_.size(); ++r) {
      activities_[r] = master_.rows[r].reach;
      is_priced_[r] = is_priced_[r] && master_.rows[r].reach > 0;
    }
  }

  std::optional<Guess> run() {
    if (!restricted_.thresholds.empty()) level_flows();
    if (!share_out_money()) return std::nullopt;
    constexpr int kAdjustments = 2;  // After each change of paths
    for (const double share : {is_routed_ ? 0.5 : 1.0, 0.5}) {
      if (!reroute(share)) return std::nullopt;
      for (int i = 0; i < kAdjustments; ++i) {
        respond();
        adjust_prices();
      }
    }
    // Traffic at its lower bounds does not give way, so a row that it nearly fills needs much more.
    constexpr int kMostRounds = 10;
    for (double round = 0, before = kUnlimited; round < kMostRounds; ++round) {
      respond();
      const double overload = mean_overload();
      if (overload < kFirstBarrier || overload > 0.97 * before) break;
      before = overload;
      adjust_prices(1 + round);
    }
    return start();
  }

 private:
  /// The objective's gain from a unit of the block's traffic, if its outcome counted as much as the mean one.
  [[nodiscard]] double worth_of(const Block& block, double flow) const {
    const Master::Commodity& commodity = master_.commodities[block.id()];
    if (commodity.curve == nullptr || block.is_held()) return 0;
    if (block.utility().epigraph() == nullptr) return block.utility().worth_at(flow);
    const double weight = restricted_.thresholds.empty() ? commodity.weight : commodity.weight / total_weight_;
    return weight * commodity.curve->slope(flow / commodity.connections) / commodity.connections;
  }

  /// An ordered objective keeps the outcomes together.
  void level_flows() {
    std::vector<double> outcomes;
    restricted_.for_each_block([&](const Block& block) {
      const Epigraph* epigraph = block.utility().epigraph();
      if (epigraph == nullptr) return;
      total_weight_ += master_.commodities[block.id()].weight;
      if (!block.is_held()) outcomes.push_back(epigraph->outcome_at(flows_[block.id()]));
    });
    if (outcomes.empty()) return;
    const auto low = outcomes.begin() + std::ssize(outcomes) / 10;
    std::ranges::nth_element(outcomes, low);
    restricted_.for_each_block([&](const Block& block) {
      const Master::Commodity& commodity = master_.commodities[block.id()];
      const double level = commodity.curve != nullptr ? commodity.curve->rate_for(*low) * commodity.connections : 0;
      if (level > 0) flows_[block.id()] = std::clamp(std::min(level, commodity.reach), block.lower(), block.upper());
    });
  }

  /// At first every row is taken to be full, and to take in the same revenue.
  bool share_out_money() {
    std::vector<double> spends;
    double traffic = 0;
    restricted_.for_each_block([&](const Block& block) {
      const double flow = flows_[block.id()];
      if (block.id() < master_.demand_count) traffic += flow;
      spends_[block.id()] = flow * worth_of(block, flow);
      if (spends_[block.id()] > 0) spends.push_back(spends_[block.id()]);
    });
    revenue_ = central_value(spends) * static_cast<double>(spends.size());
    if (std::ranges::any_of(master_.costs, [](double cost) { return cost > 0; })) {
      set_prices();
      if (!reroute(1)) return false;
      is_routed_ = true;
      restricted_.for_each_block([&](const Block& block) {
        if (block.id() < master_.demand_count && !block.routes().empty())
          revenue_ += flows_[block.id()] * std::max(0.0, block.cheapest_route().price);
      });
    }
    if (revenue_ == 0) revenue_ = 1;
    mean_price_ = revenue_ / (traffic > 0 ? traffic : 1);
    restricted_.for_each_block([&](const Block& block) {
      double& spend = spends_[block.id()];
      if (spend == 0 || !restricted_.thresholds.empty()) spend = flows_[block.id()] * mean_price_;
    });
    for (std::size_t r = 0; r < scarcity_.size(); ++r)
      scarcity_[r] = is_priced_[r] ? revenue_ / static_cast<double>(scarcity_.size()) / master_.rows[r].reach : 0;
    set_prices();
    return true;
  }

  bool reroute(double share) {
    const Tolls tolls = open_tolls(master_, prices_);
    std::vector<int> connected(restricted_.groups().size());
    restricted_.for_each_group([&](BlockGroup& group, std::size_t g) {
      connected[g] = group.shift_to_cheapest(prices_, tolls, share) ? 1 : 0;
      if (share == 1) group.price_routes(prices_, tolls);
    });
    return std::ranges::count(connected, 0) == 0;
  }

  [[nodiscard]] double mean_price(const Block& block) const {
    double paid = 0;
    for (const Route& route : block.routes()) paid += route.flow.primal * block.size_of(route.price);
    return paid > 0 ? paid / block.routed_flow() : mean_price_;
  }

  /// The true response to rough prices is too wild unless the outcome is at least as curved as a logarithm. Other
  /// demands spend a fixed sum.
  void respond() {
    const Tolls tolls = open_tolls(master_, prices_);
    activities_ = restricted_.total([&](BlockGroup& group, std::span<double> activities) {
      group.price_routes(prices_, tolls);
      for (Block& block : group.blocks()) {
        if (block.routes().empty()) continue;
        const Utility& utility = block.utility();
        const CommodityId id = block.id();
        const double price = mean_price(block);
        double flow = spends_[id] / price;
        if (utility.alpha() > 1 && utility.epigraph() == nullptr)
          flow = flows_[id] * std::pow(flow / flows_[id], 1 / utility.alpha());
        flow = std::clamp(std::min(flow, master_.commodities[id].reach), block.lower(), block.upper());
        block.scale_routes_to(id < master_.demand_count || block.is_held() ? flow : kSliver);
      }
      group.add_activities(activities);
    });
  }

  /// The least of a variable that covers its rows.
  [[nodiscard]] double needed_of(const Block& variable) const {
    double needed = 0;
    for (const auto [row, factor] : column_of(variable)) {
      if (factor < 0) needed = std::max(needed, (activities_[row] - master_.rows[row].bound) / -factor);
    }
    return needed;
  }

  [[nodiscard]] const Column& column_of(const Block& block) const {
    return master_.columns[master_.commodities[block.id()].column];
  }

  /// Each row counts by its revenue.
  [[nodiscard]] double mean_overload() const {
    double excess = 0;
    double revenue = 0;
    for (std::size_t r = 0; r < scarcity_.size(); ++r) {
      excess += scarcity_[r] * std::max(0.0, activities_[r] - master_.rows[r].reach);
      revenue += scarcity_[r] * master_.rows[r].reach;
    }
    return revenue > 0 ? excess / revenue : 0;
  }

  void adjust_prices(double haste = 1) {
    constexpr double kPace = 0.6;  // At 1, a row whose users pay for nothing else would be exactly full
    constexpr double kLeastFill = 0.3;
    constexpr double kMostFill = 100;
    std::vector<double> activities = activities_;
    for (const Block* variable : variables_) {
      for (const auto [row, factor] : column_of(*variable))
        activities[row] += std::max(0.0, factor) * needed_of(*variable);
    }
    for (std::size_t r = 0; r < scarcity_.size(); ++r) {
      if (!is_priced_[r]) continue;
      const double reach = master_.rows[r].reach;
      scarcity_[r] *= std::pow(std::clamp(activities[r] / reach, kLeastFill, kMostFill),
                               activities[r] > reach ? std::min(3.0, kPace * haste) : kPace);
      scarcity_[r] = std::max(scarcity_[r], kFirstBarrier * revenue_ / static_cast<double>(scarcity_.size()) / reach);
    }
    set_prices();
  }

  /// A row that a variable covers also charges for that, in full once its own room is used up.
  void set_prices() {
    prices_ = scarcity_;
    for (const Block* variable : variables_) {
      const Column& column = column_of(*variable);
      double charge = master_.costs[master_.commodities[variable->id()].column];
      for (const auto [row, factor] : column) charge += std::max(0.0, factor) * scarcity_[row];
      const auto covered =
          static_cast<double>(std::ranges::count_if(column, [](const Term& entry) { return entry.factor < 0; }));
      for (const auto [row, factor] : column) {
        const double bound = master_.rows[row].bound;
        const double load = std::max(0.0, activities_[row]);
        if (factor < 0) prices_[row] += (load >= bound ? 1 : load / bound) * charge / covered / -factor;
      }
    }
  }

  /// Sets take most of the room that their demands make, and variables make a little more than is needed.
  void size_sets_and_variables() {
    constexpr double kMargin = 0.2;
    for (Block* set : sets_) {
      double flow = master_.commodities[set->id()].reach;
      for (const auto [row, factor] : column_of(*set)) {
        const double room = master_.rows[row].bound - activities_[row];
        if (factor > 0 && room > 0) flow = std::min(flow, (1 - kMargin) * room / factor);
      }
      set->scale_routes_to(flow);
    }
    for (Block* variable : variables_) {
      const double reach = master_.commodities[variable->id()].reach;
      double load = 0;
      for (const auto [row, factor] : column_of(*variable)) load = std::max(load, activities_[row] / -factor);
      const double least =
          kMargin *
          (load > 0 ? load : std::min(reach, revenue_ / mean_price_) / static_cast<double>(variables_.size()));
      variable->scale_routes_to(std::min(std::max((1 + kMargin) * needed_of(*variable), least), (1 - kMargin) * reach));
    }
  }

  /// Each threshold stands where the duals of its hinges, all centred, add up as they must.
  void place_thresholds() {
    struct Member {
      double outcome;
      double weight;
      double product;
    };
    std::vector<std::vector<Member>> members(restricted_.thresholds.size());
    restricted_.for_each_block([&](const Block& block) {
      const Epigraph* epigraph = block.utility().epigraph();
      if (epigraph == nullptr) return;
      const Member member{epigraph->outcome_at(block.flow()), master_.commodities[block.id()].weight,
                          kFirstBarrier * block.weight()};
      for (std::size_t j = epigraph->window().first; j < epigraph->window().end; ++j) members[j].push_back(member);
    });
    for (std::size_t j = 0; j < members.size(); ++j) {
      Threshold& threshold = restricted_.thresholds[j];
      const auto is_high = [&](double value) {
        double total = 0;
        for (const auto [outcome, weight, product] : members[j])
          total += Epigraph::central_dual(weight * threshold.factor, outcome - value, product);
        return total > threshold.total;
      };
      const Member& some = members[j].front();
      double step = some.product / (some.weight * threshold.factor);
      threshold.value = some.outcome;
      const bool started_high = is_high(threshold.value);
      constexpr int kMostDoublings = 200;
      for (int i = 0; i < kMostDoublings && is_high(threshold.value) == started_high; ++i, step *= 2)
        threshold.value += started_high ? -step : step;
      constexpr int kHalvings = 12;
      for (int i = 0; i < kHalvings; ++i) threshold.value += (is_high(threshold.value) ? -1 : 1) * (step /= 2);
    }
  }

  Guess start() {
    size_sets_and_variables();
    Guess guess{prices_};
    double traffic = 0;
    restricted_.for_each_block([&](Block& block) {
      if (block.routes().empty()) return block.settle(0, revenue_ / static_cast<double>(restricted_.block_count()));
      const double flow = block.routed_flow();
      const double price =
          block.id() < master_.demand_count || !sets_.empty() ? mean_price(block) : mean_price(block) / 2;
      const double worth = worth_of(block, flow);
      const double mean = revenue_ / static_cast<double>(restricted_.block_count());
      block.settle(std::max(mean, flow * price), std::max(mean, flow * std::max(price, worth)));
      guess.total_weight += flow * price;
      if (block.id() < master_.demand_count) traffic += flow;
    });
    place_thresholds();
    restricted_.for_each_group([&](BlockGroup& group, std::size_t) {
      for (Block& block : group.blocks()) block.start(kFirstBarrier, restricted_.thresholds);
    });
    if (guess.total_weight == 0) guess.total_weight = revenue_;
    guess.mean_price = traffic > 0 ? guess.total_weight / traffic : mean_price_;
    return guess;
  }

  static constexpr double kSliver = 1e-100;  ///< Of a set or a variable, until the demands have settled

  RestrictedMaster& restricted_;
  const Master& master_;
  std::vector<Block*> sets_;
  std::vector<Block*> variables_;
  std::vector<double> flows_;   ///< For each commodity, at the outset
  std::vector<double> spends_;  ///< For each commodity
  double total_weight_ = 0;     ///< Of the outcomes, in an ordered objective
  bool is_routed_ = false;
  double revenue_ = 0;
  double mean_price_ = 0;
  std::vector<double> scarcity_;  ///< For each row, the part of its price that keeps its activity within its reach
  std::vector<double> prices_;
  std::vector<double> activities_;
  std::vector<bool> is_priced_;
};

}  // namespace

std::optional<Guess> first_guess(RestrictedMaster& restricted, std::span<const double> typical_rates,
                                 const Allocation* known) {
  if (known != nullptr) restricted.for_each_group([&](BlockGroup& group, std::size_t) { group.adopt(known->demands); });
  return Tatonnement(restricted, typical_rates).run();
}

}  // namespace fairc::ipm
