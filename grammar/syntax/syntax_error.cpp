#include "grammar/syntax/syntax_error.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "grammar/source/utf8.hpp"
#include "grammar/syntax/tokens.hpp"
#include "grammar/syntax/units.hpp"

namespace fairc::syntax {
namespace {

struct StatementForm {
  std::string_view keyword;
  std::string_view form;
};

constexpr auto kStatementForms = std::to_array<StatementForm>({
    {"unit", "unit Mbps"},
    {"param", "param NAME = VALUE"},
    {"import", "import \"FILE\" { NAME = VALUE, ... }"},
    {"node", "node NAME { NAME = VALUE, ... }"},
    {"link", "link [NAME:] A -> B { NAME = VALUE, ... }"},
    {"class", "class NAME { NAME = VALUE, ... }"},
    {"demand", "demand [NAME:] A -> B { NAME = VALUE, ... }"},
    {"group", "group NAME { NAME = VALUE, ... }"},
    {"limit", "limit NAME: [FACTOR *] load|size|throughput|cost(NAME) + ... <= VALUE"},
    {"budget", "budget VALUE"},
    {"routing", "routing split|single|shortest|ecmp [paths K]"},
    {"traffic", "traffic NAME { scale = 1, weight = 1, volumes = [(DEMAND, RATE), ...] }"},
    {"failure", "failure NAME { links = [...], nodes = [...], probability = P }"},
    {"failures", "failures each link|span|node|risk [pair] { probability = P }"},
    {"period", "period NAME { scale = 1, budget = VALUE, price_factor = 1 }"},
    {"recovery", "recovery reroute|dedicated"},
    {"maximize",
     "maximize AGGREGATE of OUTCOME [per PARTY] [over CLASS, ...] [at worst|on average|in worst P%] [when intact] "
     "[then ...]"},
    {"minimize", "minimize cost|utilization [then ...]"},
});

std::string_view after_blanks(std::string_view text) { return text.substr(blank_length(text)); }
std::string_view leading_word(std::string_view text) { return text.substr(0, plain_name_length(text)); }

const StatementForm* form_of(std::string_view statement) {
  const auto* const found = std::ranges::find(kStatementForms, leading_word(statement), &StatementForm::keyword);
  return found == kStatementForms.end() ? nullptr : found;
}

std::string describe_next_token(std::string_view rest) {
  if (rest.empty()) return "the end of the text";
  if (rest[0] == '\n' || rest[0] == '#') return "the end of the line";
  for (const std::string_view arrow : {"->", "<->", "--", "<-", "=>", "<=", ">="}) {
    if (rest.starts_with(arrow)) return in_quotes(arrow);
  }
  if (const std::size_t length = name_length(rest)) return in_quotes(rest.substr(0, length));
  const Character next = first_character(rest);
  const std::string shown = in_quotes(rest.substr(0, next.bytes));
  return next.code >= ' ' && next.code < 0x7F ? shown : fmt::format("{} (U+{:04X})", shown, unsigned{next.code});
}

std::string hint_for_unexpected(std::string_view before, std::string_view rest) {
  const std::string_view word = rest.substr(0, unit_length(rest));
  const char32_t next = first_character(rest).code;
  const StatementForm* form = form_of(before);
  if (word == "%" || parse_rate_unit(word) || parse_time_unit(word)) {
    return fmt::format("a unit follows a number: multiply by '1 {}'", word);
  }
  if (next == '\'' || (next >= 0x2018 && next <= 0x201E)) return "quote names with plain double quotes";
  if (rest.starts_with("//")) return "a comment starts with '#'";
  if (before.size() > 1 && before.ends_with(' ') && is_digit(before[before.size() - 2]) && numeral_length(rest) == 3) {
    return "group thousands with '_', as in 130_000";
  }
  if (form == nullptr) return {};
  if (form->keyword == "demand" && (rest.starts_with("<->") || rest.starts_with("--"))) {
    return "a demand goes one way; write a second one for the way back";
  }
  if (form->keyword == "failure" && leading_word(after_blanks(before.substr(form->keyword.size()))) == "each") {
    form = form_of("failures");
  }
  if (form->keyword == "limit" && rest.starts_with('>')) {
    return "a limit is written with '<='; for a floor, give a demand or a group a 'minimum'";
  }
  const bool in_names = before.find_first_of(form->keyword == "limit" ? ":" : "{=") == std::string_view::npos &&
                        form->form.find("NAME") != std::string::npos;
  const bool quotes_help = in_names && !rest.empty() && rest.substr(0, 1).find_first_of("\n#{}=<>-*:") != 0;
  return fmt::format("write: {}{}", form->form, quotes_help ? "; a name with spaces or signs needs double quotes" : "");
}

}  // namespace

bool begins_statement(std::string_view line) {
  line = after_blanks(line);
  const StatementForm* form = form_of(line);
  if (form == nullptr) return false;
  const std::string_view rest = line.substr(form->keyword.size());
  return blank_length(rest) > 0 && after_blanks(rest).substr(0, 1).find_first_not_of("=,[])\n") == 0;
}

SyntaxError unexpected_text(std::string_view text, std::size_t start, std::size_t offset, std::string_view expected,
                            std::size_t open_bracket) {
  offset += blank_length(text.substr(offset));
  const std::size_t line_start = text.substr(0, offset).rfind('\n') + 1;
  const bool ran_on = offset == text.size() || (line_start > open_bracket && begins_statement(text.substr(line_start)));
  if (open_bracket != std::string_view::npos && ran_on) {
    return {Code::UnclosedBracket, open_bracket, fmt::format("this '{}' is never closed", text[open_bracket])};
  }
  const std::string_view rest = text.substr(offset);
  return {Code::Syntax, offset, fmt::format("expected {}, found {}", expected, describe_next_token(rest)),
          hint_for_unexpected(text.substr(start, offset - start), rest)};
}

SyntaxError unknown_statement(std::string_view text, std::size_t start) {
  const std::string_view rest = text.substr(start);
  Suggestion suggestion(leading_word(rest));
  std::string keywords;
  for (const StatementForm& form : kStatementForms) {
    suggestion.consider(form.keyword);
    keywords += fmt::format("{}{}", keywords.empty() ? "" : ", ", form.keyword);
  }
  std::string hint = suggestion.hint("a statement starts with one of: " + keywords);
  if (rest.starts_with('{')) hint = "put the '{' on the line of its statement";
  if (rest.starts_with("//")) hint = "a comment starts with '#'";
  if (leading_word(rest) == "then") hint = "'then' continues an objective on the line before it";
  return {Code::UnknownStatement, start, "expected a statement, found " + describe_next_token(rest), hint};
}

std::size_t next_statement(std::string_view text, std::size_t start) {
  std::ptrdiff_t depth = 0;
  for (std::size_t at = start; at < text.size(); at += std::max<std::size_t>(1, quoted_length(text.substr(at)))) {
    if (text[at] == '#') at = std::min(text.find('\n', at), text.size() - 1);
    const char byte = text[at];
    if (byte == '(' || byte == '[' || byte == '{') ++depth;
    if (byte == ')' || byte == ']' || byte == '}') --depth;
    if (byte != '\n') continue;
    const std::string_view line = after_blanks(text.substr(at + 1));
    if (begins_statement(line) || (depth <= 0 && leading_word(line) != "then")) return at + 1;
  }
  return text.size();
}

}  // namespace fairc::syntax
