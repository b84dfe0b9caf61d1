#include "compiler/model/linear_model.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "support/errors.hpp"

namespace fairc {
namespace {

void require_of(const Origin& origin, bool holds, std::string_view fault) {
  if (!holds) throw Failure(fmt::format("the model's '{}' has {}", origin.family->name, fault));
}

bool is_interval(double lower, double upper) {
  return lower <= upper && lower < LinearModel::kNoBound && upper > -LinearModel::kNoBound;
}

}  // namespace

bool LinearModel::has_integers() const { return std::ranges::any_of(columns, &Column::integer); }

double LinearModel::objective_value(std::span<const double> values) const {
  double sum = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) sum += columns[j].objective * values[j];
  return sum;
}

void validate(const LinearModel& model) {
  constexpr std::string_view kOutOfRange = "a number beyond the range of floating point";
  for (const LinearModel::Column& column : model.columns) {
    require_of(column.origin, is_interval(column.lower, column.upper), "crossed bounds");
    require_of(column.origin, std::isfinite(column.objective), kOutOfRange);
    const bool whole = column.lower == std::floor(column.lower) && column.upper == std::floor(column.upper);
    require_of(column.origin, !column.integer || (whole && column.unit == 1), "fractional bounds");
  }
  for (const LinearModel::Row& row : model.rows) {
    require_of(row.origin, is_interval(row.lower, row.upper), "crossed bounds");
    require_of(row.origin, std::isfinite(row.lower) || std::isfinite(row.upper), "no bound");
  }
  for (const LinearModel::Entry& entry : model.entries) {
    require_of(model.rows.at(entry.row).origin, std::isfinite(entry.value), kOutOfRange);
    require_of(model.columns.at(entry.column).origin, entry.value != 0, "a zero entry");
  }
}

}  // namespace fairc
