// The stored form of a Sweep, for shards and for checkpoints: a line of JSON for the plan, then one for each row.
// docs/sweeps.md describes it. Numbers keep every digit, so a report does not show whether its rows were stored.
#pragma once

#include <string>
#include <string_view>

#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// Each ends with a line end.
std::string shard_header_line(const Sweep& sweep);
std::string shard_row_line(const SweepRow& row);

struct StoredSweep {
  Sweep sweep;
  std::size_t damaged_lines = 0;  ///< Left out: torn, malformed, repeated, or not of this shard
};

/// Throws InputError with the reason if the first line is not a header that this fairc can read.
StoredSweep parse_shard(std::string_view text);

}  // namespace fairc
