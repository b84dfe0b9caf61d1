// Raises the level from bottleneck to bottleneck, re-routing traffic wherever that lets it rise further.
#include "runtime/simplex/parametric_simplex.hpp"

#include <cmath>

#include "runtime/master/fitting.hpp"
#include "runtime/master/levels.hpp"
#include "runtime/simplex/ascent.hpp"
#include "runtime/simplex/shorten_paths.hpp"

namespace fairc {

using simplex::Ascent;
using simplex::Traffic;

class ParametricSimplex::LevelRaiser {
 public:
  LevelRaiser(const SolveContext& context, Master master, const Allocation& start)
      : master_(std::move(master)), ascent_(context, master_, start), held_back_(master_.commodities.size()) {}

  [[nodiscard]] bool has_rows_of(const Master& other) const {
    return other.commodities.size() == master_.commodities.size() &&
           std::ranges::equal(other.sources, master_.sources, {}, &Master::Source::row, &Master::Source::row) &&
           std::ranges::equal(other.commodities, master_.commodities, [](const auto& now, const auto& before) {
             return !now.gives_credit || before.gives_credit;
           });
  }

  StageSolution run(const StageTask& task, const Master& master) {
    task_ = &task;
    levels_ = levels_of(master, task.goal());
    first_.reset();
    level_count_ = 0;
    ascent_.on_work = [this] { report(); };
    if (std::optional<StageSolution> end = meet_lower_bounds()) return std::move(*end);
    open_.clear();
    for (const CommodityId id : task.goal().parties) {
      if (held_back_[id]) levels_.commodities[id].upper = levels_.commodities[id].lower;
      if (levels_.commodities[id].can_rise()) open_.push_back(id);
    }
    note_earlier_holds();
    const Ascent::End end = levels_.proportional ? follow_lines() : follow_curves();
    if (end == Ascent::End::Stalled) return StageSolution::failed("a level failed its proof");
    StageSolution solution = max_min_solution(task, master_, levels_, flows(), first_, end != Ascent::End::OutOfTime);
    solution.traffic_prices.assign(held_back_.begin(), held_back_.end());
    solution.spends_budget = spends_budget_;
    return solution;
  }

 private:
  /// The level at which a commodity leaves its lower bound or reaches its upper one.
  struct Bend {
    double level = 0;
    bool at_top = false;
    CommodityId commodity = 0;
    auto operator<=>(const Bend&) const = default;
  };

  [[nodiscard]] double traffic_at(CommodityId id, double level) const {
    const LevelCurve& own = levels_.commodities[id];
    return std::min(own.connections * own.rate_at(level), ascent_.most_traffic(id));
  }

  /// Moves the traffic of these commodities in a straight line to their targets.
  template <typename Target>
  Ascent::End move(std::span<const CommodityId> commodities, Target target) {
    for (const CommodityId id : commodities) {
      const double now = ascent_.traffic(id);
      ascent_.set_traffic(id, {now, target(id) - now});
    }
    ascent_.restart();
    const Ascent::End end = ascent_.rise_to(1);
    const double reached = end == Ascent::End::Blocked ? std::clamp(ascent_.proof().level, 0.0, 1.0) : ascent_.level();
    for (const CommodityId id : commodities)
      ascent_.set_traffic(id, {end == Ascent::End::Reached ? target(id) : ascent_.traffic_at(id, reached), 0});
    return end;
  }

