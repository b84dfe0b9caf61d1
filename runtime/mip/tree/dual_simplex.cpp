#include "runtime/mip/tree/dual_simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "support/tolerances.hpp"

namespace fairc::tree {
namespace {

/// An entry of the tableau that is smaller is rounding. Dropping it keeps the zeros, which steps skip.
constexpr double kLeastEntry = 1e-14;

// These go in fours, which compilers turn into vector instructions at every level of optimisation.

void add_multiple(double* __restrict target, double factor, const double* __restrict source, std::size_t count) {
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < count; ++i) target[i] += factor * source[i];
}

double squared_norm(const double* line, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    sums[0] += line[i] * line[i];
    sums[1] += line[i + 1] * line[i + 1];
    sums[2] += line[i + 2] * line[i + 2];
    sums[3] += line[i + 3] * line[i + 3];
  }
  for (; i < count; ++i) sums[0] += line[i] * line[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

Constraint bound_of(Index variable, bool upper, const Variable& bounds) {
  return {variable, static_cast<std::int8_t>(upper ? 1 : -1), false, bounds.lower == bounds.upper};
}

}  // namespace

DualSimplex::DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter)
    : variables_(variables.begin(), variables.end()), rows_(&rows), relief_(variables.size()) {
  start_at_corner(jitter);
}

DualSimplex::DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter, const Basis& basis)
    : DualSimplex(variables, rows, jitter) {
  if (!install(basis)) start_at_corner(jitter);
}

void DualSimplex::start_at_corner(double jitter) {
  constexpr double kGoldenRatio = 1.618033988749895;
  const std::size_t count = variables_.size();
  for (std::vector<double>* numbers : {&gains_, &values_, &losses_}) numbers->resize(count);
  active_.resize(count);
  slot_of_.resize(count);
  line_of_.assign(count, kNone);
  free_.clear();
  tableau_.clear();
  objective_ = 0;
  for (Index j = 0; j < count; ++j) {
    const Variable& variable = variables_[j];
    const double size = std::max({1.0, std::abs(variable.lower), std::abs(variable.upper)});
    const double turns = j * kGoldenRatio;
    const double gain = gains_[j] = variable.gain - jitter * (1 + turns - std::floor(turns)) / size;
    values_[j] = gain > 0 ? variable.upper : variable.lower;
    objective_ += gain * values_[j];
    active_[j] = bound_of(j, gain > 0, variable);
    losses_[j] = std::abs(gain);
    slot_of_[j] = j;
  }
}

/// Gaussian elimination with partial pivoting. Each bound then takes the side that its multiplier asks for.
bool DualSimplex::install(const Basis& basis) {
  std::vector<Index> waiting = basis.free;  // Their slots still have their own numbers
  tableau_.reserve(offset(waiting.size()));
  for (const Index row : basis.rows) {
    const Constraint constraint{row, 1, true, rows_->is_equality(row)};
    const double violation = express(constraint);
    const auto slot = std::ranges::max_element(waiting, {}, [&](Index own) { return std::abs(relief_[own]); });
    if (slot == waiting.end() || std::abs(relief_[*slot]) <= least_pivot_) return false;
    exchange(*slot, constraint, violation, false);
    *slot = waiting.back();
    waiting.pop_back();
  }
  double largest = 0;
  for (const double gain : gains_) largest = std::max(largest, std::abs(gain));
  for (Index slot = 0; slot < active_.size(); ++slot) {
    Constraint& constraint = active_[slot];
    if (losses_[slot] >= 0 || constraint.is_equality) continue;
    if (constraint.is_row) {
      if (losses_[slot] < -kRateAccuracy * largest) return false;
      continue;
    }
    const Variable& variable = variables_[constraint.index];
    values_[constraint.index] = constraint.sign > 0 ? variable.lower : variable.upper;
    constraint.sign = static_cast<std::int8_t>(-constraint.sign);
    losses_[slot] = -losses_[slot];
    for (Index number = 0; number < free_.size(); ++number) line(number)[slot] = -line(number)[slot];
  }
  refine();
  refine();
  return true;
}

void DualSimplex::refine() {
  std::vector<double> errors(active_.size());
  std::vector<double> unpriced = gains_;
  for (Index slot = 0; slot < active_.size(); ++slot) {
    const Constraint& constraint = active_[slot];
    if (!constraint.is_row) continue;
    errors[slot] = constraint.sign * rows_->excess(constraint.index, values_);
    for (const auto [j, factor] : rows_->terms(constraint.index))
      unpriced[j] -= losses_[slot] * constraint.sign * factor;
    work_ += 4 * rows_->terms(constraint.index).size();
  }
  for (Index slot = 0; slot < active_.size(); ++slot) {
    if (!active_[slot].is_row) losses_[slot] = active_[slot].sign * unpriced[active_[slot].index];
  }
  for (Index number = 0; number < free_.size(); ++number) {
    const double* changes = line(number);
    double change = 0;
    for (Index slot = 0; slot < errors.size(); ++slot) change += changes[slot] * errors[slot];
    values_[free_[number]] += change;
    add_multiple(losses_.data(), -unpriced[free_[number]], changes, losses_.size());
  }
  objective_ = 0;
  for (Index j = 0; j < values_.size(); ++j) objective_ += gains_[j] * values_[j];
  for (Watched& own : watched_) own.slack = -rows_->excess(own.row, values_);
  work_ += 4 * footprint();
}

