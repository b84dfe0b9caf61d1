// What to say about text that does not parse, and where to go on after it.
#pragma once

#include <string>
#include <string_view>

#include "grammar/source/diagnostics.hpp"

namespace fairc::syntax {

/// Ends the parsing of one statement.
struct SyntaxError {
  Code code = Code::Syntax;
  std::size_t offset = 0;
  std::string message;
  std::string hint;
};

/// The statement at `start` needed `expected` at `offset`. `open_bracket` is the innermost one open there, or npos.
SyntaxError unexpected_text(std::string_view text, std::size_t start, std::size_t offset, std::string_view expected,
                            std::size_t open_bracket);
SyntaxError unknown_statement(std::string_view text, std::size_t start);

/// Where the statement after the faulty one at `start` begins.
std::size_t next_statement(std::string_view text, std::size_t start);

/// Whether the line has a statement's keyword in front, as opposed to an attribute such as `class = a`.
bool begins_statement(std::string_view line);

}  // namespace fairc::syntax
