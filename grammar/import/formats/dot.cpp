// Graphviz's DOT. Its own library keeps global state and gives no places for messages, so the grammar is followed here.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/limits.hpp"

namespace fairc::importing {
namespace {

constexpr bool is_dot_letter(char c) {
  return is_lower(c) || is_upper(c) || is_digit(c) || c == '_' || c == '.' || static_cast<unsigned char>(c) >= 0x80;
}

/// Removes the comment that starts `text` and returns it; empty if none does.
std::string_view take_dot_comment(std::string_view& text) {
  while (!text.empty() && (is_blank(text.front()) || wide_space_size(text) > 0))
    text.remove_prefix(std::max<std::size_t>(wide_space_size(text), 1));
  if (text.starts_with("//") || text.starts_with('#')) return take_line(text);
  if (!text.starts_with("/*")) return {};
  const std::string_view comment = text.substr(0, std::min(text.find("*/", 2), text.size()) + 2);
  text.remove_prefix(comment.size());
  return comment;
}

/// Removes a word, a sign, or a string with its quotes or angle brackets. A string that never ends is a lone sign.
std::string_view take_dot_token(std::string_view& text) {
  std::size_t size = 1;
  if (text.starts_with("--") || text.starts_with("->")) {
    size = 2;
  } else if (text.starts_with('"')) {
    while (size < text.size() && text[size] != '"') size += text[size] == '\\' ? 2 : 1;
    size = size < text.size() ? size + 1 : 1;
  } else if (text.starts_with('<')) {
    int depth = 1;
    for (; size < text.size() && depth > 0; ++size) depth += text[size] == '<' ? 1 : text[size] == '>' ? -1 : 0;
    if (depth > 0) size = 1;
  } else if (!text.empty() && (is_dot_letter(text[0]) || text[0] == '-')) {
    while (size < text.size() && is_dot_letter(text[size]) && wide_space_size(text.substr(size)) == 0) ++size;
  }
  const std::string_view token = text.substr(0, size);
  text.remove_prefix(token.size());
  return token;
}

class DotReader {
 public:
  explicit DotReader(Reading& reading) : reading_(reading), graph_(reading), rest_(reading.text()) { advance(); }

  void read() {
    is_strict_ = accept("strict");
    is_directed_ = lower_case(token_) == "digraph";
    advance();
    graph_.set_direction(is_directed_ ? syntax::Direction::OneWay : syntax::Direction::Duplex);
    if (token_ != "{") identifier("the graph's name");
    read_block({}, 0);
    if (!token_.empty())
      reject(Code::MalformedData, place_, "the file goes on after its graph", "save each graph in a file of its own");
    for (auto& [where, fields] : nodes_) {
      std::erase_if(fields, [](const GraphField& field) {
        return field.key == "label" && field.value.text.find("\\N") != std::string_view::npos;
      });
      graph_.add_node(where, fields);
    }
    for (Item& edge : edges_) {
      const std::optional<Arrowheads> arrowheads = take_arrowheads(edge.fields);
      graph_.add_edge(edge.where, std::move(edge.fields), arrowheads);
    }
    graph_.finish();
  }

 private:
  using Fields = std::vector<GraphField>;
  using Ends = std::vector<syntax::Name>;

  struct Item {
    Location where;
    Fields fields;
  };

  /// Set by `node [...]` and `edge [...]`, to the end of their block.
  struct Defaults {
    Fields of_nodes;
    Fields of_edges;
  };

  void advance() {
    for (std::string_view comment; !(comment = take_dot_comment(rest_)).empty();) {
      const std::string_view text = comment.substr(std::min(comment.find_first_not_of("/*#"), comment.size()));
      reading_.records.remarks.push_back({.text = {text, reading_.at(comment)}, .is_aside = !edges_.empty()});
    }
    place_ = reading_.at(rest_);
    token_ = take_dot_token(rest_);
  }

  /// Keywords are in any case.
  bool accept(std::string_view wanted) {
    if (token_.size() != wanted.size() || lower_case(token_) != wanted) return false;
    advance();
    return true;
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    reject(Code::MalformedData, place_,
           fmt::format("expected {}, found {}", wanted, token_.empty() ? "the end of the file" : in_quotes(token_)),
           token_.empty() ? "the file may be cut short" : "put a name with spaces or signs in double quotes");
  }

