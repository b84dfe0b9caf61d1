#include "runtime/explain/conflict/joint_conflict.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/core.h>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/conflict/enough.hpp"
#include "runtime/explain/conflict/joint_claims.hpp"
#include "runtime/explain/conflict/members.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

/// A budget is short for nearly all demands together, and showing that each is needed takes a solve.
constexpr std::size_t kMostDemandsThinned = 60;
constexpr std::size_t kMostLimitsAdvised = 4;

Verdict joint_verdict(const JointClaims& claims, const TrialSolver& solver) {
  if (!claims.has_scenario()) return Verdict::Feasible;
  if (solver.out_of_time()) return Verdict::Unknown;
  const Problem variant = claims.problem();
  return variant.spendable() < 0 ? Verdict::Infeasible : verdict_of(solver.attempt(variant).status);
}

/// Whether its outcome is undefined at some rates that the bounds allow.
bool narrows_rates(const Stage& stage) {
  const OutcomeKind kind = plain_kind(stage.outcome);
  if (stage.minimizes() || kind == OutcomeKind::Rate || kind == OutcomeKind::Throughput) return false;
  return kind != OutcomeKind::Share && (kind != OutcomeKind::Alpha || stage.outcome.alpha > 1);
}

/// "20 Gbps", or "up to 20 Gbps" if the Problem's scenarios differ in it.
class ScenarioMinimums {
 public:
  explicit ScenarioMinimums(const Problem& problem)
      : problem_(problem), demands_(problem.demands.size()), groups_(problem.groups.size()) {
    // Failures differ only in whom they cut off, so a few tell all.
    constexpr std::size_t kFailuresInAll = 1000;
    const std::size_t states = problem.outages.size() + 1;
    const std::size_t sampled = 1 + kFailuresInAll * states / scenario_count(problem);
    for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
      if (id % states > sampled) continue;
      const ScenarioProblem scenario = in_scenario(problem, id);
      for (DemandId one = 0; one < demands_.size(); ++one) demands_[one].add(scenario.problem.demands[one].minimum);
      for (GroupId one = 0; one < groups_.size(); ++one) groups_[one].add(scenario.problem.groups[one].minimum);
    }
  }

  [[nodiscard]] std::string of_demand(DemandId id) const {
    return text(demands_[id], problem_.demands[id].connections);
  }
  [[nodiscard]] std::string of_group(GroupId id) const { return text(groups_[id], 1); }

 private:
  struct Range {
    double least = kUnlimited;
    double most = 0;
    void add(double rate) {
      least = std::min(least, rate);
      most = std::max(most, rate);
    }
  };

  [[nodiscard]] std::string text(Range range, std::int64_t connections) const {
    return fmt::format("{}{}{}", range.least < range.most ? "up to " : "",
                       connections > 1 ? fmt::format("{} x ", connections) : "", spec_rate(problem_, range.most));
  }

  const Problem& problem_;
  std::vector<Range> demands_;
  std::vector<Range> groups_;
};

class JointSearch {
 public:
  JointSearch(const Problem& problem, const TrialSolver& solver)
      : problem_(problem), solver_(solver), policies_(policy_limits(problem)), claims_(problem) {}

  std::optional<Conflict> run() && {
    if (std::ranges::none_of(problem_.stages, narrows_rates)) claims_[JointClaim::Stage].clear();
    const TrialSolver thinning = solver_.hurried(0.6);  // The rest is for finding out how much would be enough.
    conflict_.minimal = true;
    for (std::size_t kind = 0; kind < kJointClaimKinds; ++kind) thin_out(static_cast<JointClaim>(kind), thinning);
    if (!conflict_.minimal && !has_verdict_) return std::nullopt;

    const Problem reduced = claims_.problem();
    for (ScenarioId id = 0; id < scenario_count(reduced); ++id)
      conflict_.scenarios.push_back(scenario_name(reduced, id));
    conflict_.kind = kind();
    list_members(reduced);
    summarize();
    advise();
    return std::move(conflict_);
  }

