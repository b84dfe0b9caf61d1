#include "runtime/explain/utilization.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "runtime/phrases.hpp"
#include "runtime/saturation.hpp"
#include "runtime/verify/scenario_use.hpp"

namespace fairc {
namespace {

/// How far a link is over its ceiling, where that is furthest.
struct Excess {
  double of_ceiling = 0;
  double ceiling = 1;
  std::string place;  ///< " in scenario e3"
};

/// The period in which the link's size is the largest part of its capacity, and that part.
std::pair<std::size_t, double> fullest_period(const Problem& problem, const Allocation& allocation, LinkId link) {
  if (allocation.periods.empty()) return {0, allocation.links[link].size / problem.links[link].stated_capacity()};
  std::pair<std::size_t, double> fullest;
  for (std::size_t period = 0; period < allocation.periods.size(); ++period) {
    const double size = allocation.periods[period].links[link].size;
    if (size > fullest.second * capacity_in(problem, period, link))
      fullest = {period, size / capacity_in(problem, period, link)};
  }
  return fullest;
}

Excess excess_of(const Problem& problem, const Allocation& allocation, LinkId link) {
  const auto [period, of_ceiling] = fullest_period(problem, allocation, link);
  Excess excess{of_ceiling, problem.links[link].max_utilization};
  if (!problem.has_scenarios()) return excess;
  const std::size_t in_period = scenario_count(problem) / period_count(problem);
  const std::size_t named = allocation.links[link].peak_scenario;
  for (std::size_t id = named / in_period == period ? named : period * in_period; id / in_period == period; ++id) {
    const LinkAllocation use = links_in(problem, allocation, id)[link];
    if (!reaches(use.size, allocation.periods[period].links[link].size)) continue;
    return {of_ceiling, carried_by(problem.links[link], use.load, use.reverse_load) / use.size,
            " in scenario " + scenario_name(problem, id)};
  }
  return excess;
}

}  // namespace

std::vector<LinkId> peak_links(const Problem& problem, const Allocation& allocation) {
  std::vector<LinkId> links;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (is_peak_link(problem, allocation, id)) links.push_back(id);
  }
  return links;
}

double fullness(const Problem& problem, const Allocation& allocation, LinkId link) {
  return allocation.links[link].size > 0 ? fullest_period(problem, allocation, link).second : 0;
}

bool is_ever_bottleneck(const Problem& problem, const Allocation& allocation, LinkId id) {
  return is_bottleneck(problem.links[id], allocation.links[id]) || reaches(fullness(problem, allocation, id), 1);
}

std::optional<std::string> ceiling_warning(const Problem& problem, const Allocation& allocation) {
  std::vector<LinkId> over;
  for (LinkId id = 0; id < allocation.links.size(); ++id) {
    if (problem.links[id].lifted_capacity && !reaches(1, fullness(problem, allocation, id))) over.push_back(id);
  }
  if (over.empty()) return std::nullopt;
  const LinkId worst = std::ranges::max(over, {}, [&](LinkId id) { return fullness(problem, allocation, id); });
  const auto [of_ceiling, ceiling, place] = excess_of(problem, allocation, worst);
  std::string excess =
      fmt::format("link {} carries {:.7g}% of its capacity{}, above its ceiling of {}%", problem.links[worst].name,
                  100 * of_ceiling * ceiling, place, spec_number(100 * ceiling));
  std::erase(over, worst);
  if (over.empty()) return excess;
  return fmt::format("{}; {} {}", excess, link_list(problem, over),
                     over.size() == 1 ? "is above its own too" : "are above theirs too");
}

}  // namespace fairc
