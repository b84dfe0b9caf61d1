#include "runtime/mip/tree/rounding_cuts.hpp"

#include <algorithm>
#include <cmath>

#include "support/tolerances.hpp"

namespace fairc::tree {
namespace {

/// Rounding gains next to nothing on a cut that asks for more units.
constexpr double kMaxCutUnits = 1e5;
/// A smaller remainder would give continuous variables huge factors.
constexpr double kLeastRemainder = 1e-3;
/// A factor that is smaller beside the largest would trouble the LP.
constexpr double kLeastFactor = 1e-6;
constexpr double kLeastDepth = 1e-4;

double least_part(const Term& term, const Variable& variable) {
  return term.factor * (term.factor > 0 ? variable.lower : variable.upper);
}

/// Takes each tiny term at its most, which only weakens the cut.
void drop_tiny_factors(Cut& cut, std::span<const Variable> variables) {
  double largest = 0;
  for (const Term& term : cut.terms) largest = std::max(largest, std::abs(term.factor));
  std::erase_if(cut.terms, [&](const Term& term) {
    if (std::abs(term.factor) > kLeastFactor * largest) return false;
    cut.least += least_part({term.variable, -term.factor}, variables[term.variable]);
    return true;
  });
}

/// The factors of the whole variables that the point has off their bounds: of many, the three least and the largest.
std::vector<double> distinct_factors(const Cut& cut, std::span<const Variable> variables,
                                     std::span<const double> point) {
  constexpr std::size_t kMostFactors = 4;
  std::vector<double> factors;
  factors.reserve(kMostFactors + 1);
  for (const auto [j, signed_factor] : cut.terms) {
    if (!variables[j].whole || point[j] <= variables[j].lower + kVerifyTolerance) continue;
    const double factor = std::abs(signed_factor);
    const auto place = std::ranges::find_if(factors, [&](double known) { return known * (1 + kNegligible) >= factor; });
    if (place != factors.end() && *place <= factor * (1 + kNegligible)) continue;
    factors.insert(place, factor);
    if (factors.size() > kMostFactors) factors.erase(factors.end() - 2);
  }
  return factors;
}

/// Those factors, and for each the unit near the least that divides it: 155.5 for 155 and 622.
std::vector<double> divisors_of(const Cut& cut, std::span<const Variable> variables, std::span<const double> point) {
  std::vector<double> divisors = distinct_factors(cut, variables, point);
  double least = divisors.empty() ? 0 : divisors.front();
  for (const auto [j, factor] : cut.terms) least = variables[j].whole ? std::min(least, std::abs(factor)) : least;
  for (std::size_t i = divisors.size(); i-- > 0;) {
    const double unit = divisors[i] / std::floor(divisors[i] / least * (1 + kNegligible));
    const auto is_known = [&](double divisor) { return std::abs(divisor - unit) <= kNegligible * unit; };
    if (std::ranges::none_of(divisors, is_known)) divisors.push_back(unit);
  }
  return divisors;
}

bool has_whole_slack(const Rows& rows, Index row, std::span<const Variable> variables) {
  const auto is_whole = [](double value) { return value == std::floor(value); };
  return is_whole(rows.limit(row)) && std::ranges::all_of(rows.terms(row), [&](const Term& term) {
           return variables[term.variable].whole && is_whole(term.factor);
         });
}

/// A whole variable's factor in the rounding of a row whose right-hand side has this remainder.
double rounded_factor(double units, double remainder) {
  const double whole = std::floor(units);
  // Raising 4 + 1e-15 would cost the cut its whole factors, and that much is within the doubt on its other side.
  return units - whole <= kLastDigits * std::abs(units) ? whole : whole + std::min(1.0, (units - whole) / remainder);
}

/// The distance by which the point breaks the cut; negative if it does not.
double depth_of(const Cut& cut, std::span<const double> point) {
  return -cut.slack(point) / std::max(norm_of(cut.terms), 1e-300);
}

}  // namespace

std::vector<std::size_t> deepest_cuts(std::span<const Cut> cuts, std::span<const double> point, std::size_t most,
                                      double depth) {
  constexpr double kParallel = 0.97;
  std::vector<std::pair<double, std::size_t>> by_depth;
  std::vector<double> norms(cuts.size());
  for (std::size_t k = 0; k < cuts.size(); ++k) {
    norms[k] = norm_of(cuts[k].terms);
    const double lacking = -cuts[k].slack(point);
    if (norms[k] > 0 && lacking > std::max(kNegligible, depth * norms[k]))
      by_depth.emplace_back(-lacking / norms[k], k);
  }
  std::ranges::sort(by_depth);
  std::vector<std::size_t> chosen;
  std::vector<double> direction(point.size());
  for (std::size_t i = 0; i < by_depth.size() && chosen.size() < most; ++i) {
    const std::size_t k = by_depth[i].second;
    for (const auto [j, factor] : cuts[k].terms) direction[j] = factor / norms[k];
    const auto is_parallel = [&](std::size_t other) {
      return sum_at(cuts[other].terms, direction) > kParallel * norms[other];
    };
    if (std::ranges::none_of(chosen, is_parallel)) chosen.push_back(k);
    for (const Term& term : cuts[k].terms) direction[term.variable] = 0;
  }
  return chosen;
}

bool tighten_factors(Cut& cut, std::span<const Variable> variables) {
  double least = 0;
  double size = std::abs(cut.least);
  std::erase_if(cut.terms, [&](const Term& term) {
    const Variable& variable = variables[term.variable];
    const double part = least_part(term, variable);
    size += std::abs(part);
    if (variable.lower == variable.upper) cut.least -= part;
    if (variable.lower != variable.upper) least += part;
    return variable.lower == variable.upper;
  });
  double lacking = cut.least - least;
  if (lacking <= kSolveRounding * size) return false;
  if (lacking != std::floor(lacking)) lacking += kTypedRounding * size;
  for (Term& term : cut.terms) {
    if (!variables[term.variable].whole || std::abs(term.factor) <= lacking) continue;
    cut.least -= least_part(term, variables[term.variable]);
    term.factor = std::copysign(lacking, term.factor);
    cut.least += least_part(term, variables[term.variable]);
  }
  return true;
}

std::optional<Cut> round_cut(const Cut& cut, double divisor, std::span<const Variable> variables,
                             std::span<const double> point) {
  const auto counts_down = [&](Index j) {
    const double above = variables[j].upper - point[j];
    const bool is_binary = variables[j].upper - variables[j].lower <= 1;
    return variables[j].whole && !is_binary ? above < kVerifyTolerance : above < point[j] - variables[j].lower;
  };
  double least = cut.least;
  double size = std::abs(least);
  bool has_continuous = false;
  for (const auto [j, factor] : cut.terms) {
    const bool down = counts_down(j);
    const double part = factor * (down ? variables[j].upper : variables[j].lower);
    least -= part;
    size += std::abs(part);
    has_continuous |= !variables[j].whole && (down ? -factor : factor) > 0;
  }
  // What may be the rounding of sums does not call for another unit.
  Cut rounded{.least = std::ceil((least - kSolveRounding * size) / divisor)};
  const double remainder = std::min(1.0, least / divisor - (rounded.least - 1));
  if (std::abs(rounded.least) > kMaxCutUnits || remainder <= (has_continuous ? kLeastRemainder : 0))
    return std::nullopt;
  rounded.terms.reserve(cut.terms.size());
  for (const auto [j, factor] : cut.terms) {
    const bool down = counts_down(j);
    const double units = (down ? -factor : factor) / divisor;
    const double own = variables[j].whole ? rounded_factor(units, remainder) : std::max(0.0, units) / remainder;
    if (own == 0) continue;
    rounded.terms.push_back({j, down ? -own : own});
    rounded.least += down ? -own * variables[j].upper : own * variables[j].lower;
  }
  drop_tiny_factors(rounded, variables);
  return tighten_factors(rounded, variables) ? std::optional(std::move(rounded)) : std::nullopt;
}

void add_roundings(const Cut& cut, std::span<const Variable> variables, std::span<const double> point,
                   std::vector<Cut>& cuts) {
  const auto consider = [&](const Cut& rounded) {
    if (depth_of(rounded, point) > kLeastDepth) cuts.push_back(rounded);
  };
  consider(cut);
  for (const double divisor : divisors_of(cut, variables, point)) {
    const std::optional<Cut> once = round_cut(cut, divisor, variables, point);
    if (!once) continue;
    consider(*once);
    const double slack = once->slack(point);
    for (const double larger : distinct_factors(*once, variables, point)) {
      if (larger <= 1 || larger != std::floor(larger) || slack >= larger - std::fmod(once->least, larger) ||
          std::fmod(once->least, larger) == 0)
        continue;
      if (const std::optional<Cut> twice = round_cut(*once, larger, variables, point)) consider(*twice);
    }
  }
}

/// The sum is an equation once each row has its slack. Those slacks, and the variables, are counted from their nearer
/// bounds; the sum's fractional part must then be made up by them.
std::optional<Cut> gomory_cut(const Rows& rows, std::span<const Term> multiples, std::span<const Variable> variables,
                              std::span<const double> point) {
  constexpr double kLeastFraction = 0.02;
  std::vector<double> factors(variables.size());
  double total = 0;
  for (const auto [row, multiple] : multiples) {
    for (const auto [j, factor] : rows.terms(row)) factors[j] += multiple * factor;
    total += multiple * rows.limit(row);
  }
  const auto counts_down = [&](Index j) { return variables[j].upper - point[j] < point[j] - variables[j].lower; };
  const auto start_of = [&](Index j) { return counts_down(j) ? variables[j].upper : variables[j].lower; };
  for (Index j = 0; j < factors.size(); ++j) total -= factors[j] * start_of(j);
  const double fraction = total - std::floor(total);
  if (fraction < kLeastFraction || fraction > 1 - kLeastFraction || std::abs(total) > kMaxCutUnits) return std::nullopt;
  const auto weight = [&](double factor, bool whole) {
    if (!whole) return factor > 0 ? factor / fraction : -factor / (1 - fraction);
    const double own = factor - std::floor(factor);
    return std::min(own / fraction, (1 - own) / (1 - fraction));
  };

  Cut cut{.least = 1};
  for (Index j = 0; j < factors.size(); ++j) {
    const double side = counts_down(j) ? -1 : 1;
    factors[j] = side * weight(side * factors[j], variables[j].whole);
    cut.least += factors[j] * start_of(j);
  }
  for (const auto [row, multiple] : multiples) {
    if (rows.is_equality(row)) continue;
    const double own = weight(multiple, has_whole_slack(rows, row, variables));
    for (const auto [j, factor] : rows.terms(row)) factors[j] -= own * factor;
    cut.least -= own * rows.limit(row);
  }
  for (Index j = 0; j < factors.size(); ++j) {
    if (factors[j] != 0) cut.terms.push_back({j, factors[j]});
  }
  drop_tiny_factors(cut, variables);
  // For the rounding in all these sums.
  cut.least -= 10 * kNegligible * (1 + std::abs(cut.least));
  if (!tighten_factors(cut, variables) || depth_of(cut, point) <= kLeastDepth) return std::nullopt;
  return cut;
}

}  // namespace fairc::tree
