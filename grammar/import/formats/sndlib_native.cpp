// SNDlib's native format: sections such as NODES ( ... ) of bracketed records.
#include <set>
#include <unordered_map>

#include <fmt/core.h>

#include "grammar/import/formats/sndlib.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

constexpr std::string_view kSndlibMark = "?SNDlib";

/// The next bracket or word; empty at the end.
std::string_view peek_sndlib_token(std::string_view text) {
  text = after_comments(text);
  const bool bracket = text.starts_with('(') || text.starts_with(')');
  return text.substr(0, bracket ? 1 : text.find_first_of("()# \t\n"));
}

class SndlibNativeReader {
 public:
  explicit SndlibNativeReader(Reading& reading) : reading_(reading), network_(reading), rest_(reading.text()) {}

  void read() {
    read_file_type();
    std::set<std::string_view> seen;
    while (!peek().empty()) {
      section_ = word("a section such as NODES");
      const auto read_entry = section_reader();
      if (!seen.insert(section_.text).second) {
        reject(Code::MalformedData, section_.where, fmt::format("the file has a second {} section", section_.text));
      }
      expect("(", "after the section's name");
      while (!accept(")")) (this->*read_entry)();
    }
    if (!seen.contains("NODES")) reject(Code::MalformedData, reading_.whole_file(), "the file has no NODES section");
    network_.finish();
  }

 private:
  using EntryReader = void (SndlibNativeReader::*)();

  [[nodiscard]] EntryReader section_reader() const {
    if (section_.text == "META") return &SndlibNativeReader::read_meta;
    if (section_.text == "NODES") return &SndlibNativeReader::read_node;
    if (section_.text == "LINKS") return &SndlibNativeReader::read_link;
    if (section_.text == "DEMANDS") return &SndlibNativeReader::read_demand;
    if (section_.text == "ADMISSIBLE_PATHS") return &SndlibNativeReader::read_paths;
    reject(Code::MalformedData, section_.where, fmt::format("unknown section {}", in_quotes(section_.text)),
           "an SNDlib network has META, NODES, LINKS, DEMANDS and ADMISSIBLE_PATHS; remove any other");
  }

  void read_file_type() {
    if (!peek().starts_with(kSndlibMark)) return;
    rest_ = after_comments(rest_);
    const std::string_view line = take_line(rest_);
    for (const std::string_view type : {"model", "solution"}) {
      if (squashed(line).find(fmt::format("type{}", type)) == std::string::npos) continue;
      reject(Code::UnknownFormat, reading_.at(line), fmt::format("this is an SNDlib {} file, not a network", type),
             "import the file whose first line says 'type: network'; 'direction' in the import sets the link model");
    }
  }

