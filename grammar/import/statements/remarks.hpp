// Units that a file states apart from its numbers: in a title, a note, a corner, or a field of the whole graph.
#pragma once

#include <span>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// Gives the bare rates and delays of these records the unit that the remarks state. Warns where they only mention
/// one, or state several. Rates in bytes are a DataError.
void apply_remarks(std::span<const Remark> remarks, std::span<Record> links, std::span<Record> demands,
                   Reading& reading);

}  // namespace fairc::importing
