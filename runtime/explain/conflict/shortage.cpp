// Minimums that need more capacity or more money than there is.
#include <algorithm>

#include <fmt/core.h>

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/cut.hpp"
#include "runtime/explain/conflict/cut_search.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/enough.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/phrases.hpp"
#include "runtime/saturation.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// "the minimum of demand a", "the minimums of demands a and b".
std::string minimums_of(const Problem& problem, std::span<const DemandId> demands) {
  return fmt::format("minimum{} of {}", demands.size() == 1 ? "" : "s", demand_list(problem, demands));
}

/// Lemma 6's top is in proportion to the budget, and must reach each minimum.
double budget_for_tops(const ClaimOracle& oracle) {
  double budget = 0;
  for (const RateRange& range : oracle.goals().ranges) {
    if (range.lower > range.upper && range.upper > 0) {
      budget = std::max(budget, oracle.problem().budget * range.lower / range.upper);
    }
  }
  return budget;
}

void add_budget_remedies(const ClaimOracle& oracle, const Allocation& cheapest, Conflict& conflict) {
  const Problem& problem = oracle.problem();
  const double enough = std::max(cheapest.cost + problem.reserves(), budget_for_tops(oracle));
  const double floor = cheapest.objectives.front().bound + problem.reserves();
  const std::string more = spec_number(sufficient(enough - problem.budget));
  if (cheapest.status == Status::Optimal) {
    conflict.least_budget = enough;
    conflict.remedies.push_back(
        fmt::format("Raise the budget to at least {}, which is {} more.", spec_number(sufficient(enough)), more));
  } else {
    conflict.remedies.push_back(fmt::format("Raise the budget: {} is enough, and less than {} is not.",
                                            spec_number(sufficient(enough)),
                                            spec_number(std::max(floor, problem.budget))));
  }
  if (cheapest.cost <= problem.budget && budget_for_tops(oracle) == 0) {
    conflict.remedies.push_back(fmt::format("Or lower the reserves by {} in all.", more));
  }
}

/// `cheapest` meets every claim but the budget.
Conflict budget_conflict(const ClaimOracle& oracle, SpecClaims claims, const Allocation& cheapest) {
  const Problem& problem = oracle.problem();
  Conflict conflict{.kind = ConflictKind::Budget};
  const auto has_modules = [](const Link& link) { return !link.modules.empty(); };
  conflict.summary =
      fmt::format("Meeting all minimums costs {}{}{}{}, but the budget is {}.",
                  cheapest.status == Status::Optimal ? "" : "up to ", spec_number(sufficient(cheapest.cost)),
                  std::ranges::any_of(problem.links, has_modules) ? " with whole modules" : "",
                  problem.reserves() > 0 ? " and the reserves take " + spec_number(problem.reserves()) : "",
                  spec_number(problem.budget));
  add_budget_remedies(oracle, cheapest, conflict);
  conflict.minimal = minimize_claims(oracle, claims);
  conflict.members = members_of(oracle, claims);
  return conflict;
}

void describe_cut(const Problem& problem, const SpecClaims& claims, const Cut& cut, Conflict& conflict) {
  const std::string links = link_list(problem, claims.links, 6);
  conflict.kind = ConflictKind::Cut;
  conflict.shortfall = cut.crossing - cut.capacity;
  conflict.summary = fmt::format("The {} must send {} across {}, which can carry {}: {} short.",
                                 minimums_of(problem, claims.demands), spec_rate(problem, cut.crossing), links,
                                 spec_rate(problem, cut.capacity), spec_rate(problem, *conflict.shortfall));
  const std::string lacking = spec_rate(problem, sufficient(cut.all_crossing - cut.capacity));
  if (!reaches(cut.crossing, cut.all_crossing)) {
    conflict.summary += fmt::format(" With the other minimums that cross there, it is {} short.", lacking);
  }
  // Under ecmp only a part of a demand may cross.
  const bool in_part = claims.routing && problem.routing.mode == RoutingMode::Ecmp;
  const auto is_usable_whole = [&](LinkId id) { return problem.links[id].max_utilization == 1; };
  const char* together = claims.links.size() > 1 ? " together" : "";
  conflict.remedies = {
      std::ranges::all_of(claims.links, is_usable_whole)
          ? fmt::format("Add at least {} of capacity to {}{}.", lacking, links, together)
          : fmt::format("Add capacity until {} can carry at least {} more{}.", links, lacking, together),
      in_part ? fmt::format("Or lower the minimums that cross there to {} of what they are.",
                            fitting_percentage(cut.capacity / cut.all_crossing))
              : fmt::format("Or lower the minimums that cross there by at least {} in all.", lacking)};
}

