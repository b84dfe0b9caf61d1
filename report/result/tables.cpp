#include "report/result/tables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

constexpr int kOutcomeDigits = 5;

/// The stage of each demand's reported outcome, or null.
std::vector<const Stage*> reported_stages(const Problem& problem) {
  std::vector<const Stage*> stages(problem.demands.size());
  for (const Stage& stage : std::views::reverse(problem.stages)) {
    if (stage.per != PartyKind::Demand) continue;
    for (const DemandId id : stage.demands) stages[id] = &stage;
  }
  return stages;
}

/// Whether the outcome says what no other column of the demands' table does.
bool needs_outcome_column(const Stage* stage) {
  if (stage == nullptr) return false;
  const OutcomeKind kind = plain_kind(stage->outcome);
  return stage->outcome.per_weight || kind == OutcomeKind::Throughput || kind == OutcomeKind::Log ||
         kind == OutcomeKind::Alpha || kind == OutcomeKind::Utility;
}

std::string outcome_column_title(const Problem& problem, const std::vector<const Stage*>& reported) {
  std::string title;
  for (const Stage& stage : problem.stages) {
    if (!needs_outcome_column(&stage) || std::ranges::find(reported, &stage) == reported.end()) continue;
    if (!title.empty() && title != outcome_name(stage)) return "outcome";
    title = outcome_name(stage);
  }
  return title;
}

std::string ceiling_text(const Problem& problem, const Link& link) {
  const bool differs = !problem.outages.empty() && problem.recovery == Recovery::Reroute &&
                       link.failure_utilization.value_or(link.max_utilization) != link.max_utilization;
  const std::string usual = format_percent(link.max_utilization);
  return differs ? fmt::format("{}, {} in a failure", usual, format_percent(*link.failure_utilization)) : usual;
}

}  // namespace

std::vector<std::uint32_t> all_ids(std::size_t count) {
  std::vector<std::uint32_t> ids(count);
  std::iota(ids.begin(), ids.end(), 0U);
  return ids;
}

Table demand_table(const Result& result, std::span<const DemandId> demands) {
  const Problem& problem = result.problem;
  const std::vector<const Stage*> stages = reported_stages(problem);
  const bool several = std::ranges::any_of(problem.demands, [](const Demand& d) { return d.connections != 1; });
  const bool classes =
      std::ranges::any_of(problem.demands, [&](const Demand& d) { return class_name(problem, d) != d.name; });
  Table table{.columns = {{"demand"},
                          {"class"},
                          {"group"},
                          {"from"},
                          {"to"},
                          {"connections", true},
                          {"rate", true},
                          {"of volume", true},
                          {"achievement", true},
                          {outcome_column_title(problem, stages), true},
                          {"held back by"}}};
  for (const DemandId id : demands) {
    const Demand& demand = problem.demands[id];
    const double rate = result.allocation.demands[id].rate;
    std::optional<double> achievement;
    if (has_achievement(demand)) achievement = achievement_curve(demand).value(rate);
    if (stages[id] != nullptr && stages[id]->outcome.kind == OutcomeKind::AchievementPieces)
      achievement = result.findings.outcomes[id];
    std::string outcome;
    if (needs_outcome_column(stages[id])) {
      const double value = *result.findings.outcomes[id];
      outcome =
          stages[id]->outcome.kind == OutcomeKind::Share ? format_percent(value) : format_number(value, kOutcomeDigits);
    }
    table.rows.push_back({demand.name, std::string(classes ? class_name(problem, demand) : ""),
                          std::string(group_name(problem, demand)), problem.nodes[demand.from].name,
                          problem.nodes[demand.to].name, several ? format_number(demand.connections) : "",
                          format_rate(rate, problem.unit),
                          demand.volume > 0.0 ? format_percent(rate / *demand.volume) : "",
                          achievement ? outcome_text(problem, OutcomeKind::Achievement, *achievement) : "", outcome,
                          describe(problem, result.findings.policies, result.findings.holds[id])});
  }
  table.drop_empty_columns();
  return table;
}

Table path_table(const Result& result, std::span<const DemandId> demands) {
  const Problem& problem = result.problem;
  Table table{.columns = {{"demand"}, {"flow", true}, {"connections", true}, {"nodes"}, {"links"}}};
  for (const DemandId id : demands) {
    for (const PathFlow& route : result.allocation.demands[id].paths) {
      table.rows.push_back({problem.demands[id].name, format_rate(route.flow, problem.unit),
                            problem.routing.mode == RoutingMode::Single ? format_number(route.connections) : "",
                            path_nodes(problem, route.path), path_links(problem, route.path)});
    }
  }
  table.drop_empty_columns();
  return table;
}

