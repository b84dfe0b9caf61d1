#include "runtime/readers/solution_check.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "emitters/check_columns.hpp"

namespace fairc {
namespace {

// The loosest defaults among the solvers.
constexpr double kSolverFeasibility = 1e-6;
constexpr double kSolverIntegrality = 1e-5;

/// A sum, with the size of its terms, which its error grows with.
struct CheckedSum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
  [[nodiscard]] double allowance(int digits) const {
    return kSolverFeasibility * (1 + size) + rounding_error(digits) * size;
  }
};

std::vector<CheckedSum> checked_rows(const LinearModel& model, std::span<const double> columns) {
  std::vector<CheckedSum> rows(model.rows.size());
  for (const LinearModel::Entry& entry : model.entries) rows[entry.row].add(entry.value * columns[entry.column]);
  return rows;
}

CheckedSum objective_sum(const LinearModel& model, std::span<const double> columns) {
  CheckedSum sum;
  for (std::size_t column = 0; column < columns.size(); ++column)
    sum.add(model.columns[column].objective * columns[column]);
  return sum;
}

template <typename Bounded>
std::optional<std::string> bound_fault(std::string_view name, const Bounded& bounds, CheckedSum sum, int digits) {
  if (std::isfinite(sum.size) &&
      std::max(bounds.lower - sum.value, sum.value - bounds.upper) <= sum.allowance(digits)) {
    return std::nullopt;
  }
  const bool below = sum.value < bounds.lower;
  return fmt::format("it violates the model: {} is {:.7g}, {} {:.7g}", name, sum.value * bounds.unit,
                     below ? "below its lower bound" : "above its upper bound",
                     (below ? bounds.lower : bounds.upper) * bounds.unit);
}

}  // namespace

double rounding_error(int digits) { return std::pow(10.0, 1 - digits); }

double objective_at(const LinearModel& model, std::span<const double> columns) {
  return objective_sum(model, columns).value;
}

std::optional<std::string> solution_fault(const ModelFile& file, std::span<const double> columns,
                                          std::optional<double> stated_objective, int digits) {
  const LinearModel& model = file.model;
  if (was_solved_in_wrong_sense(model, file.format, columns)) {
    return "the solver maximized the MPS file, whose objective is negated already; solve it without -max or --max";
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const double value = columns[column];
    if (model.columns[column].integer && std::abs(value - std::round(value)) > kSolverIntegrality) {
      return fmt::format("it solves only the relaxation: {} is {:.7g} and must be an integer; use a MIP solver",
                         file.names.column(column), value);
    }
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const CheckedSum value{columns[column], std::abs(columns[column])};
    if (auto fault = bound_fault(file.names.column(column), model.columns[column], value, digits)) return fault;
  }
  const std::vector<CheckedSum> rows = checked_rows(model, columns);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (auto fault = bound_fault(file.names.row(row), model.rows[row], rows[row], digits)) return fault;
  }
  // Some releases of CBC state a maximum with the wrong sign.
  const CheckedSum objective = objective_sum(model, columns);
  if (stated_objective &&
      std::abs(std::abs(*stated_objective) - std::abs(objective.value)) > objective.allowance(digits)) {
    return fmt::format("it states the objective {:.9g}, but its values give {:.9g}", *stated_objective,
                       file.objective_sign() * objective.value);
  }
  return std::nullopt;
}

bool only_leaks(const ModelFile& file, std::span<const double> columns, int digits) {
  const LinearModel& model = file.model;
  if (was_solved_in_wrong_sense(model, file.format, columns) || !solution_fault(file, columns, {}, digits))
    return false;
  std::vector<double> leaks(model.rows.size());
  for (const LinearModel::Entry& entry : model.entries) {
    if (model.columns[entry.column].integer)
      leaks[entry.row] += kSolverIntegrality * std::max(1.0, std::abs(entry.value));
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const double value = columns[column];
    if (model.columns[column].integer && std::abs(value - std::round(value)) > kSolverIntegrality) return false;
    if (bound_fault("", model.columns[column], {value, std::abs(value)}, digits)) return false;
  }
  const std::vector<CheckedSum> rows = checked_rows(model, columns);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    LinearModel::Row widened = model.rows[row];
    widened.lower -= leaks[row];
    widened.upper += leaks[row];
    if (bound_fault("", widened, rows[row], digits)) return false;
  }
  return true;
}

double overlooked_gain(const LinearModel& model, std::span<const double> columns) {
  const double sign = model.sense == Sense::Maximize ? 1 : -1;
  // GLPK scales the objective down until no coefficient passes 1000.
  double largest = 1000;
  for (const LinearModel::Column& column : model.columns) largest = std::max(largest, std::abs(column.objective));
  const double unnoticed = kSolverFeasibility * largest / 1000;
  double gain = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const LinearModel::Column& column = model.columns[j];
    if (column.objective == 0 || std::abs(column.objective) > unnoticed) continue;
    const double room = sign * column.objective > 0 ? column.upper - columns[j] : columns[j] - column.lower;
    gain += std::abs(column.objective) * std::max(0.0, room);
  }
  return gain;
}

// At an optimum, whatever has a price stands at the bound that the price pushes it to. The products of price and
// distance add up to the duality gap.
bool duals_contradict_optimality(const LinearModel& model, const SolutionValues& values, int digits) {
  constexpr double kMargin = 10;
  const double sign = model.sense == Sense::Maximize ? 1 : -1;
  double gap = 0;
  const auto add_gap = [&](const auto& bounds, CheckedSum price, CheckedSum level) {
    const double distance = sign * price.value > 0 ? bounds.upper - level.value : level.value - bounds.lower;
    const bool priced = std::abs(price.value) > kMargin * price.allowance(digits);
    if (priced && distance > level.allowance(digits)) gap += std::abs(price.value) * distance;
  };

  const std::vector<CheckedSum> rows = checked_rows(model, values.columns);
  for (std::size_t row = 0; row < rows.size(); ++row) add_gap(model.rows[row], {values.duals[row]}, rows[row]);
  std::vector<CheckedSum> reduced_costs(model.columns.size());
  for (const LinearModel::Entry& entry : model.entries)
    reduced_costs[entry.column].add(-entry.value * values.duals[entry.row]);
  for (std::size_t column = 0; column < reduced_costs.size(); ++column) {
    reduced_costs[column].add(model.columns[column].objective);
    add_gap(model.columns[column], reduced_costs[column], {values.columns[column], std::abs(values.columns[column])});
  }
  return gap > kMargin * objective_sum(model, values.columns).allowance(digits);
}

}  // namespace fairc
