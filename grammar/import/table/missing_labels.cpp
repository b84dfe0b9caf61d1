#include "grammar/import/table/missing_labels.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/table/matrix.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

using Labels = std::vector<syntax::Name>;

void shift_right(Row& row) {
  for (Cell& cell : row.cells) ++cell.column;
  ++row.width;
}

std::size_t filled_width(const Row& row) { return row.cells.back().column + 1; }

bool has_entries_from(std::size_t column, const Row& row) {
  return !row.starts_with_hash && row.width > column + 1 && std::ranges::all_of(row.cells, [&](const Cell& cell) {
    return cell.column < column || is_matrix_entry(cell.content.text);
  });
}

bool has_empty_diagonal(std::span<const Row> rows, std::size_t first_column) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view text = rows[i].at(first_column + i).text;
    if (!is_missing_value(text) && read_spelt_number(text).with_point != 0 && read_spelt_number(text).with_comma != 0)
      return false;
  }
  return true;
}

Labels labels_in(const Row& row) {
  Labels labels;
  labels.reserve(row.cells.size());
  for (const Cell& cell : row.cells) labels.push_back(cell.content);
  return labels;
}

/// 0, 1, 2 and so on, or 1, 2, 3.
bool counts_up(std::span<const Cell> cells) {
  const std::size_t first = !cells.empty() && cells.front().content.text == "1" ? 1 : 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].content.text != std::to_string(first + i)) return false;
  }
  return true;
}

Row header_of(const Labels& labels, std::size_t first_column) {
  Row header{.width = first_column + labels.size()};
  for (const syntax::Name& label : labels) header.cells.push_back({first_column + header.cells.size(), label});
  return header;
}

void label_rows(std::span<Row> rows, const Labels& labels) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Location where = rows[i].where();
    shift_right(rows[i]);
    rows[i].cells.insert(rows[i].cells.begin(), {0, {labels[i].text, where}});
  }
}

/// The spec's nodes in an order that leaves no doubt: by number, or as a list of nodes has them.
Labels nodes_in_order(std::size_t size, Location where, Reading& reading) {
  KnownNodes known = reading.history.known_nodes();
  const bool are_numbers =
      std::ranges::all_of(known.names, [](std::string_view name) { return plain_number(name).has_value(); });
  if (known.names.empty() && reading.options.as == TableKind::Links) {
    for (std::size_t i = 1; i <= size; ++i) known.names.push_back(reading.keep(std::to_string(i)));
  }
  if (known.names.size() != size || !(are_numbers || known.are_listed)) {
    reject(Code::BadColumns, where,
           fmt::format("this matrix has no labels, and {}",
                       known.names.size() == size
                           ? "nothing gives the order of the nodes"
                           : fmt::format("{} rows for {}", size, counted(known.names.size(), "node"))),
           "add the nodes' names as a header; or list all nodes in the matrix's order, with 'node' or in an earlier "
           "import");
  }
  if (are_numbers) std::ranges::stable_sort(known.names, {}, plain_number);
  Labels labels;
  for (const std::string_view name : known.names) labels.push_back({reading.keep(std::string(name)), where});
  reading.diagnostics.add(
      Code::DoubtfulData, where,
      fmt::format("this matrix has no labels, so its rows and columns are the nodes from {} to {}, {}",
                  in_quotes(labels.front().text), in_quotes(labels.back().text),
                  are_numbers ? "by number" : "as they are listed"),
      "a header with the nodes' names settles their order");
  return labels;
}

/// Whether the first row and column of a square of numbers are the numbers of nodes, with anything in the corner.
bool has_numbers_as_labels(std::span<const Row> rows, Reading& reading) {
  const Row& header = rows.front();
  if (header.at(0).text.empty()) return true;
  const std::vector<std::string_view> known = reading.history.known_nodes().names;
  const std::unordered_set<std::string_view> nodes(known.begin(), known.end());
  const Labels labels = labels_in(header);
  std::unordered_set<std::string_view> targets;
  for (const syntax::Name& label : std::span(labels).subspan(1)) targets.insert(label.text);
  const auto is_target = [&](const Row& row) { return targets.contains(row.at(0).text); };
  if (targets.size() + 1 != rows.size() || !std::ranges::all_of(rows.subspan(1), is_target)) return false;
  const bool all_known = std::ranges::all_of(targets, [&](std::string_view label) { return nodes.contains(label); });
  if (!all_known) return known.size() != rows.size() && counts_up(std::span(header.cells).subspan(1));
  // A symmetric matrix also has the same numbers along its top and down its side.
  return known.size() != rows.size() || !has_empty_diagonal(rows, 0);
}

