#include "report/result/summary.hpp"

#include <cmath>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

/// "a, b, c and 4 more".
std::string some_link_names(const Problem& problem, const std::vector<LinkId>& links) {
  constexpr std::size_t kMostNames = 8;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < links.size() && i < kMostNames; ++i) names.push_back(problem.links[links[i]].name);
  const std::size_t rest = links.size() - names.size();
  return joined(names, ", ") + (rest > 0 ? fmt::format(" and {} more", format_number(rest)) : "");
}

std::string objective_line(const Result& result, std::size_t stage) {
  const std::string& text = result.problem.stages[stage].text;
  if (!result.allocation.has_rates()) return text;
  const auto [value, bound] = result.allocation.objectives[stage];
  if (!std::isfinite(bound)) return fmt::format("{} = {} (no bound is proved)", text, format_number(value));
  constexpr double kRoundingGap = 1e-12;
  const double gap = result.findings.goals.stages[stage].gap(value, bound);
  return fmt::format("{} = {} (bound {}, gap {})", text, format_number(value), format_number(bound),
                     format_number(gap < kRoundingGap ? 0 : gap, 2));
}

std::string spend_line(const Problem& problem, double cost) {
  std::string text = fmt::format("{} on links", format_number(cost));
  if (problem.reserves() > 0) text += fmt::format(" and {} in reserves", format_number(problem.reserves()));
  return problem.budget == kUnlimited ? text
                                      : fmt::format("{}, of a budget of {}", text, format_number(problem.budget));
}

void add_allocation_facts(const Result& result, std::vector<Fact>& facts) {
  const Problem& problem = result.problem;
  const Fairness& fairness = result.findings.fairness;
  if (result.allocation.cost > 0 || problem.budget < kUnlimited) {
    facts.push_back({"Spend", spend_line(problem, result.allocation.cost)});
  }
  facts.push_back({"Throughput", format_rate(fairness.throughput, problem.unit)});
  if (problem.demands.size() > 1) {
    facts.push_back({"Rates", fmt::format("{} to {}, median {}", format_rate(fairness.least_rate),
                                          format_rate(fairness.greatest_rate, problem.unit),
                                          format_rate(fairness.median_rate, problem.unit))});
    facts.push_back(
        {"Fairness", fmt::format("Jain's index {:.3f}, Gini coefficient {:.3f}", fairness.jain, fairness.gini)});
  }
  const std::vector<LinkId> full = bottlenecks(result);
  facts.push_back({"Bottlenecks", full.empty() ? "none" : some_link_names(problem, full)});
}

}  // namespace

std::vector<Fact> summary_facts(const Result& result) {
  const Problem& problem = result.problem;
  std::vector<Fact> facts{{"Status", std::string(status_phrase(result.allocation.status))}};
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    facts.push_back({s == 0 ? "Objective" : "  then", objective_line(result, s)});
  }
  facts.push_back({"Network", network_size(problem)});
  std::vector<LinkId> failed;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (problem.links[id].failed) failed.push_back(id);
  }
  if (!failed.empty()) facts.push_back({"Failed", some_link_names(problem, failed)});
  if (result.allocation.has_rates()) add_allocation_facts(result, facts);
  if (!result.allocation.method.empty()) facts.push_back({"Method", result.allocation.method});
  return facts;
}

std::vector<LinkId> bottlenecks(const Result& result) {
  std::vector<LinkId> links;
  for (LinkId id = 0; id < result.problem.links.size(); ++id) {
    if (is_full(result.problem.links[id], result.allocation.links[id])) links.push_back(id);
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
