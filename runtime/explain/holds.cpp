#include "runtime/explain/holds.hpp"

#include <algorithm>
#include <array>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/explain/obstacles.hpp"
#include "runtime/phrases.hpp"
#include "runtime/saturation.hpp"

namespace fairc {
namespace {

void sort_distinct(std::vector<std::uint32_t>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

bool has_reason(const Hold& hold, HoldReason reason) { return std::ranges::count(hold.reasons, reason) > 0; }

/// The arcs of the route, or of all its paths if it is fixed.
Path arcs_of_route(const RouteCatalog& routes, const CheapestRoute& route) {
  Path arcs(route.path.begin(), route.path.end());
  for (const PathShare& part : routes.fixed(route.demand)) arcs.insert(arcs.end(), part.path.begin(), part.path.end());
  return arcs;
}

class HoldFinder {
 public:
  HoldFinder(const Problem& problem, const Goals& goals, const Allocation& allocation, const Upgrades& upgrades)
      : problem_(problem),
        allocation_(allocation),
        goals_(goals),
        obstacles_(problem, allocation, upgrades),
        covered_(covered_demands(problem)),
        budget_binds_(upgrades.budget && upgrades.budget->binds == true),
        interests_(problem.demands.size()) {
    const std::vector<double> rates = allocation.rates();
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) study_stage(stage, rates);
    study_floors();
  }

  [[nodiscard]] std::vector<Hold> find() {
    std::vector<Hold> holds(problem_.demands.size());
    std::vector<DemandId> idle;
    for (DemandId id = 0; id < holds.size(); ++id) {
      if (meet_on_own_paths(id)) {
        holds[id] = hold_of(id);
      } else {
        idle.push_back(id);
      }
    }
    if (!idle.empty()) find_for_idle(idle, holds);
    if (!std::ranges::all_of(problem_.nodes, &Node::transit)) add_closed_nodes(holds);
    return holds;
  }

 private:
  /// The first stage that would gain from more of a demand.
  struct Interest {
    const Curve* curve = nullptr;  ///< Null if there is none
    std::size_t stage = 0;
    double rate = 0;             ///< Of the demand, or of its party there
    bool shared = false;         ///< That party has other demands
    bool divided_later = false;  ///< And a later stage would gain from more of this one, so that any full limit matters
  };

  static constexpr std::size_t kNoStage = std::numeric_limits<std::size_t>::max();

  /// Fills `draws_`, and says whether the demand carries anything.
  bool meet_on_own_paths(DemandId id) {
    crossed_.clear();
    for (const PathFlow& route : allocation_.demands[id].paths) {
      if (route.flow > 0) crossed_.insert(crossed_.end(), route.path.begin(), route.path.end());
    }
    obstacles_.meet(id, crossed_, draws_);
    return !crossed_.empty();
  }

  [[nodiscard]] bool can_give_way(DemandId id) const {
    return !reaches(goals_.ranges[id].lower, allocation_.demands[id].rate);
  }

  void study_stage(std::size_t stage, std::span<const double> rates) {
    const Goal& goal = goals_.stages[stage];
    if (goal.minimizes_cost) first_cost_stage_ = std::min(first_cost_stage_, stage);
    if (goal.minimizes_utilization) first_utilization_stage_ = std::min(first_utilization_stage_, stage);
    const bool levels = goal.aggregate == Aggregate::Leximin || goal.aggregate == Aggregate::Min;
    std::vector<double>& tops = top_outcomes_.emplace_back(levels ? obstacles_.size() : 0, -kUnlimited);
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const Curve& curve = goal.curves[i];
      const double rate = goal.rate_of(i, rates);
      const bool sated = curve.shape == Curve::Shape::Broken && reaches(rate, curve.rate_for(curve.points.back().y));
      const auto study = [&](DemandId id) {
        Interest& interest = interests_[id];
        if (interest.curve == nullptr && !sated) {
          interest = {&curve, stage, rate, !goal.sets.empty() && goal.sets[i].members.size() > 1};
        } else if (!sated) {
          interest.divided_later = interest.shared;
        }
        if (!levels || !can_give_way(id) || !meet_on_own_paths(id)) return;
        const double outcome = curve.value(rate);
        for (const Draw& draw : draws_) {
          double& top = tops[obstacles_.limiting(draw.obstacle)];
          top = std::max(top, outcome);
        }
      };
      if (goal.sets.empty()) {
        study(goal.parties[i]);
      } else {
        for (const Party::Member& member : goal.sets[i].members) study(member.demand);
      }
    }
  }

