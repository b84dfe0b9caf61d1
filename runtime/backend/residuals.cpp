#include "runtime/backend/residuals.hpp"

#include <algorithm>
#include <cmath>

namespace fairc {
namespace {

/// A sum, with the size that its rounding error is relative to.
struct SizedSum {
  double value = 0;
  double size = 1;

  void add(double term) {
    value += term;
    size = std::max(size, std::abs(term));
  }
};

std::vector<SizedSum> row_activities(const LinearModel& model, std::span<const double> columns) {
  std::vector<SizedSum> rows(model.rows.size());
  for (const LinearModel::Entry& entry : model.entries) rows[entry.row].add(entry.value * columns[entry.column]);
  return rows;
}

std::vector<SizedSum> column_gains(const LinearModel& model, std::span<const double> duals) {
  std::vector<SizedSum> gains(model.columns.size());
  for (std::size_t j = 0; j < gains.size(); ++j) gains[j].add(model.columns[j].objective);
  for (const LinearModel::Entry& entry : model.entries) gains[entry.column].add(-entry.value * duals[entry.row]);
  return gains;
}

double relative_excess(SizedSum sum, double lower, double upper) {
  if (std::isnan(sum.value)) return LinearModel::kNoBound;
  return std::max({0.0, lower - sum.value, sum.value - upper}) / sum.size;
}

double forgone_gain(double gain, SizedSum position, double lower, double upper) {
  constexpr double kAtBound = 1e-7;
  const double room = gain > 0 ? upper - position.value : position.value - lower;
  return room > kAtBound * position.size ? std::abs(gain) : 0;
}

}  // namespace

std::vector<double> reduced_costs(const LinearModel& model, std::span<const double> duals) {
  std::vector<double> costs;
  costs.reserve(model.columns.size());
  for (const SizedSum& gain : column_gains(model, duals)) costs.push_back(gain.value);
  return costs;
}

double primal_residual(const LinearModel& model, std::span<const double> columns) {
  double worst = 0;
  const std::vector<SizedSum> rows = row_activities(model, columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    worst = std::max(worst, relative_excess(rows[i], model.rows[i].lower, model.rows[i].upper));
  }
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const SizedSum position{columns[j], std::max(1.0, std::abs(columns[j]))};
    worst = std::max(worst, relative_excess(position, model.columns[j].lower, model.columns[j].upper));
  }
  return worst;
}

double dual_residual(const LinearModel& model, std::span<const double> columns, std::span<const double> duals) {
  const double sign = model.sense == Sense::Maximize ? 1 : -1;
  double worst = 0;
  const std::vector<SizedSum> rows = row_activities(model, columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    worst = std::max(worst, forgone_gain(sign * duals[i], rows[i], model.rows[i].lower, model.rows[i].upper));
  }
  const std::vector<SizedSum> gains = column_gains(model, duals);
  for (std::size_t j = 0; j < gains.size(); ++j) {
    const SizedSum position{columns[j], std::max(1.0, std::abs(columns[j]))};
    const double gain = sign * gains[j].value / gains[j].size;
    worst = std::max(worst, forgone_gain(gain, position, model.columns[j].lower, model.columns[j].upper));
  }
  return worst;
}

}  // namespace fairc
