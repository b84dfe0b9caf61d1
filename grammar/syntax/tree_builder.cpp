#include "grammar/syntax/tree_builder.hpp"

#include <algorithm>
#include <charconv>
#include <iterator>

#include <fmt/core.h>

#include "grammar/limits.hpp"
#include "grammar/syntax/syntax_error.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc::syntax {
namespace {

/// What a statement is called, and the keys that its `{ }` takes.
struct BlockKind {
  std::string_view noun;
  bool (*takes)(Key);
};

constexpr BlockKind kNodeBlock{"a node", is_node_key};
constexpr BlockKind kGroupBlock{"a group", is_group_key};
constexpr BlockKind kLinkBlock{"a link", is_link_key};
constexpr BlockKind kDemandBlock{"a demand", is_demand_key};
constexpr BlockKind kClassBlock{
    "a class", [](Key key) { return key == Key::Reserve || (is_demand_key(key) && key != Key::Class); }};
constexpr BlockKind kImportBlock{
    "an import", [](Key key) { return is_link_key(key) || is_demand_key(key) || is_import_option(key); }};
constexpr BlockKind kTrafficBlock{"a traffic", is_traffic_key};
constexpr BlockKind kFailureBlock{"a failure", is_failure_key};
constexpr BlockKind kFailuresBlock{"'failures each'", [](Key key) { return key == Key::Probability; }};
constexpr BlockKind kPeriodBlock{"a period", is_period_key};

const BlockKind& block_kind(const Statement& statement) {
  const auto& head = statement.head;
  if (std::holds_alternative<Demand>(head) || std::holds_alternative<DemandAmendment>(head)) return kDemandBlock;
  if (std::holds_alternative<Node>(head)) return kNodeBlock;
  if (std::holds_alternative<Group>(head)) return kGroupBlock;
  if (std::holds_alternative<Class>(head)) return kClassBlock;
  if (std::holds_alternative<Traffic>(head)) return kTrafficBlock;
  if (std::holds_alternative<Failure>(head)) return kFailureBlock;
  if (std::holds_alternative<Failures>(head)) return kFailuresBlock;
  if (std::holds_alternative<Period>(head)) return kPeriodBlock;
  return std::holds_alternative<Import>(head) ? kImportBlock : kLinkBlock;
}

std::string hint_for_key(std::string_view written, const BlockKind& block) {
  if (const auto key = find_key(written)) {
    if (key == Key::Volume && &block == &kTrafficBlock) return "write: volumes = [(DEMAND, RATE), ...]";
    for (const BlockKind& other : {kLinkBlock, kNodeBlock, kDemandBlock, kClassBlock, kImportBlock, kTrafficBlock,
                                   kFailureBlock, kPeriodBlock}) {
      if (other.takes(*key)) return fmt::format("'{}' belongs to {}", written, other.noun);
    }
  }
  Suggestion suggestion(written);
  std::string all;
  std::string_view longer;
  for (std::size_t i = 0; i < kKeyCount; ++i) {
    if (!block.takes(static_cast<Key>(i))) continue;
    const std::string_view name = key_name(static_cast<Key>(i));
    suggestion.consider(name);
    if (written.size() >= 3 && name.starts_with(written) && longer.empty()) longer = name;
    all += fmt::format("{}{}", all.empty() ? "" : ", ", name);
  }
  if (!longer.empty()) return suggestion.hint(fmt::format("did you mean '{}'?", longer));
  return suggestion.hint(fmt::format("{} takes: {}", block.noun, all));
}

}  // namespace

TreeBuilder::TreeBuilder(const SourceFile& file, Diagnostics& diagnostics)
    : text_(file.text()), locator_(file), diagnostics_(diagnostics) {}

void TreeBuilder::begin_statement(std::size_t offset) {
  statement_ = {.where = locate(offset)};
  attributes_.clear();
  names_.clear();
  values_.clear();
  operations_.clear();
  brackets_.clear();
}

void TreeBuilder::end_statement(std::size_t offset) {
  statement_.last_line = locate(offset).line;
  statement_.attributes.assign(std::make_move_iterator(attributes_.begin()),
                               std::make_move_iterator(attributes_.end()));
  tree_.statements.push_back(std::move(statement_));
}

std::size_t TreeBuilder::open_bracket() const { return in_brackets() ? brackets_.back().offset : std::string::npos; }

