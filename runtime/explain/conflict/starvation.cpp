#include <algorithm>

#include <fmt/core.h>

#include "runtime/explain/conflict/causes.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/explain/phrases.hpp"

namespace fairc {
namespace {

Conflict starved_conflict(const ClaimOracle& oracle, SpecClaims claims, std::string_view cause) {
  Conflict conflict{.kind = ConflictKind::Starved, .members = members_of(oracle, claims)};
  std::erase_if(claims.demands, [&](DemandId id) { return oracle.need(id) > 0; });
  conflict.summary = fmt::format("{} nothing for {}, whose outcome at a rate of 0 is minus infinity.", cause,
                                 demand_list(oracle.problem(), claims.demands));
  return conflict;
}

Conflict starved_by_limits(const ClaimOracle& oracle, SpecClaims claims) {
  const bool minimal = minimize_claims(oracle, claims);
  Conflict conflict = starved_conflict(oracle, claims, "These limits leave");
  conflict.minimal = minimal;
  if (claims.budget) conflict.remedies.emplace_back("Raise the budget.");
  if (!claims.links.empty()) {
    conflict.remedies.push_back(fmt::format("Raise the capacity of {}.", link_list(oracle.problem(), claims.links)));
  }
  conflict.remedies.emplace_back("Or choose an outcome that allows a rate of 0, such as rate or share.");

  SpecClaims others = oracle.all_claims();
  std::erase_if(others.links, [&](LinkId id) { return std::ranges::binary_search(claims.links, id); });
  others.budget = others.budget && !claims.budget;
  if (oracle.judge(others) == Verdict::Infeasible) {
    conflict.remedies.emplace_back(
        "This is not the only conflict: another remains however far these limits are raised.");
  }
  return conflict;
}

/// The verdict on the whole spec with only some of its stages, and only some demands needing a rate above 0.
Verdict judge_priorities(const ClaimOracle& oracle, std::vector<std::uint32_t> stages, std::vector<DemandId> needy) {
  if (needy.empty()) return Verdict::Feasible;
  std::ranges::sort(stages);
  std::ranges::sort(needy);
  Problem variant = oracle.problem();
  variant.stages.clear();
  for (const std::uint32_t stage : stages) variant.stages.push_back(oracle.problem().stages[stage]);
  variant.stages.push_back(
      {.aggregate = Aggregate::Min, .outcome = {OutcomeKind::Log}, .order_weights = {1}, .demands = std::move(needy)});
  return verdict_of(oracle.attempt(variant).status);
}

/// The first stage that the stages before it leave nothing, for a demand that it needs.
std::optional<Conflict> starved_by_priorities(const ClaimOracle& oracle) {
  const Problem& problem = oracle.problem();
  std::vector<std::uint32_t> earlier;
  for (std::uint32_t stage = 1; stage < problem.stages.size(); ++stage) {
    earlier.push_back(stage - 1);
    std::vector<DemandId> needy = problem.stages[stage].demands;
    std::erase_if(needy, [&](DemandId id) { return oracle.stage_that_needs(id) != stage; });
    if (judge_priorities(oracle, earlier, needy) != Verdict::Infeasible) continue;

    const auto out_of_time = [&] { return oracle.out_of_time(); };
    const auto judge_demands = [&](const auto& kept) { return judge_priorities(oracle, earlier, kept); };
    const auto judge_stages = [&](const auto& kept) { return judge_priorities(oracle, kept, needy); };
    const bool fewest_demands = delete_bystanders(needy, {.judge = judge_demands, .out_of_time = out_of_time});
    const bool fewest_stages = delete_bystanders(earlier, {.judge = judge_stages, .out_of_time = out_of_time});
    Conflict conflict = starved_conflict(oracle, {.demands = needy}, "The earlier objectives leave");
    for (const std::uint32_t before : earlier) {
      conflict.members.insert(conflict.members.end() - 1, stage_member(problem, before));
    }
    conflict.minimal = fewest_demands && fewest_stages;
    conflict.remedies = {
        fmt::format("Give {} a minimum above 0, which comes before every objective.", demand_list(problem, needy))};
    return conflict;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conflict> find_starvation(ClaimOracle oracle) {
  oracle.claim_positive_rates();
  const SpecClaims claims = oracle.all_claims();
  if (std::ranges::all_of(claims.demands, [&](DemandId id) { return oracle.need(id) > 0; })) return std::nullopt;
  if (oracle.judge(claims) == Verdict::Infeasible) return starved_by_limits(oracle, claims);
  return starved_by_priorities(oracle);
}

}  // namespace fairc
