#include "runtime/mip/design/link_loads.hpp"

namespace fairc {
namespace {

/// The part of a load that may be rounding from sums of flows.
constexpr double kCoverRounding = 1e-11;

}  // namespace

LinkTariffs::LinkTariffs(const Problem& problem) : problem_(problem), covers_(problem.links.size()) {
  for (LinkId id = 0; id < covers_.size(); ++id) {
    if (!problem.links[id].modules.empty()) covers_[id].emplace(problem.links[id].modules);
  }
}

double LinkTariffs::uncovered(LinkId id, double size) const {
  return std::max(0.0, size * (1 - kCoverRounding) - problem_.links[id].installed);
}

LinkTariffs::Purchase LinkTariffs::purchase(LinkId id, double size) const {
  const Link& link = problem_.links[id];
  if (size == 0 && link.setup > 0) return {};
  const double extra = uncovered(id, size);
  const ModuleCover::Cover cover = covers_[id] ? covers_[id]->cover(extra) : ModuleCover::Cover{kUnlimited, 0};
  return {link.setup + link.cost * extra + cover.price, std::min(link.capacity, link.installed + cover.size)};
}

std::vector<std::int64_t> LinkTariffs::modules(LinkId id, double size) const {
  return covers_[id] ? covers_[id]->counts(uncovered(id, size)) : std::vector<std::int64_t>{};
}

double LinkTariffs::size_below(LinkId id, double size) const {
  const double extra = uncovered(id, size);
  return covers_[id] && extra > 0 ? problem_.links[id].installed + covers_[id]->size_below(extra) : 0;
}

LinkLoads::LinkLoads(const Problem& problem, const LinkTariffs& tariffs)
    : problem_(&problem), tariffs_(&tariffs), loads_(problem.arc_count()) {
  for (LinkId id = 0; id < problem.links.size(); ++id) purchases_.push_back(tariffs.purchase(id, 0));
}

void LinkLoads::add(const Path& path, double flow) {
  for (const ArcId arc : path) {
    const LinkId id = link_of(arc);
    loads_[arc] += flow;
    // A link that all traffic has left must not keep a module for the rounding.
    if (loads_[arc] < -flow * 1e-7) loads_[arc] = 0;
    const LinkTariffs::Purchase purchase = tariffs_->purchase(id, size(id));
    cost_ += purchase.cost - purchases_[id].cost + problem_->links[id].usage_cost * flow;
    purchases_[id] = purchase;
  }
}

}  // namespace fairc
