#include "compiler/model/model_builder.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <string>
#include <tuple>

#include <fmt/core.h>

namespace fairc {
namespace {

void merge_repeated_terms(std::vector<Expression::Term>& terms) {
  if (!std::ranges::is_sorted(terms, {}, &Expression::Term::column)) {
    std::ranges::stable_sort(terms, {}, &Expression::Term::column);
  }
  std::size_t kept = 0;
  for (const Expression::Term& term : terms) {
    if (kept > 0 && terms[kept - 1].column == term.column) {
      terms[kept - 1].coefficient += term.coefficient;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Expression::Term& term) { return term.coefficient == 0; });
}

}  // namespace

Expression& Expression::add(ColumnId column, double coefficient) {
  terms.push_back({column, coefficient});
  return *this;
}

Expression& Expression::add(const Expression& other, double factor) {
  for (const Term& term : other.terms) add(term.column, factor * term.coefficient);
  constant += factor * other.constant;
  return *this;
}

double Expression::value(std::span<const double> columns) const {
  double sum = constant;
  for (const Term& term : terms) sum += term.coefficient * columns[term.column];
  return sum;
}

Origin within(Scope scope, const Origin& origin) {
  // Families are compared by address, so each is made once and lasts.
  static std::map<std::tuple<const Family*, IndexKind, std::string_view>, std::pair<Family, std::string>> families;
  static std::mutex lock;
  const std::scoped_lock guard(lock);
  const auto [entry, is_new] = families.try_emplace({origin.family, scope.kind, scope.prefix});
  auto& [family, name] = entry->second;
  if (is_new) {
    family = *origin.family;
    family.name = name.append(scope.prefix).append(family.name);
    std::shift_right(family.indices.begin(), family.indices.end(), 1);
    family.indices.front() = {scope.kind, scope.kind == IndexKind::Period ? "period" : "scenario"};
    ++family.arity;
  }
  Origin scoped{&family, {scope.id}};
  std::copy_n(origin.index.begin(), origin.family->arity, scoped.index.begin() + 1);
  return scoped;
}

double unit_near(double size, Scaling scaling) {
  if (!std::isnormal(size)) return 1;
  size = std::abs(size);
  if (scaling == Scaling::Precise) return std::ldexp(1.0, std::ilogb(size));
  return size >= 0.1 && size <= 1000 ? 1 : std::pow(10.0, std::floor(std::log10(size)));
}

ColumnId ModelBuilder::column(const Origin& origin, double lower, double upper, double size) {
  const double unit = unit_near(size, scaling_);
  model_.columns.push_back({.origin = scoped(origin), .lower = lower / unit, .upper = upper / unit, .unit = unit});
  return static_cast<ColumnId>(model_.columns.size() - 1);
}

ColumnId ModelBuilder::count(const Origin& origin, double lower, double upper, bool whole) {
  const ColumnId id = column(origin, lower, upper, 1);
  model_.columns[id].integer = whole;
  return id;
}

ColumnId ModelBuilder::threshold(const Origin& origin, double size) {
  const ColumnId id = column(origin, -LinearModel::kNoBound, LinearModel::kNoBound, size);
  model_.columns[id].is_threshold = true;
  return id;
}

ColumnId ModelBuilder::shortfall(const Origin& origin, double size) {
  const ColumnId id = column(origin, 0, LinearModel::kNoBound, size);
  model_.columns[id].is_shortfall = true;
  return id;
}

void ModelBuilder::rebound(ColumnId column, double lower, double upper) {
  LinearModel::Column& target = model_.columns[column];
  target.lower = lower / target.unit;
  target.upper = upper / target.unit;
}

RowId ModelBuilder::row(const Origin& origin, double lower, double upper, double size) {
  const double unit = unit_near(size, scaling_);
  model_.rows.push_back({.origin = scoped(origin), .lower = lower / unit, .upper = upper / unit, .unit = unit});
  return static_cast<RowId>(model_.rows.size() - 1);
}

void ModelBuilder::set(RowId row, ColumnId column, double coefficient) {
  if (row == kAbsent) return;
  const double value = coefficient * (model_.columns[column].unit / model_.rows[row].unit);
  if (value == 0) return;
  expect_entries(1);
  model_.entries.push_back({row, column, value});
}

RowId ModelBuilder::constrain(const Origin& origin, double lower, Expression expression, double upper, double size) {
  merge_repeated_terms(expression.terms);
  if (size == 0) {
    for (const Expression::Term& term : expression.terms) size = std::max(size, term_size(term));
  }
  const RowId id = row(origin, lower - expression.constant, upper - expression.constant, size);
  for (const Expression::Term& term : expression.terms) set(id, term.column, term.coefficient);
  return id;
}

void ModelBuilder::optimize(Sense sense, Expression objective) {
  merge_repeated_terms(objective.terms);
  std::vector<double> sizes;
  sizes.reserve(objective.terms.size());
  for (const Expression::Term& term : objective.terms) sizes.push_back(term_size(term));
  if (!sizes.empty() && scaling_ == Scaling::Precise) {
    // GLPK scales down an objective whose coefficients pass 1000; just below that, its tolerance counts least.
    model_.objective_unit = unit_near(std::ranges::max(sizes), scaling_) / 256;
  } else if (!sizes.empty()) {
    const auto median = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
    std::ranges::nth_element(sizes, median);
    model_.objective_unit = *median >= 1e-3 && *median <= 1e5 ? 1 : unit_near(*median, scaling_);
    // Solvers overlook a coefficient near their tolerance of 1e-7, however far its column could move.
    const auto [least, greatest] = std::ranges::minmax(sizes);
    while (least < 1e-5 * model_.objective_unit && greatest < 1e6 * model_.objective_unit) model_.objective_unit /= 10;
  }
  model_.sense = sense;
  model_.objective_offset = objective.constant;
  for (const Expression::Term& term : objective.terms) {
    LinearModel::Column& target = model_.columns[term.column];
    target.objective = term.coefficient * (target.unit / model_.objective_unit);
  }
}

void ModelBuilder::expect_entries(double count) const {
  if (static_cast<double>(model_.entries.size()) + count > static_cast<double>(max_entries_)) {
    throw ModelTooLarge(fmt::format("the model would have more than {} non-zero entries", max_entries_));
  }
}

void ModelBuilder::reserve_columns(std::size_t count) {
  model_.columns.reserve(model_.columns.size() + count);
  model_.entries.reserve(model_.entries.size() + count);
}

double ModelBuilder::term_size(const Expression::Term& term) const {
  return std::abs(term.coefficient) * model_.columns[term.column].unit;
}

}  // namespace fairc
