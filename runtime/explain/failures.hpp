// What a solve with failed links does not show.
#pragma once

#include <algorithm>
#include <string_view>

#include "compiler/problem/problem.hpp"

namespace fairc {

inline constexpr std::string_view kBoughtAnewWarning =
    "each solve with a failed link buys the network anew, knowing of the failure, so it does not show that one design "
    "survives. To test a design, solve without failures to RESULT.json, and give that to --design";

/// Whether a link has failed, and capacity can be bought on the others.
inline bool buys_around_failures(const Problem& problem) {
  const auto is_for_sale = [](const Link& link) {
    const bool can_grow = (link.cost > 0 || !link.modules.empty()) && link.capacity > link.installed;
    return !link.failed && (can_grow || link.setup > 0);
  };
  return std::ranges::any_of(problem.links, &Link::failed) && std::ranges::any_of(problem.links, is_for_sale);
}

}  // namespace fairc