/// Fills relief_, and returns the constraint's violation.
double DualSimplex::express(const Constraint& constraint) {
  expressed_ = constraint;
  std::ranges::fill(relief_, 0.0);
  const auto add_term = [&](Index variable, double factor) {
    if (line_of_[variable] == kNone) {
      relief_[slot_of_[variable]] += factor * active_[slot_of_[variable]].sign;
    } else {
      add_multiple(relief_.data(), -factor, line(line_of_[variable]), relief_.size());
      work_ += relief_.size();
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
  constexpr double kLossTolerance = kPathRounding;
  double most = std::numeric_limits<double>::infinity();
  for (Index slot = 0; slot < relief_.size(); ++slot) {
    if (relief_[slot] <= least_pivot_ || active_[slot].is_equality) continue;
    most = std::min(most, (std::max(0.0, losses_[slot]) + kLossTolerance) / relief_[slot]);
  }
  Index best = kNone;
  double pivot = least_pivot_;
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
  tableau_.resize(offset(free_.size()));
  line(line_of_[variable])[slot] = -active_[slot].sign;
}

void DualSimplex::pin(Index variable, Index slot) {
  const Index number = line_of_[variable];
  const Index last = free_.size() - 1;
  if (number != last) std::copy_n(line(last), values_.size(), line(number));
  free_[number] = free_[last];
  line_of_[free_[number]] = number;
  free_.pop_back();
  tableau_.resize(offset(free_.size()));
  line_of_[variable] = kNone;
  slot_of_[variable] = slot;
  values_[variable] = active_[slot].sign > 0 ? variables_[variable].upper : variables_[variable].lower;
  active_[slot].is_equality = variables_[variable].lower == variables_[variable].upper;
}

void DualSimplex::exchange(Index slot, const Constraint& constraint, double violation, bool watches_released) {
  if (!active_[slot].is_row) {
    release(slot);
  } else if (watches_released) {
    watched_.push_back({active_[slot].index, 0});
    watched_tableau_.resize(offset(watched_.size()));
    watched_line(watched_.size() - 1)[slot] = 1;
  }
  const double inverse = 1 / relief_[slot];
  // Returns the change per unit of the new constraint's slack.
  const auto substitute = [&](double* changes) {
    if (std::abs(changes[slot]) < kLeastEntry && changes != losses_.data()) return changes[slot] = 0;
    const double factor = changes[slot] * inverse;
    add_multiple(changes, -factor, relief_.data(), relief_.size());
    work_ += relief_.size();
    return changes[slot] = factor;
  };
  for (Index number = 0; number < free_.size(); ++number) {
    values_[free_[number]] += violation * substitute(line(number));
  }
  for (Index number = 0; number < watched_.size(); ++number) {
    watched_[number].slack += violation * substitute(watched_line(number));
  }
  objective_ -= violation * substitute(losses_.data());
  active_[slot] = constraint;
  if (!constraint.is_row) pin(constraint.index, slot);
  work_ += 16 * (relief_.size() + free_.size() + watched_.size());
}

bool DualSimplex::enforce(const Constraint& constraint) {
  const double violation = express(constraint);
  const Index slot = leaving_slot();
  if (slot == kNone) return false;
  losses_[slot] = std::max(0.0, losses_[slot]);
  exchange(slot, constraint, violation, false);
  return true;
}

void DualSimplex::watch(Index row) {
  watched_.push_back({row, -express({row, 1, true})});
  watched_tableau_.insert(watched_tableau_.end(), relief_.begin(), relief_.end());
}

void DualSimplex::drop_watched(Index number) {
  const Index last = watched_.size() - 1;
  if (number != last) std::copy_n(watched_line(last), values_.size(), watched_line(number));
  watched_[number] = watched_[last];
  watched_.pop_back();
  watched_tableau_.resize(offset(last));
}

void DualSimplex::unwatch_beyond(double slack) {
  for (Index number = watched_.size(); number-- > 0;) {
    if (watched_[number].slack > slack) drop_watched(number);
  }
}

bool DualSimplex::heeds(Index row) const {
  return std::ranges::find(watched_, row, &Watched::row) != watched_.end() ||
         std::ranges::any_of(active_, [&](const Constraint& own) { return own.is_row && own.index == row; });
}

DualSimplex::End DualSimplex::optimize(double cutoff, std::size_t most_steps) {
  constexpr double kTolerance = kNegligible / 4;
  for (; objective_ > cutoff; --most_steps) {
    Constraint chosen;
    Index watched = kNone;
    double steepest = 0;
    const auto is_steeper = [&](double violation, const double* changes) {
      if (violation <= kTolerance) return false;
      work_ += values_.size();
      const double steepness = violation * violation / (kLeastEntry + squared_norm(changes, values_.size()));
      return steepness > steepest && (steepest = steepness) > 0;
    };
    for (Index number = 0; number < free_.size(); ++number) {
      const Index j = free_[number];
      const double above = values_[j] - variables_[j].upper;
      const double below = variables_[j].lower - values_[j];
      if (is_steeper(std::max(above, below), line(number))) chosen = bound_of(j, above > below, variables_[j]);
    }
    for (Index number = 0; number < watched_.size(); ++number) {
      const auto [row, slack] = watched_[number];
      const bool is_equality = rows_->is_equality(row);
      if (!is_steeper(is_equality ? std::abs(slack) : -slack, watched_line(number))) continue;
      chosen = {row, static_cast<std::int8_t>(slack < 0 ? 1 : -1), true, is_equality};
      watched = number;
    }
    if (steepest == 0) return End::Optimal;
    if (most_steps == 0) return End::Unfinished;

    double violation = 0;
    if (watched == kNone) {
      violation = express(chosen);
    } else {
      expressed_ = chosen;
      violation = std::abs(watched_[watched].slack);
      std::transform(watched_line(watched), watched_line(watched + 1), relief_.begin(),
                     [&](double change) { return chosen.sign * change; });
    }
    const Index slot = leaving_slot();
    if (slot == kNone) return End::Infeasible;
    if (watched != kNone) drop_watched(watched);
    losses_[slot] = std::max(0.0, losses_[slot]);
    exchange(slot, chosen, violation, true);
  }
  return End::CutOff;
}

void DualSimplex::shift_slack(Index slot, double amount) {
  for (Index number = 0; number < free_.size(); ++number) values_[free_[number]] += amount * line(number)[slot];
  for (Index number = 0; number < watched_.size(); ++number)
    watched_[number].slack += amount * watched_line(number)[slot];
  objective_ -= amount * losses_[slot];
}

void DualSimplex::tighten(Index variable, double lower, double upper) {
  variables_[variable].lower = lower;
  variables_[variable].upper = upper;
  if (line_of_[variable] != kNone) return;
  const Index slot = slot_of_[variable];
  const double value = active_[slot].sign > 0 ? upper : lower;
  if (value != values_[variable]) shift_slack(slot, std::abs(value - std::exchange(values_[variable], value)));
  active_[slot].is_equality = lower == upper;
}

double DualSimplex::worst_bound(double least, Constraint& worst) const {
  for (const Index j : free_) {
    const double above = values_[j] - variables_[j].upper;
    const double below = variables_[j].lower - values_[j];
    if (std::max(above, below) <= least) continue;
    least = std::max(above, below);
    worst = bound_of(j, above > below, variables_[j]);
  }
  return least;
}

DualSimplex::Basis DualSimplex::basis() const {
  Basis basis{.free = free_};
  basis.rows.reserve(free_.size());
  for (const Constraint& constraint : active_) {
    if (constraint.is_row) basis.rows.push_back(constraint.index);
  }
  return basis;
}

void DualSimplex::add_prices(double weight, std::span<double> prices) const {
  for (Index slot = 0; slot < active_.size(); ++slot) {
    const Constraint& constraint = active_[slot];
    if (constraint.is_row && constraint.index < prices.size()) prices[constraint.index] += weight * losses_[slot];
  }
}

std::vector<Term> DualSimplex::tableau_row(Index variable) const {
  std::vector<Term> multiples;
  for (Index slot = 0; slot < active_.size() && line_of_[variable] != kNone; ++slot) {
    const double change = tableau_[offset(line_of_[variable]) + slot];
    if (active_[slot].is_row && std::abs(change) > kSumRounding)
      multiples.push_back({active_[slot].index, -change * active_[slot].sign});
  }
  return multiples;
}

std::size_t DualSimplex::take_work() { return std::exchange(work_, 0); }

/// The most, within the bounds, of the objective plus the active rows' slacks times `sign * multipliers`. With a
/// refused constraint, its slack takes the place of the objective.
double DualSimplex::lagrangian(std::span<const double> multipliers, double sign, const Constraint* refused,
                               std::vector<double>& gains) const {
  gains.assign(values_.size(), 0);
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

double DualSimplex::proved_bound(std::vector<double>* reduced_gains) const {
  std::vector<double> unused;
  return lagrangian(losses_, 1, nullptr, reduced_gains != nullptr ? *reduced_gains : unused);
}

bool DualSimplex::proves_infeasible() const {
  std::vector<double> unused;
  return lagrangian(relief_, -1, &expressed_, unused) < 0;
}

}  // namespace fairc::tree
