#pragma once

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// The rules that hold for every format. Moves Reading::records into Reading::tree, settling names, directions and the
/// unit, dropping what carries nothing, and noting each assumption.
void make_statements(Reading& reading);

}  // namespace fairc::importing
