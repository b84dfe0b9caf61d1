// Conflicts in which node limits, groups or the user's own limits have a part.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/enough.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

std::string policy_remedy(const ClaimOracle& oracle, PolicyId id, bool worth_solving) {
  const Problem& problem = oracle.problem();
  const PolicyLimit& limit = oracle.policies()[id];
  std::string advice = fmt::format("{} {}", limit.is_floor() ? "lower" : "raise", policy_phrase(problem, limit));
  SpecClaims claims = oracle.all_claims();
  const auto verdict_at = [&](double bound) {
    claims.easing = {id, bound};
    return oracle.judge(claims);
  };
  const auto bound = worth_solving ? nearest_feasible_bound(limit.bound, limit.is_floor(), verdict_at) : std::nullopt;
  if (!bound) return advice;
  return fmt::format("{} to {}, and all minimums{} can be met", advice, policy_amount(problem, limit, *bound),
                     oracle.is_scenario() ? " of this scenario" : "");
}

std::vector<std::string> policy_remedies(const ClaimOracle& oracle, const SpecClaims& claims) {
  constexpr std::size_t kMostPoliciesAdvised = 4;
  constexpr std::size_t kQuicklySolvedDemands = 2000;
  const Problem& problem = oracle.problem();
  std::vector<std::string> remedies;
  if (claims.policies.size() > kMostPoliciesAdvised) remedies.emplace_back("ease one of these limits");
  for (std::size_t i = 0; claims.policies.size() <= kMostPoliciesAdvised && i < claims.policies.size(); ++i)
    remedies.push_back(policy_remedy(oracle, claims.policies[i], problem.demands.size() <= kQuicklySolvedDemands));
  if (!claims.links.empty()) remedies.push_back("raise the capacity of " + link_list(problem, claims.links, 6));
  if (!claims.maximums.empty()) remedies.push_back("raise the maximum of " + demand_list(problem, claims.maximums));
  if (!claims.closed_nodes.empty()) remedies.push_back("allow transit at " + node_list(problem, claims.closed_nodes));
  if (!claims.demands.empty()) remedies.push_back("lower " + claimed_needs(oracle, claims).front());
  for (const std::uint32_t set : claims.sets)
    remedies.push_back(fmt::format("let the utility of {} start lower", set_phrase(oracle, set)));
  if (claims.routing) remedies.push_back(fmt::format("replace '{}' by 'routing split'", routing_statement(problem)));
  return as_alternatives(std::move(remedies));
}

}  // namespace

std::vector<std::string> claimed_needs(const ClaimOracle& oracle, const SpecClaims& claims) {
  const Problem& problem = oracle.problem();
  std::vector<std::string> needs;
  if (!claims.demands.empty()) {
    needs.push_back(fmt::format("the minimum{} of {}", claims.demands.size() == 1 ? "" : "s",
                                demand_list(problem, claims.demands)));
  }
  for (const PolicyId id : claims.policies) {
    if (oracle.policies()[id].is_floor()) needs.push_back(policy_phrase(problem, oracle.policies()[id]));
  }
  for (const std::uint32_t set : claims.sets) needs.push_back("the least rate of " + set_phrase(oracle, set));
  return needs;
}

std::vector<std::string> claimed_ceilings(const ClaimOracle& oracle, const SpecClaims& claims) {
  const Problem& problem = oracle.problem();
  std::vector<std::string> ceilings;
  for (const PolicyId id : claims.policies) {
    if (!oracle.policies()[id].is_floor()) ceilings.push_back(policy_phrase(problem, oracle.policies()[id]));
  }
  if (!claims.links.empty()) ceilings.push_back("the capacity of " + link_list(problem, claims.links));
  if (!claims.maximums.empty()) ceilings.push_back("the maximum of " + demand_list(problem, claims.maximums));
  return ceilings;
}

Conflict policy_conflict(const ClaimOracle& oracle, SpecClaims claims) {
  Conflict conflict{.kind = ConflictKind::Limits};
  conflict.minimal = minimize_claims(oracle, claims);
  conflict.members = members_of(oracle, claims);
  conflict.remedies = policy_remedies(oracle, claims);
  const std::string needs = phrase_list(claimed_needs(oracle, claims));
  const std::vector<std::string> ceilings = claimed_ceilings(oracle, claims);
  if (ceilings.empty()) {
    conflict.kind = ConflictKind::NoPath;
    conflict.summary = fmt::format("No admissible path can carry {}.", needs);
    conflict.remedies.emplace_back("Or give one of the group's demands a path.");
  } else {
    conflict.summary = fmt::format("No allocation meets {} within {}.", needs, phrase_list(ceilings));
  }
  return conflict;
}

}  // namespace fairc
