// Free and fixed MPS, in the subset that GLPK, CBC, HiGHS and lp_solve agree on.
#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "emitters/formats/writers.hpp"
#include "emitters/text/entry_groups.hpp"

namespace fairc {
namespace {

constexpr std::size_t kFixedNumberWidth = 12;

/// As many digits of `value` as fit a fixed field.
std::string fixed_field_number(double value) {
  for (int digits = kFixedNumberWidth;; --digits) {
    std::string text = fmt::format("{:.{}g}", value, digits);
    if (const std::size_t sign = value < 0 ? 1 : 0; text.compare(sign, 2, "0.") == 0) text.erase(sign, 1);
    if (const std::size_t power = text.find('e'); power != std::string::npos) {
      text = text.substr(0, power + 1) + std::to_string(std::stoi(text.substr(power + 1)));
    }
    if (text.size() <= kFixedNumberWidth) return text;
  }
}

/// A two-sided row states the bound that is nearer to 0, which adding the range to the other would blur.
std::string_view mps_row_type(const LinearModel::Row& row) {
  if (row.lower == row.upper) return "E";
  return std::abs(row.lower) < std::abs(row.upper) ? "G" : "L";
}

class MpsWriter {
 public:
  MpsWriter(const ModelFile& file, ModelText& text)
      : file_(file),
        model_(file.model),
        names_(file.names),
        text_(text),
        fixed_(file.format == ModelFormat::FixedMps) {}

  double write() {
    // Without the word FREE, CBC guesses the format line by line.
    text_.line(fixed_ ? "NAME          FAIRC" : "NAME fairc FREE");
    write_rows();
    write_columns();
    write_right_hand_sides();
    write_ranges();
    text_.line("BOUNDS");
    for (std::size_t column = 0; column < model_.columns.size(); ++column) write_bounds(column);
    text_.line("ENDATA");
    return largest_error_;
  }

 private:
  /// Fixed fields begin in columns 2, 5, 15 and 25.
  void write_names(std::string_view type, std::string_view first, std::string_view second) {
    constexpr std::string_view kBlank = "          ";
    if (fixed_) {
      text_.put(" ", type, kBlank.substr(0, 3 - type.size()), first, kBlank.substr(first.size()), second,
                kBlank.substr(second.size()));
    } else {
      if (!type.empty()) text_.put(" ", type);
      text_.put(" ", first, " ", second, " ");
    }
  }

  void write_record(std::string_view type, std::string_view first, std::string_view second, double value) {
    write_names(type, first, second);
    const std::string_view exact = text_.number(value);
    if (!fixed_ || exact.size() <= kFixedNumberWidth) return text_.line(exact);
    const std::string rounded = fixed_field_number(value);
    double read_back = 0;
    std::from_chars(rounded.data(), rounded.data() + rounded.size(), read_back);
    largest_error_ = std::max(largest_error_, std::abs(read_back / value - 1));
    text_.line(rounded);
  }

  void write_rows() {
    text_.line("ROWS");
    text_.line(" N  ", names_.objective());
    for (std::size_t row = 0; row < model_.rows.size(); ++row) {
      text_.line(" ", mps_row_type(model_.rows[row]), "  ", names_.row(row));
    }
  }

  void write_marker(bool integer) {
    write_names("", "MARKER", "'MARKER'");
    text_.line(fixed_ ? "               " : "", integer ? "'INTORG'" : "'INTEND'");
  }

  /// The last column is the stamp, which closes any run of integers.
  void write_columns() {
    text_.line("COLUMNS");
    const EntryGroups by_column = EntryGroups::by_column(model_);
    bool integer = false;
    for (std::size_t index = 0; index < model_.columns.size(); ++index) {
      const LinearModel::Column& column = model_.columns[index];
      if (column.integer != integer) write_marker(column.integer);
      integer = column.integer;
      const std::string_view name = names_.column(index);
      if (column.objective != 0 || by_column[index].empty()) {
        write_record("", name, names_.objective(), file_.objective_sign() * column.objective);
      }
      for (const LinearModel::Entry entry : by_column[index])
        write_record("", name, names_.row(entry.row), entry.value);
    }
  }

  void write_right_hand_sides() {
    text_.line("RHS");
    for (std::size_t index = 0; index < model_.rows.size(); ++index) {
      const LinearModel::Row& row = model_.rows[index];
      const double side = mps_row_type(row) == "G" ? row.lower : row.upper;
      if (side != 0) write_record("", "RHS", names_.row(index), side);
    }
  }

  void write_ranges() {
    bool opened = false;
    for (std::size_t row = 0; row < model_.rows.size(); ++row) {
      const double range = model_.rows[row].upper - model_.rows[row].lower;
      if (range == 0 || !std::isfinite(range)) continue;
      if (!opened) text_.line("RANGES");
      opened = true;
      write_record("", "RNG", names_.row(row), range);
    }
  }

  /// Solvers differ on the default bounds of an integer column, and of one with a negative upper bound.
  void write_bounds(std::size_t index) {
    const LinearModel::Column& column = model_.columns[index];
    const auto write_bound = [&](std::string_view finite_type, std::string_view infinite_type, double bound) {
      if (std::isfinite(bound)) return write_record(finite_type, "BND", names_.column(index), bound);
      write_names(infinite_type, "BND", names_.column(index));
      text_.line();
    };
    if (column.lower == column.upper || (std::isinf(column.lower) && std::isinf(column.upper))) {
      return write_bound("FX", "FR", column.lower);
    }
    const bool states_upper = column.integer || std::isfinite(column.upper);
    if (states_upper || column.lower != 0) write_bound("LO", "MI", column.lower);
    if (states_upper) write_bound("UP", "PL", column.upper);
  }

  const ModelFile& file_;
  const LinearModel& model_;
  const FileNames& names_;
  ModelText& text_;
  bool fixed_;
  double largest_error_ = 0;
};

}  // namespace

double write_mps(const ModelFile& file, ModelText& text) { return MpsWriter(file, text).write(); }

SolverOrder mps_order(const LinearModel& model) {
  SolverOrder order;
  for (std::uint32_t column = 0; column < model.columns.size(); ++column) order.columns.push_back(column);
  for (std::uint32_t row = 0; row < model.rows.size(); ++row) order.rows.emplace_back(row);
  return order;
}

}  // namespace fairc
