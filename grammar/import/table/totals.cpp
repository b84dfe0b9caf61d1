#include "grammar/import/table/totals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

/// A total is often rounded apart from its parts.
constexpr double kTotalRounding = 0.005;

bool adds_up(double sum, double total) { return total > 0 && std::abs(sum - total) <= kTotalRounding * total; }

void warn_of_possible_total(const syntax::Name& label, bool is_skipped, Reading& reading) {
  reading.diagnostics.add(
      Code::DoubtfulData, label.where,
      fmt::format("the numbers of {} are the sums of others, {}", in_quotes(label.text),
                  is_skipped ? "so it is skipped as a total" : "but it is read as a node"),
      is_skipped ? "if it is a node, declare it in the spec with 'node'"
                 : "if it is a total, call it 'Total'; if it is a node, declare it in the spec with 'node'");
}

class ListTotals {
 public:
  ListTotals(std::span<const ListedAmount> rows, RecordKind kind, Reading& reading)
      : rows_(rows), kind_(kind), reading_(reading), nodes_(count_labels(), reading) {}

  std::vector<bool> find() {
    for (auto& [text, label] : labels_) {
      label.is_node = nodes_.has(text);
      label.is_stranger = kind_ == RecordKind::Demand && nodes_.rules_out(text);
      label.is_suspect = !label.is_node && (label.is_stranger || hints_at_total(text));
    }
    add_up();
    for (std::size_t i = 0; i < rows_.size(); ++i) weigh(i);
    std::vector<bool> totals(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) totals[i] = is_total(i);
    return totals;
  }

 private:
  struct Label {
    std::size_t rows = 0;  ///< With both ends
    std::size_t rows_that_add_up = 0;
    std::size_t most_addends = 0;
    bool is_node = false;
    bool is_stranger = false;  ///< The network has no such node
    bool is_suspect = false;
    /// Of the rows that are no suspects, where it is the source and where it is the target
    std::array<double, 2> sums{};
    std::array<std::size_t, 2> addends{};
  };

  static bool has_both_ends(const ListedAmount& row) { return !row.from.text.empty() && !row.to.text.empty(); }

  std::vector<std::string_view> count_labels() {
    std::vector<std::string_view> distinct;
    for (const ListedAmount& row : rows_) {
      for (const std::string_view text : {row.from.text, row.to.text}) {
        const auto [entry, fresh] = labels_.try_emplace(text);
        if (fresh && !text.empty()) distinct.push_back(text);
        entry->second.rows += has_both_ends(row) ? 1 : 0;
      }
      ends_.push_back({&labels_[row.from.text], &labels_[row.to.text]});
    }
    return distinct;
  }

  /// No other row has either of its ends.
  [[nodiscard]] bool stands_apart(std::size_t i) const {
    const auto [from, to] = ends_[i];
    return !from->is_node && !to->is_node && std::max(from->rows, to->rows) <= (from == to ? 2U : 1U);
  }

  void add_up() {
    std::vector<LineSum> lines(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      lines[i].add(0, rows_[i].amount);
      suspects_.push_back(!has_both_ends(rows_[i]) || ends_[i][0]->is_suspect || ends_[i][1]->is_suspect ||
                          (i + 1 == rows_.size() && stands_apart(i)));
      if (suspects_[i]) continue;
      ++plain_rows_;
      for (const std::size_t side : {0, 1}) {
        ends_[i][side]->sums[side] += rows_[i].amount;
        ++ends_[i][side]->addends[side];
      }
    }
    addends_ = count_addends(lines, suspects_);
  }

  /// Finds what a row is the sum of. One that names a node can only be the subtotal of that node's other rows.
  void weigh(std::size_t i) {
    const double amount = rows_[i].amount;
    for (const std::size_t side : {0, 1}) {
      const Label& node = *ends_[i][side];
      if (node.addends[0] + node.addends[1] == 0) continue;
      const std::size_t own = suspects_[i] ? 0 : 1;
      const bool is_subtotal = adds_up(node.sums[side] - double(own) * amount, amount);
      addends_[i] = is_subtotal ? node.addends[side] - own : 0;
      if (is_subtotal) break;
    }
    if (!has_both_ends(rows_[i])) return;
    for (Label* label : ends_[i]) {
      label->rows_that_add_up += addends_[i] > (suspects_[i] ? 0U : 1U) ? 1 : 0;
      label->most_addends = std::max(label->most_addends, addends_[i]);
    }
  }

