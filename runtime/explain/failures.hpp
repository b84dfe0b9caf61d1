// What a solve with failed links does not show.
#pragma once

#include <algorithm>
#include <string_view>

#include "compiler/problem/problem.hpp"

namespace fairc {

inline constexpr std::string_view kBoughtAnewWarning =
    "each solve with a failed link buys the network anew, knowing of the failure, so it does not show that one design "
    "survives. To plan one network for all failures, write 'failures each link' in the spec. To test a design, solve "
    "without failures to RESULT.json, and give that to --design";

inline constexpr std::string_view kBoughtForScenarioWarning =
    "each scenario buys a network of its own, so the rows do not show that one design serves them all. 'fairc solve' "
    "plans one for all scenarios, and --design tries its JSON result";

/// Whether capacity can be bought on a link that has not failed.
inline bool has_capacity_for_sale(const Problem& problem) {
  return std::ranges::any_of(problem.links, [](const Link& link) {
    const bool can_grow = (link.cost > 0 || !link.modules.empty()) && link.capacity > link.installed;
    return !link.failed && (can_grow || link.setup > 0);
  });
}

inline bool buys_around_failures(const Problem& problem) {
  return std::ranges::any_of(problem.links, &Link::failed) && has_capacity_for_sale(problem);
}

}  // namespace fairc
