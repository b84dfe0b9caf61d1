#pragma once

#include "grammar/import/import.hpp"

namespace fairc {

/// The options in an import's `{ }` that decide how its file is read.
ImportOptions read_import_options(const syntax::Statement& import, Diagnostics& diagnostics);

}  // namespace fairc
