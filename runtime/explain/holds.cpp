#include "runtime/explain/holds.hpp"

#include <algorithm>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/explain/phrases.hpp"
#include "runtime/explain/saturation.hpp"

namespace fairc {
namespace {

/// What stands in the way of a little more traffic on one arc.
struct ArcState {
  bool full = false;  ///< To its capacity, or to the size that was bought if no more can be afforded
  bool costs_money = false;
  bool needs_purchase = false;  ///< A module or a set-up
  bool needs_budget = false;    ///< It costs more than is left
  double price = 0;             ///< Of its capacity
  std::optional<bool> binds;    ///< Whether a little less capacity would do harm, if that is known
  double money_price = 0;       ///< Its marginal cost at the budget's price
};

ArcState arc_state(const Problem& problem, const Allocation& allocation, const std::optional<Prices>& prices,
                   ArcId arc) {
  const Link& link = problem.links[link_of(arc)];
  const LinkAllocation& use = allocation.links[link_of(arc)];
  const double used = occupancy(problem, allocation, arc);
  const double per_unit = link.usage_cost + (reaches(used, std::max(use.size, link.installed)) ? link.cost : 0);

  const double room = size_available(link, use);
  const bool modules_full = room < link.capacity && reaches(used, room);
  const double lump =
      (use.size > 0 ? 0 : link.setup) + (modules_full ? std::ranges::min(link.modules, {}, &Module::price).price : 0);

  ArcState state{.full = is_full_arc(problem, allocation, arc),
                 .costs_money = per_unit > 0 || lump > 0,
                 .needs_purchase = lump > 0};
  state.needs_budget = state.costs_money && reaches(allocation.cost + lump, problem.spendable());
  if (prices) {
    state.price = state.full ? prices->capacity[limiting_arc(problem, arc)] : 0;
    state.money_price = state.needs_budget ? prices->budget * per_unit : 0;
  }
  if (modules_full && room > 0 && state.needs_budget) state.binds = state.full = true;
  return state;
}

class HoldFinder {
 public:
  HoldFinder(const Problem& problem, const Goals& goals, const Allocation& allocation, const Upgrades& upgrades)
      : problem_(problem), allocation_(allocation), goals_(goals), interests_(problem.demands.size()) {
    for (ArcId arc = 0; arc < problem.arc_count(); ++arc)
      arcs_.push_back(arc_state(problem, allocation, upgrades.prices, arc));
    budget_binds_ = upgrades.budget && upgrades.budget->binds == true;
    for (const Worth& worth : upgrades.links) {
      const std::optional<bool> binds = worth.binds || worth.joint_price == 0 ? worth.binds : true;
      arcs_[forward_arc(*worth.link)].binds = arcs_[reverse_arc(*worth.link)].binds = binds;
    }
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) study_stage(stage);
  }

  [[nodiscard]] std::vector<Hold> find() const {
    std::vector<Hold> holds(problem_.demands.size());
    std::vector<DemandId> idle;
    Path crossed;
    for (DemandId id = 0; id < holds.size(); ++id) {
      crossed.clear();
      for (const PathFlow& route : allocation_.demands[id].paths) {
        if (route.flow > 0) crossed.insert(crossed.end(), route.path.begin(), route.path.end());
      }
      if (crossed.empty()) {
        idle.push_back(id);
      } else {
        holds[id] = hold_of(id, crossed);
      }
    }
    if (!idle.empty()) find_for_idle(idle, holds);
    return holds;
  }

 private:
  /// The first stage that would gain from more of a demand.
  struct Interest {
    const Curve* curve = nullptr;  ///< Null if there is none
    std::size_t stage = 0;
  };

  void study_stage(std::size_t stage) {
    const Goal& goal = goals_.stages[stage];
    if (goal.minimizes_cost) first_cost_stage_ = std::min(first_cost_stage_, stage);
    const bool levels = goal.aggregate == Aggregate::Leximin || goal.aggregate == Aggregate::Min;
    std::vector<double>& tops = top_outcomes_.emplace_back(levels ? arcs_.size() : 0, -kUnlimited);
    for (std::size_t i = 0; i < goal.sets.size(); ++i) {
      for (const Party::Member& member : goal.sets[i].members) {
        if (interests_[member.demand].curve == nullptr) interests_[member.demand] = {&goal.curves[i], stage};
      }
    }
    for (std::size_t i = 0; goal.sets.empty() && i < goal.demands.size(); ++i) {
      const DemandId id = goal.demands[i];
      const Curve& curve = goal.curves[i];
      const DemandAllocation& given = allocation_.demands[id];
      const bool sated =
          curve.shape == Curve::Shape::Broken && reaches(given.rate, curve.rate_for(curve.points.back().y));
      if (interests_[id].curve == nullptr && !sated) interests_[id] = {&curve, stage};
      if (!levels || reaches(goals_.ranges[id].lower, given.rate)) continue;
      const double outcome = curve.value(given.rate);
      for (const PathFlow& route : given.paths) {
        for (const ArcId arc : route.path) {
          double& top = tops[limiting_arc(problem_, arc)];
          top = std::max(top, outcome);
        }
      }
    }
  }

  void find_for_idle(std::span<const DemandId> idle, std::vector<Hold>& holds) const {
    const RouteCatalog routes(problem_, idle);
    std::vector<double> obstacles;
    obstacles.reserve(arcs_.size());
    for (const ArcState& arc : arcs_) obstacles.push_back(arc.full || arc.needs_budget ? 1 : 0);
    routes.visit_cheapest(obstacles, idle, [&](const CheapestRoute& route) {
      Path crossed(route.path.begin(), route.path.end());
      for (const PathShare& part : routes.fixed(route.demand)) {
        crossed.insert(crossed.end(), part.path.begin(), part.path.end());
      }
      holds[route.demand] = crossed.empty() ? Hold{{HoldReason::NoPath}} : hold_of(route.demand, crossed);
    });
  }

