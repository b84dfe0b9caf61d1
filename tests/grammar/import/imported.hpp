// Imports a text and writes the result in a form that a test can state in full.
#pragma once

#include <string>
#include <string_view>

#include "grammar/import/import.hpp"

namespace fairc::testing {

struct Imported {
  /// A line for each, such as "link L: A <-> B capacity=10Mbps".
  std::string statements;
  /// A line for each, such as "E502 3:7 message".
  std::string diagnostics;
};

Imported import_text(std::string_view text, const ImportOptions& options = {}, ImportHistory* history = nullptr);

/// The content of a file in samples/.
std::string import_sample(std::string_view name);

/// Checks that a diagnostic starts with `start`, such as "E502 3:7 expected".
void check_import_says(const Imported& imported, std::string_view start);

}  // namespace fairc::testing
