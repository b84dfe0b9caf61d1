#include "runtime/explain/unbounded.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "runtime/phrases.hpp"

namespace fairc {

UnboundedExplanation explain_unbounded(const Problem& problem, const UnlimitedRoute& route) {
  const Demand& demand = problem.demands[route.demand];
  std::string nodes = problem.nodes[demand.from].name;
  std::vector<LinkId> links;
  for (const ArcId arc : route.path) {
    nodes += " -> " + problem.nodes[problem.head(arc)].name;
    links.push_back(link_of(arc));
  }
  const bool costs_money = std::ranges::any_of(links, [&](LinkId id) {
    const Link& link = problem.links[id];
    return link.cost > 0 || link.usage_cost > 0 || !link.modules.empty();
  });
  const auto has_no_budget = [](const Period& period) { return period.budget == kUnlimited; };
  const bool has_other_budgets = !std::ranges::all_of(problem.periods, has_no_budget);
  const bool budget_would_help = costs_money && problem.budget == kUnlimited;
  return {.summary = fmt::format("Nothing limits demand {} on the path {} ({}): it has no maximum, no link there has "
                                 "a capacity, and {}.",
                                 demand.name, nodes, link_list(problem, links, links.size()),
                                 !budget_would_help  ? "more traffic there costs nothing"
                                 : has_other_budgets ? "not every period has a budget"
                                                     : "there is no budget"),
          .remedy = fmt::format("Give the demand a maximum, give one of these links a capacity, or {}.",
                                budget_would_help              ? "state a budget"
                                : problem.budget == kUnlimited ? "give one a cost and state a budget"
                                                               : "give one a cost"),
          .where = demand.where};
}

}  // namespace fairc
