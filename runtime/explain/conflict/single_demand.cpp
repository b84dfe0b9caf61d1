// Conflicts that one demand has by itself, which take no solver to find.
#include <algorithm>

#include <fmt/core.h>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "compiler/routing/shortest_path_tree.hpp"
#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

template <typename Test>
std::vector<DemandId> needy_demands_where(const ClaimOracle& oracle, Test test) {
  std::vector<DemandId> found;
  for (DemandId id = 0; id < oracle.problem().demands.size(); ++id) {
    if ((oracle.need(id) > 0 || oracle.stage_that_needs(id)) && test(id)) found.push_back(id);
  }
  return found;
}

/// The conflict of the first of these demands, with a word on the others.
Conflict lone_conflict(const ClaimOracle& oracle, ConflictKind kind, std::span<const DemandId> demands,
                       std::string summary) {
  if (demands.size() > 1) {
    summary += fmt::format(" The same kind of fault affects {}.", demand_list(oracle.problem(), demands.subspan(1)));
  }
  return {.kind = kind,
          .summary = std::move(summary),
          .members = members_of(oracle, {.demands = {demands.front()}}),
          .minimal = true};
}

double least_distance(const Problem& problem, const Demand& demand, std::span<const double> lengths) {
  const Graph graph(problem);
  ShortestPathTree tree(graph);
  tree.grow_from(demand.from, lengths);
  return tree.distance(demand.to);
}

double fewest_hops(const Problem& problem, const Demand& demand) {
  return least_distance(problem, demand, std::vector<double>(problem.arc_count(), 1));
}

/// A minimal part of `suspects` that leaves the variant's one demand without a path, if `impose` says which hold.
/// The variant is left with those.
template <typename Impose>
std::vector<std::uint32_t> to_blame_for_no_path(Problem& variant, std::vector<std::uint32_t> suspects, Impose impose) {
  const auto keep = [&, all = suspects](const std::vector<std::uint32_t>& kept) {
    for (const std::uint32_t id : all) impose(id, false);
    for (const std::uint32_t id : kept) impose(id, true);
  };
  delete_bystanders(suspects, {.judge = [&](const std::vector<std::uint32_t>& kept) {
                      keep(kept);
                      return RouteCatalog(variant).freedom(0) == Freedom::None ? Verdict::Infeasible
                                                                               : Verdict::Feasible;
                    }});
  keep(suspects);
  return suspects;
}

std::vector<LinkId> failures_to_blame(Problem variant) {
  std::vector<LinkId> failed;
  for (LinkId id = 0; id < variant.links.size(); ++id) {
    if (variant.links[id].failed) failed.push_back(id);
  }
  return to_blame_for_no_path(variant, failed, [&](LinkId id, bool holds) { variant.links[id].failed = holds; });
}

/// What would give the variant's one demand a path.
std::string path_remedy(Problem variant) {
  const Demand& demand = variant.demands.front();
  const double hops = fewest_hops(variant, demand);
  if (hops == kUnlimited) {
    for (Link& link : variant.links) link.kind = LinkKind::Duplex;
    return fmt::format("Add a link that leads from {} to {}{}.", variant.nodes[demand.from].name,
                       variant.nodes[demand.to].name,
                       fewest_hops(variant, demand) < kUnlimited
                           ? ", or make the one-way links between them duplex: they point the wrong way"
                           : "");
  }
  const double delay = least_distance(variant, demand, arc_values(variant, &Link::delay));
  std::string facts;
  if (demand.max_hops) facts += fmt::format(" No path has fewer than {} hops.", hops);
  if (demand.max_delay < kUnlimited) facts += fmt::format(" No path takes less than {} ms.", spec_number(delay));
  return fmt::format("Loosen the limits on the paths of demand {}.{}", demand.name, facts);
}

}  // namespace

