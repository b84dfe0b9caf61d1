#include "compiler/problem/failed_links.hpp"

#include <algorithm>
#include <vector>

namespace fairc {

void fail_link(Problem& problem, LinkId link) {
  problem.links[link].failed = true;
  for (Outage& outage : problem.outages) {
    std::erase(outage.links, link);
    for (std::vector<LinkId>& half : outage.halves) std::erase(half, link);
  }
  std::erase_if(problem.outages, [](const Outage& outage) {
    return outage.links.empty() || std::ranges::any_of(outage.halves, [](const auto& half) { return half.empty(); });
  });
}

}  // namespace fairc
