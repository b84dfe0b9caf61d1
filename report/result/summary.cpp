#include "report/result/summary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/explain/failures.hpp"
#include "runtime/explain/utilization.hpp"
#include "runtime/phrases.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// "a, b, c and 4 more", of links or demands.
template <typename Named>
std::string some_names(const std::vector<Named>& things, const std::vector<std::uint32_t>& ids) {
  constexpr std::size_t kMostNames = 8;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < ids.size() && i < kMostNames; ++i) names.push_back(things[ids[i]].name);
  const std::size_t rest = ids.size() - names.size();
  return joined(names, ", ") + (rest > 0 ? fmt::format(" and {} more", format_number(rest)) : "");
}

std::string objective_line(const Result& result, std::size_t stage) {
  const std::string& text = result.problem.stages[stage].text;
  if (!result.allocation.has_rates()) return text;
  const auto& [value, bound, outcomes] = result.allocation.objectives[stage];
  if (!std::isfinite(bound)) return fmt::format("{} = {} (no bound is proved)", text, format_number(value));
  const double gap = result.findings.goals.stages[stage].gap(value, bound);
  return fmt::format("{} = {} (bound {}, gap {})", text, format_number(value), format_number(bound),
                     format_number(gap < kSumRounding ? 0 : gap, 2));
}

/// Of a leximin that is proved only in part, if that is the first objective to be unproved.
std::optional<std::string> levels_line(const Result& result, std::size_t stage) {
  const std::vector<LevelBounds>& all = result.allocation.levels;
  const auto levels = std::ranges::find(all, stage, &LevelBounds::stage);
  if (levels == all.end() || levels->proved == 0 || levels->proved == levels->bounds.size()) return std::nullopt;
  std::vector<double> outcomes = result.findings.goals.stages[stage].outcomes(result.allocation.rates());
  std::ranges::sort(outcomes);
  const double bound = levels->bounds[levels->proved];
  return fmt::format("the worst {} of {} outcomes {} proved best; the next is {}{}", format_number(levels->proved),
                     format_number(outcomes.size()), levels->proved == 1 ? "is" : "are",
                     format_number(outcomes[levels->proved]),
                     std::isfinite(bound) ? fmt::format(" (bound {})", format_number(bound)) : "");
}

std::string spend_line(const Problem& problem, double cost) {
  std::string text = fmt::format("{} on links", format_number(cost));
  if (problem.reserves() > 0) text += fmt::format(" and {} in reserves", format_number(problem.reserves()));
  return problem.budget == kUnlimited ? text
                                      : fmt::format("{}, of a budget of {}", text, format_number(problem.budget));
}

std::string indices_text(const Spread& spread) {
  return fmt::format("Jain's index {}, Gini coefficient {}", format_index(spread.jain), format_index(spread.gini));
}

/// "share", or "share in objective 2" where there are several.
std::string outcome_label(const Result& result, const OutcomeFairness& fairness) {
  const Stage& stage = result.problem.stages[fairness.stage];
  std::string name = outcome_per_party(stage) + time_phrase(result.problem, stage);
  if (result.findings.outcome_fairness.size() == 1 && stage.demands.size() == result.problem.demands.size())
    return name;
  return fmt::format("{} in objective {}", name, fairness.stage + 1);
}

/// Each line names its measure, unless the rate is the only one.
void add_fairness_facts(const Result& result, std::vector<Fact>& facts) {
  const Problem& problem = result.problem;
  std::vector<Fact> worst_off;
  const char* label = "Fairness";
  for (const OutcomeFairness& fairness : result.findings.outcome_fairness) {
    const OutcomeKind kind = result.findings.goals.stages[fairness.stage].outcome;
    const std::size_t count = fairness.lorenz.size();
    const bool is_of_rates = !ranks_unlike_rate(problem.stages[fairness.stage]) && count == problem.demands.size();
    if (count < 2 || (is_of_rates && !problem.has_scenarios())) continue;
    const std::string by = outcome_label(result, fairness);
    const std::string least = outcome_text(problem, kind, fairness.least);
    const std::string greatest = outcome_text(problem, kind, fairness.greatest);
    facts.push_back({std::exchange(label, ""),
                     fmt::format("by {}: {} {}{}", by, least, least == greatest ? "for all" : "to " + greatest,
                                 std::isnan(fairness.jain) ? "" : ", " + indices_text(fairness))});
    if (least == greatest) continue;
    if (std::isnan(fairness.jain) && fairness.party_rates && !std::isnan(fairness.party_rates->jain)) {
      facts.push_back({"", fmt::format("by rate per {}: {}", party_kind_name(problem.stages[fairness.stage].per),
                                       indices_text(*fairness.party_rates))});
    }
    std::vector<std::string> names;
    for (const auto& [outcome, id] : std::span(fairness.worst_off).first(std::min<std::size_t>(3, count - 1))) {
      names.push_back(fmt::format("{} ({})", commodity_name(problem, result.findings.goals, id),
                                  outcome_text(problem, kind, outcome)));
    }
    worst_off.push_back({worst_off.empty() ? "Worst off" : "", fmt::format("by {}: {}", by, joined(names, ", "))});
  }
  const Fairness& rates = result.findings.fairness;
  const std::string text = std::isnan(rates.jain) ? "not defined, since all get nothing" : indices_text(rates);
  const bool has_parties =
      std::ranges::any_of(problem.stages, [](const Stage& s) { return s.per != PartyKind::Demand; });
  const std::string by = fmt::format("by rate{}{}: ", has_parties ? " per demand" : "", in_first_scenario(result));
  if (!rates.lorenz.empty())
    facts.push_back({label, (has_parties || *label == '\0' || problem.has_scenarios() ? by : "") + text});
  facts.insert(facts.end(), worst_off.begin(), worst_off.end());
}