  bool is_total(std::size_t i) {
    const ListedAmount& row = rows_[i];
    if (!has_both_ends(row))
      return row.says_total || addends_[i] > (ends_[i][0]->is_suspect || ends_[i][1]->is_suspect ? 0U : 1U);
    for (const std::size_t side : {1, 0}) {
      const Label& label = *ends_[i][side];
      const syntax::Name& name = side == 0 ? row.from : row.to;
      if (label.is_node) continue;
      const bool always_adds_up = label.rows_that_add_up == label.rows;
      if (label.is_suspect && is_total_label(name.text) && (addends_[i] > 0 || label.is_stranger)) return true;
      if (label.is_suspect && always_adds_up && label.most_addends > 1) {
        if (!label.is_stranger && words_of(name.text).size() > 1) warn_of_possible_total(name, true, reading_);
        return true;
      }
      if (always_adds_up && label.rows > 1 && ends_[i][0] != ends_[i][1] && label.addends[1 - side] == 0)
        warn_of_possible_total(name, false, reading_);
      if (label.is_suspect && is_total_label(name.text)) {
        reading_.diagnostics.add(
            Code::DoubtfulData, name.where,
            fmt::format("{} is read as a node, since this row is no sum of others", in_quotes(name.text)),
            "remove the row if it is a total");
      }
    }
    const bool sums_all = suspects_[i] && stands_apart(i) && plain_rows_ > 1 && addends_[i] == plain_rows_;
    if (sums_all) warn_of_possible_total(row.from, true, reading_);
    return sums_all;
  }

  std::span<const ListedAmount> rows_;
  RecordKind kind_;
  Reading& reading_;
  std::unordered_map<std::string_view, Label> labels_;
  std::vector<std::array<Label*, 2>> ends_;  ///< Of each row
  NodeDirectory nodes_;
  std::vector<bool> suspects_;
  std::vector<std::size_t> addends_;
  std::size_t plain_rows_ = 0;
};

}  // namespace

void LineSum::add(std::size_t position, double number) {
  plain += number;
  weighted += number * double(1 + position % 7);
}

std::vector<std::size_t> count_addends(std::span<const LineSum> lines, const std::vector<bool>& suspects) {
  std::vector<LineSum> running(1);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (suspects[i]) continue;
    running.push_back(
        {running.back().plain + std::max(lines[i].plain, 0.0), running.back().weighted + lines[i].weighted});
  }
  std::vector<std::size_t> addends(lines.size());
  std::size_t before = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    before += suspects[i] ? 0 : 1;
    if (!suspects[i]) continue;
    const LineSum& total = lines[i];
    const auto try_run = [&](std::size_t first, std::size_t end) {
      if (first < end && end < running.size() && adds_up(running[end].plain - running[first].plain, total.plain) &&
          adds_up(running[end].weighted - running[first].weighted, total.weighted)) {
        addends[i] = std::max(addends[i], end - first);
      }
    };
    const auto reaching = [&](double sum) {
      return static_cast<std::size_t>(std::ranges::lower_bound(running, sum, {}, &LineSum::plain) - running.begin());
    };
    const std::size_t first = reaching(running[before].plain - total.plain);
    const std::size_t end = reaching(running[before].plain + total.plain);
    for (const std::size_t back : {0, 1}) {
      if (first >= back) try_run(first - back, before);
      if (end >= back) try_run(before, end - back);
    }
    try_run(0, running.size() - 1);
  }
  return addends;
}

NodeDirectory::NodeDirectory(std::span<const std::string_view> labels, const Reading& reading) {
  const KnownNodes known = reading.history.known_nodes();
  for (const auto* list : {&known.names, &known.ids}) {
    for (const std::string_view name : *list) names_.insert(letters_of(name));
  }
  const auto found = std::ranges::count_if(labels, [&](std::string_view label) { return has(label); });
  knows_most_ = 2 * static_cast<std::size_t>(found) >= labels.size();
}

bool NodeDirectory::has(std::string_view label) const { return !label.empty() && names_.contains(letters_of(label)); }

std::vector<bool> find_list_totals(std::span<const ListedAmount> rows, RecordKind kind, Reading& reading) {
  return ListTotals(rows, kind, reading).find();
}

std::vector<bool> find_line_totals(std::span<const syntax::Name> labels, std::span<const LineSum> lines,
                                   const std::unordered_set<std::string_view>& across, const NodeDirectory& nodes,
                                   Reading& reading) {
  std::vector<bool> named(labels.size());
  std::vector<bool> suspects(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string_view text = labels[i].text;
    named[i] =
        text.empty() || is_total_label(text) || (!nodes.has(text) && (hints_at_total(text) || nodes.rules_out(text)));
    suspects[i] = named[i] || (i + 1 == labels.size() && !nodes.has(text));
  }
  const std::vector<std::size_t> addends = count_addends(lines, suspects);
  std::vector<bool> totals(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string_view text = labels[i].text;
    const std::size_t least = hints_at_total(text) ? 1 : 2;
    totals[i] = (named[i] && addends[i] >= least) || (is_total_label(text) && !nodes.has(text));
    if (named[i] || addends[i] < least) continue;
    // A node has nothing on the diagonal, so its line cannot be the sum of lines that cross its own.
    totals[i] = across.contains(text);
    warn_of_possible_total(labels[i], totals[i], reading);
  }
  return totals;
}

}  // namespace fairc::importing
