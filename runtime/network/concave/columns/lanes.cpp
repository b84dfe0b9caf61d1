#include "runtime/network/concave/columns/lanes.hpp"

#include <algorithm>

namespace fairc::concave {
namespace {

bool can_carry(const Link& link) { return !link.failed && link.capacity > 0; }
bool sells_size(const Link& link) { return link.cost > 0 && link.capacity > link.installed; }

}  // namespace

bool Lanes::budget_matters(const Problem& problem) {
  return problem.budget < kUnlimited &&
         std::ranges::any_of(
             problem.links,
             [](const Link& link) { return can_carry(link) && (sells_size(link) || link.usage_cost > 0); });
}

Lanes::Lanes(const Problem& problem)
    : problem_(&problem), arc_lanes_(problem.arc_count(), kNoLane), load_costs_(problem.links.size()) {
  if (budget_matters(problem)) {
    budget_ = 0;
    lanes_.push_back({problem.spendable(), problem.spendable()});
  }
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (can_carry(problem.links[id])) add_link(id);
  }
}

void Lanes::add_link(LinkId id) {
  const Link& link = problem_->links[id];
  const bool sells = budget_ != kNoLane && sells_size(link);
  const bool has_purchase = sells && (link.kind == LinkKind::Duplex || link.installed > 0);
  if (budget_ != kNoLane) load_costs_[id] = link.usage_cost + (sells && !has_purchase ? link.cost : 0);
  if (!has_purchase && link.capacity == kUnlimited) return;

  Lane lane{link.capacity, link.capacity};
  if (has_purchase)
    lane = {link.installed, std::min(link.capacity, link.installed + problem_->spendable() / link.cost)};
  std::vector<LaneId> own{static_cast<LaneId>(lanes_.size())};
  if (link.kind == LinkKind::Duplex) own.push_back(own.front() + 1);
  lanes_.insert(lanes_.end(), own.size(), lane);
  arc_lanes_[forward_arc(id)] = own.front();
  if (link.kind != LinkKind::OneWay) arc_lanes_[reverse_arc(id)] = own.back();
  if (!has_purchase) return;

  Purchase& purchase =
      purchases_.emplace_back(Purchase{own,
                                       {},
                                       link.cost,
                                       link.installed,
                                       link.capacity - link.installed,
                                       std::min(link.capacity - link.installed, problem_->spendable() / link.cost)});
  for (const LaneId widened : own) purchase.column.push_back({widened, -1});
  purchase.column.push_back({budget_, link.cost});
}

std::vector<double> Lanes::tolls(std::span<const double> lane_prices) const {
  const auto price_of = [&](LaneId lane) { return lane == kNoLane ? 0 : lane_prices[lane]; };
  std::vector<double> result(arc_lanes_.size());
  for (ArcId arc = 0; arc < result.size(); ++arc) {
    if (!problem_->has_arc(arc)) continue;
    const bool closed = problem_->links[link_of(arc)].capacity == 0;
    result[arc] = closed ? kUnlimited : price_of(arc_lanes_[arc]) + price_of(budget_) * load_costs_[link_of(arc)];
  }
  return result;
}

}  // namespace fairc::concave