  /// Returns how the stage ends, if it does here.
  std::optional<StageSolution> meet_lower_bounds() {
    const auto lower = [&](CommodityId id) {
      return levels_.commodities[id].connections * levels_.commodities[id].lower;
    };
    std::vector<CommodityId> moving;
    for (CommodityId id = 0; id < held_back_.size(); ++id) {
      if (std::abs(lower(id) - ascent_.traffic(id)) > kSumRounding * lower(id)) moving.push_back(id);
    }
    if (moving.empty()) return std::nullopt;
    meeting_bounds_ = true;
    const Ascent::End end = move(moving, lower);
    meeting_bounds_ = false;
    if (end == Ascent::End::Reached) return std::nullopt;
    if (end == Ascent::End::OutOfTime) return StageSolution{};
    const simplex::LevelProof& proof = ascent_.proof();
    if (end == Ascent::End::Blocked && proof.growth > 0) {
      if (proof.level >= 1 - kSolveRounding) {
        hold_payers();
        return std::nullopt;
      }
      if (!task_->secured.best && proof.level + proof.headroom() < 1 - kNegligible)
        return StageSolution{.status = Status::Infeasible};
    }
    return StageSolution::failed("the lower bounds fit only to rounding, if at all");
  }

  /// A party that a bottleneck already holds bounds the stage's value.
  void note_earlier_holds() {
    const Goal& goal = task_->goal();
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const CommodityId id = goal.parties[i];
      if (held_back_[id])
        levels_.worst_top = std::min(levels_.worst_top, goal.curves[i].value(levels_.commodities[id].lower));
    }
  }

  /// Traffic is piecewise linear in the level, so the basis follows it exactly.
  Ascent::End follow_lines() {
    std::vector<Bend> bends;
    for (const CommodityId id : open_) {
      const LevelCurve& own = levels_.commodities[id];
      ascent_.set_traffic(id, {ascent_.traffic(id), own.lower > 0 ? 0 : own.connections * own.pace});
      if (own.lower > 0) bends.push_back({own.level_of(own.lower), false, id});
      if (own.upper < kUnlimited) bends.push_back({own.level_of(own.upper), true, id});
    }
    ascent_.restart();
    std::ranges::sort(bends, std::greater{});
    const auto is_closed = [&](CommodityId id) { return !levels_.commodities[id].can_rise(); };
    const auto close = [&](CommodityId id, double rate) {
      LevelCurve& own = levels_.commodities[id];
      own.lower = own.upper = rate;
      return Traffic{own.connections * rate, 0};
    };
    const auto close_at = [&](double level, const auto& which) {
      for (const CommodityId id : open_) {
        if (!is_closed(id) && which(id)) ascent_.set_traffic(id, close(id, levels_.commodities[id].rate_at(level)));
      }
      std::erase_if(open_, is_closed);
      ascent_.restart(ascent_.level());
    };
    const auto all = [](CommodityId) { return true; };

    while (true) {
      while (!bends.empty() && is_closed(bends.back().commodity)) bends.pop_back();
      if (bends.empty() && std::ranges::all_of(open_, is_closed)) return Ascent::End::Reached;
      const Ascent::End end = ascent_.rise_to(bends.empty() ? kUnlimited : bends.back().level);
      if (end == Ascent::End::Reached && !bends.empty()) {
        const auto [level, at_top, id] = bends.back();
        const LevelCurve& own = levels_.commodities[id];
        ascent_.bend_traffic(id, at_top ? close(id, own.upper) : Traffic{0, own.connections * own.pace});
        bends.pop_back();
        continue;
      }
      if (end == Ascent::End::OutOfTime) {
        if (!first_) note_bottleneck(ascent_.prove(), 0, 1);
        close_at(ascent_.level(), all);
        return end;
      }
      const simplex::LevelProof& proof = ascent_.proof();
      if (end != Ascent::End::Blocked || proof.growth <= 0 || proof.headroom() > 10 * kNegligible * proof.level)
        return Ascent::End::Stalled;
      note_bottleneck(proof, 0, 1);
      hold_payers();
      close_at(proof.level, [&](CommodityId id) { return held_back_[id] || !is_leximin(); });
    }
  }

