// GML: `key value` pairs, where a value is a number, a string or a list of pairs in square brackets.
#include <charconv>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/limits.hpp"

namespace fairc::importing {
namespace {

/// HTML's names for U+00A0 to U+00FF, in order.
constexpr std::string_view kLatin1Entities =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
    "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig "
    "Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash "
    "Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute "
    "ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc "
    "uuml yacute thorn yuml";

/// The character of "amp", "ouml", "#246" or "#xF6"; 0 for anything else.
std::uint32_t gml_entity_code(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(hex ? 2 : 1);
    std::uint32_t code = 0;
    const char* end = std::from_chars(name.data(), name.data() + name.size(), code, hex ? 16 : 10).ptr;
    return end == name.data() + name.size() && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? code : 0;
  }
  using Entity = std::pair<std::string_view, std::uint32_t>;
  for (const auto& [known, code] :
       {Entity{"amp", '&'}, Entity{"quot", '"'}, Entity{"apos", '\''}, Entity{"lt", '<'}, Entity{"gt", '>'}}) {
    if (name == known) return code;
  }
  std::uint32_t code = 0xA0;
  for (std::string_view names = kLatin1Entities; !names.empty(); ++code) {
    if (take_word(names) == name) return code;
  }
  return 0;
}

void append_gml_character(std::string& text, std::uint32_t code) {
  const unsigned extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(extra == 0 ? code : (0xFF80U >> extra) | (code >> (6 * extra)));
  for (unsigned i = extra; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

/// An '&' that starts no entity stays as it is.
std::string decode_gml_entities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string decoded;
  while (!text.empty()) {
    const std::size_t end = text.front() == '&' ? text.substr(0, kLongestEntity).find(';') : std::string_view::npos;
    const std::uint32_t code = end == std::string_view::npos ? 0 : gml_entity_code(text.substr(1, end - 1));
    if (code == 0) {
      decoded += text.front();
    } else {
      append_gml_character(decoded, code);
    }
    text.remove_prefix(code == 0 ? 1 : end + 1);
  }
  return decoded;
}

/// A bracket, a word, or a string with its quotes; empty at the end.
std::string_view take_gml_token(std::string_view& text) {
  text = after_comments(text);
  std::size_t length = 1;
  if (text.starts_with('"')) {
    length = std::min(text.find('"', 1), text.size()) + 1;
  } else if (!text.starts_with('[') && !text.starts_with(']')) {
    length = text.find_first_of("[]\" \t\n");
  }
  const std::string_view token = text.substr(0, length);
  text.remove_prefix(token.size());
  return token;
}

bool is_gml_key(std::string_view token) {
  return !token.empty() && (is_lower(token[0]) || is_upper(token[0]) || token[0] == '_');
}

class GmlReader {
 public:
  explicit GmlReader(Reading& reading) : reading_(reading), graph_(reading), rest_(reading.text()) {}

  void read() {
    for (std::string_view token; !(token = next_key()).empty();) {
      const syntax::Name key{token, reading_.at(token)};
      if (token == "]" && !open_.empty()) {
        close_list();
      } else if (is_gml_key(token)) {
        read_value(key);
      } else {
        reject(Code::MalformedData, key.where, fmt::format("expected a key, found {}", in_quotes(token)),
               "a quote or a bracket above may be missing or left over");
      }
    }
    if (!open_.empty()) {
      reject(Code::MalformedData, open_.back().where,
             fmt::format("the '[' of this {} is never closed", in_quotes(open_.back().text)),
             "the file may be cut short");
    }
    graph_.finish();
  }

 private:
  [[nodiscard]] bool in_graph() const { return !open_.empty() && open_[0].text == "graph"; }
  [[nodiscard]] bool in_record() const {
    return in_graph() && open_.size() >= 2 && is_one_of(open_[1].text, "node edge");
  }

  std::string_view next_key() {
    const std::string_view skipped = trimmed(rest_.substr(0, rest_.size() - after_comments(rest_).size()));
    if (!skipped.empty()) graph_.add_comment({skipped, reading_.at(skipped)});
    return take_gml_token(rest_);
  }

  void read_value(const syntax::Name& key) {
    const std::string_view token = take_gml_token(rest_);
    if (token == "[") return open_list(key);
    if (token.empty() || token == "]") {
      reject(Code::MalformedData, key.where, fmt::format("the key {} has no value", in_quotes(key.text)));
    }
    syntax::Name value{token, reading_.at(token)};
    if (token.starts_with('"')) {
      if (token.size() == 1 || !token.ends_with('"'))
        reject(Code::MalformedData, value.where, "this string is never closed");
      value.text = token.substr(1, token.size() - 2);
      if (value.text.find('&') != std::string_view::npos) value.text = reading_.keep(decode_gml_entities(value.text));
      value.text = trimmed(value.text);
    } else if (is_gml_key(token) && value.where.line != key.where.line) {
      reject(Code::MalformedData, key.where, fmt::format("the key {} has no value", in_quotes(key.text)));
    }
    if (!in_record()) return read_graph_value(key, value);
    if (open_.size() == 3 && open_[1].text == "edge" && open_[2].text == "graphics")
      read_arrowhead(key.text, value.text);
    const bool is_drawing_position =
        open_.size() == 3 && open_[1].text == "node" && open_[2].text == "graphics" && is_one_of(key.text, "x y");
    if (open_.size() == 2 || is_drawing_position) fields_.push_back({key.text, value});
  }

  void read_graph_value(const syntax::Name& key, const syntax::Name& value) {
    if (open_.empty() && key.text == "Creator") is_from_yed_ = value.text == "yFiles";
    if (open_.empty() && is_one_of(key.text, "Creator Version")) return;
    if (in_graph() && open_.size() == 1 && key.text == "directed")
      return graph_.set_direction(direction_from_flag(value));
    const bool is_nested = open_.size() > 1;
    graph_.add_graph_field(is_nested ? fmt::format("{}.{}", open_.back().text, key.text) : std::string(key.text),
                           value);
  }

  void read_arrowhead(std::string_view key, std::string_view value) {
    if (!is_one_of(key, "arrow sourceArrow targetArrow")) return;
    if (!arrowheads_) arrowheads_.emplace();
    if (key == "arrow" ? is_one_of(value, "first both") : key == "sourceArrow" && value != "none")
      arrowheads_->at_source = true;
    if (key == "arrow" ? is_one_of(value, "last both") : key == "targetArrow" && value != "none")
      arrowheads_->at_target = true;
  }

  void open_list(const syntax::Name& key) {
    if (open_.size() == limits::kNesting) {
      reject(Code::OverLimit, key.where, fmt::format("brackets are nested more than {} deep", limits::kNesting));
    }
    if (open_.empty() && key.text == "graph" && std::exchange(has_graph_, true)) {
      reject(Code::MalformedData, key.where, "the file has a second graph", "save each in a file of its own");
    }
    if (is_one_of(key.text, "node edge") && !(in_graph() && open_.size() == 1)) {
      reject(Code::MalformedData, key.where, fmt::format("this {} is not directly inside the graph", key.text),
             "a ']' above may be missing or left over");
    }
    if (in_record() && open_.size() == 2) fields_.push_back({key.text, {kNestedValue, key.where}});
    // yEd leaves out the arrowheads that an edge lacks.
    if (is_from_yed_ && in_record() && open_[1].text == "edge" && key.text == "graphics") arrowheads_.emplace();
    open_.push_back(key);
  }

  void close_list() {
    if (in_record() && open_.size() == 2) {
      if (open_[1].text == "node") {
        graph_.add_node(open_[1].where, fields_);
      } else {
        const bool is_directed = reading_.records.direction == syntax::Direction::OneWay;
        graph_.add_edge(open_[1].where, fields_, is_directed ? arrowheads_ : std::nullopt);
      }
      fields_.clear();
      arrowheads_.reset();
    }
    open_.pop_back();
  }

  Reading& reading_;
  GraphBuilder graph_;
  std::string_view rest_;
  std::vector<syntax::Name> open_;  ///< The keys of the lists that enclose the reader's place
  std::vector<GraphField> fields_;
  std::optional<Arrowheads> arrowheads_;
  bool has_graph_ = false;
  bool is_from_yed_ = false;
};

/// `graph [`, perhaps after pairs such as `Creator "yEd"`.
bool is_gml(std::string_view text) {
  for (std::string_view key; is_gml_key(key = take_gml_token(text));) {
    if (take_gml_token(text) == "[") return key == "graph";
  }
  return false;
}

}  // namespace

extern const Format kGml{"GML", is_gml, [](Reading& reading) { GmlReader(reading).read(); }, true};

}  // namespace fairc::importing
