#include "runtime/explain/phrases.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include <fmt/core.h>

namespace fairc {
namespace {

template <typename Named>
std::vector<std::string> names_at(const std::vector<Named>& things, std::span<const std::uint32_t> ids) {
  std::vector<std::string> names;
  names.reserve(ids.size());
  for (const std::uint32_t id : ids) names.push_back(things[id].name);
  return names;
}

}  // namespace

std::string spec_number(double value) {
  return fmt::format("{}", std::strtod(fmt::format("{:.9g}", value).c_str(), nullptr) + 0.0);
}

std::string spec_rate(const Problem& problem, double rate) {
  return problem.unit.empty() ? spec_number(rate) : spec_number(rate) + " " + problem.unit;
}

std::string name_list(std::string_view noun, std::span<const std::string> names, std::size_t shown) {
  const std::size_t listed = names.size() <= shown + 1 ? names.size() : shown;
  std::string text = fmt::format("{}{} ", noun, names.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < listed; ++i) {
    if (i > 0) text += i + 1 == names.size() ? " and " : ", ";
    text += names[i];
  }
  return listed == names.size() ? text : fmt::format("{} and {} more", text, names.size() - listed);
}

std::string link_list(const Problem& problem, std::span<const LinkId> links, std::size_t shown) {
  return name_list("link", names_at(problem.links, links), shown);
}

std::string demand_list(const Problem& problem, std::span<const DemandId> demands, std::size_t shown) {
  return name_list("demand", names_at(problem.demands, demands), shown);
}

}  // namespace fairc