 private:
  void thin_out(JointClaim kind, const TrialSolver& solver) {
    if (kind == JointClaim::Reserve && !claims_.has(JointClaim::Budget)) claims_[kind].clear();
    std::vector<std::uint32_t> suspects = claims_[kind];
    if (kind == JointClaim::Demand && suspects.size() > kMostDemandsThinned) {
      conflict_.minimal = false;
      return;
    }
    if (kind == JointClaim::Period) std::ranges::reverse(suspects);
    const auto judge = [&](const std::vector<std::uint32_t>& kept) {
      JointClaims trial = claims_;
      std::ranges::sort(trial[kind] = kept);
      const Verdict verdict = joint_verdict(trial, solver);
      has_verdict_ = has_verdict_ || (verdict != Verdict::Unknown && trial.has_scenario());
      if (kind == JointClaim::Stage && kept.empty()) needs_stage_ = verdict == Verdict::Feasible;
      return verdict;
    };
    const bool minimal =
        delete_bystanders(suspects, {.judge = judge, .out_of_time = [&] { return solver.out_of_time(); }});
    conflict_.minimal = conflict_.minimal && minimal;
    claims_[kind] = std::move(suspects);
  }

  [[nodiscard]] ConflictKind kind() const {
    if (needs_stage_) return ConflictKind::Starved;
    if (claims_.has(JointClaim::Budget) || claims_.has(JointClaim::PeriodBudget)) return ConflictKind::Budget;
    if (claims_.has(JointClaim::Policy)) return ConflictKind::Limits;
    return claims_.has(JointClaim::Dedicated) ? ConflictKind::Protection : ConflictKind::Capacity;
  }

  void list_members(const Problem& reduced) {
    const auto list = [&](JointClaim kind, const std::function<ConflictMember(std::uint32_t)>& member) {
      for (const std::uint32_t id : claims_[kind]) conflict_.members.push_back(member(id));
    };
    list(JointClaim::Period, [&](auto id) { return period_member(problem_, id); });
    list(JointClaim::Traffic, [&](auto id) { return traffic_member(problem_, id); });
    list(JointClaim::Outage, [&](auto id) { return outage_member(problem_, id); });
    list(JointClaim::Budget, [&](auto) { return budget_member(problem_); });
    list(JointClaim::Reserve, [&](auto id) { return reserve_member(problem_, id); });
    list(JointClaim::PeriodBudget, [&](auto id) {
      const Period& period = problem_.periods[id];
      return ConflictMember{"period_budget", period.name,
                            fmt::format("{} is {}", budget_phrase(id), spec_number(period.budget)), period.where};
    });
    list(JointClaim::Dedicated, [](auto) { return ConflictMember{"recovery", "", "recovery dedicated"}; });
    list(JointClaim::Routing, [&](auto) { return routing_member(problem_); });
    Problem at_last = reduced;
    at_last.links = in_scenario(reduced, intact_scenario(reduced, scenario_count(reduced) - 1)).problem.links;
    list(JointClaim::Link, [&](auto id) { return link_member(at_last, id); });
    list(JointClaim::ClosedNode, [&](auto id) { return closed_node_member(problem_, id); });
    list(JointClaim::Policy, [&](auto id) { return policy_member(problem_, policies_[id]); });
    const ScenarioMinimums minimums(reduced);
    list(JointClaim::GroupMinimum, [&](auto id) {
      const Group& group = problem_.groups[id];
      return ConflictMember{std::string(policy_kind_name(PolicyLimit::Kind::GroupMinimum)), group.name,
                            fmt::format("group {} needs {}", group.name, minimums.of_group(id)), group.where};
    });
    list(JointClaim::Demand, [&](auto id) { return demand_member(problem_, id, minimums.of_demand(id)); });
    list(JointClaim::Stage, [&](auto id) { return stage_member(problem_, id); });
  }

  [[nodiscard]] std::string budget_phrase(std::size_t period) const {
    return "the budget of period " + problem_.periods[period].name;
  }

  [[nodiscard]] std::vector<std::string> minimums() const {
    std::vector<std::string> phrases;
    if (const std::vector<DemandId>& demands = claims_[JointClaim::Demand]; !demands.empty())
      phrases.push_back(
          fmt::format("the minimum{} of {}", demands.size() == 1 ? "" : "s", demand_list(problem_, demands)));
    for (const GroupId id : claims_[JointClaim::GroupMinimum])
      phrases.push_back("the minimum of group " + problem_.groups[id].name);
    return phrases;
  }