std::string unserved_line(const Result& result, const std::string& when) {
  std::vector<DemandId> unserved;
  for (DemandId id = 0; id < result.problem.demands.size(); ++id) {
    if (result.allocation.demands[id].rate <= 0) unserved.push_back(id);
  }
  return fmt::format("{} of {} {} nothing{}: {}", format_number(unserved.size()),
                     format_count(result.problem.demands.size(), "demand"), unserved.size() == 1 ? "gets" : "get", when,
                     some_names(result.problem.demands, unserved));
}

void add_allocation_facts(const Result& result, std::vector<Fact>& facts) {
  const Problem& problem = result.problem;
  const Fairness& fairness = result.findings.fairness;
  if (result.allocation.cost > 0 || problem.budget < kUnlimited) {
    facts.push_back({"Spend", spend_line(problem, result.allocation.cost)});
  }
  if (problem.has_scenarios()) add_plan_facts(result, facts);
  const std::string when = in_first_scenario(result);
  facts.push_back({"Throughput", format_rate(fairness.throughput, problem.unit) + when});
  if (fairness.lorenz.size() > 1) {
    facts.push_back({"Rates", fmt::format("{} to {}{}, median {}", format_rate(fairness.least_rate),
                                          format_rate(fairness.greatest_rate, problem.unit), when,
                                          format_rate(fairness.median_rate, problem.unit))});
  }
  if (problem.demands.size() > 1) add_fairness_facts(result, facts);
  if (fairness.unserved > 0) facts.push_back({"Unserved", unserved_line(first_scenario(result), when)});
  if (problem.minimizes_utilization() && result.allocation.utilization > 0) {
    facts.push_back(
        {"Utilization", problem.has_scenarios()
                            ? peak_utilization_line(result)
                            : fmt::format("{} at the peak, on {}", format_percent(result.allocation.utilization),
                                          some_names(problem.links, peak_links(problem, result.allocation)))});
  }
  const std::vector<LinkId> full = bottlenecks(result);
  std::vector<std::string> reached;
  for (const PolicyState& state : result.findings.policies) {
    if (state.binding) reached.push_back(policy_phrase(problem, state));
  }
  facts.push_back({"Bottlenecks", !full.empty()     ? some_names(problem.links, full)
                                  : reached.empty() ? "none"
                                                    : "no link"});
  if (!reached.empty()) facts.push_back({"Reached", phrase_list(reached)});
}

}  // namespace

std::vector<Fact> summary_facts(const Result& result) {
  const Problem& problem = result.problem;
  std::vector<Fact> facts{{"Status", std::string(status_phrase(result.allocation.status))}};
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    facts.push_back({s == 0 ? "Objective" : "  then", objective_line(result, s)});
    if (std::optional<std::string> levels = levels_line(result, s)) facts.push_back({"", std::move(*levels)});
  }
  facts.push_back({"Network", network_size(problem)});
  if (problem.has_scenarios()) facts.push_back({"Scenarios", scenarios_line(problem)});
  std::vector<LinkId> failed;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (problem.links[id].failed) failed.push_back(id);
  }
  if (!failed.empty()) {
    facts.push_back({"Failed", some_names(problem.links, failed) +
                                   (buys_around_failures(problem)
                                        ? "; the network is bought anew, so this does not show that a plan survives"
                                        : "")});
  }
  if (result.allocation.has_rates()) add_allocation_facts(result, facts);
  if (!result.allocation.method.empty()) facts.push_back({"Method", result.allocation.method});
  return facts;
}

std::vector<std::string> result_warnings(const Result& result) {
  std::vector<std::string> warnings = cut_off_warnings(result);
  if (const auto warning = ceiling_warning(result.problem, result.allocation)) warnings.push_back(*warning);
  return warnings;
}

std::vector<std::string> report_notes(const Result& result) {
  std::vector<std::string> notes = result.allocation.notes;
  if (buys_around_failures(result.problem)) notes.emplace_back(kBoughtAnewWarning);
  for (std::string& warning : result_warnings(result)) notes.push_back(std::move(warning));
  return notes;
}

std::vector<LinkId> bottlenecks(const Result& result) {
  std::vector<LinkId> links;
  for (LinkId id = 0; id < result.problem.links.size(); ++id) {
    if (is_ever_bottleneck(result.problem, result.allocation, id)) links.push_back(id);
  }
  return links;
}

std::optional<Diagnosis> diagnosis_of(const Result& result) {
  Diagnosis diagnosis{.statements = {.columns = {{"what it says"}, {"where"}}}};
  auto& rows = diagnosis.statements.rows;
  if (const std::optional<Conflict>& conflict = result.findings.conflict) {
    diagnosis.summary = conflict->summary;
    for (const ConflictMember& member : conflict->members) {
      rows.push_back({member.text, place_text(result.problem, member.where)});
    }
    diagnosis.remedies = conflict->remedies;
  } else if (const std::optional<UnboundedExplanation>& unbounded = result.findings.unbounded) {
    const std::string& demand = result.problem.demands[result.allocation.unlimited->demand].name;
    diagnosis.summary = unbounded->summary;
    rows.push_back({fmt::format("demand {} has no maximum", demand), place_text(result.problem, unbounded->where)});
    diagnosis.remedies = {unbounded->remedy};
  } else {
    return std::nullopt;
  }
  diagnosis.statements.drop_empty_columns();
  return diagnosis;
}

}  // namespace fairc
