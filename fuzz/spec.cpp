// Specs, through the parser, the formatter and the compiler. Formatting and expanding must keep a spec's meaning.
#include <algorithm>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "fuzz/fuzz.hpp"
#include "grammar/syntax/formatter.hpp"
#include "grammar/syntax/parser.hpp"

namespace fairc::fuzz {
namespace {

/// Nothing if the spec has errors.
std::optional<std::string> formatted(const std::string& text) {
  const SourceFile file(0, "spec.fair", {text});
  Diagnostics diagnostics;
  const syntax::Tree tree = parse_spec(file, diagnostics);
  return diagnostics.has_errors() ? std::nullopt : std::optional(format_spec(tree));
}

/// Nothing if the spec has errors.
std::optional<std::string> expanded(const std::string& text) {
  const Compilation compilation = Spec::from_text(text).compile({.needs_objective = false});
  require(compilation.ok() || !compilation.diagnostics_text().empty(), "a refusal gives its cause");
  return compilation.ok() ? std::optional(spec_text(compilation.problem)) : std::nullopt;
}

bool has_imports(const std::string& text) {
  const SourceFile file(0, "spec.fair", {text});
  Diagnostics diagnostics;
  return std::ranges::any_of(parse_spec(file, diagnostics).statements, [](const syntax::Statement& statement) {
    return std::holds_alternative<syntax::Import>(statement.head);
  });
}

void check_spec(const std::string& text) {
  const auto tidy = formatted(text);
  if (tidy) require(formatted(*tidy) == tidy, "formatting again changes nothing");
  // Compiling an import would open whatever path the fuzzer made up.
  if (has_imports(text)) return;
  const auto meaning = expanded(text);
  if (tidy) require(expanded(*tidy) == meaning, "formatting keeps the meaning");
  if (meaning) require(expanded(*meaning) == meaning, "an expanded spec compiles to the same problem");
}

}  // namespace
}  // namespace fairc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto content = fairc::fuzz::decoded(data, size);
  // Spec::from_text decodes once more, which must not change what has_imports saw.
  if (!content || !content->verbatim) return -1;
  fairc::fuzz::check_spec(content->text);
  return 0;
}