  void summarize() {
    std::vector<std::string> needs = minimums();
    if (claims_.has(JointClaim::Stage))
      needs.emplace_back(needs_stage_ ? "the rates that the objective needs" : "any rates that the objective needs");
    if (needs.empty() && claims_.has(JointClaim::Reserve)) {
      conflict_.summary = "The reserves alone exceed the budget.";
      return;
    }
    std::vector<std::string> ceilings;
    if (claims_.has(JointClaim::Budget)) ceilings.emplace_back("the budget");
    for (const std::uint32_t id : claims_[JointClaim::PeriodBudget]) ceilings.push_back(budget_phrase(id));
    for (const PolicyId id : claims_[JointClaim::Policy]) ceilings.push_back(policy_phrase(problem_, policies_[id]));
    if (claims_.has(JointClaim::Link))
      ceilings.push_back("the capacity of " + link_list(problem_, claims_[JointClaim::Link]));
    const char* plan = !claims_.has(JointClaim::Dedicated) ? "plan meets"
                       : problem_.routing.mode == RoutingMode::Single && claims_.has(JointClaim::Routing)
                           ? "1+1 protection meets"
                           : "dedicated reservations meet";
    conflict_.summary =
        fmt::format("No {} {} in {}{}{}.", plan, phrase_list(needs), scenario_phrase(problem_, conflict_.scenarios),
                    ceilings.empty() ? "" : " within ", phrase_list(ceilings));
  }

  /// The whole spec, with only the stages that may need a rate.
  [[nodiscard]] Problem whole() const {
    Problem variant = problem_;
    const auto is_idle = [](const Stage& stage) {
      return stage.minimizes() || stage.outcome.kind != OutcomeKind::Utility;
    };
    if (!claims_.has(JointClaim::Stage)) std::erase_if(variant.stages, is_idle);
    return variant;
  }

  std::string budget_advice() {
    Problem variant = whole();
    variant.budget = kUnlimited;
    variant.stages.insert(variant.stages.begin(), Stage{.minimizes_cost = true});
    const Allocation cheapest = conflict_.kind == ConflictKind::Starved ? Allocation{} : solver_.attempt(variant);
    has_other_conflict_ = has_other_conflict_ || cheapest.status == Status::Infeasible;
    const double enough = cheapest.cost + problem_.reserves();
    if (!cheapest.has_rates() || enough <= problem_.budget) return "raise the budget";
    conflict_.summary +=
        fmt::format(" Meeting all minimums in all scenarios costs {}{}{}.",
                    cheapest.status == Status::Optimal ? "" : "up to ", spec_number(sufficient(cheapest.cost)),
                    problem_.reserves() > 0 ? " and the reserves take " + spec_number(problem_.reserves()) : "");
    if (cheapest.status != Status::Optimal)
      return fmt::format("raise the budget: {} is enough", spec_number(sufficient(enough)));
    conflict_.least_budget = enough;
    return fmt::format("raise the budget to at least {}, which is {} more", spec_number(sufficient(enough)),
                       spec_number(sufficient(enough - problem_.budget)));
  }

  /// `bound` is that limit's in `variant`.
  std::string raising_advice(const std::string& phrase, const Problem& variant, double& bound, bool is_rate) {
    const double stated = bound;
    const auto verdict_at = [&](double value) {
      bound = value;
      return verdict_of(solver_.attempt(variant).status);
    };
    const Verdict unlimited = verdict_at(kUnlimited);
    has_other_conflict_ = has_other_conflict_ || unlimited == Verdict::Infeasible;
    const auto enough =
        unlimited == Verdict::Feasible ? nearest_feasible_bound(stated, false, verdict_at) : std::nullopt;
    bound = stated;
    if (!enough) return "raise " + phrase;
    return fmt::format("raise {} to {}, and all minimums can be met", phrase,
                       is_rate ? spec_rate(problem_, *enough) : spec_number(*enough));
  }

