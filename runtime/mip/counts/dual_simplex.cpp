#include "runtime/mip/counts/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/tolerances.hpp"

namespace fairc::counts {
namespace {

void add_multiple(double* __restrict target, double factor, const double* __restrict source, std::size_t count) {
  std::size_t i = 0;
  // In fours, which compilers turn into vector instructions at every level of optimisation.
  for (; i + 4 <= count; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < count; ++i) target[i] += factor * source[i];
}

}  // namespace

Index Rows::add(std::span<const Term> terms, double limit, bool equality) {
  rows_.push_back({static_cast<Index>(terms_.size()), static_cast<Index>(terms.size()), limit, equality});
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  return size() - 1;
}

void Rows::truncate(Index count) {
  if (count >= size()) return;
  terms_.resize(rows_[count].first);
  rows_.resize(count);
}

DualSimplex::DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter)
    : variables_(variables), rows_(&rows), line_of_(variables.size(), kNone), relief_(variables.size()) {
  constexpr double kGoldenRatio = 1.618033988749895;
  for (Index j = 0; j < variables.size(); ++j) {
    const Variable& variable = variables[j];
    const double size = std::max({1.0, std::abs(variable.lower), std::abs(variable.upper)});
    const double gain = variable.gain - jitter * (1 + std::fmod(j * kGoldenRatio, 1.0)) / size;
    values_.push_back(gain > 0 ? variable.upper : variable.lower);
    objective_ += gain * values_.back();
    active_.push_back({j, static_cast<std::int8_t>(gain > 0 ? 1 : -1)});
    losses_.push_back(std::abs(gain));
    slot_of_.push_back(j);
  }
}

/// Fills relief_, and returns the constraint's violation.
double DualSimplex::express(const Constraint& constraint) {
  std::ranges::fill(relief_, 0.0);
  const auto add_term = [&](Index variable, double factor) {
    if (line_of_[variable] == kNone) {
      relief_[slot_of_[variable]] += factor * active_[slot_of_[variable]].sign;
    } else {
      add_multiple(relief_.data(), -factor, line(line_of_[variable]), relief_.size());
    }
  };
  const Index index = constraint.index;
  if (!constraint.is_row) {
    add_term(index, constraint.sign);
    return constraint.sign > 0 ? values_[index] - variables_[index].upper : variables_[index].lower - values_[index];
  }
  for (const Term& term : rows_->terms(index)) add_term(term.variable, constraint.sign * term.factor);
  return constraint.sign * rows_->excess(index, values_);
}

/// Harris's ratio test: the largest pivot among those that all but tie for the least loss.
Index DualSimplex::leaving_slot() const {
  constexpr double kLeastPivot = 1e-9;
  constexpr double kLossTolerance = kPathRounding;
  double most = std::numeric_limits<double>::infinity();
  for (Index slot = 0; slot < relief_.size(); ++slot) {
    if (relief_[slot] <= kLeastPivot || active_[slot].is_equality) continue;
    most = std::min(most, (std::max(0.0, losses_[slot]) + kLossTolerance) / relief_[slot]);
  }
  Index best = kNone;
  double pivot = kLeastPivot;
  for (Index slot = 0; slot < relief_.size(); ++slot) {
    if (relief_[slot] <= pivot || active_[slot].is_equality || losses_[slot] > most * relief_[slot]) continue;
    best = slot;
    pivot = relief_[slot];
  }
  return best;
}

void DualSimplex::release(Index slot) {
  const Index variable = active_[slot].index;
  line_of_[variable] = free_.size();
  free_.push_back(variable);
  tableau_.resize(free_.size() * values_.size());
  line(line_of_[variable])[slot] = -active_[slot].sign;
}

void DualSimplex::pin(Index variable, Index slot) {
  const Index number = line_of_[variable];
  const Index last = free_.size() - 1;
  if (number != last) std::copy_n(line(last), values_.size(), line(number));
  free_[number] = free_[last];
  line_of_[free_[number]] = number;
  free_.pop_back();
  tableau_.resize(free_.size() * values_.size());
  line_of_[variable] = kNone;
  slot_of_[variable] = slot;
  values_[variable] = active_[slot].sign > 0 ? variables_[variable].upper : variables_[variable].lower;
}

bool DualSimplex::enforce(const Constraint& constraint) {
  const double violation = express(constraint);
  const Index slot = leaving_slot();
  if (slot == kNone) return false;
  if (!active_[slot].is_row) release(slot);
  const double inverse = 1 / relief_[slot];
  // Returns the change per unit of the new constraint's slack.
  const auto substitute = [&](double* changes) {
    const double factor = changes[slot] * inverse;
    if (factor != 0) add_multiple(changes, -factor, relief_.data(), relief_.size());
    return changes[slot] = factor;
  };
  for (Index number = 0; number < free_.size(); ++number) {
    values_[free_[number]] += violation * substitute(line(number));
  }
  losses_[slot] = std::max(0.0, losses_[slot]);
  objective_ -= violation * substitute(losses_.data());
  active_[slot] = constraint;
  if (!constraint.is_row) pin(constraint.index, slot);
  return true;
}

double DualSimplex::worst_bound(double least, Constraint& worst) const {
  for (const Index j : free_) {
    const double above = values_[j] - variables_[j].upper;
    const double below = variables_[j].lower - values_[j];
    if (std::max(above, below) <= least) continue;
    least = std::max(above, below);
    worst = {j, static_cast<std::int8_t>(above > below ? 1 : -1)};
  }
  return least;
}

void DualSimplex::add_prices(double weight, std::span<double> prices) const {
  for (Index slot = 0; slot < active_.size(); ++slot) {
    const Constraint& constraint = active_[slot];
    if (constraint.is_row && constraint.index < prices.size()) prices[constraint.index] += weight * losses_[slot];
  }
}

/// The most, within the bounds, of the objective plus the active rows' slacks times `sign * multipliers`. With a
/// refused constraint, its slack takes the place of the objective.
double DualSimplex::lagrangian(std::span<const double> multipliers, double sign, const Constraint* refused) const {
  std::vector<double> gains(values_.size());
  double total = 0;
  double magnitude = 0;
  const auto add = [&](double term) {
    total += term;
    magnitude += std::abs(term);
  };
  const auto add_slack = [&](const Constraint& row, double multiplier) {
    add(multiplier * row.sign * rows_->limit(row.index));
    for (const Term& term : rows_->terms(row.index)) gains[term.variable] -= multiplier * row.sign * term.factor;
  };
  if (refused == nullptr) {
    std::ranges::transform(variables_, gains.begin(), &Variable::gain);
  } else if (refused->is_row) {
    add_slack(*refused, 1);
  } else {
    add(refused->sign > 0 ? variables_[refused->index].upper : -variables_[refused->index].lower);
    gains[refused->index] -= refused->sign;
  }
  for (Index slot = 0; slot < active_.size(); ++slot) {
    const double multiplier = sign * multipliers[slot];
    if (active_[slot].is_row && (multiplier > 0 || active_[slot].is_equality)) add_slack(active_[slot], multiplier);
  }
  for (Index j = 0; j < gains.size(); ++j) add(gains[j] * (gains[j] > 0 ? variables_[j].upper : variables_[j].lower));
  return std::isfinite(total) ? total + kTypedRounding * magnitude : std::numeric_limits<double>::infinity();
}

double DualSimplex::proved_bound() const { return lagrangian(losses_, 1, nullptr); }

bool DualSimplex::proves_infeasible(const Constraint& constraint) const {
  return lagrangian(relief_, -1, &constraint) < 0;
}

}  // namespace fairc::counts
