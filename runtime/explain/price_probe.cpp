// The optimum is concave in each limit, so just above and just below the limit its price is, for almost every step,
// the slope on that side. Prices are far more accurate than a difference of two optima would be.
#include <algorithm>
#include <map>

#include "runtime/explain/upgrades.hpp"
#include "runtime/saturation.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/policy_use.hpp"
#include "runtime/verify/verifier.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

class PriceProbe {
 public:
  PriceProbe(const Problem& problem, const Allocation& allocation, const SolveOptions& options)
      : varied_(problem), allocation_(allocation), options_(options) {
    const Goals goals = goals_of(problem);
    // Later stages have no bearing on the prices, except through the ranges.
    varied_.stages.resize(1);
    const std::vector<bool> covered = covered_demands(problem);
    for (DemandId id = 0; id < problem.demands.size(); ++id) {
      varied_.demands[id].minimum = goals.ranges[id].lower;
      if (covered[id]) varied_.demands[id].maximum = goals.ranges[id].upper;
    }
    objective_scale_ = goals.stages.front().gap_scale(allocation.objectives.front().value);
    options_.on_progress = nullptr;
    options_.on_log = nullptr;
    if (options.time_limit) deadline_ = Deadline::after(*options.time_limit);
  }

  void settle(Worth& worth) {
    const std::optional<Slopes> wide = slopes_around(worth, kWideStep);
    if (!wide) return;
    if (coincide(worth, *wide)) return mark_unique(worth);
    // Curvature spreads the slopes in proportion to the step. A corner spreads them alike at any step.
    std::optional<Slopes> close = slopes_around(worth, kCloseStep);
    if (!close) return;
    if (close->spread() >= wide->spread() / 2) {
      worth.uniqueness = Uniqueness::NotUnique;
      worth.gain = std::min(worth.price, is_noise(worth, close->gain) ? 0 : close->gain);
      worth.loss = std::max(worth.price, close->loss);
      worth.binds = true;
      if (worth.link && close->below) corners_.emplace(*worth.link, std::move(*close));
    } else if (coincide(worth, *close) || (wide->loss < kUnlimited && close->spread() <= wide->spread() / 8)) {
      mark_unique(worth);
    }
  }

  /// Links tie if a price passes from one to the other at a corner.
  void settle_ties(const Problem& problem, Upgrades& upgrades) {
    std::map<LinkId, LinkId> leaders;
    for (const auto& [link, slopes] : corners_) leaders[link] = link;
    for (const auto& [link, slopes] : corners_) {
      for (const auto& [other, its_slopes] : corners_) {
        const double rise = link_price(*slopes.above, other) - link_price(*slopes.below, other);
        if (rise <= kSamePrice * its_slopes.loss) continue;
        const LinkId joined = leaders[other];
        for (auto& [member, leader] : leaders) leader = leader == joined ? leaders[link] : leader;
      }
    }
    std::map<LinkId, std::vector<LinkId>> ties;
    for (const auto& [member, leader] : leaders) ties[leader].push_back(member);
    for (const auto& [leader, tie] : ties) {
      if (tie.size() > 1) settle_tie(problem, tie, upgrades);
    }
  }

 private:
  static constexpr double kWideStep = 1e-3;
  static constexpr double kCloseStep = 1e-4;
  static constexpr double kSamePrice = 3e-3;

  struct Slopes {
    double gain = 0;
    double loss = 0;
    // All prices with a little more, and with a little less unless that is infeasible.
    std::optional<Prices> above;
    std::optional<Prices> below;
    [[nodiscard]] double spread() const { return loss - gain; }
  };

  void settle_tie(const Problem& problem, const std::vector<LinkId>& tie, Upgrades& upgrades) {
    double step = kUnlimited;
    for (const LinkId link : tie) step = std::min(step, kCloseStep * SpecLimit{link}.extent(varied_, allocation_));
    Problem raised = varied_;
    for (const LinkId link : tie) raised = SpecLimit{link}.eased_by(raised, step);
    const std::optional<Prices> together = prices_of(raised).second;
    if (!together) return;
    double gain = 0;
    for (const LinkId link : tie) gain += link_price(*together, link);
    if (std::optional<Prices> even = evened(problem, tie, *upgrades.prices)) upgrades.prices = std::move(even);
    for (Worth& worth : upgrades.links) {
      if (!std::ranges::binary_search(tie, *worth.link)) continue;
      std::ranges::remove_copy(tie, std::back_inserter(worth.tied_with), *worth.link);
      worth.tied_gain = gain;
      worth.price = link_price(*upgrades.prices, *worth.link);
      worth.gain = std::min(*worth.gain, worth.price);
      worth.loss = std::max(*worth.loss, worth.price);
    }
  }