  [[nodiscard]] Hold hold_of(DemandId id, const Path& crossed) const {
    const double rate = allocation_.demands[id].rate;
    const RateRange range = goals_.ranges[id];
    if (reaches(rate, problem_.demands[id].maximum)) return {{HoldReason::Maximum}};
    // Without a maximum, the top of achievement(n) is what the whole budget buys.
    if (range.upper > range.lower && reaches(rate, range.upper)) return {{HoldReason::Budget}};
    if (interests_[id].curve == nullptr) return {{HoldReason::Objective}};
    const auto crosses = [&](bool ArcState::* property) {
      return std::ranges::any_of(crossed, [&](ArcId arc) { return arcs_[arc].*property; });
    };
    if (first_cost_stage_ < interests_[id].stage && crosses(&ArcState::costs_money)) return {{HoldReason::Objective}};

    Hold hold = priced_hold(id, crossed);
    if (!hold.reasons.empty()) return hold;
    std::vector<LinkId> links = full_links(crossed, [&](ArcId arc) { return leads_on(id, arc); });
    if (links.empty()) links = full_links(crossed, [](ArcId) { return true; });
    hold = combined(crosses(&ArcState::needs_budget), std::move(links));
    if (!hold.reasons.empty()) return hold;
    // In an optimum, room that is free and unused is room that the objective does not want.
    const bool unwanted = allocation_.status == Status::Optimal && !crosses(&ArcState::needs_purchase);
    return {{unwanted ? HoldReason::Objective : HoldReason::Choices}};
  }

  /// The limits that make up a noticeable part of what the demand pays at the first objective's prices, and the
  /// links that tie with them, which a solver may have given no price.
  [[nodiscard]] Hold priced_hold(DemandId id, const Path& crossed) const {
    constexpr double kNoticeable = 1e-4;
    double money = 0;
    double total = 0;
    for (const ArcId arc : crossed) {
      money += arcs_[arc].money_price;
      total += arcs_[arc].money_price + arcs_[arc].price;
    }
    if (total == 0) return {};
    const double least = kNoticeable * total;
    const bool levels = !top_outcomes_[interests_[id].stage].empty();
    const auto ties = [&](ArcId arc) {
      return arcs_[arc].binds.value_or(levels && money <= least) && leads_on(id, arc);
    };
    const bool budget_ties =
        budget_binds_ && std::ranges::any_of(crossed, [&](ArcId arc) { return arcs_[arc].needs_budget; });
    return combined(money > least || budget_ties,
                    full_links(crossed, [&](ArcId arc) { return arcs_[arc].price > least || ties(arc); }));
  }

  /// Under max-min fairness, a demand's bottleneck is a full link on which no other has a better outcome.
  [[nodiscard]] bool leads_on(DemandId id, ArcId arc) const {
    const std::vector<double>& tops = top_outcomes_[interests_[id].stage];
    const double generous_rate = allocation_.demands[id].rate * (1 + 10 * kSaturationTolerance);
    return tops.empty() || interests_[id].curve->value(generous_rate) >= tops[limiting_arc(problem_, arc)];
  }

  template <typename Test>
  [[nodiscard]] std::vector<LinkId> full_links(const Path& crossed, Test matters) const {
    std::vector<LinkId> links;
    for (const ArcId arc : crossed) {
      if (arcs_[arc].full && matters(arc)) links.push_back(link_of(arc));
    }
    std::ranges::sort(links);
    links.erase(std::unique(links.begin(), links.end()), links.end());
    return links;
  }

  static Hold combined(bool budget, std::vector<LinkId> links) {
    Hold hold{.links = std::move(links)};
    if (budget) hold.reasons.push_back(HoldReason::Budget);
    if (!hold.links.empty()) hold.reasons.push_back(HoldReason::Links);
    return hold;
  }

  const Problem& problem_;
  const Allocation& allocation_;
  const Goals& goals_;
  std::vector<ArcState> arcs_;
  bool budget_binds_ = false;
  std::vector<Interest> interests_;
  /// For each max-min stage and arc: the best outcome there among demands above their minimum. Empty for other stages.
  std::vector<std::vector<double>> top_outcomes_;
  std::size_t first_cost_stage_ = std::numeric_limits<std::size_t>::max();
};

std::string describe_reason(const Problem& problem, const Hold& hold, HoldReason reason) {
  switch (reason) {
    case HoldReason::NoPath: return "no admissible path";
    case HoldReason::Maximum: return "its maximum";
    case HoldReason::Budget: return "the budget";
    case HoldReason::Links: return link_list(problem, hold.links);
    case HoldReason::Objective: return "the objective asks for no more";
    case HoldReason::Choices: break;
  }
  return "the routes and purchases chosen";
}

}  // namespace

std::string_view reason_name(HoldReason reason) {
  switch (reason) {
    case HoldReason::NoPath: return "no_path";
    case HoldReason::Maximum: return "maximum";
    case HoldReason::Budget: return "budget";
    case HoldReason::Links: return "links";
    case HoldReason::Objective: return "objective";
    case HoldReason::Choices: break;
  }
  return "choices";
}

std::vector<Hold> find_holds(const Problem& problem, const Goals& goals, const Allocation& allocation,
                             const Upgrades& upgrades) {
  return HoldFinder(problem, goals, allocation, upgrades).find();
}

std::string describe(const Problem& problem, const Hold& hold) {
  std::string text;
  for (const HoldReason reason : hold.reasons) {
    text += (text.empty() ? "" : " and ") + describe_reason(problem, hold, reason);
  }
  return text;
}

}  // namespace fairc
