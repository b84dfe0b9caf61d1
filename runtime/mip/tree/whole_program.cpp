#include "runtime/mip/tree/whole_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/tolerances.hpp"

namespace fairc::tree {
namespace {

constexpr double kNoBound = LinearModel::kNoBound;

/// The least that sign * Σ terms can be.
class LeastSum {
 public:
  LeastSum(std::span<const Term> terms, double sign, std::span<const Variable> variables)
      : sign_(sign), variables_(variables) {
    for (const Term& term : terms) {
      const double part = least(term);
      if (std::isfinite(part)) {
        sum_ += part;
        size_ += std::abs(part);
      } else {
        ++endless_;
      }
    }
  }

  [[nodiscard]] double all() const { return endless_ > 0 ? -kNoBound : sum_ - kSumRounding * size_; }
  [[nodiscard]] double without(const Term& term) const {
    const double part = least(term);
    if (std::isfinite(part)) return all() - part;
    return endless_ > 1 ? -kNoBound : sum_ - kSumRounding * size_;
  }

 private:
  [[nodiscard]] double least(const Term& term) const {
    const Variable& variable = variables_[term.variable];
    return sign_ * term.factor * (sign_ * term.factor > 0 ? variable.lower : variable.upper);
  }

  double sign_;
  std::span<const Variable> variables_;
  double sum_ = 0;
  double size_ = 0;
  int endless_ = 0;
};

/// For factor * x <= most. Returns whether a bound moved.
bool narrow(Variable& variable, double factor, double most) {
  const double side = factor > 0 ? 1 : -1;
  double& bound = factor > 0 ? variable.upper : variable.lower;
  if (!variable.whole && std::isfinite(bound)) return false;
  double reach = most / std::abs(factor);
  if (variable.whole) reach = std::floor(reach + kVerifyTolerance);
  if (!(reach < side * bound)) return false;
  bound = side * reach;
  if (!variable.whole)
    bound = std::clamp(bound, factor > 0 ? variable.lower : bound, factor > 0 ? bound : variable.upper);
  return true;
}

/// A variable that gains nothing by rising need be no higher than the rows that it eases can ask.
bool cap_idle_variables(const Rows& rows, std::span<Variable> variables) {
  std::vector<double> needs(variables.size(), -kNoBound);
  for (Index row = 0; row < rows.size(); ++row) {
    const LeastSum negated(rows.terms(row), -1, variables);
    for (const Term& term : rows.terms(row)) {
      double& need = needs[term.variable];
      if (rows.is_equality(row)) need = kNoBound;
      if (term.factor < 0) need = std::max(need, (-negated.without(term) - rows.limit(row)) / -term.factor);
    }
  }
  bool capped = false;
  for (Index j = 0; j < variables.size(); ++j) {
    Variable& variable = variables[j];
    const double need = std::max(variable.lower, variable.whole ? std::ceil(needs[j]) : needs[j]);
    if (variable.gain > 0 || variable.upper < kNoBound || !std::isfinite(need)) continue;
    variable.upper = need;
    capped = true;
  }
  return capped;
}

/// A tail's threshold lies among its outcomes. Each row  threshold <= outcome + shortfall  has one.
bool bound_thresholds(const LinearModel& model, const Rows& rows, std::span<Variable> variables) {
  std::vector<Variable> spans(variables.size(), {kNoBound, -kNoBound});
  std::vector<std::pair<Index, Term>> shortfalls;  // For each unit of its threshold
  for (Index row = 0; row < rows.size(); ++row) {
    const std::span<const Term> terms = rows.terms(row);
    const auto threshold = std::ranges::find_if(
        terms, [&](const Term& term) { return term.factor > 0 && model.columns[term.variable].is_threshold; });
    if (threshold == terms.end() || rows.is_equality(row)) continue;
    std::vector<Term> outcome;
    for (const Term& term : terms) {
      const bool is_shortfall = term.factor < 0 && model.columns[term.variable].is_shortfall;
      if (is_shortfall)
        shortfalls.emplace_back(threshold->variable, Term{term.variable, threshold->factor / -term.factor});
      if (&term != &*threshold && !is_shortfall) outcome.push_back(term);
    }
    Variable& span = spans[threshold->variable];
    span.lower = std::min(span.lower, (rows.limit(row) + LeastSum(outcome, -1, variables).all()) / threshold->factor);
    span.upper = std::max(span.upper, (rows.limit(row) - LeastSum(outcome, 1, variables).all()) / threshold->factor);
  }
  bool bounded = false;
  for (Index j = 0; j < variables.size(); ++j) {
    if (!std::isfinite(spans[j].upper - spans[j].lower) || std::isfinite(variables[j].upper - variables[j].lower))
      continue;
    variables[j].lower = spans[j].lower;
    variables[j].upper = spans[j].upper;
    bounded = true;
  }
  for (const auto& [j, shortfall] : shortfalls) {
    double& most = variables[shortfall.variable].upper;
    most = std::min(most, shortfall.factor * (spans[j].upper - spans[j].lower));
  }
  return bounded;
}

/// Prices are typed with a few decimals.
double objective_step(const LinearModel& model, std::span<const Variable> variables) {
  constexpr double kParts = 1000;
  std::int64_t divisor = 0;
  for (const Variable& variable : variables) {
    if (variable.gain == 0 || variable.lower == variable.upper) continue;
    const double parts = std::abs(variable.gain) * model.objective_unit * kParts;
    if (!variable.whole || parts > 1e13 || std::abs(parts - std::round(parts)) > kTypedRounding * parts) return 0;
    divisor = std::gcd(divisor, std::llround(parts));
  }
  return static_cast<double>(divisor) / kParts / model.objective_unit;
}

}  // namespace

bool propagate(const Rows& rows, std::span<Variable> variables) {
  constexpr int kMostPasses = 10;
  bool moved = true;
  for (int pass = 0; moved && pass < kMostPasses; ++pass) {
    moved = false;
    for (Index row = 0; row < rows.size(); ++row) {
      for (double sign = 1; sign >= (rows.is_equality(row) ? -1 : 1); sign -= 2) {
        const LeastSum least(rows.terms(row), sign, variables);
        const double limit = sign * rows.limit(row) + kSumRounding * std::abs(rows.limit(row));
        if (least.all() > limit + kNegligible) return false;
        for (const Term& term : rows.terms(row)) {
          Variable& variable = variables[term.variable];
          moved |=
              narrow(variable, sign * term.factor, limit - least.without(term) + (variable.whole ? kNegligible : 0));
          if (variable.lower > variable.upper) return false;
        }
      }
    }
  }
  return true;
}

WholeProgram::WholeProgram(const LinearModel& model) {
  for (const LinearModel::Column& column : model.columns) {
    variables.push_back(
        {column.lower, column.upper, (model.sense == Sense::Maximize ? 1 : -1) * column.objective, column.integer});
  }
  std::vector<std::vector<Term>> by_row(model.rows.size());
  for (const auto& [row, column, value] : model.entries) by_row[row].push_back({column, value});
  for (std::size_t i = 0; i < by_row.size(); ++i) {
    const LinearModel::Row& row = model.rows[i];
    std::ranges::sort(by_row[i], {}, &Term::variable);
    if (row.upper < kNoBound) rows.add(by_row[i], row.upper, row.lower == row.upper);
    if (row.lower > -kNoBound && row.lower < row.upper) rows.add({std::move(by_row[i]), row.lower});
  }
  for (bool moved = true; moved && !is_bounded();) {
    // If the rows cannot hold, the tree finds that out again from the bounds as they were.
    std::vector<Variable> narrowed = variables;
    if (!propagate(rows, narrowed)) break;
    variables = std::move(narrowed);
    moved = bound_thresholds(model, rows, variables) || cap_idle_variables(rows, variables);
  }
  step = objective_step(model, variables);
  for (const Variable& variable : variables)
    base += variable.lower == variable.upper ? variable.gain * variable.lower : 0;
}

bool WholeProgram::is_bounded() const {
  return std::ranges::all_of(variables, [](const Variable& own) { return std::isfinite(own.upper - own.lower); });
}

double WholeProgram::objective(std::span<const double> values) const {
  double sum = 0;
  for (Index j = 0; j < variables.size(); ++j) sum += variables[j].gain * values[j];
  return sum;
}

}  // namespace fairc::tree
