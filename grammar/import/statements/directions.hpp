// Which way the links of a file go.
#pragma once

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// Gives every link its direction. A two-way link that the file lists from both ends is read once.
void settle_directions(Reading& reading);

}  // namespace fairc::importing
