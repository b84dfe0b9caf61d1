#include "runtime/phrases.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include <fmt/core.h>

#include "support/tolerances.hpp"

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

std::string fitting_percentage(double share) {
  if (share <= 0) return "0%";
  const double step = std::pow(10.0, std::floor(std::log10(share)) - 3);
  return spec_number(100 * step * std::floor(share / step * (1 + kNegligible))) + "%";
}

std::string policy_amount(const Problem& problem, const PolicyLimit& limit, double amount) {
  return limit.is_of_money(problem) ? spec_number(amount) : spec_rate(problem, amount);
}

std::string routing_text(const Routing& routing) {
  constexpr std::array kModes{"split", "single", "shortest", "ecmp"};
  const char* mode = kModes[static_cast<std::size_t>(routing.mode)];
  return routing.path_limit ? fmt::format("{} paths {}", mode, *routing.path_limit) : mode;
}

std::string phrase_list(std::span<const std::string> phrases, std::size_t shown) {
  const std::size_t listed = phrases.size() <= shown + 1 ? phrases.size() : shown;
  std::string text;
  for (std::size_t i = 0; i < listed; ++i) {
    if (i > 0) text += i + 1 == phrases.size() ? " and " : ", ";
    text += phrases[i];
  }
  return listed == phrases.size() ? text : fmt::format("{} and {} more", text, phrases.size() - listed);
}

std::string name_list(std::string_view noun, std::span<const std::string> names, std::size_t shown) {
  return fmt::format("{}{} {}", noun, names.size() == 1 ? "" : "s", phrase_list(names, shown));
}

std::string node_list(const Problem& problem, std::span<const NodeId> nodes, std::size_t shown) {
  return name_list("node", names_at(problem.nodes, nodes), shown);
}

std::string link_list(const Problem& problem, std::span<const LinkId> links, std::size_t shown) {
  return name_list("link", names_at(problem.links, links), shown);
}

std::string demand_list(const Problem& problem, std::span<const DemandId> demands, std::size_t shown) {
  return name_list("demand", names_at(problem.demands, demands), shown);
}

}  // namespace fairc
