// The rarer names of columns: those in other languages, and those with a word such as "peak" before them.
#pragma once

#include <string_view>

#include "grammar/import/values/headers.hpp"

namespace fairc::importing {

/// With Claim::Guess, or Role::Ignored. `header` is without its unit.
Meaning guessed_meaning(std::string_view header, RecordKind kind);

}  // namespace fairc::importing
