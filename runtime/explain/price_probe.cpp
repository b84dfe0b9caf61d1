// The optimum is concave in each limit, so just above and just below the limit its price is, for almost every step,
// the slope on that side. Prices are far more accurate than a difference of two optima would be.
#include <algorithm>

#include "runtime/explain/saturation.hpp"
#include "runtime/explain/upgrades.hpp"
#include "runtime/solve/solve.hpp"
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
    for (DemandId id = 0; id < problem.demands.size(); ++id) {
      varied_.demands[id].minimum = goals.ranges[id].lower;
      varied_.demands[id].maximum = goals.ranges[id].upper;
    }
    objective_scale_ = goals.stages.front().gap_scale(allocation.objectives.front().value);
    options_.on_progress = nullptr;
    if (options.time_limit) deadline_ = Deadline::after(*options.time_limit);
  }

  void settle(Worth& worth) {
    constexpr double kStep = 1e-3;
    const std::optional<Slopes> wide = slopes_around(worth, kStep);
    if (!wide) return;
    if (coincide(worth, *wide)) return mark_unique(worth);
    // Curvature spreads the slopes in proportion to the step. A corner spreads them alike at any step.
    const std::optional<Slopes> close = slopes_around(worth, kStep / 10);
    if (!close) return;
    if (close->spread() >= wide->spread() / 2) {
      worth.uniqueness = Uniqueness::NotUnique;
      worth.gain = std::min(worth.price, is_noise(worth, close->gain) ? 0 : close->gain);
      worth.loss = std::max(worth.price, close->loss);
    } else if (coincide(worth, *close) || (wide->loss < kUnlimited && close->spread() <= wide->spread() / 8)) {
      mark_unique(worth);
    }
  }

 private:
  struct Slopes {
    double gain = 0;
    double loss = 0;
    [[nodiscard]] double spread() const { return loss - gain; }
  };

  static void mark_unique(Worth& worth) {
    worth.uniqueness = Uniqueness::Unique;
    worth.gain = worth.loss = worth.price;
  }

  [[nodiscard]] bool coincide(const Worth& worth, Slopes slopes) const {
    constexpr double kSamePrice = 3e-3;
    return slopes.spread() <= kSamePrice * slopes.gain || is_noise(worth, slopes.loss);
  }

  /// Whether the whole limit, at this price, is worth less than the optimum is known to.
  [[nodiscard]] bool is_noise(const Worth& worth, double price) const {
    return price * extent(worth) <= kContinuousGap * objective_scale_ / 100;
  }

  /// The amount of which a step is a part: the limit itself, or for a limit of 0 the smallest in use.
  [[nodiscard]] double extent(const Worth& worth) const {
    const double own = worth.link ? varied_.links[*worth.link].capacity : varied_.spendable();
    if (own > 0) return own;
    double smallest = kUnlimited;
    for (const LinkAllocation& use : allocation_.links) {
      if (worth.link && use.size > 0) smallest = std::min(smallest, use.size);
    }
    return smallest < kUnlimited ? smallest : 1;
  }

  std::optional<Slopes> slopes_around(const Worth& worth, double part) {
    const double step = part * extent(worth);
    const std::optional<double> gain = price_after(worth, step);
    const std::optional<double> loss = gain ? price_after(worth, -step) : std::nullopt;
    if (!loss || *gain == kUnlimited) return std::nullopt;
    return Slopes{*gain, *loss};
  }

  /// Infinite if the change leaves no allocation; absent if the solve gave no answer.
  std::optional<double> price_after(const Worth& worth, double change) {
    Problem problem = varied_;
    double& limit = worth.link ? problem.links[*worth.link].capacity : problem.budget;
    limit += change;
    if (limit < 0) return kUnlimited;
    if (deadline_.passed()) return std::nullopt;
    if (options_.time_limit) options_.time_limit = deadline_.seconds_left();
    try {
      const Allocation result = solve_with_choices(problem, allocation_, options_);
      if (result.status == Status::Infeasible) return kUnlimited;
      if (result.status != Status::Optimal || !result.prices) return std::nullopt;
      if (!worth.link) return reaches(result.cost, problem.spendable()) ? result.prices->budget : 0;
      return is_full(problem.links[*worth.link], result.links[*worth.link]) ? link_price(*result.prices, *worth.link)
                                                                            : 0;
    } catch (const Failure&) {
      return std::nullopt;  // The allocation stands, and this price stays Unknown.
    }
  }

  Problem varied_;
  const Allocation& allocation_;
  SolveOptions options_;
  Deadline deadline_;
  double objective_scale_ = 0;
};

}  // namespace

Upgrades probe_upgrades(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                        std::size_t link_limit) {
  Upgrades upgrades = rank_upgrades(problem, allocation);
  if (allocation.status != Status::Optimal || !allocation.prices || problem.stages.empty()) return upgrades;
  PriceProbe probe(problem, allocation, options);
  if (upgrades.budget && upgrades.budget->uniqueness != Uniqueness::Unique) probe.settle(*upgrades.budget);
  for (std::size_t i = 0; i < std::min(link_limit, upgrades.links.size()); ++i) probe.settle(upgrades.links[i]);
  sort_by_worth(upgrades.links);
  return upgrades;
}

bool probing_is_cheap(const Problem& problem, const Allocation& allocation) {
  constexpr std::size_t kDemandsTimesLinks = 400;
  return allocation.status == Status::Optimal && problem.demands.size() * problem.links.size() <= kDemandsTimesLinks;
}

}  // namespace fairc
