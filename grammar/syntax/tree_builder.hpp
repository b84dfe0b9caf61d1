#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc::syntax {

/// The grammar's actions. Tokens push names and values; the end of a phrase pops them into a statement. An action
/// throws SyntaxError for a token that has the right form and no meaning.
class TreeBuilder {
 public:
  TreeBuilder(const SourceFile& file, Diagnostics& diagnostics);

  void begin_statement(std::size_t offset);
  void end_statement(std::size_t offset);
  void skip_statement(std::string_view text) { tree_.skipped.push_back(text); }
  [[nodiscard]] Location locate(std::size_t offset) { return locator_.at(offset); }
  [[nodiscard]] Tree finish() && { return std::move(tree_); }

  // Tokens, as views of the file's text.
  void comment(std::string_view token);
  void name(std::string_view token);
  void wildcard(std::string_view token);
  void arrow(std::string_view token);
  void quantity(std::string_view token);
  void word(std::string_view token);
  void rate_unit(std::string_view token);
  void ellipsis(std::string_view token);
  void operation(std::string_view token);
  void open(std::string_view token);
  void close(std::string_view token);
  void key(std::string_view token);
  void stage(std::string_view token);
  void call(std::string_view token);
  void expense(std::string_view token);
  void divisor(std::string_view token);
  void party(std::string_view token);
  void covered_class(std::string_view token);
  void time(std::string_view token);
  void intact(std::string_view token);

  // Phrases.
  void sign();
  void combine();
  void raise();
  void measured();
  void check_key();
  void attribute();
  void arguments();
  void unit_statement();
  void parameter();
  void import();
  void node();
  void link();
  void traffic_class();
  void group();
  void demand();
  void limit();
  void sides();
  void budget();
  void routing();
  void traffic();
  void failure();
  void failures();
  void period();
  void recovery();
  void time_part();

  // What may come next.
  [[nodiscard]] bool in_brackets() const { return !brackets_.empty(); }
  [[nodiscard]] bool in_limit() const { return std::holds_alternative<Limit>(statement_.head); }
  [[nodiscard]] bool key_refused() const { return !key_; }
  [[nodiscard]] bool key_takes_names() const;
  [[nodiscard]] bool key_takes_unit() const { return key_ == Key::Unit; }
  [[nodiscard]] bool key_takes_volumes() const { return key_ == Key::Volumes; }
  /// The offset of the innermost open bracket, or npos.
  [[nodiscard]] std::size_t open_bracket() const;

 private:
  struct Bracket {
    std::size_t offset;
    Location where;
    std::size_t values_before;
  };

  [[nodiscard]] std::size_t offset_of(std::string_view token) const { return token.data() - text_.data(); }
  Location locate(std::string_view token) { return locate(offset_of(token)); }
  Name read_name(std::string_view token);
  [[nodiscard]] Unit read_unit(std::string_view token) const;
  void refuse_comma_after(std::string_view numeral) const;
  Value pop_value();
  Stage& last_stage();
  Call& last_call();

  std::string_view text_;
  Locator locator_;
  Diagnostics& diagnostics_;
  Tree tree_;

  Statement statement_;
  std::vector<Attribute> attributes_;
  std::vector<Name> names_;
  std::vector<Value> values_;
  std::vector<Name> operations_;
  std::vector<Bracket> brackets_;
  Direction direction_ = Direction::OneWay;
  Name key_name_;
  std::optional<Key> key_;
};

}  // namespace fairc::syntax