void TreeBuilder::comment(std::string_view token) {
  // Looking ahead passes over a comment more than once.
  if (!tree_.comments.empty() && token.data() <= tree_.comments.back().text.data()) return;
  tree_.comments.push_back({token, locate(token)});
}

Name TreeBuilder::read_name(std::string_view token) {
  const std::size_t offset = offset_of(token);
  if (token.size() > limits::kNameBytes) {
    throw SyntaxError{Code::OverLimit, offset,
                      fmt::format("this name is over the limit of {} bytes", limits::kNameBytes)};
  }
  if (!token.starts_with('"')) return {token, locate(offset)};

  std::string text;
  std::size_t at = 1;
  for (; at < token.size() && token[at] != '"'; ++at) {
    if (token[at] == '\\' && (++at == token.size() || (token[at] != '"' && token[at] != '\\'))) {
      throw SyntaxError{Code::BadQuotes, offset + at - 1, R"(in quotes, a backslash is followed by " or \)",
                        R"(write \\ for a backslash, and / between folders)"};
    }
    text += token[at];
  }
  if (at == token.size()) throw SyntaxError{Code::BadQuotes, offset, "these quotes are not closed on their line"};
  if (text.empty()) throw SyntaxError{Code::BadQuotes, offset, "a name cannot be empty"};
  return {text.size() + 2 == token.size() ? token.substr(1, text.size()) : tree_.keep(std::move(text)), locate(offset)};
}

Unit TreeBuilder::read_unit(std::string_view token) const {
  if (token.empty()) return Unit::None;
  if (token == "%") return Unit::Percent;
  if (token == "km") return Unit::Kilometres;
  if (const auto unit = parse_rate_unit(token)) return *unit;
  if (const auto unit = parse_time_unit(token)) return *unit;
  if (is_byte_rate(token)) {
    throw SyntaxError{Code::ByteUnit, offset_of(token),
                      fmt::format("{} counts bytes, and rates are in bits", in_quotes(token)),
                      "for bits write bps, kbps, Mbps, Gbps or Tbps; for bytes multiply by 8 as well"};
  }
  if (in_limit() && text_.substr(offset_of(token) + token.size()).starts_with('(')) {
    throw SyntaxError{Code::Syntax, offset_of(token), "expected '*' before " + in_quotes(token),
                      fmt::format("a factor is written as in: 2 * {}(NAME)", token)};
  }
  if (find_key(token)) {
    throw SyntaxError{Code::Syntax, offset_of(token), "expected ',' before " + in_quotes(token),
                      "attributes are separated by commas or line ends"};
  }
  const Suggestion suggestion(token, std::initializer_list<std::string_view>{"Mbps", "Gbps", "kbps", "Tbps", "bps"});
  const std::string all = "rates are in bps, kbps, Mbps, Gbps or Tbps, delays in us, ms or s, and lengths in km";
  throw SyntaxError{Code::UnknownUnit, offset_of(token), "unknown unit " + in_quotes(token),
                    suggestion.hint().empty() ? all : suggestion.hint() + " " + all};
}

void TreeBuilder::refuse_comma_after(std::string_view numeral) const {
  const std::size_t comma = offset_of(numeral) + numeral.size();
  if (comma + 1 >= text_.size() || text_[comma] != ',' || !is_digit(text_[comma + 1])) return;
  const std::size_t digits = numeral_length(text_.substr(comma + 1));
  // Within ( ) and [ ] a comma separates numbers, but nobody writes the second as 000.
  const bool separates = in_brackets() && text_[open_bracket()] != '{';
  if (separates && !(digits == 3 && text_[comma + 1] == '0' && is_digit(text_[comma + 2]))) return;
  const std::string_view written = text_.substr(offset_of(numeral), numeral.size() + 1 + digits);
  throw SyntaxError{Code::CommaInNumber, comma, fmt::format("a number cannot contain a comma: {}", in_quotes(written)),
                    "group thousands as in 130_000, and write decimals with a point, as in 1.5"};
}

void TreeBuilder::quantity(std::string_view token) {
  const std::string_view numeral = token.substr(0, numeral_length(token));
  refuse_comma_after(numeral);
  std::string digits(numeral);
  std::erase(digits, '_');
  double number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
    throw SyntaxError{Code::OutOfRange, offset_of(token),
                      fmt::format("the number {} is out of range", in_quotes(numeral))};
  }
  const std::string_view rest = token.substr(numeral.size());
  const Unit unit = read_unit(rest.substr(blank_length(rest)));
  values_.push_back({.unit = unit, .where = locate(token), .number = number, .text = token});
}

