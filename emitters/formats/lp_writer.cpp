// CPLEX LP, in the subset that GLPK, CBC and HiGHS agree on.
#include <algorithm>
#include <cmath>

#include "emitters/formats/writers.hpp"
#include "emitters/text/entry_groups.hpp"

namespace fairc {
namespace {

bool is_split_in_lp(const LinearModel::Row& row) {
  return row.lower != row.upper && std::isfinite(row.lower) && std::isfinite(row.upper);
}

/// The objective's columns. An unused column is among them, since CBC loses one that appears only under Bounds. The
/// first column stands in if there is none, since GLPK takes no empty expression.
std::vector<std::uint32_t> lp_objective_columns(const LinearModel& model) {
  const std::vector<bool> in_a_row = columns_in_rows(model);
  std::vector<std::uint32_t> columns;
  for (std::uint32_t column = 0; column < model.columns.size(); ++column) {
    if (model.columns[column].objective != 0 || !in_a_row[column]) columns.push_back(column);
  }
  if (columns.empty()) columns.push_back(0);
  return columns;
}

class LpWriter {
 public:
  LpWriter(const ModelFile& file, ModelText& text)
      : model_(file.model), names_(file.names), text_(text), by_row_(EntryGroups::by_row(file.model)) {}

  void write() {
    write_objective();
    text_.line("Subject To");
    for (std::size_t row = 0; row < model_.rows.size(); ++row) write_row(row);
    text_.line("Bounds");
    for (std::size_t column = 0; column < model_.columns.size(); ++column) write_bounds(column);
    if (model_.has_integers()) write_integers();
    text_.line("End");
  }

 private:
  void write_term(double coefficient, std::size_t column) {
    text_.wrap();
    text_.put(coefficient < 0 ? " - " : " + ");
    if (std::abs(coefficient) != 1) text_.put(std::abs(coefficient), " ");
    text_.put(names_.column(column));
  }

  void write_objective() {
    text_.line(model_.sense == Sense::Maximize ? "Maximize" : "Minimize");
    text_.put(" ", names_.objective(), ":");
    for (const std::uint32_t column : lp_objective_columns(model_))
      write_term(model_.columns[column].objective, column);
    text_.line();
  }

  void write_row(std::size_t index) {
    const LinearModel::Row& row = model_.rows[index];
    if (row.lower == row.upper) return write_side(index, "", " = ", row.lower);
    if (std::isfinite(row.lower)) write_side(index, "", " >= ", row.lower);
    if (std::isfinite(row.upper)) write_side(index, is_split_in_lp(row) ? kUpperSideSuffix : "", " <= ", row.upper);
  }

  void write_side(std::size_t row, std::string_view suffix, std::string_view relation, double bound) {
    text_.put(" ", names_.row(row), suffix, ":");
    if (by_row_[row].empty()) write_term(0, 0);
    for (const LinearModel::Entry entry : by_row_[row]) write_term(entry.value, entry.column);
    text_.line(relation, bound);
  }

  void write_bounds(std::size_t index) {
    const LinearModel::Column& column = model_.columns[index];
    const std::string_view name = names_.column(index);
    if (column.lower == column.upper) {
      text_.line(" ", name, " = ", column.lower);
    } else if (std::isfinite(column.upper)) {
      text_.line(" ", column.lower, " <= ", name, " <= ", column.upper);  // Minus infinity prints as "-inf".
    } else if (!std::isfinite(column.lower)) {
      text_.line(" ", name, " free");
    } else if (column.integer) {
      text_.line(" ", column.lower, " <= ", name, " <= +inf");
    } else if (column.lower != 0) {
      text_.line(" ", name, " >= ", column.lower);
    }
  }

  void write_integers() {
    text_.line("Generals");
    for (std::size_t column = 0; column < model_.columns.size(); ++column) {
      if (model_.columns[column].integer) text_.line(" ", names_.column(column));
    }
  }

  const LinearModel& model_;
  const FileNames& names_;
  ModelText& text_;
  EntryGroups by_row_;
};

}  // namespace

void write_lp(const ModelFile& file, ModelText& text) { LpWriter(file, text).write(); }

SolverOrder lp_order(const LinearModel& model) {
  SolverOrder order;
  std::vector<bool> seen(model.columns.size());
  const auto mention = [&](std::uint32_t column) {
    if (!seen[column]) order.columns.push_back(column);
    seen[column] = true;
  };
  std::ranges::for_each(lp_objective_columns(model), mention);
  const EntryGroups by_row = EntryGroups::by_row(model);
  for (std::uint32_t row = 0; row < model.rows.size(); ++row) {
    order.rows.insert(order.rows.end(), is_split_in_lp(model.rows[row]) ? 2 : 1, row);
    if (by_row[row].empty()) mention(0);
    for (const LinearModel::Entry entry : by_row[row]) mention(entry.column);
  }
  return order;
}

}  // namespace fairc