  /// The prices just below each member's capacity are all valid at the corner, and so is their mean, which favours no
  /// member. Nothing if they also differ outside the tie, or if the mean is too rough to prove the bound.
  [[nodiscard]] std::optional<Prices> evened(const Problem& problem, const std::vector<LinkId>& tie,
                                             const Prices& prices) const {
    const auto same = [](double one, double other) {
      return std::abs(one - other) <= kSamePrice * std::max(one, other);
    };
    Allocation priced = allocation_;
    Prices& even = *(priced.prices = prices);
    for (const LinkId member : tie) {
      const Prices& below = *corners_.at(member).below;
      if (!same(below.budget, prices.budget) || !std::ranges::equal(below.policies, prices.policies, same))
        return std::nullopt;
      for (ArcId arc = 0; arc < prices.capacity.size(); ++arc) {
        if (std::ranges::binary_search(tie, link_of(arc))) {
          even.capacity[arc] += (below.capacity[arc] - prices.capacity[arc]) / static_cast<double>(tie.size());
        } else if (!corners_.contains(link_of(arc)) && !same(below.capacity[arc], prices.capacity[arc])) {
          return std::nullopt;
        }
      }
    }
    for (double& price : even.capacity) price = std::max(0.0, price);
    for (ArcId arc = 0; arc < even.tolls.size(); ++arc) {
      const ArcId limiting = limiting_arc(problem, arc);
      even.tolls[arc] = std::max(0.0, even.tolls[arc] + even.capacity[limiting] - prices.capacity[limiting]);
    }
    return verify(problem, priced).empty() ? priced.prices : std::nullopt;
  }

  void mark_unique(Worth& worth) const {
    worth.binds = !is_noise(worth, worth.price);
    worth.uniqueness = Uniqueness::Unique;
    worth.gain = worth.loss = worth.price;
  }

  [[nodiscard]] bool coincide(const Worth& worth, const Slopes& slopes) const {
    return slopes.spread() <= kSamePrice * slopes.gain || is_noise(worth, slopes.loss);
  }

  /// Whether the whole limit, at this price, is worth less than the optimum is known to.
  [[nodiscard]] bool is_noise(const Worth& worth, double price) const {
    return price * worth.extent(varied_, allocation_) <= kContinuousGap * objective_scale_ / 100;
  }

  std::optional<Slopes> slopes_around(const Worth& worth, double part) {
    const double step = part * worth.extent(varied_, allocation_);
    Slopes slopes{.loss = kUnlimited, .above = prices_of(worth.eased_by(varied_, step)).second};
    if (!slopes.above) return std::nullopt;
    slopes.gain = worth.price_in(*slopes.above);
    if (worth.bound_in(varied_) < step) return slopes;
    Status status = Status::NoSolution;
    std::tie(status, slopes.below) = prices_of(worth.eased_by(varied_, -step));
    if (slopes.below) slopes.loss = worth.price_in(*slopes.below);
    return slopes.below || status == Status::Infeasible ? std::optional(std::move(slopes)) : std::nullopt;
  }

  /// The prices of the limits that an optimum reaches, with the integer choices held.
  std::pair<Status, std::optional<Prices>> prices_of(const Problem& problem) {
    if (deadline_.passed()) return {Status::NoSolution, std::nullopt};
    if (options_.time_limit) options_.time_limit = deadline_.seconds_left();
    try {
      Allocation result = solve_with_choices(problem, allocation_, options_);
      if (result.status != Status::Optimal || !result.prices) return {result.status, std::nullopt};
      if (!reaches(result.cost, problem.spendable())) result.prices->budget = 0;
      for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
        if (!is_limiting(problem, result, link_of(arc))) result.prices->capacity[arc] = 0;
      }
      const std::vector<PolicyState> states = policy_states(problem, result);
      for (PolicyId id = 0; id < result.prices->policies.size(); ++id) {
        if (!states[id].binding) result.prices->policies[id] = 0;
      }
      return {result.status, std::move(result.prices)};
    } catch (const Failure&) {
      return {Status::NoSolution, std::nullopt};  // The allocation stands, and this price stays Unknown.
    }
  }

  Problem varied_;
  const Allocation& allocation_;
  SolveOptions options_;
  Deadline deadline_;
  double objective_scale_ = 0;
  std::map<LinkId, Slopes> corners_;
};

}  // namespace

Upgrades probe_upgrades(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                        std::size_t link_limit) {
  Upgrades upgrades = rank_upgrades(problem, allocation);
  if (allocation.status != Status::Optimal || !allocation.prices || problem.stages.empty()) return upgrades;
  PriceProbe probe(problem, allocation, options);
  if (upgrades.budget && upgrades.budget->uniqueness != Uniqueness::Unique) probe.settle(*upgrades.budget);
  for (std::vector<Worth>* worths : {&upgrades.links, &upgrades.policies}) {
    for (std::size_t i = 0; i < std::min(link_limit, worths->size()); ++i) probe.settle((*worths)[i]);
  }
  probe.settle_ties(problem, upgrades);
  sort_by_worth(upgrades.links);
  sort_by_worth(upgrades.policies);
  return upgrades;
}

}  // namespace fairc
