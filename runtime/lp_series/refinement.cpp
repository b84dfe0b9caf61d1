// Smooth outcomes by LPs. Each demand has a few tangents around its last rate, at distances that shrink as the rate
// settles. The LP prices a rate between the slopes of the tangents on either side of it, so once those are a millionth
// apart, every marginal outcome matches its price to a millionth. A small gap alone would allow a thousandth.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "runtime/lp_series/stage_optimum.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Distances from the centre, in steps, on a logarithmic scale.
constexpr std::array<double, 5> kStencil{1, 2, 3, 8, 40};
constexpr double kShrink = 5;
constexpr double kFinalSpacing = kVerifyTolerance;
/// One LP cannot tell slopes a millionth apart for demands whose stakes are this much smaller than the largest.
constexpr double kFaintStake = 1e-6;
constexpr int kPatientRounds = 80;
constexpr int kMaxRounds = 400;

struct Window {
  std::size_t position = 0;  ///< In the goal
  double centre = 0;
  double step = 0;
  double lowest = 0;  ///< A rate below this is as good as 0
  bool faint = false;
};

class Refiner {
 public:
  Refiner(ConvexProgram& program, std::size_t stage)
      : program_(program),
        stage_(stage),
        goal_(program.goals.stages[stage]),
        // Slopes within a window then differ by no more than e^±6.
        widest_(6 / std::max(1.0, goal_.curves.front().alpha)) {
    for (std::size_t i = 0; i < goal_.parties.size(); ++i) {
      const auto [lower, upper] = range(i);
      const double size = program.plan.rate_sizes[goal_.parties[i]];
      if (weight(i) > 0 && upper > 0)
        windows_.push_back({i, std::clamp(size, lower, upper), widest_ / 8, 1e-18 * size});
    }
    program.tangents[stage].resize(goal_.parties.size());
  }

  LpStep settle(StageProof& proof) {
    for (int round = 1; round <= kMaxRounds; ++round) {
      draw_tangents();
      LpStep step = program_.optimize(
          [&](ModelBuilder&, const NetworkModel&, ObjectiveModel& objectives) { objectives.optimize({stage_}); });
      const double value = goal_.value(step.rates);
      proof.bound = step.objective;
      proof.prices = step.prices;
      program_.task->report(fmt::format("refining the curves, round {}", round), value, step.objective);
      proof.rates_settled = move_windows(step);
      const bool proved = goal_.gap(value, std::max(value, step.objective)) <= std::max(1e-8, 10 * step.noise());
      if (proof.rates_settled || (proved && round >= kPatientRounds)) return step;
    }
    throw Unsettled();
  }

  /// Holds the demands that the last LPs could resolve, and leaves the faint ones. Returns whether there are any.
  bool turn_to_faint_demands(const LpStep& step) {
    if (std::ranges::none_of(windows_, &Window::faint)) return false;
    std::erase_if(windows_, [&](const Window& window) {
      if (window.faint) return false;
      const DemandId id = goal_.parties[window.position];
      program_.plan.ranges[id].lower = std::max(program_.plan.ranges[id].lower, step.rates[id]);
      program_.plan.rate_sizes[id] = window.centre;
      goal_.weights[window.position] = 0;
      return true;
    });
    for (Window& window : windows_) window.step = widest_ / 8;
    return true;
  }

 private:
  [[nodiscard]] RateRange range(std::size_t position) const { return program_.plan.ranges[goal_.parties[position]]; }
  [[nodiscard]] double weight(std::size_t position) const { return goal_.weights[position]; }
  /// What the objective gains from a relative rise of the rate.
  [[nodiscard]] double stake(const Window& window) const {
    return weight(window.position) * window.centre * goal_.curves[window.position].slope(window.centre);
  }
  [[nodiscard]] double distance(const Window& window, double steps) const {
    return std::min(widest_, window.step * steps);
  }

  void draw_tangents() {
    double largest_stake = 0;
    for (const Window& window : windows_) largest_stake = std::max(largest_stake, stake(window));
    if (!windows_.empty() && !std::isnormal(largest_stake)) {
      throw AlphaTooLarge();
    }
    for (Window& window : windows_) {
      TangentPoints points{window.centre, {window.centre}};
      for (const double steps : kStencil) {
        points.insert(window.centre * std::exp(distance(window, steps)));
        points.insert(window.centre * std::exp(-distance(window, steps)));
      }
      program_.tangents[stage_][window.position] = std::move(points);
      // A small stake costs digits either in the rate or in its price. The square root shares the loss between them.
      const double part = goal_.aggregate == Aggregate::Sum ? stake(window) / largest_stake : 1;
      window.faint = part < kFaintStake;
      program_.plan.rate_sizes[goal_.parties[window.position]] = window.centre / std::sqrt(std::max(part, kFaintStake));
    }
    program_.warm_start.move_pieces_to_anchors();
  }

  /// The distance between the tangents on either side of a rate that lies `moved` from the centre.
  [[nodiscard]] double spacing_at(const Window& window, double moved) const {
    double inner = 0;
    for (const double steps : kStencil) {
      const double outer = distance(window, steps);
      if (moved <= outer) return outer - inner;
      inner = outer;
    }
    return kShrink * std::min(moved, widest_);
  }

  /// Returns whether all rates have settled.
  bool move_windows(const LpStep& step) {
    const double final_spacing = std::max(kFinalSpacing, 3 * step.noise());
    const std::vector<double> useful = useful_rates(goal_, step.rates);
    double coarsest = 0;
    for (Window& window : windows_) {
      const double target = std::max(useful[window.position], window.lowest);
      const double moved = std::log(target / window.centre);
      const double spacing = spacing_at(window, std::abs(moved));
      if (!window.faint) coarsest = std::max(coarsest, spacing);
      window.centre = std::abs(moved) <= widest_ ? target : window.centre * std::exp(std::copysign(widest_, moved));
      window.step = spacing / kShrink;
    }
    // A coarse neighbour shifts the prices by its own spacing, and would throw a much finer demand out of its window.
    const double finest = std::max(coarsest / (10 * kShrink), final_spacing / kShrink);
    for (Window& window : windows_) window.step = std::min(std::max(window.step, finest), widest_ / 8);
    return coarsest <= final_spacing * (1 + kNegligible);
  }

  ConvexProgram& program_;
  std::size_t stage_;
  Goal& goal_;
  double widest_;
  std::vector<Window> windows_;
};

void fill_in_missing_prices(Prices& prices, const Prices& others) {
  for (std::size_t arc = 0; arc < prices.tolls.size(); ++arc) {
    if (prices.tolls[arc] > 0) continue;
    prices.tolls[arc] = others.tolls[arc];
    prices.capacity[arc] = others.capacity[arc];
  }
  if (prices.budget == 0) prices.budget = others.budget;
  for (std::size_t i = 0; i < prices.policies.size(); ++i) {
    if (prices.policies[i] == 0) prices.policies[i] = others.policies[i];
  }
}

}  // namespace

LpStep refine_tangents(ConvexProgram& program, std::size_t stage, StageProof& proof) {
  const std::vector<double> weights = program.goals.stages[stage].weights;
  Refiner refiner(program, stage);
  LpStep step = refiner.settle(proof);
  while (refiner.turn_to_faint_demands(step)) {
    StageProof of_faint;
    step = refiner.settle(of_faint);
    proof.rates_settled &= of_faint.rates_settled;
    if (proof.prices) fill_in_missing_prices(*proof.prices, *of_faint.prices);
  }
  program.goals.stages[stage].weights = weights;
  return step;
}

}  // namespace fairc
