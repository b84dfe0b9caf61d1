#include "runtime/readers/solution_values.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "emitters/check_columns.hpp"
#include "emitters/text/safe_labels.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

class SolutionMatcher {
 public:
  SolutionMatcher(const ModelFile& file, SolverOrder order, const SolutionFile& solution, std::string_view file_name)
      : file_(file),
        model_(file.model),
        solution_(solution),
        file_name_(file_name),
        order_(std::move(order)),
        has_dual_(model_.rows.size()) {
    values_.duals.resize(model_.rows.size());
    // The columns that MathProg drops may take any value within their bounds.
    values_.columns.reserve(model_.columns.size());
    for (const LinearModel::Column& column : model_.columns) {
      values_.columns.push_back(std::clamp(0.0, column.lower, column.upper));
    }
    for (const std::uint32_t column : order_.columns) values_.columns[column] = 0;
  }

  SolutionValues match() {
    if (!solution_.columns.empty() && solution_.columns.front().name.empty()) {
      match_by_position();
    } else {
      match_by_name();
    }
    if (solution_.has_solution() && !has_right_stamp(model_, values_.columns)) {
      foreign(
          fmt::format("its stamp is {}, and this model's is {}", values_.columns.back(), model_.columns.back().lower));
    }
    if (model_.has_integers() || std::ranges::count(has_dual_, false) > 0) values_.duals.clear();
    return std::move(values_);
  }

 private:
  [[noreturn]] void foreign(std::string_view sign) const {
    throw InputError(fmt::format("'{}' is the solution of another model: {}", file_name_, sign));
  }

  [[noreturn]] void incomplete(std::string_view missing) const {
    throw InputError(fmt::format("'{}' is truncated: it has no value for {}", file_name_, missing));
  }

  void take_dual(std::uint32_t row, const SolutionFile::Listing& listing) {
    has_dual_[row] = listing.dual.has_value();
    values_.duals[row] += file_.objective_sign() * listing.dual.value_or(0);
  }

  void match_by_position() {
    // glpsol drops an MPS file's objective row, but HiGHS, in glpsol's style, lists it first.
    const bool extra_row = file_.format != ModelFormat::MathProg && solution_.rows.size() == order_.rows.size() + 1;
    if (extra_row) order_.rows.insert(order_.rows.begin(), std::nullopt);
    if (solution_.columns.size() != order_.columns.size() || solution_.rows.size() != order_.rows.size()) {
      foreign(fmt::format("it has {} rows and {} columns, and this {} file has {} and {}", solution_.rows.size(),
                          solution_.columns.size(), names_of(file_.format).name, order_.rows.size(),
                          order_.columns.size()));
    }
    for (std::size_t position = 0; position < order_.columns.size(); ++position) {
      values_.columns[order_.columns[position]] = solution_.columns[position].value;
    }
    for (std::size_t position = 0; position < order_.rows.size(); ++position) {
      if (const std::optional<std::uint32_t> row = order_.rows[position]) take_dual(*row, solution_.rows[position]);
    }
  }

  void match_by_name() {
    // Rows follow the columns here, as no name stands for both.
    const std::size_t first_row = model_.columns.size();
    std::unordered_map<std::string_view, std::size_t> positions(first_row + model_.rows.size());
    for (std::size_t column = 0; column < first_row; ++column) positions.emplace(file_.names.column(column), column);
    for (std::size_t row = 0; row < model_.rows.size(); ++row) positions.emplace(file_.names.row(row), first_row + row);

    std::vector<bool> listed(positions.size());
    const auto take = [&](const SolutionFile::Listing& listing) {
      std::string_view name = listing.name;
      if (name == file_.names.objective()) return;
      const bool upper_side = name.ends_with(kUpperSideSuffix);
      if (upper_side) name.remove_suffix(kUpperSideSuffix.size());
      const auto found = positions.find(name);
      if (found == positions.end()) foreign(fmt::format("this one has no '{}'", ascii_text(name.substr(0, 120))));
      const std::size_t position = found->second;
      if (position >= first_row) {
        take_dual(position - first_row, listing);
      } else if (listed[position] || upper_side) {
        throw InputError(fmt::format("'{}' has two values for {}", file_name_, name));
      } else {
        values_.columns[position] = listing.value;
      }
      listed[position] = true;
    };
    std::ranges::for_each(solution_.columns, take);
    std::ranges::for_each(solution_.rows, take);
    if (solution_.has_solution()) require_complete(listed);
  }

  void require_complete(const std::vector<bool>& listed) const {
    const std::size_t stamp = model_.columns.size() - 1;
    if (listed[stamp] && !has_right_stamp(model_, values_.columns)) return;  // The better reason comes next.
    for (const std::uint32_t column : order_.columns) {
      if (!listed[column] && (!solution_.omits_zeros || column == stamp)) incomplete(file_.names.column(column));
    }
    if (!solution_.rows.empty() && !solution_.omits_zeros && !listed.back()) {
      incomplete(file_.names.row(model_.rows.size() - 1));
    }
  }

  const ModelFile& file_;
  const LinearModel& model_;
  const SolutionFile& solution_;
  std::string_view file_name_;
  SolverOrder order_;
  std::vector<bool> has_dual_;
  SolutionValues values_;
};

}  // namespace

SolutionValues match_solution(const ModelFile& file, const SolutionFile& solution, std::string_view file_name) {
  return SolutionMatcher(file, solver_order(file), solution, file_name).match();
}

SolutionValues match_columns(const ModelFile& file, std::vector<std::uint32_t> solver_columns, SolutionFile solution,
                             std::string_view file_name) {
  solution.rows.clear();
  return SolutionMatcher(file, {.columns = std::move(solver_columns)}, solution, file_name).match();
}

}  // namespace fairc
