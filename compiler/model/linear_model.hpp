#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fairc {

/// What one position of a family's index stands for. Number is a plain count from 1; the others are the spec's names.
enum class IndexKind : std::uint8_t { Node, Link, Demand, Number, Group, Limit, Scenario, Period };

/// Rows or columns that share a meaning, such as rate[demand] or balance[source, node]. Families are constants, and
/// are compared by address.
struct Family {
  static constexpr std::size_t kMaxIndices = 5;
  struct Index {
    IndexKind kind = IndexKind::Number;
    std::string_view role;  ///< A lower-case word, distinct within the family: "source"
  };

  /// Lower-case letters and `_`, unique among rows and columns. It begins with neither `e`, `inf` nor `nan`, and is
  /// no keyword of any model format.
  std::string_view name;
  std::string_view meaning;  ///< One sentence
  std::size_t arity = 0;
  std::array<Index, kMaxIndices> indices{};
};

/// Where in the spec a row or column comes from. No two rows, and no two columns, have the same.
struct Origin {
  const Family* family = nullptr;
  std::array<std::uint32_t, Family::kMaxIndices> index{};  ///< Ids, or the Number itself
  bool operator==(const Origin&) const = default;
};

enum class Sense : std::uint8_t { Minimize, Maximize };

/// Optimise  Σ objective_j x_j  subject to  lower_i <= Σ a_ij x_j <= upper_i  and  lower_j <= x_j <= upper_j.
///
/// All numbers are scaled, as a solver should see them. In the spec's terms a column is worth x_j * unit_j, a row
/// activity * unit_i, and the objective  objective_unit * Σ objective_j x_j + objective_offset.
///
/// Absent bounds are infinite and all else is finite. lower <= upper. An integer column has unit 1 and whole bounds.
/// A row has at least one finite bound, may be empty, and names no column twice. Families may interleave.
struct LinearModel {
  static constexpr double kNoBound = std::numeric_limits<double>::infinity();

  struct Column {
    Origin origin;
    double lower = 0;
    double upper = kNoBound;
    double objective = 0;
    double unit = 1;
    bool integer = false;
    // The parts of a sum of worst outcomes. Some optimum has the threshold at an outcome, though it has no bounds.
    bool is_threshold = false;
    bool is_shortfall = false;
  };
  struct Row {
    Origin origin;
    double lower = -kNoBound;
    double upper = kNoBound;
    double unit = 1;
  };
  /// A non-zero a_ij. Entries come in no particular order.
  struct Entry {
    std::uint32_t row = 0;
    std::uint32_t column = 0;
    double value = 0;
  };

  Sense sense = Sense::Maximize;
  double objective_unit = 1;  ///< Positive
  double objective_offset = 0;
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<Entry> entries;

  [[nodiscard]] bool has_integers() const;
  /// Σ objective_j x_j
  [[nodiscard]] double objective_value(std::span<const double> values) const;
};

/// The spec's names behind the ids in each Origin.
struct ModelLabels {
  std::vector<std::string> nodes;
  std::vector<std::string> links;
  std::vector<std::string> demands;  ///< And after them the parties of the stages with `per`
  std::vector<std::string> groups;
  std::vector<std::string> limits;
  std::vector<std::string> scenarios;
  std::vector<std::string> periods;
};

/// Throws Failure if the model breaks one of the rules above.
void validate(const LinearModel& model);

}  // namespace fairc