  void expect(std::string_view sign) {
    if (!accept(sign)) unexpected(in_quotes(sign));
  }

  syntax::Name identifier(std::string_view what) {
    const bool is_word = !token_.empty() && is_dot_letter(token_.back());
    if (!is_word && (token_.size() < 2 || token_[0] == '-')) unexpected(what);
    syntax::Name name{token_, place_};
    if (!is_word) {
      std::string text = unquoted(token_);
      while (advance(), token_ == "+") {
        advance();
        if (token_.size() < 2 || token_[0] != '"') unexpected("a string after '+'");
        text += unquoted(token_);
      }
      name.text = trimmed(reading_.keep(std::move(text)));
    } else {
      advance();
    }
    return name;
  }

  /// Line breaks become spaces, and the tags of an HTML string are dropped.
  static std::string unquoted(std::string_view token) {
    const bool is_html = token[0] == '<';
    token = token.substr(1, token.size() - 2);
    std::string text;
    for (std::size_t i = 0; i < token.size(); ++i) {
      const char next = i + 1 < token.size() ? token[i + 1] : ' ';
      if (is_html && token[i] == '<') {
        i = std::min(token.find('>', i), token.size());
        if (!text.ends_with(' ')) text += ' ';
      } else if (!is_html && token[i] == '\\' && std::string_view("\"\\\nnlr").find(next) != std::string_view::npos) {
        if (next != '\n') text += is_lower(next) ? ' ' : next;
        ++i;
      } else {
        text += token[i];
      }
    }
    return text;
  }

  /// Defaults and lists of ends multiply what a short file says.
  void spend(std::size_t entries) {
    spent_ += entries;
    if (spent_ > limits::kDotEntries)
      reject(Code::OverLimit, place_,
             fmt::format("the graph passes the limit of {} nodes, edges and attributes", limits::kDotEntries));
  }

  void assign(Fields& fields, const Fields& changes) {
    for (const GraphField& change : changes) {
      spend(1 + fields.size() / 16);
      const auto found = std::ranges::find(fields, change.key, &GraphField::key);
      (found == fields.end() ? fields.emplace_back() : *found) = change;
    }
  }

  Fields read_attributes() {
    Fields fields;
    while (accept("[")) {
      while (!accept("]")) {
        const syntax::Name key = identifier("an attribute or ']'");
        expect("=");
        const syntax::Name value = identifier("a value");
        if (is_one_of(key.text, "id source target")) {
          reading_.ignore(key.text, key.where);
        } else {
          fields.push_back({key.text, value});
        }
        if (!accept(",")) accept(";");
      }
    }
    return fields;
  }

  /// Returns the nodes that the block names.
  Ends read_block(Defaults defaults, std::size_t depth) {
    if (depth == limits::kNesting)
      reject(Code::OverLimit, place_, fmt::format("brackets are nested more than {} deep", limits::kNesting));
    spend(defaults.of_nodes.size() + defaults.of_edges.size());
    expect("{");
    Ends members;
    while (!accept("}")) {
      if (accept("node")) {
        assign(defaults.of_nodes, read_attributes());
      } else if (accept("edge")) {
        assign(defaults.of_edges, read_attributes());
      } else if (accept("graph")) {
        for (const auto& [key, value] : read_attributes()) add_graph_field(key, value, depth);
      } else {
        read_statement(defaults, depth, members);
      }
      accept(";");
    }
    std::unordered_set<std::string_view> seen;
    std::erase_if(members, [&](const syntax::Name& member) { return !seen.insert(member.text).second; });
    return members;
  }

  void add_graph_field(std::string_view key, const syntax::Name& value, std::size_t depth) {
    const std::size_t before = reading_.records.remarks.size();
    graph_.add_graph_field(key, value);
    for (Remark& remark : std::span(reading_.records.remarks).subspan(before)) remark.is_aside = depth > 0;
  }

