#include "runtime/sweep/merge.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "grammar/source/source.hpp"
#include "runtime/phrases.hpp"
#include "runtime/sweep/shard_file.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

Sweep read_finished_shard(const std::string& path) {
  try {
    StoredSweep stored = parse_shard(decode_text(read_bytes(path, Pipes::Allowed)).text);
    const Sweep& sweep = stored.sweep;
    if (stored.damaged_lines > 0) throw InputError("it is damaged or cut short; run its sweep again");
    if (!sweep.complete()) {
      throw InputError(fmt::format("it has only {} of its {} rows; run its sweep again to finish it", sweep.rows.size(),
                                   sweep.expected_rows()));
    }
    return std::move(stored.sweep);
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot merge {}: {}", path, error.what()));
  }
}

}  // namespace

Sweep merge_shards(const std::vector<std::string>& paths) {
  Sweep whole;
  std::size_t count = 0;
  std::map<std::size_t, std::string> path_of_shard;
  for (const std::string& path : paths) {
    Sweep part = read_finished_shard(path);
    if (count > 0 && part.plan != whole.plan) {
      throw InputError(fmt::format("{} is from another sweep than {}: the spec, the options or fairc's version differ",
                                   path, paths.front()));
    }
    if (count > 0 && part.shard.count != count) {
      throw InputError(
          fmt::format("{} is one of {} shards, but {} is one of {}", path, part.shard.count, paths.front(), count));
    }
    const auto [earlier, is_new] = path_of_shard.emplace(part.shard.index, path);
    if (!is_new) {
      throw InputError(
          fmt::format("shard {}/{} is repeated: {} and {}", part.shard.index, count, earlier->second, path));
    }
    count = part.shard.count;
    whole.plan = std::move(part.plan);
    if (part.shard.index == 1) whole.report_format = part.report_format;
    std::ranges::move(part.rows, std::back_inserter(whole.rows));
  }

  std::vector<std::string> missing;
  for (std::size_t index = 1; index <= count; ++index) {
    if (!path_of_shard.contains(index)) missing.push_back(fmt::format("{}/{}", index, count));
  }
  if (!missing.empty()) {
    throw InputError(fmt::format("{} {} missing", name_list("shard", missing, 10), missing.size() == 1 ? "is" : "are"));
  }
  std::ranges::sort(whole.rows, {}, &SweepRow::index);
  return whole;
}

}  // namespace fairc
