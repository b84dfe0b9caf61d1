// Node-link JSON, as networkx and d3 write it. It is read as a stream of events, which gives each value its line.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"
#include "grammar/limits.hpp"

namespace fairc::importing {
namespace {

/// An iterator over the text that tells how far the parser has read.
struct JsonCursor {
  using iterator_category = std::forward_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* place = nullptr;
  const char** progress = nullptr;

  reference operator*() const { return *place; }
  JsonCursor& operator++() {
    *progress = ++place;
    return *this;
  }
  bool operator==(const JsonCursor& other) const { return place == other.place; }
};

/// Python writes NaN and Infinity, which JSON lacks. They become strings of the same length, so that places hold.
std::string with_non_numbers_quoted(std::string_view json) {
  using Swap = std::pair<std::string_view, std::string_view>;
  std::string text(json);
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted;
    if (quoted && text[i] == '\\') ++i;
    if (quoted || (text[i] != 'N' && text[i] != 'I' && text[i] != '-')) continue;
    for (const auto& [word, string] :
         {Swap{"NaN", R"("-")"}, Swap{"Infinity", R"("inf"   )"}, Swap{"-Infinity", R"("-inf"   )"}}) {
      if (text.compare(i, word.size(), word) != 0) continue;
      text.replace(i, word.size(), string);
      i += word.size() - 1;
      break;
    }
  }
  return text;
}

class NodeLinkReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit NodeLinkReader(Reading& reading)
      : reading_(reading), json_(with_non_numbers_quoted(reading.text())), graph_(reading) {}

  void read() {
    const std::string_view text = json_;
    progress_ = previous_ = std::to_address(text.begin());
    nlohmann::json::sax_parse(JsonCursor{progress_, &progress_}, JsonCursor{std::to_address(text.end()), &progress_},
                              this);
    for (const std::string_view list : {"nodes", "links"}) {
      if (lists_.contains(list)) continue;
      reject(
          Code::UnknownFormat, reading_.whole_file(),
          fmt::format("this JSON has no list of {}", list == "nodes" ? "\"nodes\"" : "\"links\" or \"edges\""),
          "node-link JSON is {\"nodes\": [{\"id\": ...}, ...], \"edges\": [{\"source\": ..., \"target\": ...}, ...]}");
    }
    identify_nodes_without_id();
    graph_.finish();
    if (ends_are_numbers_) settle_numbered_ends();
  }

