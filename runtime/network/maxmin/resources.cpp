#include "runtime/network/maxmin/resources.hpp"

#include <algorithm>

namespace fairc::maxmin {

Resources::Resources(const Problem& problem) : problem_(problem), arcs_(problem.arc_count()) {
  for (const Link& link : problem.links) money_unit_ = std::max({money_unit_, link.cost, link.usage_cost});
  if (problem.budget < kUnlimited && money_unit_ > 0) budget_row_ = add_row(problem.spendable() / money_unit_);
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (!problem.links[id].failed) add_link(id);
  }
}

void Resources::add_link(LinkId id) {
  const Link& link = problem_.links[id];
  const bool budgeted = budget_row_ != kNoRow;
  const bool duplex = link.kind == LinkKind::Duplex;
  const double size_cost = budgeted && link.capacity > link.installed ? link.cost : 0;
  const bool purchased = size_cost > 0 && (duplex || link.installed > 0);
  // Twice what the budget can buy is as good as no limit.
  const double limit =
      purchased ? std::min(link.capacity, link.installed + 2 * problem_.spendable() / size_cost) : link.capacity;

  const double spend = budgeted ? (link.usage_cost + (purchased ? 0 : size_cost)) / money_unit_ : 0;
  const Row forward = add_row(limit);
  const Row reverse = duplex ? add_row(limit) : forward;
  arcs_[forward_arc(id)] = {forward, spend};
  arcs_[reverse_arc(id)] = {reverse, spend};
  if (!purchased) return;

  Purchase purchase{id, limit - link.installed, {add_arc({forward, 0})}, {add_arc({kNoRow, size_cost / money_unit_})}};
  if (duplex) purchase.unbought.push_back(add_arc({reverse, 0}));
  purchases_.push_back(std::move(purchase));
}

Row Resources::add_row(double limit) {
  if (limit == kUnlimited) return kNoRow;
  limits_.push_back(limit);
  return limits_.size() - 1;
}

ArcId Resources::add_arc(ArcUse use) {
  arcs_.push_back(use);
  return arcs_.size() - 1;
}

std::vector<double> Resources::tolls(std::span<const double> row_prices) const {
  std::vector<double> result(arcs_.size());
  for (ArcId arc = 0; arc < result.size(); ++arc) result[arc] = charge({&arc, 1}, row_prices);
  return result;
}

Prices Resources::prices(std::span<const double> row_prices) const {
  Prices result{.capacity = std::vector<double>(problem_.arc_count())};
  if (budget_row_ != kNoRow) result.budget = row_prices[budget_row_] / money_unit_;
  for (ArcId arc = 0; arc < problem_.arc_count(); ++arc) {
    const bool own_lane = !is_reverse(arc) || problem_.links[link_of(arc)].kind == LinkKind::Duplex;
    if (own_lane && arcs_[arc].lane != kNoRow) result.capacity[arc] = row_prices[arcs_[arc].lane];
  }
  // More `capacity` is worth what its lanes are worth, less the price of buying it.
  for (const Purchase& purchase : purchases_) {
    constexpr double kRounding = 1e-9;
    const double worth = charge(purchase.unbought, row_prices);
    const double gain = worth - charge(purchase.bought, row_prices);
    const double part = gain > kRounding * worth ? gain / worth : 0;
    result.capacity[forward_arc(purchase.link)] *= part;
    result.capacity[reverse_arc(purchase.link)] *= part;
  }
  return result;
}

}  // namespace fairc::maxmin