Table link_table(const Result& result, std::span<const LinkId> links) {
  const Problem& problem = result.problem;
  const bool ceilings =
      std::ranges::any_of(problem.links, [&](const Link& link) { return ceiling_text(problem, link) != "100%"; });
  Table table{.columns = {{"link"},
                          {"ends"},
                          {with_unit("load", problem.unit), true},
                          {"reverse load", true},
                          {"size", true},
                          {"set by"},
                          {"capacity", true},
                          {"ceiling", true},
                          {"built for", true},
                          {ceilings ? "used of ceiling" : "used", true},
                          {"cost", true},
                          {"state"}}};
  for (const LinkId id : links) {
    const Link& link = problem.links[id];
    const LinkAllocation& use = result.allocation.links[id];
    const std::optional<double> used = peak_utilisation(problem, result.allocation, id);
    table.rows.push_back({link.name, link_ends(problem, link), format_rate(use.load),
                          link.kind == LinkKind::OneWay ? "" : format_rate(use.reverse_load),
                          problem.has_scenarios() ? format_rate(use.size) : "", size_setter(result, id),
                          link.stated_capacity() == kUnlimited ? "unlimited" : format_rate(link.stated_capacity()),
                          ceilings ? ceiling_text(problem, link) : "",
                          link.modules.empty() || link.failed ? "" : format_rate(size_available(link, use)),
                          used ? format_percent(*used) : "", result.allocation.cost > 0 ? format_number(use.cost) : "",
                          std::string(link_state(problem, result.allocation, id))});
  }
  table.drop_empty_columns();
  return table;
}

Table class_table(const Result& result) {
  const Problem& problem = result.problem;
  const std::size_t classless = problem.classes.size();
  std::vector<std::vector<double>> rates(classless + 1);
  std::vector<double> throughputs(classless + 1);
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    const std::size_t group = problem.demands[id].traffic_class.value_or(classless);
    rates[group].push_back(result.allocation.demands[id].rate);
    throughputs[group] += static_cast<double>(problem.demands[id].connections) * rates[group].back();
  }
  Table table{.columns = {{"class"},
                          {"demands", true},
                          {"least rate", true},
                          {"mean rate", true},
                          {"greatest rate", true},
                          {"throughput", true}}};
  for (std::size_t group = 0; group <= classless; ++group) {
    if (rates[group].empty()) continue;
    const auto [least, greatest] = std::ranges::minmax(rates[group]);
    const auto count = static_cast<double>(rates[group].size());
    table.rows.push_back({group == classless ? "(none)" : problem.classes[group].name, format_number(count),
                          format_rate(least, problem.unit),
                          format_rate(std::reduce(rates[group].begin(), rates[group].end()) / count, problem.unit),
                          format_rate(greatest, problem.unit), format_rate(throughputs[group], problem.unit)});
  }
  if (table.rows.size() == 1 || table.rows.size() == problem.demands.size()) table.rows.clear();
  return table;
}

Table purchase_table(const Result& result) {
  const Problem& problem = result.problem;
  const std::vector<LinkAllocation>& uses = result.allocation.links;
  std::vector<LinkId> links = all_ids(uses.size());
  std::ranges::stable_sort(links, std::greater{}, [&](LinkId id) { return uses[id].cost; });
  Table table{.columns = {{"link"}, {"ends"}, {"installed", true}, {"buy"}, {"cost", true}}};
  for (const LinkId id : links) {
    const Link& link = problem.links[id];
    const std::string purchase = purchase_text(problem, link, uses[id]);
    if (purchase.empty()) continue;
    table.rows.push_back({link.name, link_ends(problem, link),
                          link.installed > 0 ? format_rate(link.installed, problem.unit) : "", purchase,
                          format_number(uses[id].cost)});
  }
  table.drop_empty_columns();
  return table;
}

Table lorenz_table(const Result& result) {
  constexpr std::size_t kMostRows = 10;
  const std::vector<double>& rates = result.findings.fairness.lorenz;
  const std::vector<double>& outcomes = result.findings.outcome_lorenz();
  const Stage* stage = leading_stage(result.problem);
  const bool both = stage != nullptr && stage->per == PartyKind::Demand && outcome_name(*stage) != "rate" &&
                    outcomes.size() == rates.size();
  Table table{.columns = {{"worst-off demands", true},
                          {"sum of rates", true},
                          {"of all rates", true},
                          {both ? fmt::format("sum of {}", outcome_name(*stage)) : "", true}}};
  const std::size_t rows = rates.size() > 1 ? std::min(rates.size(), kMostRows) : 0;
  for (std::size_t row = 1; row <= rows; ++row) {
    const std::size_t last = row * rates.size() / rows - 1;
    table.rows.push_back({format_number(last + 1), format_rate(rates[last], result.problem.unit),
                          format_percent(rates[last] / rates.back()),
                          both ? format_number(outcomes[last], kOutcomeDigits) : ""});
  }
  table.drop_empty_columns();
  return table;
}

}  // namespace fairc
