#pragma once

#include <string>

#include "grammar/syntax/tree.hpp"

namespace fairc {

/// The standard layout of a spec that parsed without errors. It keeps the order, the comments, the numerals and the
/// line breaks within brackets, and formatting it again changes nothing.
std::string format_spec(const syntax::Tree& tree);

}  // namespace fairc
