#pragma once

#include <string>
#include <vector>

#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// The whole sweep from the files of its shards, in any order; there is at least one. Throws InputError if a shard is
/// missing, repeated, unfinished, damaged or of another sweep.
Sweep merge_shards(const std::vector<std::string>& paths);

}  // namespace fairc
