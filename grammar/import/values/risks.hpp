#pragma once

#include <string_view>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// The list of names in a cell such as "duct7; bridge", "12 14" or "['a', 'b']".
syntax::Value risks_in(const syntax::Name& cell, std::string_view header, Reading& reading);

}  // namespace fairc::importing