  bool null() override { return scalar({}); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return number(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return number(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return number(fmt::format("{}", value));
  }
  bool string(string_t& value) override { return scalar(trimmed(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(false); }
  bool start_array(std::size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    auto kept = keys_.find(name);
    if (kept == keys_.end()) kept = keys_.insert(reading_.keep(name)).first;
    open_.back().key = {trimmed(*kept), token_start()};
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view reason = error.what();
    reason.remove_prefix(reason.find(" - ") != std::string_view::npos ? reason.find(" - ") + 3 : reason.find("] ") + 2);
    reject(Code::MalformedData, reading_.at(position > 0 ? position - 1 : 0),
           fmt::format("this is not valid JSON: {}",
                       reason.substr(0, std::min(reason.find("; last read"), reason.find(" parsing '")))));
  }

 private:
  /// An object or an array that encloses the parser's place.
  struct Level {
    bool is_array = false;
    Location where;
    syntax::Name key;  ///< Of the object's current member
  };

  // Depths: the document is 1, its lists 2, and their records 3.
  static constexpr std::size_t kRecordDepth = 3;

  [[nodiscard]] std::string_view key_at(std::size_t depth) const {
    return open_.size() < depth ? "" : open_[depth - 1].key.text;
  }
  [[nodiscard]] bool in_list() const { return is_one_of(key_at(1), "nodes links edges"); }
  [[nodiscard]] bool in_demands() const { return key_at(1) == "graph" && key_at(2) == "demands"; }

  /// Where the token that the parser has just reported begins. It must be called once for each event.
  Location token_start() {
    const std::string_view rest = reading_.text().substr(static_cast<std::size_t>(previous_ - json_.data()));
    previous_ = progress_;
    return reading_.at(rest.substr(std::min(rest.find_first_not_of(" \t\n,:"), rest.size())));
  }

  bool open(bool is_array) {
    const Location where = token_start();
    const std::size_t depth = open_.size();
    if (depth == limits::kNesting) {
      reject(Code::OverLimit, where, fmt::format("brackets are nested more than {} deep", limits::kNesting));
    }
    if (in_list() && depth < kRecordDepth && is_array != (depth == 1)) reject_list(where);
    if (in_demands() && (is_array || depth > kRecordDepth)) reject_demands(where);
    if (in_list() && depth == 1 && !lists_.insert(key_at(1) == "nodes" ? "nodes" : "links").second) {
      reject(Code::AmbiguousData, open_[0].key.where, fmt::format("\"{}\" is a second list of its kind", key_at(1)),
             "keep one of them");
    }
    if (in_list() && depth == kRecordDepth) {
      fields_.push_back({key_at(depth), {kNestedValue, where}});
      items_.clear();
    }
    if (depth == 1 && key_at(1) == "graph") graph_is_a_list_ = is_array;
    open_.push_back({is_array, where});
    return true;
  }

  bool close() {
    previous_ = progress_;
    const Level level = open_.back();
    open_.pop_back();
    if (!in_list()) return true;
    // A list of plain values, such as a position or a tuple that serves as an id, becomes "1,2".
    if (open_.size() == kRecordDepth && level.is_array && is_one_of(key_at(kRecordDepth), "pos id source target")) {
      fields_.back().value.text = reading_.keep(items_);
    }
    if (open_.size() == kRecordDepth && level.is_array && key_at(1) != "nodes" &&
        header_meaning(key_at(kRecordDepth), RecordKind::Link, reading_.options).is(Key::Risks)) {
      fields_.back().value.text = reading_.keep(items_ + ',');
    }
    if (open_.size() + 1 == kRecordDepth) {
      if (key_at(1) == "nodes") {
        graph_.add_node(level.where, fields_);
      } else {
        graph_.add_edge(level.where, fields_);
      }
      fields_.clear();
    }
    return true;
  }

  bool number(const std::string& text) {
    if (in_list() && open_.size() == kRecordDepth && key_at(kRecordDepth) == "source") ends_are_numbers_ = true;
    return scalar(text);
  }

  bool scalar(std::string_view text) {
    const Location where = token_start();
    const std::size_t depth = open_.size();
    if (in_list()) {
      if (depth < kRecordDepth) reject_list(where);
      if (depth == kRecordDepth) fields_.push_back({key_at(depth), {reading_.keep(std::string(text)), where}});
      if (depth > kRecordDepth) items_.append(items_.empty() ? "" : ",").append(text);
    } else if (in_demands()) {
      // A null volume counts as 0, so that the note on dropped demands includes it.
      if (depth == kRecordDepth + 1) {
        add_demand({is_missing_value(text) ? "0" : text, where});
      } else if (!text.empty()) {
        reject_demands(where);
      }
    } else if (depth == 1 && key_at(1) == "directed") {
      graph_.set_direction(direction_from_flag({text, where}));
    } else if (depth > 0) {
      add_graph_field({text, where});
    }
    return true;
  }

  void add_graph_field(const syntax::Name& value) {
    // networkx 1.x writes the graph's fields as a list of [key, value].
    if (graph_is_a_list_ && key_at(1) == "graph" && open_.size() == kRecordDepth && open_.back().is_array &&
        open_.back().key.text.empty()) {
      open_.back().key.text = reading_.keep(std::string(value.text));
      return;
    }
    std::string path;
    for (std::size_t depth = key_at(1) == "graph" ? 2 : 1; depth <= std::min(open_.size(), kRecordDepth); ++depth) {
      if (!key_at(depth).empty()) path.append(path.empty() ? "" : ".").append(key_at(depth));
    }
    // Of the many fields that a nested object may have, only its name is worth a note.
    const bool matters =
        mentions_unit(path) || looks_like_unit(value.text) || is_one_of(key_at(open_.size()), "directed type multi");
    graph_.add_graph_field(matters ? path : path.substr(0, path.find('.')), value);
  }

  /// networkx 1.x refers to nodes by position even where they have ids, and later versions by id.
  void settle_numbered_ends() {
    const std::vector<NodeRecord>& nodes = reading_.records.nodes;
    std::vector<Record>& links = reading_.records.links;
    std::unordered_map<std::string_view, std::size_t> by_id;
    for (std::size_t i = 0; i < nodes.size(); ++i) by_id.emplace(nodes[i].id.text, i);
    const auto position = [&](const syntax::Name& end) {
      const double number = plain_number(end.text).value_or(-1);
      return number >= 0 && number < double(nodes.size()) && number == std::trunc(number) ? std::size_t(number)
                                                                                          : nodes.size();
    };
    bool are_ids = true;
    bool differ = false;
    for (const Record& link : links) {
      for (const syntax::Name& end : {link.from, link.to}) {
        if (position(end) == nodes.size()) return;
        are_ids = are_ids && (by_id.contains(end.text) || by_id.contains(std::string(end.text) + ".0"));
        differ = differ || plain_number(nodes[position(end)].id.text) != plain_number(end.text);
      }
    }
    if (!differ) return;
    if (are_ids && !graph_is_a_list_) {
      // Every version writes the edges in the order of their sources in the list of nodes.
      const bool fits_positions =
          std::ranges::is_sorted(links, {}, [&](const Record& link) { return position(link.from); });
      const bool fits_ids =
          std::ranges::is_sorted(links, {}, [&](const Record& link) { return by_id[link.from.text]; });
      reading_.diagnostics.add(
          fits_positions && !fits_ids ? Code::DoubtfulData : Code::Assumed, links.front().where,
          "read the edges' ends as ids, although they could also be positions in the list of nodes",
          "networkx 1.x writes positions; if it wrote this file, rename the nodes' \"id\" to \"name\"");
      return;
    }
    for (Record& link : links) {
      for (syntax::Name* end : {&link.from, &link.to}) end->text = nodes[position(*end)].id.text;
    }
    const bool has_numbered_nodes =
        std::ranges::any_of(nodes, [](const NodeRecord& node) { return plain_number(node.id.text).has_value(); });
    reading_.diagnostics.add(
        has_numbered_nodes ? Code::DoubtfulData : Code::Assumed, links.front().where,
        "read the edges' ends as positions in the list of nodes, as networkx 1.x writes them, and not as ids");
  }

  void add_demand(const syntax::Name& volume) {
    const Field field{{"demands", volume.where}, {Role::Attribute, Key::Volume}};
    Record demand{
        .where = open_[kRecordDepth].key.where, .from = open_[kRecordDepth - 1].key, .to = open_[kRecordDepth].key};
    demand.set(Key::Volume, field_value(field, volume, Unit::None, DecimalMark(DecimalMark::Source::Graph), reading_));
    reading_.records.demands.push_back(std::move(demand));
  }

  /// d3 refers to such nodes by their position in the list, or by name.
  void identify_nodes_without_id() {
    std::vector<NodeRecord>& nodes = reading_.records.nodes;
    if (std::ranges::any_of(nodes, [](const NodeRecord& node) { return !node.id.text.empty(); })) return;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      nodes[i].id.text = ends_are_numbers_ ? reading_.keep(std::to_string(i)) : nodes[i].label;
    }
  }

  [[noreturn]] void reject_list(Location where) const {
    reject(Code::MalformedData, where, fmt::format("\"{}\" must be a list of objects", key_at(1)));
  }

  [[noreturn]] static void reject_demands(Location where) {
    reject(Code::MalformedData, where, "the graph's \"demands\" must be {\"SOURCE\": {\"TARGET\": VOLUME, ...}, ...}");
  }

  Reading& reading_;
  std::string json_;
  std::unordered_set<std::string_view> keys_;  ///< Each is kept once
  GraphBuilder graph_;
  const char* progress_ = nullptr;  ///< Past what the parser has read
  const char* previous_ = nullptr;  ///< The same, at the event before
  std::vector<Level> open_;
  std::set<std::string_view> lists_;
  std::vector<GraphField> fields_;
  std::string items_;
  bool ends_are_numbers_ = false;
  bool graph_is_a_list_ = false;
};

bool is_json(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('{') || (text.starts_with('[') && trimmed(text.substr(1)).find_first_of("[{") == 0);
}

}  // namespace

extern const Format kNodeLinkJson{"node-link JSON", is_json, [](Reading& reading) { NodeLinkReader(reading).read(); },
                                  true};

}  // namespace fairc::importing