  /// A group that is at its minimum takes from others wherever its demands are above their own minimums.
  void study_floors() {
    std::vector<std::optional<PolicyId>> floors(problem_.groups.size());
    for (PolicyId id = 0; id < obstacles_.policies().size(); ++id) {
      const PolicyState& state = obstacles_.policies()[id];
      if (state.is_floor() && state.binding) floors[state.id] = id;
    }
    floors_at_.resize(obstacles_.size());
    for (DemandId id = 0; id < problem_.demands.size(); ++id) {
      const std::optional<GroupId> group = problem_.demands[id].group;
      if (!group || !floors[*group] || !can_give_way(id) || !meet_on_own_paths(id)) continue;
      for (const Draw& draw : draws_) {
        floors_at_[obstacles_.limiting(draw.obstacle)].push_back(*floors[*group]);
        if (obstacles_[draw.obstacle].needs_budget) floors_on_budget_.push_back(*floors[*group]);
      }
    }
    std::ranges::for_each(floors_at_, sort_distinct);
    sort_distinct(floors_on_budget_);
  }

  /// For each arc: 1 if more traffic cannot cross it, and otherwise 0.
  [[nodiscard]] std::vector<double> blocked_arcs() const {
    const bool peak_is_held =
        first_utilization_stage_ + 1 < goals_.stages.size() && first_utilization_stage_ != kNoStage;
    std::vector<double> blocked(problem_.arc_count());
    for (ArcId arc = 0; arc < blocked.size(); ++arc) {
      const Obstacle& obstacle = obstacles_[arc];
      if (obstacle.full || obstacle.needs_budget || (obstacle.at_peak && peak_is_held) ||
          !obstacles_.limits_on_arc(arc).empty())
        blocked[arc] = 1;
    }
    return blocked;
  }

  void find_for_idle(std::span<const DemandId> idle, std::vector<Hold>& holds) {
    const RouteCatalog routes(problem_, idle);
    routes.visit_cheapest(blocked_arcs(), idle, [&](const CheapestRoute& route) {
      const Path arcs = arcs_of_route(routes, route);
      obstacles_.meet(route.demand, arcs, draws_);
      holds[route.demand] = arcs.empty() ? Hold{{HoldReason::NoPath}} : hold_of(route.demand);
    });
  }

  /// Looks for a path with room, or for any path if a demand has none, through as few closed nodes as can be.
  void add_closed_nodes(std::vector<Hold>& holds) const {
    std::vector<DemandId> held;
    for (DemandId id = 0; id < holds.size(); ++id) {
      const HoldReason reason = holds[id].reasons.front();
      const bool by_network = reason >= HoldReason::Budget && reason <= HoldReason::Limits;
      if (reason == HoldReason::NoPath || (by_network && obstacles_.limits_on_demand(id).empty())) held.push_back(id);
    }
    Problem open = problem_;
    for (Node& node : open.nodes) node.transit = true;
    std::vector<double> lengths = blocked_arcs();
    const double toll = 1 / static_cast<double>(problem_.nodes.size() + 1);
    for (ArcId arc = 0; arc < lengths.size(); ++arc)
      lengths[arc] += problem_.nodes[problem_.head(arc)].transit ? 0 : toll;
    const RouteCatalog routes(open, held);
    routes.visit_cheapest(lengths, held, [&](const CheapestRoute& route) {
      Hold& hold = holds[route.demand];
      const Path arcs = arcs_of_route(routes, route);
      if (!has_reason(hold, HoldReason::NoPath) &&
          std::ranges::any_of(arcs, [&](ArcId arc) { return lengths[arc] >= 1; }))
        return;
      for (const ArcId arc : arcs) {
        const NodeId node = problem_.head(arc);
        if (!problem_.nodes[node].transit && node != problem_.demands[route.demand].to)
          hold.closed_nodes.push_back(node);
      }
      sort_distinct(hold.closed_nodes);
      if (!hold.closed_nodes.empty() && !has_reason(hold, HoldReason::Limits))
        hold.reasons.push_back(HoldReason::Limits);
    });
  }

