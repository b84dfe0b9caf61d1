#include "runtime/explain/conflict/members.hpp"

#include <set>

#include <fmt/core.h>

#include "runtime/explain/phrases.hpp"

namespace fairc {
namespace {

std::string path_restrictions(const Problem& problem, const Demand& demand) {
  std::string text;
  if (!demand.via.empty())
    text += fmt::format(", on its {} via path{}", demand.via.size(), demand.via.size() > 1 ? "s" : "");
  if (demand.max_hops) text += fmt::format(", with max_hops = {}", *demand.max_hops);
  if (demand.max_delay < kUnlimited) text += fmt::format(", with max_delay = {} ms", spec_number(demand.max_delay));
  if (demand.same_cost && problem.routing.mode == RoutingMode::Single) text += ", with same_cost";
  return text;
}

std::string_view mode_word(RoutingMode mode) {
  switch (mode) {
    case RoutingMode::Single: return "single";
    case RoutingMode::Shortest: return "shortest";
    case RoutingMode::Ecmp: return "ecmp";
    case RoutingMode::Split: break;
  }
  return "split";
}

}  // namespace

ConflictMember demand_member(const ClaimOracle& oracle, DemandId id) {
  const Problem& problem = oracle.problem();
  const Demand& demand = problem.demands[id];
  const double least = oracle.goals().ranges[id].lower;
  std::string amount = least > 0 ? spec_rate(problem, least) : "a rate above 0";
  if (least > 0 && demand.connections > 1) amount = fmt::format("{} x {}", demand.connections, amount);
  if (least > demand.minimum) amount += " (its utility starts there)";
  return {"demand", demand.name,
          fmt::format("demand {} needs {} from {} to {}{}", demand.name, amount, problem.nodes[demand.from].name,
                      problem.nodes[demand.to].name, path_restrictions(problem, demand)),
          demand.where};
}

ConflictMember link_member(const Problem& problem, LinkId id) {
  const Link& link = problem.links[id];
  const char* sharing = link.kind == LinkKind::Duplex   ? " each way"
                        : link.kind == LinkKind::Shared ? " for both ways together"
                                                        : "";
  return {"link", link.name,
          link.failed
              ? fmt::format("link {} has failed", link.name)
              : fmt::format("link {} has a capacity of {}{}", link.name, spec_rate(problem, link.capacity), sharing),
          link.where};
}

ConflictMember budget_member(const Problem& problem) {
  return {"budget", "", "the budget is " + spec_number(problem.budget), problem.budget_where};
}

ConflictMember stage_member(const Problem& problem, std::size_t stage) {
  return {"objective", "", problem.stages[stage].text, problem.stages[stage].where};
}

std::string routing_statement(const Problem& problem) {
  const Routing& routing = problem.routing;
  return fmt::format("routing {}{}", mode_word(routing.mode),
                     routing.path_limit ? fmt::format(" paths {}", *routing.path_limit) : "");
}

std::vector<ConflictMember> members_of(const ClaimOracle& oracle, const SpecClaims& claims) {
  const Problem& problem = oracle.problem();
  std::vector<ConflictMember> members;
  if (claims.budget) members.push_back(budget_member(problem));
  for (const ClassId id : claims.reserves) {
    const TrafficClass& holder = problem.classes[id];
    members.push_back({"class", holder.name,
                       fmt::format("class {} reserves {}", holder.name, spec_number(holder.reserve)), holder.where});
  }
  if (claims.routing) members.push_back({"routing", "", routing_statement(problem), problem.routing.where});
  for (const LinkId id : claims.links) members.push_back(link_member(problem, id));
  std::set<std::size_t> stages;
  for (const DemandId id : claims.demands) {
    members.push_back(demand_member(oracle, id));
    if (const auto stage = oracle.stage_that_needs(id)) stages.insert(*stage);
  }
  for (const std::size_t stage : stages) members.push_back(stage_member(problem, stage));
  return members;
}

}  // namespace fairc
