// The grammar. Once a rule has run an action it cannot fail quietly: `>` throws, and the statement is skipped.
#include "grammar/syntax/parser.hpp"

#include <algorithm>
#include <functional>

#include <boost/spirit/home/x3.hpp>

#include "grammar/syntax/syntax_error.hpp"
#include "grammar/syntax/tokens.hpp"
#include "grammar/syntax/tree_builder.hpp"

namespace fairc::syntax::rules {

namespace x3 = boost::spirit::x3;
using Cursor = const char*;
using B = TreeBuilder;

template <class Context>
TreeBuilder& builder_of(const Context& context) {
  return x3::get<TreeBuilder>(context).get();
}

/// Skips blanks and comments, and within brackets also line ends.
struct Skipper : x3::parser<Skipper> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;
  TreeBuilder* builder;

  template <class... Unused>
  bool parse(Cursor& first, const Cursor& last, Unused&&... /*unused*/) const {
    const std::string_view rest(first, last);
    std::size_t length = blank_length(rest);
    if (rest.starts_with('\n') && builder->in_brackets()) length = 1;
    if (rest.starts_with('#')) {
      length = std::min(rest.find('\n'), rest.size());
      builder->comment(rest.substr(0, length));
    }
    first += length;
    return length > 0;
  }
};

/// What `length` finds; it must equal `spelling` if both are given.
struct Token : x3::parser<Token> {
  using attribute_type = std::string_view;
  static constexpr bool has_attribute = true;
  const char* description;
  std::size_t (*length)(std::string_view);
  std::string_view spelling;

  template <class Context, class RuleContext, class Attribute>
  bool parse(Cursor& first, const Cursor& last, const Context& context, RuleContext& /*unused*/, Attribute& out) const {
    x3::skip_over(first, last, context);
    const std::string_view rest(first, last);
    if (!spelling.empty() && (rest.empty() || rest[0] != spelling[0] || !rest.starts_with(spelling))) return false;
    const std::size_t found = length != nullptr ? length(rest) : spelling.size();
    if (found == 0 || (!spelling.empty() && found != spelling.size())) return false;
    out = rest.substr(0, found);
    first += found;
    return true;
  }
};

}  // namespace fairc::syntax::rules

// Without these, an error would describe a token by its mangled type.
template <>
struct boost::spirit::x3::get_info<fairc::syntax::rules::Token> {
  using result_type = std::string;
  std::string operator()(const fairc::syntax::rules::Token& token) const {
    return token.description != nullptr ? token.description : fairc::in_quotes(token.spelling);
  }
};

template <class Action>
struct boost::spirit::x3::get_info<boost::spirit::x3::action<fairc::syntax::rules::Token, Action>> {
  using result_type = std::string;
  std::string operator()(const action<fairc::syntax::rules::Token, Action>& parser) const {
    return what(parser.subject);
  }
};

