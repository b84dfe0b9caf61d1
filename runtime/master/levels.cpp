#include "runtime/master/levels.hpp"

#include <cmath>

#include <boost/math/tools/toms748_solve.hpp>

#include "runtime/master/fitting.hpp"

namespace fairc {
namespace {

/// The number p for which curve(p * level) = reference(level) at every level, if there is one.
std::optional<double> pace_against(const Curve& curve, const Curve& reference) {
  switch (curve.shape) {
    case Curve::Shape::Linear: return reference.factor / curve.factor;
    case Curve::Shape::Power: return 1;
    case Curve::Shape::Log:
      if (std::abs(curve.factor - reference.factor) > kPathRounding * reference.factor) break;
      return curve.rate_for(reference.offset);
    case Curve::Shape::Broken: break;
  }
  return std::nullopt;
}

/// The level at which the first term is `extra` above its lower bound; infinite if none can be.
double first_level_taking(const LevelRow& row, const Levels& levels, double extra) {
  double level = kUnlimited;
  for (const auto [id, factor] : row.terms) {
    const LevelCurve& own = levels.commodities[id];
    const double rate = own.lower + extra / factor;
    if (rate < own.upper) level = std::min(level, own.level_of(rate));
  }
  return level;
}

}  // namespace

Levels levels_of(const Master& master, const Goal& goal) {
  Levels levels;
  levels.commodities.reserve(master.commodities.size());
  for (const Master::Commodity& commodity : master.commodities) {
    const double lower = commodity.lower / commodity.connections;
    levels.commodities.push_back({commodity.connections, lower, lower});
  }
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const Curve& curve = goal.curves[i];
    LevelCurve& own = levels.commodities[goal.parties[i]];
    own.upper = master.commodities[goal.parties[i]].upper / own.connections;
    // A concave line rises strictly until it ends level.
    if (!curve.points.empty()) own.upper = std::max(own.lower, curve.rate_for(curve.value(own.upper)));
    if (own.upper < kUnlimited) levels.worst_top = std::min(levels.worst_top, curve.value(own.upper));
    const std::optional<double> pace = pace_against(curve, goal.curves.front());
    own.pace = pace.value_or(0);
    levels.proportional = levels.proportional && pace.has_value();
  }
  if (levels.proportional && !goal.curves.empty()) levels.outcome = goal.curves.front();
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    LevelCurve& own = levels.commodities[goal.parties[i]];
    if (!levels.proportional) own.curve = &goal.curves[i];
    if (goal.aggregate != Aggregate::Leximin && levels.worst_top < kUnlimited)
      own.upper = std::clamp(goal.curves[i].rate_for(levels.worst_top), own.lower, own.upper);
  }
  return levels;
}

double LevelRow::room_at(const Levels& levels, double level) const {
  ExactSum left = room;
  for (const auto [id, factor] : terms) left.add(-factor * levels.commodities[id].rate_at(level));
  return left.value();
}

double LevelRow::spare(const Levels& levels) const {
  ExactSum left = room;
  for (const auto [id, factor] : terms) left.add(-factor * levels.commodities[id].lower);
  return left.value() > kLastDigits * size || left.value() < -kSolveRounding * size ? left.value() : 0;
}

double LevelRow::safe_level(const Levels& levels) const {
  if (terms.empty()) return kUnlimited;
  return first_level_taking(*this, levels, std::max(0.0, spare(levels)) / static_cast<double>(terms.size()));
}

double LevelRow::filling_level(const Levels& levels) const {
  const double low = safe_level(levels);
  if (!std::isfinite(low)) return low;
  const double room_at_low = room_at(levels, low);
  const double left = spare(levels);
  if (room_at_low <= 0 || left <= 0) return low;

  double high = first_level_taking(*this, levels, left);
  if (high == kUnlimited) {
    high = low;
    for (const LevelTerm& term : terms) {
      const LevelCurve& own = levels.commodities[term.commodity];
      high = std::max(high, own.level_of(own.upper));
    }
    if (room_at(levels, high) >= 0) return kUnlimited;
  }
  const double room_at_high = room_at(levels, high);
  if (room_at_high >= 0 || high <= low) return high;

  constexpr std::uintmax_t kMostSteps = 300;
  std::uintmax_t steps = kMostSteps;
  return boost::math::tools::toms748_solve([&](double level) { return room_at(levels, level); }, low, high, room_at_low,
                                           room_at_high, boost::math::tools::eps_tolerance<double>(), steps)
      .first;
}

StageSolution max_min_solution(const StageTask& task, const Master& master, const Levels& levels,
                               std::vector<DemandAllocation> demands, const std::optional<Bottleneck>& first,
                               bool complete) {
  // Traffic over connections may miss a bound in the last place.
  for (DemandId id = 0; id < demands.size(); ++id) {
    for (const double bound : {task.secured.bounds.ranges[id].lower, task.secured.bounds.ranges[id].upper}) {
      if (std::abs(demands[id].rate - bound) <= kLastDigits * demands[id].rate) demands[id].rate = bound;
    }
  }
  std::optional<Allocation> allocation =
      fitted_allocation(task.context.program, task.secured.bounds, std::move(demands));
  if (!allocation) return StageSolution::failed("its flows pass a limit");
  StageSolution solution{.status = complete ? Status::Optimal : Status::Feasible,
                         .expense = allocation->expense(),
                         .bound = levels.worst_top};
  std::vector<double> row_prices(master.rows.size());
  if (first && levels.outcome.value(first->level) < levels.worst_top) {
    solution.bound = levels.outcome.value(first->level);
    const double gain = levels.outcome.slope(first->level);
    // Where the outcome starts vertically, as alpha(0.5) does at 0, no number is its price.
    std::ranges::transform(first->row_prices, row_prices.begin(),
                           [&](double price) { return std::isfinite(gain * price) ? gain * price : 0; });
  }
  if (complete) solution.prices = prices_of(task, master, row_prices, *allocation, kNegligible);
  solution.allocation = std::move(*allocation);
  return solution;
}

}  // namespace fairc