  [[nodiscard]] bool meets(bool Obstacle::* property) const {
    return std::ranges::any_of(draws_, [&](const Draw& draw) { return obstacles_[draw.obstacle].*property; });
  }

  /// With `draws_` filled for this demand.
  [[nodiscard]] Hold hold_of(DemandId id) const {
    const double rate = allocation_.demands[id].rate;
    const RateRange range = goals_.ranges[id];
    if (reaches(rate, problem_.demands[id].maximum)) return {{HoldReason::Maximum}};
    // Without a maximum, the top of achievement(n) is what the whole budget buys.
    if (covered_[id] && range.upper > range.lower && reaches(rate, range.upper)) return {{HoldReason::Budget}};
    const Interest& interest = interests_[id];
    if (interest.curve == nullptr) return {{HoldReason::Objective}};
    if (first_cost_stage_ < interest.stage && meets(&Obstacle::costs_money)) return {{HoldReason::Objective}};

    Hold hold = interest.divided_later ? Hold{} : priced_hold(id);
    if (!hold.reasons.empty()) return hold;
    const auto blocks = [&](const Obstacle& obstacle) {
      return obstacle.full || (obstacle.at_peak && first_utilization_stage_ < interest.stage);
    };
    std::vector<ObstacleId> named = met_where([&](const Draw& draw) {
      return blocks(obstacles_[draw.obstacle]) && (interest.divided_later || leads_on(id, draw.obstacle));
    });
    if (named.empty()) named = met_where([&](const Draw& draw) { return blocks(obstacles_[draw.obstacle]); });
    hold = combined(id, meets(&Obstacle::needs_budget), named);
    if (!hold.reasons.empty()) return hold;
    // In an optimum, room that is free and unused is room that the objective does not want.
    const bool unwanted = allocation_.status == Status::Optimal && !meets(&Obstacle::needs_purchase);
    return {{unwanted ? HoldReason::Objective : HoldReason::Choices}};
  }

  /// The limits that make up a noticeable part of what the demand pays at the first objective's prices, and those
  /// that tie with them, which a solver may have given no price.
  [[nodiscard]] Hold priced_hold(DemandId id) const {
    constexpr double kNoticeable = 1e-4;
    double money = 0;
    double total = 0;
    for (const auto& [met, amount] : draws_) {
      money += obstacles_[met].money_price;
      total += obstacles_[met].money_price + amount * obstacles_[met].price;
    }
    if (total == 0) return {};
    const double least = kNoticeable * total;
    const bool levels = !top_outcomes_[interests_[id].stage].empty();
    const auto matters = [&](const Draw& draw) {
      const Obstacle& obstacle = obstacles_[draw.obstacle];
      return obstacle.full && (draw.amount * obstacle.price > least ||
                               (obstacle.binds.value_or(levels && money <= least) && leads_on(id, draw.obstacle)));
    };
    return combined(id, money > least || (budget_binds_ && meets(&Obstacle::needs_budget)), met_where(matters));
  }

  /// Under max-min fairness, a demand's bottleneck is a full limit on which no other has a better outcome.
  [[nodiscard]] bool leads_on(DemandId id, ObstacleId obstacle) const {
    const Interest& interest = interests_[id];
    const std::vector<double>& tops = top_outcomes_[interest.stage];
    const double generous_rate = interest.rate * (1 + 10 * kSaturationTolerance);
    return tops.empty() || interest.curve->value(generous_rate) >= tops[obstacles_.limiting(obstacle)];
  }

  template <typename Test>
  [[nodiscard]] std::vector<ObstacleId> met_where(Test matters) const {
    std::vector<ObstacleId> met;
    for (const Draw& draw : draws_) {
      if (matters(draw)) met.push_back(draw.obstacle);
    }
    return met;
  }

