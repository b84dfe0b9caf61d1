// Max-min fairness by LPs. Outcome f reaches level t where rate >= f^-1(t). That is convex in t, so each LP uses its
// tangent at the last level, and the levels converge like Newton's method, at once for a linear outcome.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "runtime/lp_series/room.hpp"
#include "runtime/lp_series/stage_optimum.hpp"

namespace fairc {
namespace {

/// A party that still rises with the level.
struct Riser {
  DemandId id = 0;
  Curve curve;
  double top_rate = 0;  ///< Beyond it the outcome gains nothing
  double top_level = 0;
};

class LevelRaiser {
 public:
  LevelRaiser(ConvexProgram& program, const Goal& goal, StageProof& proof)
      : program_(program), plan_(program.plan), goal_(goal), proof_(proof) {
    // One curve for all orders the demands as their rates do.
    by_rate_ = goal.outcome == OutcomeKind::Log || goal.outcome == OutcomeKind::Alpha;
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      Riser riser{goal.parties[i], by_rate_ ? Curve{} : goal.curves[i]};
      const auto [lower, upper] = plan_.ranges[riser.id];
      riser.top_level = riser.curve.value(upper);
      riser.top_rate = riser.curve.points.empty() ? upper : riser.curve.rate_for(riser.top_level);
      lowest_top_ = std::min(lowest_top_, riser.top_level);
      if (riser.top_rate <= lower) continue;
      level_ = std::min(level_, riser.curve.value(std::clamp(plan_.rate_sizes[riser.id], lower, riser.top_rate)));
      risers_.push_back(std::move(riser));
    }
    for (const Riser& riser : risers_) {
      if (const double rate = rate_at(riser, level_); rate > 0) plan_.rate_sizes[riser.id] = rate;
    }
  }

  LpStep run() {
    if (risers_.empty()) {
      LpStep step = program_.optimize([](ModelBuilder&, const NetworkModel&, ObjectiveModel&) {});
      prove(step, kUnlimited);
      return step;
    }
    for (std::size_t frozen = 0, attempts = 0;; ++attempts) {
      if (attempts > kMaxAttempts) throw Unsettled();
      program_.task->report(fmt::format("raising the worst outcomes, {} of {} settled", frozen, goal_.parties.size()));
      LpStep step = program_.optimize(
          [&](ModelBuilder& builder, const NetworkModel& network, ObjectiveModel&) { add_level(builder, network); });
      if (const std::vector<DemandId> done = settled(step); !done.empty()) {
        if (frozen == 0) prove(step, step.objective);
        frozen += done.size();
        attempts = 0;
        if (goal_.aggregate != Aggregate::Leximin) return step;
        freeze(step, done);
        if (risers_.empty()) return step;
      }
      const double reached = lowest_level(step, false);
      level_ = std::isfinite(reached) ? reached : step.objective;
    }
  }

 private:
  static constexpr std::size_t kMaxAttempts = 300;

  /// Rates that pass their tops only understate the level, and then one LP passes many tops. But they must not count
  /// towards a value that is kept, and a `min` ends at the first top anyway.
  [[nodiscard]] bool passes_tops() const {
    return goal_.aggregate == Aggregate::Leximin && program_.locks.empty() && monotone_;
  }

  void add_level(ModelBuilder& builder, const NetworkModel& network) {
    std::vector<std::pair<double, double>> tangents;  // The rate at the present level, and its slope
    double last_top = risers_.front().top_level;
    rise_size_ = kUnlimited;
    for (const Riser& riser : risers_) {
      const double rate = rate_at(riser, level_);
      const double slope = riser.curve.slope(std::min(rate, std::nextafter(riser.top_rate, 0.0)));
      tangents.emplace_back(rate + (level_ - riser.curve.value(rate)) / slope, slope);
      rise_size_ = std::min(rise_size_, slope * plan_.rate_sizes[riser.id]);
      last_top = passes_tops() ? std::max(last_top, riser.top_level) : std::min(last_top, riser.top_level);
    }
    const ColumnId rise = builder.column(at(family::kRise), -kUnlimited, kUnlimited, rise_size_);
    if (last_top < kUnlimited) {
      builder.constrain(at(family::kRiseLimit), -kUnlimited, Expression().add(rise, 1), last_top - level_);
    }
    for (std::size_t i = 0; i < risers_.size(); ++i) {
      const DemandId id = risers_[i].id;
      const ColumnId rate = network.demands[id].rate;
      if (passes_tops()) builder.rebound(rate, plan_.ranges[id].lower, kUnlimited);
      builder.constrain(at(family::kRising, id), tangents[i].first,
                        Expression().add(rate, 1).add(rise, -1 / tangents[i].second), kUnlimited, plan_.rate_sizes[id]);
    }
    builder.optimize(Sense::Maximize, Expression{.constant = level_}.add(rise, 1));
  }

  [[nodiscard]] double rate_at(const Riser& riser, double level) const {
    return std::max(plan_.ranges[riser.id].lower, std::min(riser.curve.rate_for(level), riser.top_rate));
  }

  [[nodiscard]] static bool is_at_top(const Riser& riser, const LpStep& step) {
    return step.rates[riser.id] >= riser.top_rate * (1 - step.noise());
  }

  [[nodiscard]] double lowest_level(const LpStep& step, bool below_top_only) const {
    double lowest = kUnlimited;
    for (const Riser& riser : risers_) {
      if (!below_top_only || !is_at_top(riser, step))
        lowest = std::min(lowest, riser.curve.value(step.rates[riser.id]));
    }
    return lowest;
  }