  void read_statement(const Defaults& defaults, std::size_t depth, Ends& members) {
    std::vector<Ends> chain;
    bool names_nodes = false;
    do {
      const bool is_subgraph = accept("subgraph");
      if (is_subgraph && token_ != "{") identifier("the subgraph's name");
      names_nodes = !is_subgraph && token_ != "{";
      if (!names_nodes) {
        chain.push_back(read_block(defaults, depth + 1));
        continue;
      }
      const syntax::Name name = identifier("a node, an attribute or '}'");
      if (chain.empty() && accept("=")) return add_graph_field(name.text, identifier("a value"), depth);
      chain.push_back(read_node_list(name, defaults));
    } while (accept_edge_sign());

    const Fields own = read_attributes();
    for (const Ends& ends : chain) {
      spend(ends.size());
      members.insert(members.end(), ends.begin(), ends.end());
    }
    if (chain.size() == 1 && names_nodes) {
      for (const syntax::Name& node : chain.front()) assign(nodes_[node_index_[node.text]].fields, own);
    }
    for (std::size_t i = 1; i < chain.size(); ++i) {
      for (const syntax::Name& from : chain[i - 1]) {
        for (const syntax::Name& to : chain[i]) assign(edge_between(from, to, defaults).fields, own);
      }
    }
  }

  bool accept_edge_sign() {
    if (token_ == (is_directed_ ? "--" : "->"))
      reject(Code::MalformedData, place_,
             is_directed_ ? "the edges of a digraph are written '->'" : "the edges of a graph are written '--'");
    return accept(is_directed_ ? "->" : "--");
  }

  Ends read_node_list(syntax::Name name, const Defaults& defaults) {
    for (Ends ends;; name = identifier("a node")) {
      while (accept(":")) identifier("a port");
      if (node_index_.try_emplace(name.text, nodes_.size()).second) {
        nodes_.push_back({name.where, {{"id", name}}});
        assign(nodes_.back().fields, defaults.of_nodes);
      }
      ends.push_back(name);
      if (!accept(",")) return ends;
    }
  }

  /// In a strict graph, a second mention of an edge is the same edge.
  Item& edge_between(const syntax::Name& from, const syntax::Name& to, const Defaults& defaults) {
    std::pair ends(from.text, to.text);
    if (!is_directed_ && ends.second < ends.first) std::swap(ends.first, ends.second);
    if (is_strict_) {
      if (const auto [entry, fresh] = edge_index_.try_emplace(ends, edges_.size()); !fresh)
        return spend(1), edges_[entry->second];
    }
    spend(3);
    edges_.push_back({from.where, {{"source", from}, {"target", to}}});
    assign(edges_.back().fields, defaults.of_edges);
    return edges_.back();
  }

  /// Nothing for an edge that is drawn as its graph's kind has it.
  [[nodiscard]] std::optional<Arrowheads> take_arrowheads(Fields& fields) const {
    const auto value = [&](std::string_view key, std::string_view otherwise) {
      const auto found = std::ranges::find(fields, key, &GraphField::key);
      return found == fields.end() ? otherwise : found->value.text;
    };
    const std::string_view dir = value("dir", is_directed_ ? "forward" : "none");
    const Arrowheads drawn{is_one_of(dir, "back both") && value("arrowtail", "") != "none",
                           is_one_of(dir, "forward both") && value("arrowhead", "") != "none"};
    if (!is_one_of(dir, "forward back both none")) return {};
    std::erase_if(fields, [](const GraphField& field) { return is_one_of(field.key, "dir arrowhead arrowtail"); });
    return !drawn.at_source && drawn.at_target == is_directed_ ? std::nullopt : std::optional(drawn);
  }

  Reading& reading_;
  GraphBuilder graph_;
  std::string_view rest_;
  std::string_view token_;  ///< The next one; empty at the end
  Location place_;          ///< Of that token
  bool is_strict_ = false;
  bool is_directed_ = false;
  std::vector<Item> nodes_;
  std::vector<Item> edges_;
  std::unordered_map<std::string_view, std::size_t> node_index_;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> edge_index_;
  std::size_t spent_ = 0;
};

/// `graph` or `digraph`, perhaps after `strict` and before a name, and then `{`.
bool is_dot(std::string_view text) {
  const auto next = [&] {
    while (!take_dot_comment(text).empty()) {
    }
    return lower_case(take_dot_token(text));
  };
  std::string word = next();
  if (word == "strict") word = next();
  if (!is_one_of(word, "graph digraph")) return false;
  word = next();
  return word == "{" || next() == "{";
}

}  // namespace

extern const Format kDot{"DOT", is_dot, [](Reading& reading) { DotReader(reading).read(); }, true};

}  // namespace fairc::importing
