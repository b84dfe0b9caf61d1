// The one place where the spec's names are made safe for model files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairc {

/// Printable ASCII: "Köln" becomes "Koln", and other scripts become code points such as "u6771".
std::string ascii_text(std::string_view utf8);

/// Distinct labels of letters, digits, `_` and `.`, none longer than `limit`. A name that is such a label stays.
std::vector<std::string> plain_labels(const std::vector<std::string>& names, std::size_t limit);

/// Distinct labels for MathProg strings, which may hold any printable UTF-8. A name that fits `limit` stays.
std::vector<std::string> string_labels(const std::vector<std::string>& names, std::size_t limit);

/// A MathProg string as glpsol prints it: in quotes, unless it looks like an identifier.
std::string mathprog_symbol(std::string_view label);

}  // namespace fairc
