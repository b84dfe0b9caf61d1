#include "runtime/explain/utilization.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "runtime/phrases.hpp"
#include "runtime/saturation.hpp"

namespace fairc {

std::vector<LinkId> peak_links(const Problem& problem, const Allocation& allocation) {
  std::vector<LinkId> links;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (is_peak_link(problem, allocation, id)) links.push_back(id);
  }
  return links;
}

std::optional<std::string> ceiling_warning(const Problem& problem, const Allocation& allocation) {
  std::vector<LinkId> over;
  for (LinkId id = 0; id < allocation.links.size(); ++id) {
    if (is_over_ceiling(problem.links[id], allocation.links[id])) over.push_back(id);
  }
  if (over.empty()) return std::nullopt;
  const LinkId worst = std::ranges::max(
      over, {}, [&](LinkId id) { return allocation.links[id].size / problem.links[id].stated_capacity(); });
  const Link& link = problem.links[worst];
  const double utilization = allocation.links[worst].size * link.max_utilization / link.stated_capacity();
  std::string excess = fmt::format("link {} carries {:.7g}% of its capacity, above its ceiling of {}%", link.name,
                                   100 * utilization, spec_number(100 * link.max_utilization));
  std::erase(over, worst);
  if (over.empty()) return excess;
  return fmt::format("{}; {} {}", excess, link_list(problem, over),
                     over.size() == 1 ? "is above its own too" : "are above theirs too");
}

}  // namespace fairc