  /// Newton's method over bottlenecks. Traffic moves along a chord towards some level. A block's prices give a level
  /// that cannot be passed, and the next chord aims just below that. From there a very short one finds the bottleneck.
  Ascent::End follow_curves() {
    const auto move_to = [&](double level) {
      return move(open_, [&](CommodityId id) { return traffic_at(id, level); });
    };
    double level = kUnlimited;
    for (const CommodityId id : open_)
      level = std::min(level, levels_.commodities[id].level_of(task_->reach.typical[id]));
    constexpr int kMostChords = 1000;  // For one bottleneck
    double from = level;
    bool is_short = false;
    for (int chords = 0; !open_.empty(); ++chords) {
      const Ascent::End end = chords < kMostChords ? move_to(level) : Ascent::End::Stalled;
      if (end == Ascent::End::OutOfTime || end == Ascent::End::Stalled) return end;
      const simplex::LevelProof& proof = ascent_.proof();
      if (end == Ascent::End::Blocked && (proof.growth <= 0 || (is_short && proof.headroom() > 1)))
        return Ascent::End::Stalled;
      if (end == Ascent::End::Blocked && !is_short) {
        ceiling_ = std::min(level, row_of(proof).filling_level(levels_));
        if (!std::isfinite(*ceiling_)) return Ascent::End::Stalled;
        level = *ceiling_ - kNegligible * level_unit(*ceiling_, proof);
        continue;
      }
      if (end == Ascent::End::Blocked) {
        note_bottleneck(proof, from, level - from);
        hold_payers();
        level = std::lerp(from, level, std::clamp(proof.level, 0.0, 1.0));
        chords = 0;
      }
      std::erase_if(open_, [&](CommodityId id) {
        LevelCurve& own = levels_.commodities[id];
        const bool done = held_back_[id] || own.rate_at(level) == own.upper || (first_ && !is_leximin());
        if (done) own.lower = own.upper = own.rate_at(level);
        return done;
      });
      from = level;
      is_short = ceiling_.has_value();
      level = is_short ? 2 * *ceiling_ - level : next_level(level);
      ceiling_.reset();
    }
    return Ascent::End::Reached;
  }

  /// What a block's prices say of the open commodities' rates.
  [[nodiscard]] LevelRow row_of(const simplex::LevelProof& proof) const {
    LevelRow row{.size = proof.unspent.size};
    row.room.add(proof.headroom() * proof.growth);
    for (const CommodityId id : open_) {
      if (proof.prices[id] <= 0) continue;
      row.terms.push_back({id, proof.prices[id] * levels_.commodities[id].connections});
      row.room.add(proof.prices[id] * ascent_.traffic(id));
    }
    return row;
  }

  /// A change of level that would double no payer's rate, or else move it by what it pays for.
  [[nodiscard]] double level_unit(double level, const simplex::LevelProof& proof) const {
    double unit = kUnlimited;
    for (const CommodityId id : open_) {
      const LevelCurve& own = levels_.commodities[id];
      const double rate = own.rate_at(level) > 0 ? own.rate_at(level) : task_->reach.typical[id];
      if (proof.prices[id] > 0 && own.growth_at(rate) < kUnlimited) unit = std::min(unit, rate / own.growth_at(rate));
    }
    return std::max(unit < kUnlimited ? unit : 0, kRateAccuracy / kNegligible * kRateAccuracy * std::abs(level));
  }

  /// Where the open commodities' traffic has about doubled.
  [[nodiscard]] double next_level(double level) const {
    LevelRow doubled;
    double top = level;
    for (const CommodityId id : open_) {
      const LevelCurve& own = levels_.commodities[id];
      doubled.terms.push_back({id, own.connections});
      doubled.room.add(2 * own.connections * std::max(own.rate_at(level), kVerifyTolerance * task_->reach.typical[id]));
      top = std::max(top, own.level_of(own.upper));
    }
    const double next = doubled.filling_level(levels_);
    return next < kUnlimited ? next : std::nextafter(top, kUnlimited);
  }

  [[nodiscard]] bool is_leximin() const { return task_->goal().aggregate == Aggregate::Leximin; }

