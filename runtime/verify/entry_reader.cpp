#include "runtime/verify/entry_reader.hpp"

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"

namespace fairc {

std::optional<std::uint32_t> EntryReader::id_of(const ResultJson& name, const std::string& noun, const NameIndex& ids) {
  if (const auto found = ids.find(as_name(name)); found != ids.end()) return found->second;
  report("unknown-" + noun, fmt::format("the spec has no {} {}", noun, as_name(name)));
  return std::nullopt;
}

void EntryReader::compare_name(const ResultJson& entry, const char* key, const std::string& expected,
                               const std::string& owner) {
  const ResultJson* value = stated(entry, key);
  if (value == nullptr || as_name(*value) == expected) return;
  report("spec-mismatch",
         fmt::format("{} states the {} '{}', but the spec has '{}'", owner, key, as_name(*value), expected));
}

void EntryReader::compare_number(const ResultJson& entry, const char* key, double expected, const std::string& owner) {
  const double value = stated_number(entry, key, expected, kUnlimited);
  if (value == expected || std::abs(value - expected) <= check_.tolerance * std::min(value, expected)) return;
  report("spec-mismatch", fmt::format("{} states the {} {:.9g}, but the spec has {:.9g}", owner, key, value, expected));
}

std::int64_t EntryReader::whole(double count, std::string_view things, const std::string& owner) {
  constexpr double kLargestExact = 9e15;
  if (count == std::round(count) && std::abs(count) <= kLargestExact) return static_cast<std::int64_t>(count);
  report("not-whole", fmt::format("{} states {} {}", owner, count, things));
  return 0;
}

DemandAllocation EntryReader::read_given(const ResultJson& entry, DemandId id, const std::string& owner) {
  DemandAllocation given{.rate = stated_number(entry, "rate", NAN)};
  for (const ResultJson& route : stated_list(entry, "paths")) {
    std::optional<Path> path = read_path(route, problem_.demands[id].from, owner);
    if (!path) continue;
    PathFlow& added = given.paths.emplace_back(PathFlow{std::move(*path), stated_number(route, "flow", NAN)});
    if (problem_.routing.mode != RoutingMode::Single) continue;
    const double implied = given.rate > 0 ? std::round(added.flow / given.rate) : 0;
    added.connections = whole(stated_number(route, "connections", implied), "connections on a path", owner);
  }
  return given;
}

std::optional<Path> EntryReader::read_path(const ResultJson& route, NodeId start, const std::string& owner) {
  const ResultJson::array_t& nodes = stated_list(route, "nodes");
  const auto lists = [&](std::size_t i, NodeId node) {
    return i < nodes.size() && as_name(nodes[i]) == problem_.nodes[node].name;
  };
  Path path;
  NodeId at = start;
  bool nodes_match = lists(0, at);
  for (const ResultJson& name : stated_list(route, "links")) {
    const auto link = link_ids_.find(as_name(name));
    if (link == link_ids_.end()) {
      report("unknown-link", fmt::format("a path of {} has the link {}, which the spec lacks", owner, as_name(name)));
      return std::nullopt;
    }
    path.push_back(problem_.links[link->second].to == at ? reverse_arc(link->second) : forward_arc(link->second));
    at = problem_.head(path.back());
    nodes_match = nodes_match && lists(path.size(), at);
  }
  if (route.contains("nodes") && (!nodes_match || nodes.size() != path.size() + 1)) {
    report("nodes-mismatch", fmt::format("a path of {} lists nodes that its links do not visit", owner));
  }
  return path;
}

std::vector<std::int64_t> EntryReader::read_modules(const ResultJson& entry, LinkId id) {
  const Link& link = problem_.links[id];
  std::vector<std::int64_t> counts;
  for (const ResultJson& count : stated_list(entry, "modules")) {
    if (!count.is_number()) throw InputError("\"modules\" must be a list of numbers");
    counts.push_back(whole(count.get<double>(), "modules", "link " + link.name));
  }
  if (!counts.empty() && counts.size() != link.modules.size()) {
    report("bad-modules", fmt::format("link {} counts {} kinds of module, but the spec has {}", link.name,
                                      counts.size(), link.modules.size()));
  }
  return counts;
}

}  // namespace fairc
