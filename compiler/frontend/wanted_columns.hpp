// Data files often have a length, a group or risks that the spec has no use for. Their cells must then not get in its
// way.
#pragma once

#include "grammar/syntax/tree.hpp"

namespace fairc {

/// Those of kOptionalColumns that a spec's statements use.
KeySet columns_wanted_by(const syntax::Tree& spec);

}  // namespace fairc