  /// `key = free text` to the end of the line.
  void read_meta() {
    if (peek().empty()) unexpected("')'");
    rest_ = after_comments(rest_);
    std::string_view line = rest_.substr(0, rest_.find_first_of("#\n"));
    const Location where = reading_.at(line);
    if (where.line == section_.where.line && trimmed(line).ends_with(')')) line = line.substr(0, line.rfind(')'));
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) unexpected("'KEY = VALUE' or ')'");
    network_.add_meta(trimmed(line.substr(0, equals)), {trimmed(line.substr(equals + 1)), where});
    rest_.remove_prefix(line.size());
  }

  void read_node() {
    NodeRecord node{word("a node's id or ')'")};
    const std::vector<NodeRecord>& nodes = reading_.records.nodes;
    // Coordinates are optional, so a stray word after a node would pass for another node.
    if (!nodes.empty() && nodes.back().at && nodes.back().id.where.line == node.id.where.line && peek() != "(") {
      reject(Code::MalformedData, node.id.where,
             fmt::format("unexpected {} after node {}", in_quotes(node.id.text), in_quotes(nodes.back().id.text)),
             "a node is 'ID ( X Y )'; remove the rest, or put '#' before it");
    }
    if (accept("(") && !accept(")")) {
      const double x = require_number(word("a coordinate"), "a coordinate");
      node.at = {x, require_number(word("a coordinate"), "a coordinate")};
      expect(")", "after the coordinates");
    }
    skip_reserved_groups();
    reading_.records.nodes.push_back(node);
  }

  void read_link() {
    SndlibLink link{read_id_and_ends("a link's id or ')'")};
    link.installed = {word("the installed capacity"), word("the installed capacity's cost")};
    link.routing_cost = word("the routing cost");
    link.setup_cost = word("the setup cost");
    expect("(", "before the modules");
    while (!accept(")")) link.modules.push_back({word("a module's capacity or ')'"), word("the module's cost")});
    skip_reserved_groups();
    network_.add_link(std::move(link));
  }

  void read_demand() {
    SndlibDemand demand{read_id_and_ends("a demand's id or ')'"), word("the routing unit"), word("the demand value"),
                        word("the path length or UNLIMITED")};
    skip_reserved_groups();
    const auto [entry, fresh] = demands_.emplace(demand.record.name.text, reading_.records.demands.size());
    if (!fresh) entry->second.reset();
    network_.add_demand(std::move(demand));
  }

  void read_paths() {
    const syntax::Name id = word("a demand's id or ')'");
    const auto demand = demands_.find(id.text);
    if (demand == demands_.end() || !demand->second) {
      reject(Code::MalformedData, id.where,
             fmt::format(
                 fmt::runtime(demand == demands_.end() ? "these paths are for {}, which is not among the demands above"
                                                       : "{} stands for several demands, or has paths already"),
                 in_quotes(id.text)));
    }
    std::vector<SndlibPath> paths;
    expect("(", "before the demand's paths");
    while (!accept(")")) {
      word("a path's id or ')'");
      expect("(", "before the path's links");
      SndlibPath& path = paths.emplace_back();
      while (!accept(")")) path.push_back(word("a link's id or ')'"));
    }
    network_.add_paths(*demand->second, paths, id.where);
    demand->second.reset();
  }

  Record read_id_and_ends(std::string_view what) {
    const syntax::Name id = word(what);
    expect("(", "before the two nodes");
    Record record{id.where, id, word("a node's id"), word("a second node's id")};
    expect(")", "after the two nodes");
    return record;
  }

  void skip_reserved_groups() {
    while (accept("(")) expect(")", "since this group must be empty");
  }

  [[nodiscard]] std::string_view peek() const { return peek_sndlib_token(rest_); }

  void pass(std::string_view token) {
    rest_.remove_prefix(static_cast<std::size_t>(token.data() - rest_.data()) + token.size());
  }

  bool accept(std::string_view bracket) {
    const std::string_view token = peek();
    if (token == bracket) pass(token);
    return token == bracket;
  }

  void expect(std::string_view bracket, std::string_view place) {
    if (!accept(bracket)) unexpected(fmt::format("'{}' {}", bracket, place));
  }

  syntax::Name word(std::string_view what) {
    const std::string_view token = peek();
    if (token.empty() || token == "(" || token == ")") unexpected(what);
    pass(token);
    return {token, reading_.at(token)};
  }

  [[noreturn]] void unexpected(std::string_view wanted) {
    const std::string_view token = peek();
    if (token.empty()) {
      reject(Code::MalformedData, section_.where, fmt::format("the file ends inside the {} section", section_.text),
             "it may be cut short, or lack a ')'");
    }
    reject(Code::MalformedData, reading_.at(token), fmt::format("expected {}, found {}", wanted, in_quotes(token)));
  }

  Reading& reading_;
  SndlibNetwork network_;
  std::string_view rest_;
  syntax::Name section_;
  /// The position of each demand that can still be given paths.
  std::unordered_map<std::string_view, std::optional<std::size_t>> demands_;
};

bool is_sndlib_native(std::string_view text) {
  text = after_comments(text);
  const std::string_view first = peek_sndlib_token(text);
  return first.starts_with(kSndlibMark) ||
         ((first == "META" || first == "NODES") && peek_sndlib_token(text.substr(first.size())) == "(");
}

}  // namespace

extern const Format kSndlibNative{"SNDlib native", is_sndlib_native,
                                  [](Reading& reading) { SndlibNativeReader(reading).read(); }};

}  // namespace fairc::importing
