// Node-link JSON, as networkx and d3 write it. It is read as a stream of events, which gives each value its line.
#include <algorithm>
#include <iterator>
#include <memory>
#include <set>
#include <unordered_set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/values/text.hpp"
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

class NodeLinkReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit NodeLinkReader(Reading& reading) : reading_(reading), graph_(reading) {}

  void read() {
    const std::string_view text = reading_.text();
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
    const std::string_view rest = reading_.text().substr(static_cast<std::size_t>(previous_ - reading_.text().data()));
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
    if (depth == 1 && !in_list() && key_at(1) != "graph") reading_.ignore(key_at(1), open_[0].key.where);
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
        add_demand({text.empty() ? "0" : text, where});
      } else if (!text.empty()) {
        reject_demands(where);
      }
    } else if (depth == 1 && key_at(1) == "directed") {
      reading_.records.direction = direction_from_flag({text, where});
    } else if (depth == 1 && !is_one_of(key_at(1), "multigraph graph")) {
      reading_.ignore(key_at(1), open_[0].key.where);
    }
    return true;
  }

  void add_demand(const syntax::Name& volume) {
    const Field field{{"demands", volume.where}, {Role::Attribute, Key::Volume}};
    Record demand{
        .where = open_[kRecordDepth].key.where, .from = open_[kRecordDepth - 1].key, .to = open_[kRecordDepth].key};
    demand.set(Key::Volume, field_value(field, volume, Unit::None, DecimalMark(true), reading_));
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
  std::unordered_set<std::string_view> keys_;  ///< Each is kept once
  GraphBuilder graph_;
  const char* progress_ = nullptr;  ///< Past what the parser has read
  const char* previous_ = nullptr;  ///< The same, at the event before
  std::vector<Level> open_;
  std::set<std::string_view> lists_;
  std::vector<GraphField> fields_;
  std::string items_;
  bool ends_are_numbers_ = false;
};

bool is_json(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('{') || (text.starts_with('[') && trimmed(text.substr(1)).find_first_of("[{") == 0);
}

}  // namespace

extern const Format kNodeLinkJson{"node-link JSON", is_json, [](Reading& reading) { NodeLinkReader(reading).read(); },
                                  true};

}  // namespace fairc::importing
