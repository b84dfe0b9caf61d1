#include "runtime/network/maxmin/claims.hpp"

#include <cmath>

namespace fairc::maxmin {
namespace {

bool rises_strictly(const Curve& curve, const Claim& claim) {
  if (curve.shape != Curve::Shape::Broken || !claim.can_rise()) return true;
  const auto level_piece = [](const Point& left, const Point& right) { return right.y <= left.y; };
  return claim.upper <= curve.points.back().x &&
         std::ranges::adjacent_find(curve.points, level_piece) == curve.points.end();
}

/// The number p for which curve(p * level) = reference(level) at every level, if there is one.
std::optional<double> pace_against(const Curve& curve, const Curve& reference) {
  constexpr double kRounding = 1e-13;
  switch (curve.shape) {
    case Curve::Shape::Linear: return reference.factor / curve.factor;
    case Curve::Shape::Power: return 1;
    case Curve::Shape::Log:
      if (std::abs(curve.factor - reference.factor) > kRounding * reference.factor) break;
      return curve.rate_for(reference.offset);
    case Curve::Shape::Broken: break;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Claims> claims_of(const SolveContext& context) {
  Claims claims;
  claims.demands.reserve(context.problem.demands.size());
  for (DemandId id = 0; id < context.problem.demands.size(); ++id) {
    const RateRange& range = context.goals.ranges[id];
    const double upper = context.routes.freedom(id) == Freedom::None ? 0 : range.upper;
    if (upper < range.lower) return std::nullopt;
    claims.demands.push_back({static_cast<double>(context.problem.demands[id].connections), range.lower, upper});
  }

  const Goal& goal = context.goals.stages.front();
  for (std::size_t i = 0; i < goal.demands.size(); ++i) {
    Claim& claim = claims.demands[goal.demands[i]];
    if (!rises_strictly(goal.curves[i], claim)) return std::nullopt;
    if (claim.upper < kUnlimited) claims.worst_top = std::min(claims.worst_top, goal.curves[i].value(claim.upper));
    const std::optional<double> pace = pace_against(goal.curves[i], goal.curves.front());
    claim.pace = pace.value_or(0);
    claims.proportional = claims.proportional && pace.has_value();
  }
  if (claims.proportional) {
    claims.outcome = goal.curves.front();
  } else {
    for (std::size_t i = 0; i < goal.demands.size(); ++i) claims.demands[goal.demands[i]].curve = &goal.curves[i];
  }
  return claims;
}

}  // namespace fairc::maxmin
