#include "emitters/check_columns.hpp"

#include <cmath>

#include "emitters/text/entry_groups.hpp"
#include "support/digest.hpp"

namespace fairc {
namespace {

constexpr Family kStampColumn{"model_stamp", "Lets fairc recognise this model's solutions. It affects nothing."};
constexpr Family kKeepingRow{"keep_columns", "Never binds. It gives a row to the columns that have no other."};
constexpr Family kWrongSenseColumn{"wrong_sense", "Is 0 unless the solver optimises in the wrong direction."};

// Six digits are all that the poorest solution formats have.
constexpr double kStampSteps = 1e6;

}  // namespace

double stamp_of(const LinearModel& model, ModelFormat format) {
  Digest digest;
  digest.add(format, model.sense, model.objective_unit);
  for (const LinearModel::Column& column : model.columns) {
    digest.add(column.lower, column.upper, column.objective, column.unit, column.integer);
  }
  for (const LinearModel::Row& row : model.rows) digest.add(row.lower, row.upper);
  for (const LinearModel::Entry& entry : model.entries) digest.add(entry.row, entry.column, entry.value);
  return static_cast<double>(100'000 + digest.value() % 900'000) / kStampSteps;
}

void add_check_columns(LinearModel& model, ModelFormat format, double stamp) {
  if (negates_objective(format, model.sense)) {
    model.columns.push_back({.origin = {&kWrongSenseColumn}, .upper = 1, .objective = -1});
  }
  const auto row = static_cast<std::uint32_t>(model.rows.size());
  LinearModel::Row keeping{.origin = {&kKeepingRow}, .upper = 2};
  const std::vector<bool> in_a_row = columns_in_rows(model);
  for (std::uint32_t index = 0; index < model.columns.size(); ++index) {
    const LinearModel::Column& column = model.columns[index];
    if (in_a_row[index] || column.objective == 0 || (std::isinf(column.lower) && std::isinf(column.upper))) continue;
    const bool has_lower = std::isfinite(column.lower);
    model.entries.push_back({row, index, has_lower ? -1.0 : 1.0});
    keeping.upper += has_lower ? -column.lower : column.upper;
  }
  model.entries.push_back({row, static_cast<std::uint32_t>(model.columns.size()), 1});
  model.columns.push_back({.origin = {&kStampColumn}, .lower = stamp, .upper = stamp});
  model.rows.push_back(keeping);
}

bool has_right_stamp(const LinearModel& model, std::span<const double> values) {
  return std::abs(values.back() - model.columns.back().lower) < 0.5 / kStampSteps;
}

bool was_solved_in_wrong_sense(const LinearModel& model, ModelFormat format, std::span<const double> values) {
  return negates_objective(format, model.sense) && values[values.size() - 2] > 0.5;
}

}  // namespace fairc
