#include "grammar/syntax/formatter.hpp"

#include "grammar/syntax/page_layout.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc {
namespace syntax {
namespace {

std::string name_or_wildcard(const Name& name) { return name.text.empty() ? "*" : spelled_name(name.text); }

class StatementPrinter {
 public:
  StatementPrinter(const Statement& statement, PageLayout& page) : statement_(statement), page_(page) {}

  void print() {
    page_.new_line(statement_.where.line, 0);
    shape_ = 2 * statement_.head.index() + 1;
    std::visit([this](const auto& head) { print_head(head); }, statement_.head);
    if (statement_.last_line > page_.source_line()) {
      print_tall_block();
    } else if (!statement_.attributes.empty()) {
      page_.tab(shape_);
      page_.write("{");
      print_attributes();
      page_.write(" }");
    }
  }

 private:
  void print_head(const UnitStatement& head) { write("unit ", unit_name(head.unit)); }
  void print_head(const Import& head) { write("import ", quoted_name(head.path.text)); }
  void print_head(const Node& head) { write("node ", name_or_wildcard(head.name)); }
  void print_head(const Class& head) { write("class ", spelled_name(head.name.text)); }
  void print_head(const Group& head) { write("group ", name_or_wildcard(head.name)); }
  void print_head(const Traffic& head) { write("traffic ", spelled_name(head.name.text)); }
  void print_head(const Failure& head) { write("failure ", spelled_name(head.name.text)); }
  void print_head(const Period& head) { write("period ", spelled_name(head.name.text)); }
  void print_head(const Recovery& head) { write("recovery ", head.mode.text); }
  void print_head(const LinkAmendment& head) { write("link ", name_or_wildcard(head.name)); }
  void print_head(const DemandAmendment& head) { write("demand ", name_or_wildcard(head.name)); }
  void print_head(const Demand& head) { print_ends("demand", head.name, head.from, "->", head.to); }

  void print_head(const Link& head) {
    const char* arrow = head.direction == Direction::OneWay ? "->" : head.direction == Direction::Duplex ? "<->" : "--";
    print_ends("link", head.name, head.from, arrow, head.to);
  }

  void print_head(const Failures& head) {
    write("failures each ", head.kind.text);
    if (head.in_pairs) page_.write(" pair");
  }

  void print_head(const Parameter& head) {
    write("param ", head.name.text);
    page_.tab(shape_);
    page_.write("=");
    print_value(head.value, " ", 1);
  }

  void print_head(const Limit& head) {
    write("limit ", spelled_name(head.name.text) + ':');
    print_value(head.sides[0], " ", 1);
    page_.write(" <=");
    print_value(head.sides[1], " ", 1);
  }

  void print_head(const Budget& head) {
    page_.write("budget");
    print_value(head.value, " ", 1);
  }

  void print_head(const Routing& head) {
    write("routing ", head.mode.text);
    for (const Value& limit : head.path_limit) print_value(limit, " paths ", 1);
  }

  void print_head(const Objective& head) {
    for (const Stage& stage : head.stages) {
      if (&stage != head.stages.data()) put("then ", stage.where.line, " ", 1);
      print_stage(stage);
    }
  }

  void print_stage(const Stage& stage) {
    if (stage.aim != Stage::Aim::Outcomes)
      return write("minimize ", stage.aim == Stage::Aim::Cost ? "cost" : "utilization");
    print_call("maximize ", stage.aggregate);
    print_call(" of ", stage.outcome);
    if (!stage.divisor.text.empty()) write(" / ", stage.divisor.text);
    if (!stage.party.text.empty()) write(" per ", stage.party.text);
    for (const Name& name : stage.over) write(&name == stage.over.data() ? " over " : ", ", spelled_name(name.text));
    if (!stage.time.text.empty()) {
      write(" ", stage.time.text);
      page_.write(stage.time.text == "on" ? " average" : " worst");
    }
    for (const Value& part : stage.time_part) print_value(part, " ", 1);
    if (!stage.intact.text.empty()) page_.write(" when intact");
  }

  void print_call(std::string_view lead, const Call& call) {
    write(lead, call.name.text);
    for (const Value& arguments : call.arguments) print_value(arguments, "", 1);
  }