std::optional<Conflict> find_crossed_range(const ClaimOracle& oracle) {
  const Problem& problem = oracle.problem();
  const std::vector<DemandId> crossed = needy_demands_where(oracle, [&](DemandId id) {
    return problem.demands[id].maximum == 0 || oracle.goals().ranges[id].lower > problem.demands[id].maximum;
  });
  if (crossed.empty()) return std::nullopt;
  const Demand& demand = problem.demands[crossed.front()];
  const double least = oracle.goals().ranges[crossed.front()].lower;
  const std::string needed = least > 0 ? "at least " + spec_rate(problem, least) : "more than 0";
  Conflict conflict = lone_conflict(oracle, ConflictKind::CrossedRange, crossed,
                                    fmt::format("Demand {} needs {}, but its maximum is {}.", demand.name, needed,
                                                spec_rate(problem, demand.maximum)));
  conflict.remedies = {fmt::format("Raise its maximum to {}.", needed)};
  return conflict;
}

std::optional<Conflict> find_missing_path(const ClaimOracle& oracle) {
  const Problem& problem = oracle.problem();
  const RouteCatalog routes(problem);
  const std::vector<DemandId> stranded =
      needy_demands_where(oracle, [&](DemandId id) { return routes.freedom(id) == Freedom::None; });
  if (stranded.empty()) return std::nullopt;
  const Demand& demand = problem.demands[stranded.front()];
  const bool has_minimum = oracle.need(stranded.front()) > 0;
  Conflict conflict =
      lone_conflict(oracle, ConflictKind::NoPath, stranded,
                    fmt::format("Demand {} has no admissible path from {} to {}, but {}.", demand.name,
                                problem.nodes[demand.from].name, problem.nodes[demand.to].name,
                                has_minimum ? "it has a minimum" : "its outcome at a rate of 0 is minus infinity"));

  Problem alone = oracle.problem_with({.demands = {stranded.front()}});
  const std::vector<NodeId> all_closed = oracle.all_claims().closed_nodes;
  const std::vector<NodeId> closed =
      to_blame_for_no_path(alone, all_closed, [&](NodeId id, bool holds) { alone.nodes[id].transit = !holds; });
  for (const NodeId id : closed) conflict.members.push_back(closed_node_member(problem, id));
  if (!closed.empty()) conflict.remedies.push_back(fmt::format("Allow transit at {}.", node_list(problem, closed)));
  const std::vector<LinkId> failed = failures_to_blame(alone);
  for (const LinkId id : failed) conflict.members.push_back(link_member(problem, id));
  if (!failed.empty()) conflict.remedies.push_back(fmt::format("Restore {}.", link_list(problem, failed)));
  for (const NodeId id : all_closed) alone.nodes[id].transit = false;
  conflict.remedies.push_back(path_remedy(alone));
  conflict.remedies.emplace_back(has_minimum ? "Or drop its minimum."
                                             : "Or leave the demand out, or choose an outcome such as rate or share.");
  return conflict;
}

std::optional<Conflict> find_low_top(const ClaimOracle& oracle) {
  const Problem& problem = oracle.problem();
  const std::vector<RateRange>& ranges = oracle.goals().ranges;
  const std::vector<DemandId> capped =
      needy_demands_where(oracle, [&](DemandId id) { return ranges[id].lower > ranges[id].upper; });
  if (capped.empty()) return std::nullopt;
  const DemandId id = capped.front();
  Conflict conflict =
      lone_conflict(oracle, ConflictKind::CrossedRange, capped,
                    fmt::format("Demand {} needs at least {}, but at this budget the broken line of its achievement "
                                "ends at {}.",
                                problem.demands[id].name, spec_rate(problem, ranges[id].lower),
                                spec_rate(problem, ranges[id].upper)));
  conflict.members.push_back(budget_member(problem));
  const auto stage = std::ranges::find_if(problem.stages, [&](const Stage& candidate) {
    return candidate.outcome.kind == OutcomeKind::AchievementPieces &&
           std::ranges::binary_search(candidate.demands, id);
  });
  conflict.members.push_back(stage_member(problem, static_cast<std::size_t>(stage - problem.stages.begin())));
  conflict.remedies = {"Give the demand a maximum, at which the line then ends, or raise the budget."};
  return conflict;
}

}  // namespace fairc