void describe_misfit(const ClaimOracle& oracle, const SpecClaims& claims, const Allocation& shares,
                     Conflict& conflict) {
  const Problem& problem = oracle.problem();
  const std::string links = link_list(problem, claims.links, 6);
  SpecClaims divisible = claims;
  divisible.routing = false;
  const bool routing_to_blame = claims.routing && (conflict.minimal || oracle.judge(divisible) == Verdict::Feasible);
  const bool whole = routing_to_blame && problem.routing.mode == RoutingMode::Single;
  conflict.kind = whole ? ConflictKind::WholeConnections : ConflictKind::Capacity;
  conflict.summary = fmt::format("No routing{} fits the {} into {}.", whole ? " of whole connections" : "",
                                 minimums_of(problem, claims.demands), links);
  conflict.remedies = {fmt::format("Raise the capacity of {}.", links)};
  if (shares.has_rates()) {
    const bool routing_waived = oracle.all_claims().routing && !claims.routing;
    conflict.remedies.push_back(fmt::format(
        "Or lower these minimums to {} of what they are{}.", fitting_percentage(shares.objectives.front().value),
        routing_waived ? fmt::format("; '{}' may need less still", routing_statement(problem)) : ""));
  }
}

void describe_shortage(const ClaimOracle& oracle, const SpecClaims& claims, Conflict& conflict) {
  const Problem& problem = oracle.problem();
  // Links of capacity 0 make a cut without any prices.
  const Prices none{.capacity = std::vector<double>(problem.arc_count())};
  std::optional<Cut> cut = cut_at(oracle, claims, search_overloaded_cut(oracle.problem_with(claims)).value_or(none));
  if (!cut) {
    const Allocation shares = oracle.best_share(claims);
    cut = cut_at(oracle, claims, shares.prices.value_or(none));
    if (!cut) return describe_misfit(oracle, claims, shares, conflict);
  }
  describe_cut(problem, claims, *cut, conflict);
}

/// The few claims that these prices point at, if those conflict.
std::optional<SpecClaims> conflict_at(const ClaimOracle& oracle, const SpecClaims& claims,
                                      const std::optional<Prices>& prices) {
  if (!prices) return std::nullopt;
  SpecClaims priced = priced_claims(oracle, claims, *prices);
  if (oracle.judge(priced) != Verdict::Infeasible) return std::nullopt;
  return priced;
}

/// For a remark that is not worth a long solve.
bool plainly_conflict(const ClaimOracle& oracle, const SpecClaims& claims) {
  constexpr std::size_t kQuicklySolvedDemands = 2000;
  if (claims.demands.size() <= kQuicklySolvedDemands) return oracle.judge(claims) == Verdict::Infeasible;
  return conflict_at(oracle, claims, search_overloaded_cut(oracle.problem_with(claims))).has_value();
}

Conflict capacity_conflict(const ClaimOracle& oracle, SpecClaims claims) {
  const Problem& problem = oracle.problem();
  Conflict conflict;
  conflict.minimal = minimize_claims(oracle, claims);
  conflict.members = members_of(oracle, claims);
  describe_shortage(oracle, claims, conflict);
  if (!claims.closed_nodes.empty())
    conflict.remedies.push_back(fmt::format("Or allow transit at {}.", node_list(problem, claims.closed_nodes)));
  if (claims.routing && conflict.minimal) {
    conflict.remedies.push_back(fmt::format("Or replace '{}' by 'routing split'.", routing_statement(problem)));
  }

  SpecClaims others = oracle.all_claims();
  std::erase_if(others.links, [&](LinkId id) { return std::ranges::binary_search(claims.links, id); });
  if (plainly_conflict(oracle, others)) {
    conflict.remedies.emplace_back("This is not the only conflict: another remains however large these links are.");
  }
  return conflict;
}

/// The few claims at a place that is too tight even for divisible traffic, if there is one.
std::optional<SpecClaims> claims_at_tightest_cut(const ClaimOracle& oracle, SpecClaims claims) {
  if (claims.links.empty() || claims.demands.empty()) return std::nullopt;
  if (oracle.problem().routing.mode == RoutingMode::Single) claims.routing = false;
  if (auto found = conflict_at(oracle, claims, search_overloaded_cut(oracle.problem_with(claims)))) return found;
  const Allocation shares = oracle.best_share(claims);
  if (!shares.has_rates() || reaches(shares.objectives.front().value, 1)) return std::nullopt;
  return conflict_at(oracle, claims, shares.prices);
}

}  // namespace

std::optional<Conflict> find_shortage(const ClaimOracle& oracle) {
  const SpecClaims all = oracle.all_claims();
  const SpecClaims unbudgeted{
      .demands = all.demands, .links = all.links, .routing = all.routing, .closed_nodes = all.closed_nodes};
  if (const std::optional<SpecClaims> priced = claims_at_tightest_cut(oracle, unbudgeted)) {
    return capacity_conflict(oracle, *priced);
  }
  if (oracle.judge(unbudgeted) == Verdict::Infeasible) return capacity_conflict(oracle, unbudgeted);
  if (!all.policies.empty() || !all.sets.empty()) {
    SpecClaims policed = all;
    policed.budget = false;
    if (oracle.judge(policed) == Verdict::Infeasible) return policy_conflict(oracle, policed);
  }
  if (!all.budget || oracle.judge(all) != Verdict::Infeasible) return std::nullopt;
  const Allocation cheapest = oracle.cheapest(all);
  if (!cheapest.has_rates()) return std::nullopt;
  return budget_conflict(oracle, all, cheapest);
}

}  // namespace fairc