void TreeBuilder::rate_unit(std::string_view token) {
  const Unit unit = read_unit(token);
  if (!is_rate(unit)) {
    throw SyntaxError{Code::WrongUnit, offset_of(token), fmt::format("{} is not a unit of rate", in_quotes(token)),
                      "write bps, kbps, Mbps, Gbps or Tbps"};
  }
  values_.push_back({.kind = Value::Kind::Name, .unit = unit, .where = locate(token), .text = token});
}

void TreeBuilder::name(std::string_view token) { names_.push_back(read_name(token)); }
void TreeBuilder::wildcard(std::string_view token) { names_.push_back({{}, locate(token)}); }
void TreeBuilder::operation(std::string_view token) { operations_.push_back({token, locate(token)}); }

void TreeBuilder::word(std::string_view token) {
  const Name name = read_name(token);
  values_.push_back(name_value(name.text, name.where));
}

void TreeBuilder::ellipsis(std::string_view token) {
  values_.push_back({.kind = Value::Kind::Ellipsis, .where = locate(token)});
}

void TreeBuilder::arrow(std::string_view token) {
  direction_ = token == "->" ? Direction::OneWay : token == "<->" ? Direction::Duplex : Direction::Shared;
}

void TreeBuilder::open(std::string_view token) {
  if (brackets_.size() == limits::kNesting) {
    throw SyntaxError{Code::OverLimit, offset_of(token),
                      fmt::format("brackets are nested beyond the limit of {} levels", limits::kNesting)};
  }
  brackets_.push_back({offset_of(token), locate(token), values_.size()});
}

void TreeBuilder::close(std::string_view token) {
  const Bracket bracket = brackets_.back();
  brackets_.pop_back();
  if (token == "}") return;
  const auto first = values_.begin() + static_cast<std::ptrdiff_t>(bracket.values_before);
  Value group{.kind = token == ")" ? Value::Kind::Tuple : Value::Kind::List,
              .where = bracket.where,
              .last_line = locate(token).line,
              .items = {std::make_move_iterator(first), std::make_move_iterator(values_.end())}};
  values_.erase(first, values_.end());
  values_.push_back(std::move(group));
}

Value TreeBuilder::pop_value() {
  Value value = std::move(values_.back());
  values_.pop_back();
  return value;
}

void TreeBuilder::sign() {
  Value result{.kind = Value::Kind::Signed, .where = operations_.back().where};
  result.items.emplace_back(pop_value()).operation = operations_.back().text[0];
  operations_.pop_back();
  values_.push_back(std::move(result));
}

void TreeBuilder::combine() {
  Value right = pop_value();
  right.operation = operations_.back().text[0];
  operations_.pop_back();
  // A chain stays flat, so that its length does not become a depth of recursion.
  const auto kind = right.operation == '+' || right.operation == '-' ? Value::Kind::Sum : Value::Kind::Product;
  if (values_.back().kind != kind) {
    Value chain{.kind = kind, .where = values_.back().where};
    chain.items.push_back(pop_value());
    values_.push_back(std::move(chain));
  }
  values_.back().items.push_back(std::move(right));
}

void TreeBuilder::raise() {
  Value exponent = pop_value();
  exponent.operation = '^';
  const std::size_t offset = offset_of(operations_.back().text);
  operations_.pop_back();
  if (values_.back().kind == Value::Kind::Power) {
    throw SyntaxError{Code::Syntax, offset, "a power of a power can be read in two ways", "write (a^b)^c or a^(b^c)"};
  }
  Value result{.kind = Value::Kind::Power, .where = values_.back().where};
  result.items.push_back(pop_value());
  result.items.push_back(std::move(exponent));
  values_.push_back(std::move(result));
}

void TreeBuilder::measured() {
  Value brackets = pop_value();
  values_.back().kind = Value::Kind::Measured;
  values_.back().last_line = brackets.last_line;
  values_.back().items = std::move(brackets.items);
}

void TreeBuilder::key(std::string_view token) { key_name_ = {token, locate(token)}; }