  /// The ascent's own level s stands for the level `start` + s * `pace`.
  void note_bottleneck(const simplex::LevelProof& proof, double start, double pace) {
    if (first_ || proof.growth <= 0) return;
    first_ = {start + pace * (proof.level + proof.headroom()), proof.row_prices};
    for (double& price : first_->row_prices) price *= pace / proof.growth;
  }

  void hold_payers() {
    const simplex::LevelProof& proof = ascent_.proof();
    for (CommodityId id = 0; id < held_back_.size(); ++id) held_back_[id] = held_back_[id] || proof.prices[id] > 0;
    for (std::size_t r = 0; r < master_.rows.size(); ++r)
      spends_budget_ |= master_.sources[r].row == task_->context.program.cost_row && proof.row_prices[r] > 0;
    ascent_.keep_to_face();
    ++level_count_;
    task_->context.log("bottleneck {}: {} rows with a price, after {} exchanges", level_count_,
                       std::ranges::count_if(proof.row_prices, [](double price) { return price != 0; }),
                       ascent_.exchanges());
    report();
  }

  void report() const {
    if (!task_->context.options.on_progress) return;
    if (meeting_bounds_) return task_->report("meeting the lower bounds");
    const double worst = levels_.outcome.value(first_ ? first_->level : ascent_.level());
    const std::optional value = std::min(worst, levels_.worst_top);
    task_->report(fmt::format("level {}", level_count_ + 1), first_ || levels_.proportional ? value : std::nullopt,
                  first_ ? value : levels_.worst_top);
  }

  std::vector<DemandAllocation> flows() {
    const SolveContext& context = task_->context;
    std::vector<std::vector<PathFlow>> flows = ascent_.flows();
    simplex::shorten_paths(context, master_, flows);
    std::vector<DemandAllocation> demands;
    demands.reserve(master_.demand_count);
    for (DemandId id = 0; id < master_.demand_count; ++id) {
      const LevelCurve& own = levels_.commodities[id];
      double traffic = 0;
      for (PathFlow& route : flows[id]) {
        traffic += route.flow;
        if (!route.path.empty() && route.path.back() >= context.problem.arc_count()) route.path.pop_back();
      }
      DemandAllocation& demand =
          demands.emplace_back(DemandAllocation{traffic / own.connections, std::move(flows[id])});
      const bool is_as_asked = std::abs(demand.rate - own.lower) <= 10 * kNegligible * own.lower;
      set_rate(demand, is_as_asked ? own.lower : std::min(demand.rate, task_->secured.bounds.ranges[id].upper));
      if (context.routes.fixed(id).size() > 1)
        demand = routed_whole(context.program, context.routes, id, demand.rate, {});
    }
    return demands;
  }

  Master master_;
  Ascent ascent_;
  std::vector<bool> held_back_;  ///< For each commodity: whether some bottleneck keeps it from rising
  bool spends_budget_ = false;

  // Of the stage in hand.
  const StageTask* task_ = nullptr;
  Levels levels_;
  std::vector<CommodityId> open_;
  std::optional<Bottleneck> first_;
  std::optional<double> ceiling_;  ///< Of the level, by the last block
  std::size_t level_count_ = 0;
  bool meeting_bounds_ = false;
};

ParametricSimplex::ParametricSimplex() = default;
ParametricSimplex::~ParametricSimplex() = default;

StageSolution ParametricSimplex::solve(const StageTask& task, const Master& master) {
  if (task.stage != next_stage_ || !raiser_ || !raiser_->has_rows_of(master))
    raiser_ = std::make_unique<LevelRaiser>(task.context, master, task.secured.best.value_or(Allocation{}));
  StageSolution solution = raiser_->run(task, master);
  next_stage_ = task.stage + 1;
  if (solution.status != Status::Optimal) raiser_.reset();
  return solution;
}

}  // namespace fairc