std::optional<std::size_t> complete_square(std::vector<Row>& rows, std::size_t first, Reading& reading) {
  std::size_t count = 0;
  std::size_t width = 0;
  for (; first + count < rows.size() && has_entries_from(0, rows[first + count]); ++count)
    width = std::max(width, filled_width(rows[first + count]));
  const std::span<Row> body = std::span(rows).subspan(first, count);
  const Row* above = first > 0 && rows[first - 1].width >= width ? &rows[first - 1] : nullptr;
  const bool is_wanted = reading.options.as == TableKind::Matrix;
  const auto is_name = [](const Cell& cell) { return !is_matrix_entry(cell.content.text); };

  if (above != nullptr && count == width && above->cells.size() == width &&
      std::ranges::all_of(above->cells, is_name)) {
    if (!is_wanted && !has_empty_diagonal(body, 0)) return {};
    label_rows(body, labels_in(*above));
    shift_right(rows[first - 1]);
    return first - 1;
  }
  if (above != nullptr && above->cells.size() > 1 && !above->starts_with_hash) return {};
  if (count == width + 1 && body[0].cells.size() == width && counts_up(body[0].cells) &&
      has_empty_diagonal(body.subspan(1), 0)) {
    label_rows(body.subspan(1), labels_in(body[0]));
    shift_right(body[0]);
    return first;
  }
  if (count != width || !reading.options.as || (!is_wanted && !has_empty_diagonal(body, 0))) return {};
  if (has_numbers_as_labels(body, reading)) {
    if (!is_wanted || body[0].at(0).text.empty()) return {};
    reading.diagnostics.add(Code::Assumed, body[0].where(),
                            "read the first row and the first column as the labels of the matrix");
    return first;
  }
  const Labels labels = nodes_in_order(width, body[0].where(), reading);
  label_rows(body, labels);
  rows.insert(rows.begin() + std::ptrdiff_t(first), header_of(labels, 1));
  return first;
}

/// Each row has its label, and the header has no corner or is missing.
std::optional<std::size_t> complete_top(std::vector<Row>& rows, std::size_t first) {
  Labels labels;
  for (std::size_t i = first; i < rows.size() && has_entries_from(1, rows[i]); ++i) labels.push_back(rows[i].at(0));
  const std::span<const Row> body = std::span(rows).subspan(first, labels.size());
  const std::size_t width = body.front().width;
  if (first > 0 && rows[first - 1].cells.size() + 1 == width && rows[first - 1].width + 1 == width) {
    Row& header = rows[first - 1];
    if (header.at(0).text != labels.front().text || filled_width(body.front()) != width) return {};
    shift_right(header);
    return first - 1;
  }
  const auto is_header = [&](std::size_t up) {
    return first >= up && rows[first - up].cells.size() > 1 && !rows[first - up].starts_with_hash;
  };
  // pandas puts the name of the rows between the header and the first of them.
  const bool has_header = is_header(1) || (is_header(2) && rows[first - 2].width == width);
  const auto is_name = [](const syntax::Name& label) { return !is_matrix_entry(label.text); };
  if (has_header || labels.size() + 1 != width || !std::ranges::all_of(labels, is_name) || !has_empty_diagonal(body, 1))
    return {};
  rows.insert(rows.begin() + std::ptrdiff_t(first), header_of(labels, 1));
  return first;
}

}  // namespace

std::optional<std::size_t> complete_matrix(std::vector<Row>& rows, Reading& reading) {
  const auto found =
      std::ranges::find_if(rows, [](const Row& row) { return has_entries_from(1, row) || has_entries_from(0, row); });
  if (found == rows.end()) return {};
  const auto first = static_cast<std::size_t>(found - rows.begin());
  return has_entries_from(0, *found) ? complete_square(rows, first, reading) : complete_top(rows, first);
}

std::optional<std::size_t> complete_list(std::vector<Row>& rows, bool is_spaced, Reading& reading) {
  const ImportOptions& options = reading.options;
  const auto first = std::ranges::find(rows, false, &Row::starts_with_hash);
  if (first == rows.end() || options.as == TableKind::Matrix || (!options.as && !is_spaced)) return {};
  const std::size_t width = first->width;
  const auto fits = [&](const Row& row) {
    return row.starts_with_hash || (row.width == width && (width == 2 || is_matrix_entry(row.at(2).text)));
  };
  // Two words alone are too like any other text.
  if (width < 2 || (width == 2 && (!is_spaced || (!options.as && !options.defaults.contains(Key::Capacity)))) ||
      !fits(*first))
    return {};
  if (!options.as && (width > 4 || !std::ranges::all_of(rows, fits))) return {};

  const bool third_is_mapped = std::ranges::any_of(
      options.columns, [](const ColumnMapping& mapping) { return squashed(mapping.header.text) == "column3"; });
  const std::string_view quantity = options.as == TableKind::Demands ? "volume" : "capacity";
  const Location where = first->where();
  Labels labels{{"from", where}, {"to", where}};
  if (width > 2 && !third_is_mapped) labels.push_back({quantity, where});
  const std::string order = labels.size() == 2 ? "from and to" : fmt::format("from, to and {}", quantity);
  while (labels.size() < width) labels.push_back({reading.keep(fmt::format("column {}", labels.size() + 1)), where});
  reading.diagnostics.add(
      options.as || width == 2 ? Code::Assumed : Code::DoubtfulData, where,
      fmt::format("this list has no header, so its columns are read as {}", order),
      "'as = links', 'as = demands' or 'columns = [(\"column 3\", metric)]' in the import says what they are");
  Row header = header_of(labels, 0);
  header.is_made_up = true;
  const auto position = static_cast<std::size_t>(first - rows.begin());
  rows.insert(first, std::move(header));
  return position;
}

void make_room_for_row_numbers(std::vector<Row>& rows, std::size_t header) {
  double last = -1;
  for (const Row& row : std::span(rows).subspan(header + 1)) {
    const double number = plain_number(row.at(0).text).value_or(-1);
    if (number <= last || filled_width(row) != rows[header].width + 1) return;
    last = number;
  }
  if (last >= 0) shift_right(rows[header]);
}

}  // namespace fairc::importing
