// Reads the parts of a JSON result that name things of the spec, and notes what does not fit it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "runtime/verify/result_file.hpp"
#include "runtime/verify/result_json.hpp"

namespace fairc {

using NameIndex = std::unordered_map<std::string_view, std::uint32_t>;

template <typename Named>
NameIndex index_by_name(const std::vector<Named>& things) {
  NameIndex index(things.size());
  for (std::uint32_t id = 0; id < things.size(); ++id) index.emplace(things[id].name, id);
  return index;
}

class EntryReader {
 protected:
  EntryReader(const Problem& problem, ResultCheck& check)
      : problem_(problem),
        check_(check),
        link_ids_(index_by_name(problem.links)),
        demand_ids_(index_by_name(problem.demands)) {}

  void report(std::string code, std::string message) {
    check_.violations.push_back({std::move(code), std::move(message)});
  }

  /// For each of the spec's things, its entry in the list, or null. All are null if there is no such list.
  template <typename Named>
  std::vector<const ResultJson*> entries(const ResultJson& parent, const std::string& noun,
                                         const std::vector<Named>& things, const NameIndex& ids,
                                         const std::string& owner = "the result") {
    std::vector<const ResultJson*> found(things.size());
    const std::string key = noun + "s";
    if (!parent.contains(key)) return found;
    for (const ResultJson& entry : stated_list(parent, key.c_str())) {
      const std::optional<std::uint32_t> id = id_of(required(entry, "name"), noun, ids);
      if (!id) continue;
      if (found[*id] != nullptr) {
        report("repeated-" + noun, fmt::format("{} {} is listed twice", noun, things[*id].name));
      } else {
        found[*id] = &entry;
      }
    }
    for (std::size_t id = 0; id < things.size(); ++id) {
      if (found[id] == nullptr) report("missing-" + noun, fmt::format("{} lacks {} {}", owner, noun, things[id].name));
    }
    return found;
  }

  std::optional<std::uint32_t> id_of(const ResultJson& name, const std::string& noun, const NameIndex& ids);
  void compare_name(const ResultJson& entry, const char* key, const std::string& expected, const std::string& owner);
  void compare_number(const ResultJson& entry, const char* key, double expected, const std::string& owner);
  std::int64_t whole(double count, std::string_view things, const std::string& owner);
  /// A demand's rate and paths.
  DemandAllocation read_given(const ResultJson& entry, DemandId id, const std::string& owner);
  /// A link is crossed away from the node that the path has reached.
  std::optional<Path> read_path(const ResultJson& route, NodeId start, const std::string& owner);
  /// Empty if none are stated.
  std::vector<std::int64_t> read_modules(const ResultJson& entry, LinkId id);

  const Problem& problem_;
  ResultCheck& check_;
  NameIndex link_ids_;
  NameIndex demand_ids_;
};

}  // namespace fairc