  [[nodiscard]] Hold combined(DemandId id, bool budget, std::span<const ObstacleId> named) const {
    Hold hold{.policies = budget ? floors_on_budget_ : std::vector<PolicyId>()};
    bool all_full = true;
    for (const ObstacleId met : named) {
      std::ranges::copy(floors_at_[obstacles_.limiting(met)], std::back_inserter(hold.policies));
      obstacles_.is_arc(met) ? hold.links.push_back(link_of(met)) : hold.policies.push_back(obstacles_.policy_of(met));
      all_full = all_full && obstacles_[met].full;
    }
    std::erase_if(hold.policies, [&](PolicyId policy) {
      const PolicyState& state = obstacles_.policies()[policy];
      return state.is_floor() && problem_.demands[id].group == state.id;
    });
    sort_distinct(hold.links);
    sort_distinct(hold.policies);
    if (budget) hold.reasons.push_back(HoldReason::Budget);
    if (!hold.links.empty()) hold.reasons.push_back(all_full ? HoldReason::Links : HoldReason::Utilization);
    if (!hold.policies.empty()) hold.reasons.push_back(HoldReason::Limits);
    return hold;
  }

  const Problem& problem_;
  const Allocation& allocation_;
  const Goals& goals_;
  Obstacles obstacles_;
  std::vector<bool> covered_;
  bool budget_binds_;
  std::vector<Interest> interests_;
  /// For each max-min stage and obstacle: the best outcome there among demands above their minimum. Empty for other
  /// stages.
  std::vector<std::vector<double>> top_outcomes_;
  std::vector<std::vector<PolicyId>> floors_at_;  ///< For each obstacle
  std::vector<PolicyId> floors_on_budget_;
  std::size_t first_cost_stage_ = kNoStage;
  std::size_t first_utilization_stage_ = kNoStage;
  // Of the demand at hand.
  Path crossed_;
  std::vector<Draw> draws_;
};

std::string describe_limits(const Problem& problem, std::span<const PolicyState> policies, const Hold& hold) {
  std::vector<std::string> phrases;
  phrases.reserve(hold.policies.size() + 1);
  for (const PolicyId id : hold.policies) phrases.push_back(policy_phrase(problem, policies[id]));
  if (!hold.closed_nodes.empty()) phrases.push_back("the ban on transit at " + node_list(problem, hold.closed_nodes));
  return phrase_list(phrases);
}

std::string describe_reason(const Problem& problem, std::span<const PolicyState> policies, const Hold& hold,
                            HoldReason reason) {
  switch (reason) {
    case HoldReason::NoPath: return "no admissible path";
    case HoldReason::Maximum: return "its maximum";
    case HoldReason::Budget: return "the budget";
    case HoldReason::Links: return link_list(problem, hold.links);
    case HoldReason::Utilization: return "the utilization of " + link_list(problem, hold.links);
    case HoldReason::Limits: return describe_limits(problem, policies, hold);
    case HoldReason::Objective: return "the objective asks for no more";
    case HoldReason::Choices: break;
  }
  return "the routes and purchases chosen";
}

}  // namespace

std::string_view reason_name(HoldReason reason) {
  constexpr std::array kNames{"no_path", "maximum", "budget", "links", "utilization", "limits", "objective", "choices"};
  return kNames[static_cast<std::size_t>(reason)];
}

std::vector<Hold> find_holds(const Problem& problem, const Goals& goals, const Allocation& allocation,
                             const Upgrades& upgrades) {
  return HoldFinder(problem, goals, allocation, upgrades).find();
}

std::string describe(const Problem& problem, std::span<const PolicyState> policies, const Hold& hold) {
  std::string text;
  for (const HoldReason reason : hold.reasons) {
    const bool for_want_of_transit = reason == HoldReason::Limits && hold.reasons.front() == HoldReason::NoPath;
    text += (text.empty()          ? ""
             : for_want_of_transit ? " under "
                                   : " and ") +
            describe_reason(problem, policies, hold, reason);
  }
  return text;
}

}  // namespace fairc
