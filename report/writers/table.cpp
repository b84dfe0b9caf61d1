#include "report/writers/table.hpp"

#include <algorithm>

#include "report/writers/escape.hpp"

namespace fairc {
namespace {

/// One very long name should not push every row's numbers off the screen.
constexpr std::size_t kWidestAlignedCell = 72;

}  // namespace

void Table::drop_empty_columns() {
  for (std::size_t c = columns.size(); c-- > 0 && !rows.empty();) {
    if (!std::ranges::all_of(rows, [c](const auto& row) { return row[c].empty(); })) continue;
    const auto offset = static_cast<std::ptrdiff_t>(c);
    columns.erase(columns.begin() + offset);
    for (auto& row : rows) row.erase(row.begin() + offset);
  }
}

std::string text_table(const Table& table, std::string_view indent) {
  std::vector<std::string> titles;
  titles.reserve(table.columns.size());
  for (const TableColumn& column : table.columns) titles.push_back(column.title);
  std::vector<const std::vector<std::string>*> lines;
  if (!joined(titles, "").empty()) lines.push_back(&titles);
  for (const auto& row : table.rows) lines.push_back(&row);

  std::vector<std::size_t> widths(titles.size());
  for (const auto* line : lines) {
    for (std::size_t c = 0; c < widths.size(); ++c) {
      widths[c] = std::max(widths[c], std::min(display_width(printable((*line)[c])), kWidestAlignedCell));
    }
  }
  std::string text;
  for (const auto* line : lines) {
    std::string shown(indent);
    for (std::size_t c = 0; c < widths.size(); ++c) {
      const std::string cell = printable((*line)[c]);
      const std::string padding(widths[c] - std::min(widths[c], display_width(cell)), ' ');
      shown.append(table.columns[c].numeric ? padding + cell : cell + padding).append("  ");
    }
    text.append(shown, 0, shown.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

std::string text_section(std::string_view heading, const Table& table) {
  return table.rows.empty() ? "" : "\n" + printable(heading) + "\n" + text_table(table);
}

std::string text_facts(const std::vector<Fact>& facts) {
  Table table{.columns = {{}, {}}};
  for (const Fact& fact : facts) table.rows.push_back({fact.label, fact.text});
  return text_table(table, "");
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

}  // namespace fairc