void TreeBuilder::check_key() {
  const auto& [text, where] = key_name_;
  const BlockKind& block = block_kind(statement_);
  key_ = find_key(text);
  if (!key_ || !block.takes(*key_)) {
    diagnostics_.add(Code::UnknownAttribute, where, fmt::format("{} has no attribute {}", block.noun, in_quotes(text)),
                     hint_for_key(text, block));
  } else if (const auto first = std::ranges::find(attributes_, *key_, &Attribute::key); first != attributes_.end()) {
    diagnostics_.add(
        {Code::StatedTwice, where, fmt::format("'{}' is set twice", text), {}, {{first->where, "first set here"}}});
  } else {
    return;
  }
  key_.reset();
  statement_.faulty = true;
}

bool TreeBuilder::key_takes_names() const {
  return key_ == Key::Group || key_ == Key::Class || key_ == Key::Via || key_ == Key::Ignore ||
         key_ == Key::Direction || (key_ >= Key::As && key_ <= Key::Traffic) || key_ == Key::Risks ||
         key_ == Key::Links || key_ == Key::Nodes;
}

void TreeBuilder::attribute() { attributes_.push_back({*key_, key_name_.where, pop_value()}); }

void TreeBuilder::unit_statement() { statement_.head = UnitStatement{pop_value().unit}; }
void TreeBuilder::parameter() { statement_.head = Parameter{names_[0], pop_value()}; }
void TreeBuilder::import() { statement_.head = Import{names_[0]}; }
void TreeBuilder::node() { statement_.head = Node{names_[0]}; }
void TreeBuilder::traffic_class() { statement_.head = Class{names_[0]}; }
void TreeBuilder::group() { statement_.head = Group{names_[0]}; }
void TreeBuilder::limit() { statement_.head = Limit{names_[0]}; }
void TreeBuilder::sides() { std::get<Limit>(statement_.head).sides = std::move(values_); }
void TreeBuilder::budget() { statement_.head = Budget{pop_value()}; }
void TreeBuilder::routing() { statement_.head = Routing{names_[0], values_}; }
void TreeBuilder::traffic() { statement_.head = Traffic{names_[0]}; }
void TreeBuilder::failure() { statement_.head = Failure{names_[0]}; }
void TreeBuilder::failures() { statement_.head = Failures{names_[0], names_.size() > 1}; }
void TreeBuilder::period() { statement_.head = Period{names_[0]}; }
void TreeBuilder::recovery() { statement_.head = Recovery{names_[0]}; }

void TreeBuilder::link() {
  switch (names_.size()) {
    case 1: statement_.head = LinkAmendment{names_[0]}; break;
    case 2: statement_.head = Link{{}, names_[0], names_[1], direction_}; break;
    default: statement_.head = Link{names_[0], names_[1], names_[2], direction_};
  }
}

void TreeBuilder::demand() {
  switch (names_.size()) {
    case 1: statement_.head = DemandAmendment{names_[0]}; break;
    case 2: statement_.head = Demand{{}, names_[0], names_[1]}; break;
    default: statement_.head = Demand{names_[0], names_[1], names_[2]};
  }
}

void TreeBuilder::stage(std::string_view token) {
  if (!std::holds_alternative<Objective>(statement_.head)) statement_.head = Objective{};
  std::get<Objective>(statement_.head).stages.push_back({locate(token)});
}

Stage& TreeBuilder::last_stage() { return std::get<Objective>(statement_.head).stages.back(); }

Call& TreeBuilder::last_call() {
  return last_stage().outcome.name.text.empty() ? last_stage().aggregate : last_stage().outcome;
}

void TreeBuilder::call(std::string_view token) {
  Stage& stage = last_stage();
  (stage.aggregate.name.text.empty() ? stage.aggregate : stage.outcome).name = read_name(token);
}

void TreeBuilder::expense(std::string_view token) {
  last_stage().aim = token == "cost" ? Stage::Aim::Cost : Stage::Aim::Utilization;
}

void TreeBuilder::divisor(std::string_view token) { last_stage().divisor = read_name(token); }
void TreeBuilder::party(std::string_view token) { last_stage().party = read_name(token); }
void TreeBuilder::time(std::string_view token) { last_stage().time = read_name(token); }
void TreeBuilder::time_part() { last_stage().time_part.push_back(pop_value()); }
void TreeBuilder::intact(std::string_view token) { last_stage().intact = read_name(token); }
void TreeBuilder::arguments() { last_call().arguments.push_back(pop_value()); }
void TreeBuilder::covered_class(std::string_view token) { last_stage().over.push_back(read_name(token)); }

}  // namespace fairc::syntax