namespace fairc::syntax::rules {

struct TokenAction {
  void (B::*member)(std::string_view);
  template <class Context>
  void operator()(const Context& context) const {
    (builder_of(context).*member)(x3::_attr(context));
  }
};

struct PhraseAction {
  void (B::*member)();
  template <class Context>
  void operator()(const Context& context) const {
    (builder_of(context).*member)();
  }
};

struct Condition {
  bool (B::*member)() const;
  template <class Context>
  void operator()(const Context& context) const {
    x3::_pass(context) = (builder_of(context).*member)();
  }
};

/// Passes if only blanks lie between here and the start of the line.
struct StartsLine {
  template <class Context>
  void operator()(const Context& context) const {
    Cursor before = x3::_where(context).begin() - 1;
    while (*before == ' ' || *before == '\t' || static_cast<unsigned char>(*before) >= 0x80) --before;
    const std::string_view indent(before + 1, x3::_where(context).begin());
    x3::_pass(context) = *before == '\n' && blank_length(indent) == indent.size();
  }
};

constexpr Token token(const char* description, std::size_t (*length)(std::string_view)) {
  return {{}, description, length, {}};
}
constexpr Token symbol(std::string_view text, const char* description = nullptr) { return {{}, description, {}, text}; }
constexpr Token keyword(std::string_view text) { return {{}, nullptr, plain_name_length, text}; }

constexpr TokenAction on(void (B::*member)(std::string_view)) { return {member}; }
constexpr auto make(void (B::*member)()) { return x3::eps[PhraseAction{member}]; }
constexpr auto when(bool (B::*member)() const) { return x3::eps[Condition{member}]; }
constexpr auto opening(std::string_view bracket) { return symbol(bracket)[on(&B::open)]; }
constexpr auto closing(std::string_view bracket, const char* what) { return symbol(bracket, what)[on(&B::close)]; }

/// Items between commas; a last comma is allowed.
template <class Item>
constexpr auto tuple_of(const Item& item) {
  return opening("(") > -(item % symbol(",") >> -symbol(",")) > closing(")", "',' or ')'");
}
template <class Item>
constexpr auto list_of(const Item& item) {
  return opening("[") > -(item % symbol(",") >> -symbol(",")) > closing("]", "',' or ']'");
}

// A rule's name is what an error says was expected.
constexpr x3::rule<struct SumRule> sum{"a value"};
constexpr x3::rule<struct ProductRule> product{"a number"};
constexpr x3::rule<struct FactorRule> factor{"a number"};
constexpr x3::rule<struct PowerRule> power{"a number"};
constexpr x3::rule<struct ExponentRule> exponent{"a number"};
constexpr x3::rule<struct OperandRule> operand{"a number"};
constexpr x3::rule<struct TupleRule> tuple{"'('"};
constexpr x3::rule<struct NamesRule> names{"a name"};
constexpr x3::rule<struct VolumesRule> volumes{"a list such as [(DEMAND, RATE), ...]"};
constexpr x3::rule<struct AttributeValueRule> attribute_value{"a value"};
constexpr x3::rule<struct SeparatorRule> separator{"',' or '}'"};
constexpr x3::rule<struct BlockRule> block{"'{'"};
constexpr x3::rule<struct BlockAheadRule> block_ahead{"'{'"};
constexpr x3::rule<struct LineEndRule> line_end{"the end of the line"};
constexpr x3::rule<struct ArrowRule> arrow{"'->', '<->' or '--'"};
constexpr x3::rule<struct LinkEndsRule> link_ends{"'->', '<->', '--', ':' or '{'"};
constexpr x3::rule<struct LinkHeadRule> link_head{"a name"};
constexpr x3::rule<struct NameOrAllRule> name_or_all{"a name"};
constexpr x3::rule<struct DemandEndRule> demand_end{"a node or '*'"};
constexpr x3::rule<struct DemandEndsRule> demand_ends{"'->', ':' or '{'"};
constexpr x3::rule<struct DemandHeadRule> demand_head{"a name or '*'"};
constexpr x3::rule<struct AfterWildcardRule> after_wildcard{"'->' or '{'"};
constexpr x3::rule<struct ExpenseRule> expense{"'cost' or 'utilization'"};
constexpr x3::rule<struct StageRule> stage{"'maximize' or 'minimize'"};
constexpr x3::rule<struct DefinitionRule> definition{"a parameter's name"};
constexpr x3::rule<struct ScenarioStatementRule> scenario_statement{"a statement"};
constexpr x3::rule<struct StatementRule> statement{"a statement"};

constexpr auto name = token("a name", name_length)[on(&B::name)];
constexpr auto rate_unit = token("a unit of rate", unit_length)[on(&B::rate_unit)];
constexpr auto wildcard = symbol("*")[on(&B::wildcard)];
constexpr auto plus_or_minus = symbol("+")[on(&B::operation)] | symbol("-")[on(&B::operation)];
constexpr auto times_or_over = symbol("*")[on(&B::operation)] | symbol("/")[on(&B::operation)];

// Values
const auto sum_def = product >> *(plus_or_minus > product > make(&B::combine));
const auto product_def = factor >> *(times_or_over > factor > make(&B::combine));
const auto factor_def = power | (plus_or_minus > power > make(&B::sign));
const auto power_def = operand >> *(symbol("^")[on(&B::operation)] > exponent > make(&B::raise));
const auto exponent_def = operand | (plus_or_minus > operand > make(&B::sign));
const auto measured = (when(&B::in_limit) >> &(token("a quantity", identifier_length) >> symbol("("))) >
                      token("a quantity", identifier_length)[on(&B::word)] > opening("(") >
                      token("a name", name_length)[on(&B::word)] > closing(")", "')'") > make(&B::measured);
const auto operand_def = token("a number", quantity_length)[on(&B::quantity)] | measured |
                         token("a parameter", identifier_length)[on(&B::word)] | tuple | list_of(sum);
const auto tuple_def = tuple_of(symbol("...")[on(&B::ellipsis)] | (sum >> -symbol("...")[on(&B::ellipsis)]));
const auto names_def = token("a name", name_length)[on(&B::word)] | tuple_of(names) | list_of(names);
const auto volume = opening("(") > token("a demand", name_length)[on(&B::word)] > symbol(",") > sum >
                    *(symbol(",") > sum) > closing(")", "')'");
const auto volumes_def = opening("[") > -(volume % symbol(",") >> -symbol(",")) > closing("]", "(DEMAND, RATE) or ']'");

// Attributes
const auto attribute_value_def = (when(&B::key_refused) >> -token("a value", any_value_length)) |
                                 (((when(&B::key_takes_unit) > rate_unit) | (when(&B::key_takes_names) > names) |
                                   (when(&B::key_takes_volumes) > volumes) | sum) >>
                                  make(&B::attribute));
const auto separator_def = symbol(",") | &symbol("}") | x3::eps[StartsLine{}];
const auto block_def = opening("{") > *(token("an attribute", identifier_length)[on(&B::key)] > symbol("=") >
                                        make(&B::check_key) > attribute_value > separator) >
                       closing("}", "an attribute or '}'");

// Statements
const auto block_ahead_def = &symbol("{");
const auto line_end_def = &symbol("\n") | x3::eoi;
const auto arrow_def = symbol("->")[on(&B::arrow)] | symbol("<->")[on(&B::arrow)] | symbol("--")[on(&B::arrow)];
const auto link_ends_def = (symbol(":") > name > arrow > name) | (arrow > name) | &symbol("{") | line_end;
const auto link_head_def = (name > link_ends) | (wildcard > block_ahead);
const auto name_or_all_def = name | wildcard;
const auto demand_end_def = name | wildcard;
const auto demand_ends_def =
    (symbol(":") > demand_end > symbol("->") > demand_end) | (symbol("->") > demand_end) | &symbol("{") | line_end;
const auto after_wildcard_def = (symbol("->") > demand_end) | &symbol("{");
const auto demand_head_def = (name > demand_ends) | (wildcard > after_wildcard);

constexpr auto call(const char* description) { return token(description, identifier_length)[on(&B::call)]; }
const auto arguments = -(tuple >> make(&B::arguments));
const auto covered_class = token("a class", name_length)[on(&B::covered_class)];
const auto divisor = symbol("/") > keyword("weight")[on(&B::divisor)];
const auto party = keyword("per") > token("'group', 'class', 'source' or 'target'", plain_name_length)[on(&B::party)];
const auto expense_def = keyword("cost")[on(&B::expense)] | keyword("utilization")[on(&B::expense)] |
                         keyword("utilisation")[on(&B::expense)];
const auto time_measure = (keyword("at")[on(&B::time)] > keyword("worst")) |
                          (keyword("on")[on(&B::time)] > keyword("average")) |
                          (keyword("in")[on(&B::time)] > keyword("worst") > sum > make(&B::time_part));
const auto when_intact = keyword("when")[on(&B::intact)] > keyword("intact");
const auto stage_def =
    (keyword("minimize")[on(&B::stage)] > expense) |
    (keyword("maximize")[on(&B::stage)] > call("an aggregate") > arguments > keyword("of") > call("an outcome") >
     arguments > -divisor > -party > -(keyword("over") > covered_class > *(symbol(",") > covered_class)) >
     -time_measure > -when_intact);
const auto objective = stage >> *((*symbol("\n") >> keyword("then")) > *symbol("\n") > stage);

const auto definition_def = token("a parameter's name", identifier_length)[on(&B::name)] > symbol("=") > sum >
                            make(&B::parameter) > line_end;

const auto scenario_statement_def =
    (keyword("traffic") > name > make(&B::traffic) > -block) | (keyword("period") > name > make(&B::period) > -block) |
    (keyword("failure") > name > make(&B::failure) > -block) |
    (keyword("failures") > keyword("each") >
     token("'link', 'span', 'node' or 'risk'", plain_name_length)[on(&B::name)] > -keyword("pair")[on(&B::name)] >
     make(&B::failures) > -block) |
    (keyword("recovery") > token("'reroute' or 'dedicated'", plain_name_length)[on(&B::name)] > make(&B::recovery));

const auto statement_def =
    ((keyword("demand") > demand_head > make(&B::demand) > -block) |
     (keyword("link") > link_head > make(&B::link) > -block) |
     (keyword("node") > name_or_all > make(&B::node) > -block) |
     (keyword("group") > name_or_all > make(&B::group) > -block) |
     (keyword("limit") > name > make(&B::limit) > symbol(":") > sum > symbol("<=") > sum > make(&B::sides)) |
     (keyword("class") > name > make(&B::traffic_class) > -block) |
     (keyword("import") > token("a file's name in double quotes", quoted_length)[on(&B::name)] > make(&B::import) >
      -block) |
     (keyword("unit") > rate_unit > make(&B::unit_statement)) | (keyword("param") > definition) |
     (keyword("budget") > sum > make(&B::budget)) |
     (keyword("routing") > token("a routing mode", plain_name_length)[on(&B::name)] > -(keyword("paths") > sum) >
      make(&B::routing)) |
     scenario_statement | objective) > line_end;

BOOST_SPIRIT_DEFINE(sum, product, factor, power, exponent, operand, tuple, names, volumes, attribute_value, separator,
                    block, block_ahead, line_end, arrow, link_ends, link_head, name_or_all, demand_end, demand_ends,
                    after_wildcard, demand_head, expense, stage, definition, scenario_statement, statement)

/// Moves `at` past one statement, or throws SyntaxError.
template <class Rule>
void parse_one(const Rule& rule, std::string_view text, std::size_t& at, TreeBuilder& builder) {
  Cursor cursor = text.data() + at;
  try {
    if (!x3::phrase_parse(cursor, text.data() + text.size(), x3::with<TreeBuilder>(std::ref(builder))[rule],
                          Skipper{{}, &builder}, x3::skip_flag::dont_post_skip)) {
      throw unknown_statement(text, at);
    }
  } catch (const x3::expectation_failure<Cursor>& failure) {
    Cursor where = failure.where();
    while (Skipper{{}, &builder}.parse(where, text.data() + text.size())) continue;
    throw unexpected_text(text, at, where - text.data(), failure.which(), builder.open_bracket());
  }
  at = cursor - text.data();
}

/// Parses up to `limit` statements. X3 cannot recover from an error, so each is parsed on its own.
template <class Rule>
Tree parse_each(const Rule& rule, const SourceFile& file, Diagnostics& diagnostics, std::size_t limit) {
  const std::string_view text = file.text();
  TreeBuilder builder(file, diagnostics);
  for (std::size_t at = 0; limit > 0 && !diagnostics.full(); --limit) {
    Cursor cursor = text.data() + at;
    x3::phrase_parse(cursor, text.data() + text.size(), *symbol("\n"), Skipper{{}, &builder});
    at = cursor - text.data();
    if (at == text.size()) break;
    const std::size_t start = at;
    try {
      builder.begin_statement(start);
      parse_one(rule, text, at, builder);
      builder.end_statement(at);
    } catch (SyntaxError& error) {
      diagnostics.add(error.code, builder.locate(error.offset), std::move(error.message), std::move(error.hint));
      at = next_statement(text, start);
      builder.skip_statement(text.substr(start, at - start));
    }
  }
  return std::move(builder).finish();
}

}  // namespace fairc::syntax::rules

namespace fairc {

syntax::Tree parse_spec(const SourceFile& file, Diagnostics& diagnostics) {
  return parse_each(syntax::rules::statement, file, diagnostics, file.text().size());
}

syntax::Tree parse_definition(const SourceFile& file, Diagnostics& diagnostics) {
  return parse_each(boost::spirit::x3::expect[syntax::rules::definition], file, diagnostics, file.text().size());
}

bool looks_like_spec(const SourceFile& file) {
  constexpr std::size_t kSample = 20;
  Diagnostics unheard;
  const syntax::Tree sample = parse_each(syntax::rules::statement, file, unheard, kSample);
  if (!sample.statements.empty() && sample.statements.size() >= sample.skipped.size()) return true;
  return file.name().ends_with(".fair") && (!sample.statements.empty() || sample.skipped.empty() ||
                                            std::ranges::any_of(sample.skipped, syntax::begins_statement));
}

}  // namespace fairc