  void advise_on_limits(std::vector<std::string>& advice) {
    if (claims_[JointClaim::PeriodBudget].size() + claims_[JointClaim::Policy].size() > kMostLimitsAdvised) {
      advice.emplace_back("ease one of these limits");
      return;
    }
    Problem variant = whole();
    for (const std::uint32_t id : claims_[JointClaim::PeriodBudget])
      advice.push_back(raising_advice(budget_phrase(id), variant, variant.periods[id].budget, false));
    for (const PolicyId id : claims_[JointClaim::Policy]) {
      const PolicyLimit& limit = policies_[id];
      // A group's maximum may follow the volumes, and is then no one number.
      const bool varies =
          limit.kind == PolicyLimit::Kind::GroupMaximum && problem_.groups[limit.id].per_volume.maximum > 0;
      const std::string phrase = policy_phrase(problem_, limit);
      advice.push_back(
          varies ? "raise " + phrase
                 : raising_advice(phrase, variant, policy_bound(variant, limit), !limit.is_of_money(problem_)));
    }
  }

  void advise() {
    std::vector<std::string> advice;
    if (claims_.has(JointClaim::Budget)) advice.push_back(budget_advice());
    advise_on_limits(advice);
    if (claims_.has(JointClaim::Link))
      advice.push_back("raise the capacity of " + link_list(problem_, claims_[JointClaim::Link], 6));
    if (claims_.has(JointClaim::ClosedNode))
      advice.push_back("allow transit at " + node_list(problem_, claims_[JointClaim::ClosedNode]));
    if (claims_.has(JointClaim::Dedicated)) advice.emplace_back("replace 'recovery dedicated' by 'recovery reroute'");
    if (claims_.has(JointClaim::Routing))
      advice.push_back(fmt::format("replace '{}' by 'routing split'", routing_statement(problem_)));
    if (const std::vector<std::string> needs = minimums(); !needs.empty()) {
      advice.push_back(
          fmt::format("lower {}{}", phrase_list(needs),
                      claims_.has(JointClaim::Outage) ? "; a failure_minimum does so in failures alone" : ""));
    }
    if (conflict_.kind == ConflictKind::Starved)
      advice.emplace_back("choose an outcome that allows a rate of 0, such as rate or share");
    conflict_.remedies = as_alternatives(std::move(advice));
    if (has_other_conflict_)
      conflict_.remedies.emplace_back("This is not the only conflict: where no amount is given, more may be needed.");
  }

  const Problem& problem_;
  const TrialSolver& solver_;
  std::vector<PolicyLimit> policies_;
  JointClaims claims_;
  Conflict conflict_;
  bool has_verdict_ = false;
  bool needs_stage_ = false;  ///< Whether the minimums alone were shown to fit
  bool has_other_conflict_ = false;
};

}  // namespace

bool is_short_of_money(const Problem& problem, const TrialSolver& solver) {
  // Such a stage may be starved in one scenario, which only a look at each will show.
  if (std::ranges::any_of(problem.stages, narrows_rates)) return false;
  JointClaims claims(problem);
  const std::vector<PolicyLimit> policies = policy_limits(problem);
  const std::size_t money_limits =
      std::erase_if(claims[JointClaim::Policy], [&](PolicyId id) { return policies[id].is_of_money(problem); });
  if (money_limits == 0 && !claims.has(JointClaim::Budget) && !claims.has(JointClaim::PeriodBudget)) return false;
  claims[JointClaim::Budget].clear();
  claims[JointClaim::PeriodBudget].clear();
  claims[JointClaim::Stage].clear();
  return joint_verdict(claims, solver) == Verdict::Feasible;
}

std::optional<Conflict> find_joint_conflict(const Problem& problem, const TrialSolver& solver) {
  return JointSearch(problem, solver).run();
}

std::string scenario_phrase(const Problem& problem, std::span<const std::string> names) {
  const bool is_unnamed =
      problem.periods.empty() && problem.traffics.empty() && names.front() == scenario_name(problem, 0);
  if (!is_unnamed) return name_list("scenario", names);
  return names.size() == 1 ? "the intact network" : "the intact network and " + name_list("failure", names.subspan(1));
}

}  // namespace fairc