  /// The risers whose rates are final.
  std::vector<DemandId> settled(const LpStep& step) {
    if (resize_rates(step)) return {};
    std::vector<DemandId> done;
    const bool converged = has_converged(step);
    // Without the allowance, a top that the level reaches exactly would be missed by rounding.
    const double reached =
        std::max(lowest_level(step, true), converged ? step.objective + 10 * step.noise() * rise_size_ : -kUnlimited);
    for (const Riser& riser : risers_) {
      if (is_at_top(riser, step) && riser.top_level <= reached) done.push_back(riser.id);
    }
    return done.empty() && converged ? blocked(step) : done;
  }

  /// Sizes the risers by the rates that the level needs. Returns whether the last LP was scaled too badly to trust.
  bool resize_rates(const LpStep& step) {
    bool far_off = false;
    const double reached = lowest_level(step, false);
    for (const Riser& riser : risers_) {
      const double rate = rate_at(riser, reached);
      double& size = plan_.rate_sizes[riser.id];
      if (rate == 0) continue;
      far_off |= rate > 1e3 * size || rate < 1e-3 * size;
      size = rate;
    }
    return far_off;
  }

  [[nodiscard]] bool has_converged(const LpStep& step) const {
    return std::ranges::all_of(risers_, [&](const Riser& riser) {
      // The prices of a smooth curve are right only if its tangent was drawn at the final level.
      if (riser.curve.smooth())
        return std::abs(step.objective - level_) <= std::max(1e-7, 10 * step.noise()) * riser.curve.factor;
      return step.rates[riser.id] >= rate_at(riser, step.objective) - 10 * step.noise() * plan_.rate_sizes[riser.id];
    });
  }

  /// A demand whose traffic has a price has the same rate in every solution at this level.
  std::vector<DemandId> blocked(const LpStep& step) {
    std::vector<DemandId> demands;
    demands.reserve(risers_.size());
    for (const Riser& riser : risers_) demands.push_back(riser.id);
    const auto price = [&](DemandId id) { return step.traffic_prices.empty() ? 0 : step.traffic_prices[id]; };
    const double highest = price(std::ranges::max(demands, {}, price));
    if (highest > 0) {
      std::erase_if(demands, [&](DemandId id) { return price(id) < 1e-5 * highest; });
      return demands;
    }
    const double reached = lowest_level(step, false);
    for (const Riser& riser : risers_) {
      plan_.ranges[riser.id].lower = std::min(rate_at(riser, reached), step.rates[riser.id]);
    }
    const Riser& worst = *std::ranges::min_element(
        risers_, {}, [&](const Riser& riser) { return riser.curve.value(step.rates[riser.id]); });
    demands = blocked_demands(program_, std::move(demands));
    return demands.empty() ? std::vector{worst.id} : demands;
  }

  void freeze(const LpStep& step, const std::vector<DemandId>& done) {
    std::vector<bool> is_done(plan_.ranges.size());
    for (const DemandId id : done) is_done[id] = true;
    const double reached = std::max(step.objective, lowest_level(step, true));
    // A rate that is lost in the rounding of a frozen one needs a bound of its own to keep what it has reached.
    const double lost = step.noise() * std::ranges::max(step.rates);
    std::erase_if(risers_, [&](const Riser& riser) {
      if (is_done[riser.id] || (riser.curve.needs_rate() && step.rates[riser.id] < lost)) {
        plan_.ranges[riser.id].lower = std::min(rate_at(riser, reached), step.rates[riser.id]);
      }
      return is_done[riser.id];
    });
    carry_basis_over(step, done);
  }

  /// A frozen demand's row leaves the model and its rate leaves the basis. If such a row held the level, the level
  /// leaves the basis in that rate's place.
  void carry_basis_over(const LpStep& step, std::vector<DemandId> done) {
    WarmStart& basis = program_.warm_start;
    std::erase_if(done, [&](DemandId id) { return basis.is_basic_row(at(family::kRising, id)); });
    if (done.empty() || step.traffic_prices.empty()) return;
    const DemandId dearest = std::ranges::max(done, {}, [&](DemandId id) { return step.traffic_prices[id]; });
    for (const DemandId id : done) {
      const bool held_level = id == dearest && step.traffic_prices[id] > 0;
      basis.set_column(held_level ? at(family::kRise) : at(family::kRate, id), Standing::AtLower);
    }
  }

  /// Records the first level, which is the stage's value.
  void prove(const LpStep& step, double level) {
    const bool held_by_top = lowest_top_ <= level + (level < kUnlimited ? 10 * step.noise() * rise_size_ : 0);
    const double bound = held_by_top ? lowest_top_ : level;
    const Curve& common = goal_.curves.front();
    const bool is_zero = std::abs(bound) <= step.noise() * rise_size_ && goal_.value(step.rates) == 0;
    proof_.bound = is_zero ? 0 : (by_rate_ ? common.value(bound) : bound);
    const double factor = held_by_top ? 0 : (by_rate_ ? common.slope(std::max(0.0, bound)) : 1);
    if (!step.prices || factor == kUnlimited) return;
    proof_.prices = step.prices;
    proof_.prices->scale(factor);
  }

  ConvexProgram& program_;
  NetworkPlan& plan_;
  const Goal& goal_;
  StageProof& proof_;
  bool by_rate_ = false;
  bool monotone_ = program_.context.program.is_monotone();
  std::vector<Riser> risers_;
  double lowest_top_ = kUnlimited;
  double level_ = kUnlimited;  ///< Where the tangents touch
  double rise_size_ = 0;
};

}  // namespace

LpStep raise_levels(ConvexProgram& program, const Goal& goal, StageProof& proof) {
  return LevelRaiser(program, goal, proof).run();
}

}  // namespace fairc
