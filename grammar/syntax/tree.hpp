// A file as statements. Texts are views of its SourceFile or of Tree::keep.
#pragma once

#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "grammar/location.hpp"
#include "grammar/syntax/keys.hpp"
#include "grammar/syntax/units.hpp"

namespace fairc::syntax {

struct Name {
  std::string_view text;  ///< Without quotes and escapes, and with no line break. Empty where no name was given
  Location where;
};

struct Value {
  enum class Kind : std::uint8_t {
    Number,    ///< `number` and `unit`; `text` is as written
    Name,      ///< `text`: a parameter, a class, a link, or a word such as `unlimited` and `true`
    Signed,    ///< One item, whose `operation` is its sign
    Sum,       ///< Two or more items
    Product,   ///< Two or more items
    Power,     ///< The base and the exponent
    Measured,  ///< `load(a)` in a limit: `text` is the quantity, and the one item a Name
    Tuple,     ///< `( )` around the items. With one item it only groups
    List,      ///< `[ ]` around the items
    Ellipsis,  ///< `...`
  };

  Kind kind = Kind::Number;
  Unit unit = Unit::None;
  char operation = 0;  ///< The + - * / or ^ before it
  Location where;
  std::uint32_t last_line = 0;  ///< Of a closing bracket
  double number = 0;
  std::string_view text;
  std::vector<Value> items;
};

/// Without a unit, a rate or a cost is in its file's unit and a delay is in milliseconds.
inline Value number_value(double number, Location where, Unit unit = Unit::None) {
  return {.unit = unit, .where = where, .number = number};
}
inline Value name_value(std::string_view name, Location where) {
  return {.kind = Value::Kind::Name, .where = where, .text = name};
}
inline Value list_value(std::vector<Value> items, Location where) {
  return {.kind = Value::Kind::List, .where = where, .items = std::move(items)};
}
inline Value pair_value(double first, double second, Location where) {
  return {
      .kind = Value::Kind::Tuple, .where = where, .items = {number_value(first, where), number_value(second, where)}};
}

/// Its key fits its statement, and stands there once.
struct Attribute {
  Key key = Key::At;
  Location where;
  Value value;
};

enum class Direction : std::uint8_t { OneWay, Duplex, Shared };

struct UnitStatement {
  Unit unit = Unit::None;  ///< A rate
};

struct Parameter {
  Name name;
  Value value;
};

struct Import {
  Name path;
};

struct Node {
  Name name;  ///< Empty for `*`
};

struct Link {
  Name name;  ///< Optional
  Name from;
  Name to;
  Direction direction = Direction::OneWay;
};

struct Class {
  Name name;
};

struct Group {
  Name name;  ///< Empty for `*`
};

struct Demand {
  Name name;  ///< Optional
  Name from;  ///< Empty for `*`
  Name to;    ///< Empty for `*`
};

struct LinkAmendment {
  Name name;  ///< Empty for `*`
};

struct DemandAmendment {
  Name name;  ///< Empty for `*`
};

struct Limit {
  Name name;
  std::vector<Value> sides;  ///< Left and right of the `<=`
};

struct Budget {
  Value value;
};

struct Routing {
  Name mode;
  std::vector<Value> path_limit;  ///< At most one
};

struct Traffic {
  Name name;
};

struct Failure {
  Name name;
};

/// `failures each link pair`.
struct Failures {
  Name kind;
  bool in_pairs = false;
};

struct Period {
  Name name;
};

struct Recovery {
  Name mode;
};

/// `sum`, `worst(2)`, `log(rate)`.
struct Call {
  Name name;
  std::vector<Value> arguments;  ///< At most one: the Tuple of them all
};

struct Stage {
  enum class Aim : std::uint8_t { Outcomes, Cost, Utilization };

  Location where;
  Aim aim = Aim::Outcomes;
  Call aggregate;
  Call outcome;
  Name divisor;  ///< The `weight` of `/ weight`; optional
  Name party;    ///< After `per`; optional
  std::vector<Name> over;
  Name time;                     ///< The first word of `at worst`, `on average` or `in worst`; optional
  std::vector<Value> time_part;  ///< The P% of `in worst`, or nothing
  Name intact;                   ///< The `when` of `when intact`; optional
};

struct Objective {
  std::vector<Stage> stages;
};

struct Statement {
  std::variant<UnitStatement, Parameter, Import, Node, Link, Class, Demand, LinkAmendment, DemandAmendment, Budget,
               Routing, Objective, Group, Limit, Traffic, Failure, Failures, Period, Recovery>
      head;
  Location where;
  std::vector<Attribute> attributes;
  std::uint32_t last_line = 0;
  bool faulty = false;  ///< An attribute was reported and left out
};

struct Comment {
  std::string_view text;  ///< From its `#`
  Location where;
};

struct Tree {
  Tree() = default;
  Tree(Tree&&) = default;
  Tree& operator=(Tree&&) = default;

  /// A view of `text` that lives as long as the tree.
  std::string_view keep(std::string text) { return kept_.emplace_front(std::move(text)); }

  std::vector<Statement> statements;
  std::vector<Comment> comments;
  /// The text of the statements that had syntax errors. They may declare names that others use.
  std::vector<std::string_view> skipped;

 private:
  std::forward_list<std::string> kept_;
};

}  // namespace fairc::syntax