  void print_ends(std::string_view keyword, const Name& name, const Name& from, std::string_view arrow,
                  const Name& to) {
    page_.write(keyword);
    if (!name.text.empty()) {
      write(" ", spelled_name(name.text) + ':');
      ++shape_;
    }
    for (const std::string& cell : {name_or_wildcard(from), std::string(arrow), name_or_wildcard(to)}) {
      page_.tab(shape_);
      page_.write(cell);
    }
  }

  void print_tall_block() {
    page_.write(" {");
    if (!statement_.attributes.empty()) page_.new_line(statement_.attributes[0].where.line, 1);
    print_attributes(true);
    page_.closing_line(statement_.last_line, 0);
    page_.write("}");
  }

  void print_attributes(bool starts_line = false) {
    for (const Attribute& attribute : statement_.attributes) {
      const bool first = &attribute == statement_.attributes.data();
      put(key_name(attribute.key), attribute.where.line, !first ? ", " : starts_line ? "" : " ", 1);
      page_.write(" =");
      quotes_headers_ = attribute.key == Key::Columns;
      if ((attribute.key == Key::Sheet || attribute.key == Key::Encoding) &&
          attribute.value.kind == Value::Kind::Name) {
        put(quoted_name(attribute.value.text), attribute.value.where.line, " ", page_.indent() + 1);
        continue;
      }
      print_value(attribute.value, " ", page_.indent() + 1);
    }
  }

  /// `gap` comes first if the value stays on this line; otherwise the new line has `indent`.
  void print_value(const Value& value, std::string_view gap, std::size_t indent) {
    put("", value.where.line, gap, indent);
    switch (value.kind) {
      case Value::Kind::Number:
        page_.write(value.text.substr(0, numeral_length(value.text)));
        return write(value.unit == Unit::None || value.unit == Unit::Percent ? "" : " ", unit_name(value.unit));
      case Value::Kind::Name:
        return page_.write(is_rate(value.unit) ? std::string(unit_name(value.unit)) : spelled_name(value.text));
      case Value::Kind::Ellipsis: return page_.write("...");
      case Value::Kind::Measured: page_.write(value.text); return print_bracketed(value, "(", ")");
      case Value::Kind::Tuple: return print_bracketed(value, "(", ")");
      case Value::Kind::List: return print_bracketed(value, "[", "]");
      default: break;
    }
    const std::string_view space = value.kind == Value::Kind::Signed || value.kind == Value::Kind::Power ? "" : " ";
    for (const Value& item : value.items) {
      if (item.operation != 0) write(space, {&item.operation, 1});
      print_value(item, item.operation != 0 ? space : "", indent);
    }
  }

  void print_bracketed(const Value& value, std::string_view opening, std::string_view closing) {
    const std::size_t indent = page_.indent();
    page_.write(opening);
    for (const Value& item : value.items) {
      const bool first = &item == value.items.data();
      if (!first) page_.write(",");
      if (first && quotes_headers_ && value.kind == Value::Kind::Tuple && item.kind == Value::Kind::Name) {
        put(quoted_name(item.text), item.where.line, "", indent + 1);
      } else {
        print_value(item, first ? "" : " ", indent + 1);
      }
    }
    if (value.last_line > page_.source_line()) page_.closing_line(value.last_line, indent);
    page_.write(closing);
  }

  void put(std::string_view text, std::uint32_t source_line, std::string_view gap, std::size_t indent) {
    write(page_.move_to(source_line, indent) ? "" : gap, text);
  }

  void write(std::string_view first, std::string_view second) {
    page_.write(first);
    page_.write(second);
  }

  const Statement& statement_;
  PageLayout& page_;
  std::size_t shape_ = 0;  ///< Two for each kind of statement: without a name, and with one
  bool quotes_headers_ = false;
};

}  // namespace
}  // namespace syntax

std::string format_spec(const syntax::Tree& tree) {
  syntax::PageLayout page(tree.comments);
  for (const syntax::Statement& statement : tree.statements) syntax::StatementPrinter(statement, page).print();
  return std::move(page).finish();
}

}  // namespace fairc
