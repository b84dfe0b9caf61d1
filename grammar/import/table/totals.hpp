// Totals and subtotals, which their sums give away whatever they are called.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// A row or a column of numbers, as two sums that other numbers are unlikely to share.
struct LineSum {
  double plain = 0;
  double weighted = 0;

  void add(std::size_t position, double number);
};

/// For each suspect line, how many lines it is the sum of: those right before it, those right after it, or all. It is 0
/// for other lines. Suspects are no part of any sum.
std::vector<std::size_t> count_addends(std::span<const LineSum> lines, const std::vector<bool>& suspects);

/// The nodes of the rest of the spec, for telling a table's nodes from its other labels.
class NodeDirectory {
 public:
  NodeDirectory(std::span<const std::string_view> labels, const Reading& reading);

  [[nodiscard]] bool has(std::string_view label) const;
  /// Whether most labels are nodes, and this one is not.
  [[nodiscard]] bool rules_out(std::string_view label) const { return knows_most_ && !has(label); }

 private:
  std::unordered_set<std::string> names_;
  bool knows_most_ = false;
};

/// A row of a list of links or demands.
struct ListedAmount {
  syntax::Name from;  ///< Either end may be empty
  syntax::Name to;
  double amount = 0;
  bool says_total = false;  ///< In any cell
};

/// Which rows are totals. Warns of those that may be.
std::vector<bool> find_list_totals(std::span<const ListedAmount> rows, RecordKind kind, Reading& reading);

/// Which of a matrix's rows, or columns, are totals. Warns of those that may be. `across` are the labels of the other
/// side.
std::vector<bool> find_line_totals(std::span<const syntax::Name> labels, std::span<const LineSum> lines,
                                   const std::unordered_set<std::string_view>& across, const NodeDirectory& nodes,
                                   Reading& reading);

}  // namespace fairc::importing
