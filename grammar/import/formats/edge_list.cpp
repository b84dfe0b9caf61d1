// Edge lists as networkx writes them: two nodes and a Python dictionary on each line. Plain columns are a table.
#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

/// Removes a Python expression from `text`, up to a comma or colon outside quotes and brackets, and that mark.
std::string_view take_python_item(std::string_view& text) {
  std::size_t depth = 0;
  std::size_t end = 0;
  for (char quote = 0; end < text.size(); ++end) {
    const char letter = text[end];
    if (quote != 0) {
      if (letter == quote && text[end - 1] != '\\') quote = 0;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == '(' || letter == '[' || letter == '{') {
      ++depth;
    } else if (depth > 0) {
      depth -= letter == ')' || letter == ']' || letter == '}' ? 1 : 0;
    } else if (letter == ',' || letter == ':') {
      break;
    }
  }
  std::string_view item = trimmed(text.substr(0, end));
  text.remove_prefix(std::min(end + 1, text.size()));
  // numpy 2 writes np.float64(2.5).
  if (item.starts_with("np.") && item.ends_with(')')) item = item.substr(0, item.size() - 1).substr(item.find('(') + 1);
  const bool is_string = item.size() > 1 && (item[0] == '\'' || item[0] == '"') && item.back() == item[0];
  return is_string ? trimmed(item.substr(1, item.size() - 2)) : item;
}

std::vector<GraphField> read_listed_edge(std::string_view line, Reading& reading) {
  const Location where = reading.at(line);
  const std::size_t brace = line.find('{');
  const char separator = brace == std::string_view::npos || brace == 0 ? ' ' : line[brace - 1];
  const std::string_view ends = trimmed(line.substr(0, brace - 1));
  const std::size_t middle = ends.find(separator);
  if (brace == std::string_view::npos || !line.ends_with('}') || middle == std::string_view::npos ||
      trimmed(ends.substr(middle + 1)).find(separator) != std::string_view::npos) {
    reject(Code::MalformedData, where, "expected two nodes and then their edge's fields in { }",
           "if names have spaces, write the list with a tab or a comma as its delimiter");
  }
  std::vector<GraphField> fields{{"source", {trimmed(ends.substr(0, middle)), where}},
                                 {"target", {trimmed(ends.substr(middle + 1)), where}}};
  for (std::string_view rest = line.substr(brace + 1, line.size() - brace - 2); !trimmed(rest).empty();) {
    const std::string_view key = take_python_item(rest);
    const std::string_view value = take_python_item(rest);
    if (is_one_of(key, "source target")) {
      reading.ignore(key, where);
    } else {
      fields.push_back({key, {value, reading.at(value)}});
    }
  }
  return fields;
}

void read_edge_list(Reading& reading) {
  GraphBuilder graph(reading);
  graph.set_direction(std::nullopt);
  reading.records.ends_are_ids = false;
  for (std::string_view rest = reading.text(); !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    const Location where = reading.at(line);
    line.starts_with('#') ? graph.add_comment({line, where}) : graph.add_edge(where, read_listed_edge(line, reading));
  }
  graph.finish();
}

bool is_edge_list(std::string_view text) {
  text = after_comments(text);
  const std::string_view line = trimmed(take_line(text));
  return line.ends_with("{}") || (line.ends_with('}') && line.find("{'") != std::string_view::npos);
}

}  // namespace

extern const Format kEdgeList{"edge lists", is_edge_list, read_edge_list, true};

}  // namespace fairc::importing
