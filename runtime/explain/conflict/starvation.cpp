#include <algorithm>

#include <fmt/core.h>

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

Conflict starved_conflict(const ClaimOracle& oracle, SpecClaims claims, std::string_view cause) {
  Conflict conflict{.kind = ConflictKind::Starved, .members = members_of(oracle, claims)};
  std::erase_if(claims.demands, [&](DemandId id) { return oracle.need(id) > 0; });
  std::vector<std::string> starved;
  if (!claims.demands.empty()) starved.push_back(demand_list(oracle.problem(), claims.demands));
  for (const std::uint32_t set : claims.sets) {
    if (oracle.least_total(set) == 0) starved.push_back(set_phrase(oracle, set));
  }
  conflict.summary =
      fmt::format("{} nothing for {}, whose outcome at a rate of 0 is minus infinity.", cause, phrase_list(starved));
  return conflict;
}

Conflict starved_by_limits(const ClaimOracle& oracle, SpecClaims claims) {
  const bool minimal = minimize_claims(oracle, claims);
  const std::vector<std::string> ceilings = claimed_ceilings(oracle, claims);
  const bool pathless = ceilings.empty() && !claims.budget;
  Conflict conflict = starved_conflict(oracle, claims, pathless ? "The admissible paths leave" : "These limits leave");
  conflict.minimal = minimal;
  if (claims.budget) conflict.remedies.emplace_back("Raise the budget.");
  if (!ceilings.empty()) conflict.remedies.push_back(fmt::format("Raise {}.", phrase_list(ceilings)));
  if (pathless) conflict.remedies.emplace_back("Give one of its demands a path.");
  if (!claims.closed_nodes.empty())
    conflict.remedies.push_back(
        fmt::format("Or allow transit at {}.", node_list(oracle.problem(), claims.closed_nodes)));
  conflict.remedies.emplace_back("Or choose an outcome that allows a rate of 0, such as rate or share.");

  SpecClaims others = oracle.all_claims();
  for (const auto list : {&SpecClaims::links, &SpecClaims::policies, &SpecClaims::maximums})
    std::erase_if(others.*list, [&](std::uint32_t id) { return std::ranges::binary_search(claims.*list, id); });
  others.budget = others.budget && !claims.budget;
  if (!pathless && oracle.judge(others) == Verdict::Infeasible) {
    conflict.remedies.emplace_back(
        "This is not the only conflict: another remains however far these limits are raised.");
  }
  return conflict;
}

/// The verdict on the whole spec with only some of its stages, and only some parties of this kind needing a rate above
/// 0: demands, or positions in Goals::sets.
Verdict judge_priorities(const ClaimOracle& oracle, std::vector<std::uint32_t> stages, PartyKind per,
                         const std::vector<std::uint32_t>& parties) {
  if (parties.empty()) return Verdict::Feasible;
  std::vector<DemandId> needy;
  for (const std::uint32_t id : parties) {
    if (per == PartyKind::Demand) {
      needy.push_back(id);
    } else {
      std::ranges::transform(oracle.goals().sets[id].members, std::back_inserter(needy), &Party::Member::demand);
    }
  }
  std::ranges::sort(stages);
  std::ranges::sort(needy);
  Problem variant = oracle.problem();
  variant.stages.clear();
  for (const std::uint32_t stage : stages) variant.stages.push_back(oracle.problem().stages[stage]);
  variant.stages.push_back({.aggregate = Aggregate::Min,
                            .outcome = {OutcomeKind::Log},
                            .order_weights = {1},
                            .per = per,
                            .demands = std::move(needy)});
  return verdict_of(oracle.attempt(variant).status);
}

/// The parties for which this stage is the one that needs a rate above 0.
std::vector<std::uint32_t> needy_parties(const ClaimOracle& oracle, std::size_t stage) {
  const Goal& goal = oracle.goals().stages[stage];
  std::vector<std::uint32_t> needy;
  for (const CommodityId id : goal.parties) {
    if (!goal.sets.empty()) {
      if (goal.curves.front().needs_rate())
        needy.push_back(id - static_cast<CommodityId>(oracle.goals().demand_count()));
    } else if (oracle.stage_that_needs(id) == stage) {
      needy.push_back(id);
    }
  }
  return needy;
}

/// The first stage that the stages before it leave nothing, for a party that it needs.
std::optional<Conflict> starved_by_priorities(const ClaimOracle& oracle) {
  const Problem& problem = oracle.problem();
  std::vector<std::uint32_t> earlier;
  for (std::uint32_t stage = 1; stage < problem.stages.size(); ++stage) {
    earlier.push_back(stage - 1);
    const PartyKind per = problem.stages[stage].per;
    std::vector<std::uint32_t> needy = needy_parties(oracle, stage);
    if (judge_priorities(oracle, earlier, per, needy) != Verdict::Infeasible) continue;

    const auto out_of_time = [&] { return oracle.out_of_time(); };
    const auto judge_demands = [&](const auto& kept) { return judge_priorities(oracle, earlier, per, kept); };
    const auto judge_stages = [&](const auto& kept) { return judge_priorities(oracle, kept, per, needy); };
    const bool fewest_demands = delete_bystanders(needy, {.judge = judge_demands, .out_of_time = out_of_time});
    const bool fewest_stages = delete_bystanders(earlier, {.judge = judge_stages, .out_of_time = out_of_time});
    const bool of_demands = per == PartyKind::Demand;
    SpecClaims starved;
    (of_demands ? starved.demands : starved.sets) = needy;
    Conflict conflict = starved_conflict(oracle, starved, "The earlier objectives leave");
    for (const std::uint32_t before : earlier) {
      conflict.members.insert(conflict.members.end() - 1, stage_member(problem, before));
    }
    conflict.minimal = fewest_demands && fewest_stages;
    conflict.remedies = {fmt::format("Give {} a minimum above 0, which comes before every objective.",
                                     of_demands ? demand_list(problem, needy) : "one of its demands")};
    return conflict;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conflict> find_starvation(ClaimOracle oracle) {
  oracle.claim_positive_rates();
  const SpecClaims claims = oracle.all_claims();
  if (std::ranges::all_of(claims.demands, [&](DemandId id) { return oracle.need(id) > 0; }) &&
      std::ranges::all_of(claims.sets, [&](std::uint32_t set) { return oracle.least_total(set) > 0; }))
    return std::nullopt;
  if (oracle.judge(claims) == Verdict::Infeasible) return starved_by_limits(oracle, claims);
  return starved_by_priorities(oracle);
}

}  // namespace fairc
