// REPETITA's .graph and .demands files: blocks of a count, a header and rows. Rates are in kbit/s and delays in
// microseconds. Rows refer to nodes by their position, from 0.
#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "grammar/import/statements/names.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

std::optional<std::size_t> repetita_count(std::string_view text) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(count) : std::nullopt;
}

/// The keyword of a line such as "NODES 11", or nothing.
std::string_view repetita_block_name(std::string_view line) {
  const std::string_view keyword = take_word(line);
  return is_one_of(keyword, "NODES EDGES DEMANDS") && repetita_count(trimmed(line)) ? keyword : std::string_view();
}

class RepetitaReader {
 public:
  explicit RepetitaReader(Reading& reading) : reading_(reading), rest_(after_comments(reading.text())) {}

  void read() {
    reading_.records.direction = syntax::Direction::OneWay;
    reading_.facts.declares_ends = true;
    reading_.records.unit = reading_.rate_unit(Unit::Kbps, reading_.whole_file());
    if (next_block() == "NODES") {
      reading_.history.repetita_nodes.clear();
      read_block("label x y", &RepetitaReader::read_node);
      name_nodes(reading_);
      for (const NodeRecord& node : reading_.records.nodes) reading_.history.repetita_nodes.emplace_back(node.label);
      if (next_block() != "EDGES") {
        reject(Code::MalformedData, reading_.at(rest_), "expected 'EDGES' and their number after the nodes",
               "the file may be cut short");
      }
    }
    if (reading_.history.repetita_nodes.empty()) {
      reject(Code::MalformedData, reading_.at(rest_),
             "this REPETITA file refers to nodes by their position in a .graph file",
             "import the .graph file before this one");
    }
    for (const std::string& name : reading_.history.repetita_nodes) nodes_.push_back(reading_.keep(name));
    if (next_block() == "EDGES") read_block("label src dest weight bw delay", &RepetitaReader::read_edge);
    if (next_block() == "DEMANDS") read_block("label src dest bw", &RepetitaReader::read_demand);
    if (!rest_.empty()) reject(Code::MalformedData, reading_.at(rest_), "this block is repeated or out of order");
  }

 private:
  using RepetitaRow = std::vector<syntax::Name>;

  [[nodiscard]] std::string_view next_block() const { return repetita_block_name(rest_.substr(0, rest_.find('\n'))); }

  RepetitaRow next_row() {
    RepetitaRow row;
    std::string_view line = take_line(rest_);
    for (std::string_view word; !(word = take_word(line)).empty();) row.push_back({word, reading_.at(word)});
    rest_ = rest_.substr(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    return row;
  }

  void read_block(std::string_view header, void (RepetitaReader::*read_row)(const RepetitaRow&)) {
    const RepetitaRow opening = next_row();
    const Location header_place = reading_.at(rest_);
    std::string found;
    for (const syntax::Name& word : next_row()) found += (found.empty() ? "" : " ") + lower_case(word.text);
    if (found != header) reject(Code::MalformedData, header_place, fmt::format("expected the header '{}'", header));

    const auto width = static_cast<std::size_t>(std::ranges::count(header, ' ')) + 1;
    std::size_t rows = 0;
    for (; !rest_.empty() && next_block().empty(); ++rows) {
      const RepetitaRow row = next_row();
      if (row.size() != width) {
        reject(Code::MalformedData, row.front().where,
               fmt::format("this row has {}, and '{}' are {}", counted(row.size(), "field"), header, width));
      }
      (this->*read_row)(row);
    }
    if (repetita_count(opening[1].text) != rows) {
      reject(
          Code::MalformedData, opening[1].where,
          fmt::format("{} announces {}, but the block has {}", opening[0].text, opening[1].text, counted(rows, "row")),
          "the file may be cut short; if not, correct the number");
    }
  }

  void read_node(const RepetitaRow& row) {
    const std::pair at(require_number(row[1], "x"), require_number(row[2], "y"));
    NodeRecord node{{reading_.keep(std::to_string(reading_.records.nodes.size())), row[0].where}, row[0].text};
    if (at != std::pair(0.0, 0.0)) node.at = at;  // 0 0 stands for an unknown place
    reading_.records.nodes.push_back(node);
  }

  void read_edge(const RepetitaRow& row) {
    Record& link = reading_.records.links.emplace_back(Record{row[0].where, row[0], node_at(row[1]), node_at(row[2])});
    link.set(Key::Metric, syntax::number_value(require_number(row[3], "weight"), row[3].where));
    link.set(Key::Capacity, syntax::number_value(require_number(row[4], "bw"), row[4].where));
    link.set(Key::Delay, syntax::number_value(require_number(row[5], "delay"), row[5].where, Unit::Microseconds));
  }

  void read_demand(const RepetitaRow& row) {
    Record& demand =
        reading_.records.demands.emplace_back(Record{row[0].where, row[0], node_at(row[1]), node_at(row[2])});
    demand.set(Key::Volume, syntax::number_value(require_number(row[3], "bw"), row[3].where));
  }

  [[nodiscard]] syntax::Name node_at(const syntax::Name& position) const {
    const std::size_t index = repetita_count(position.text).value_or(nodes_.size());
    if (index >= nodes_.size()) {
      reject(Code::MalformedData, position.where,
             fmt::format("there is no node {}: the graph's nodes count from 0 to {}", in_quotes(position.text),
                         nodes_.size() - 1));
    }
    return {nodes_[index], position.where};
  }

  Reading& reading_;
  std::string_view rest_;  ///< From the next row that is not empty
  std::vector<std::string_view> nodes_;
};

bool is_repetita(std::string_view text) {
  text = after_comments(text);
  return !repetita_block_name(take_line(text)).empty();
}

}  // namespace

extern const Format kRepetita{"REPETITA", is_repetita, [](Reading& reading) { RepetitaReader(reading).read(); }};

}  // namespace fairc::importing
