#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "report/html/assets.hpp"
#include "report/html/page.hpp"
#include "report/result/charts.hpp"
#include "report/result/network_map.hpp"
#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/result/summary.hpp"
#include "report/result/tables.hpp"
#include "report/result/upgrades.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/explain/failures.hpp"

namespace fairc {
namespace {

Tile status_tile(const Result& result) {
  const Allocation& allocation = result.allocation;
  switch (allocation.status) {
    case Status::Optimal: break;
    case Status::Feasible: return {"Status", "Feasible", "not proved to be the best"};
    case Status::Infeasible: return {"Status", "Infeasible", "no allocation meets the spec"};
    case Status::Unbounded: return {"Status", "Unbounded", "a rate can grow for ever"};
    case Status::NoSolution: return {"Status", "No solution", "stopped before any was found"};
  }
  return {
      "Status", "Optimal",
      allocation.objectives.empty() ? "" : fmt::format("objective {}", format_number(allocation.objectives[0].value))};
}

void add_plan_tiles(const Result& result, std::vector<Tile>& tiles) {
  const Problem& problem = result.problem;
  const PlanFindings& plan = *result.findings.plan;
  tiles.push_back(
      {"Scenarios", format_number(plan.scenarios.size()), "with " + format_count(problem.outages.size(), "failure")});
  const DemandSurvival& least = plan.demands[demands_by_survival(result).front()];
  if (least.availability)
    tiles.push_back({"Availability", format_availability(*least.availability), "of the worst-off demand"});
  const auto is_cut_off = [](const DemandSurvival& demand) { return !demand.cut_off_by.empty(); };
  if (const auto count = std::ranges::count_if(plan.demands, is_cut_off); count > 0)
    tiles.push_back({"Cut off at times", format_number(count), "of " + format_count(plan.demands.size(), "demand")});
  if (plan.unprotected && std::ranges::any_of(problem.stages, &Stage::minimizes_cost) &&
      !reaches(plan.unprotected->cost, result.allocation.cost)) {
    tiles.push_back({"Protection", format_number(result.allocation.cost - plan.unprotected->cost),
                     fmt::format("more than the {} without failures", format_number(plan.unprotected->cost))});
  }
}

std::vector<Tile> result_tiles(const Result& result) {
  std::vector<Tile> tiles{status_tile(result)};
  if (!result.allocation.has_rates()) return tiles;
  const Problem& problem = result.problem;
  const Fairness& fairness = result.findings.fairness;
  const std::string when = in_first_scenario(result);
  tiles.push_back({"Throughput" + when, format_rate(fairness.throughput, problem.unit),
                   fmt::format("least rate {}", format_rate(fairness.least_rate, problem.unit))});
  if (problem.budget < kUnlimited) {
    tiles.push_back(
        {"Spend", format_number(result.allocation.cost),
         fmt::format("of {}{}", format_number(problem.spendable()), problem.reserves() > 0 ? " after reserves" : "")});
  } else if (result.allocation.cost > 0) {
    tiles.push_back(
        {"Spend", format_number(result.allocation.cost),
         problem.periods.empty() ? "with no budget set" : "in " + format_count(problem.periods.size(), "period")});
  }
  if (problem.has_scenarios()) add_plan_tiles(result, tiles);
  const auto add_indices = [&tiles](std::string label, const Spread& spread) {
    tiles.push_back({std::move(label), format_index(spread.jain), "Gini coefficient " + format_index(spread.gini)});
  };
  if (problem.minimizes_utilization())
    tiles.push_back({"Utilization", format_percent(result.allocation.utilization), "of the busiest link"});
  const std::size_t before = tiles.size();
  const Stage* stage = leading_stage(problem);
  if (!result.findings.outcome_fairness.empty() && (problem.has_scenarios() || ranks_unlike_rate(*stage))) {
    const OutcomeFairness& leading = result.findings.outcome_fairness.front();
    stage = &problem.stages[leading.stage];
    if (!std::isnan(leading.jain)) {
      add_indices("Jain's index of " + outcome_per_party(*stage) + time_phrase(problem, *stage), leading);
    } else if (leading.party_rates) {
      add_indices(fmt::format("Jain's index of rate per {}", party_kind_name(stage->per)), *leading.party_rates);
    }
  }
  const bool by_party = stage != nullptr && stage->per != PartyKind::Demand;
  const char* measure = tiles.size() == before ? "" : by_party ? " of rate per demand" : " of rate";
  add_indices(fmt::format("Jain's index{}{}", measure, when), fairness);
  if (fairness.unserved > 0) {
    tiles.push_back({"Get nothing" + when, format_number(fairness.unserved),
                     "of " + format_count(fairness.lorenz.size(), "demand")});
  }
  tiles.push_back({"Bottlenecks", format_number(bottlenecks(result).size()),
                   fmt::format("of {}", format_count(problem.links.size(), "link"))});
  return tiles;
}

/// What assets/network.js calls a Network.
void write_routes(JsonWriter& json, const Result& result) {
  const Problem& problem = result.problem;
  json.begin_object().key("nodes").begin_array();
  for (const Node& node : problem.nodes) json.value(printable(node.name));
  json.end();
  json.key("links").begin_array();
  for (const Link& link : problem.links) {
    json.begin_array().value(printable(link.name));
    json.value(link.from);
    json.value(link.to);
    json.end();
  }
  json.end();
  json.key("routes").begin_array();
  for (const DemandAllocation& demand : result.allocation.demands) {
    json.begin_array();
    for (const PathFlow& route : demand.paths) {
      json.begin_array().value(format_rate(route.flow, problem.unit));
      json.value(route.connections);
      for (const ArcId arc : route.path) json.value(arc);
      json.end();
    }
    json.end();
  }
  json.end();
  json.end();
}

/// Where many links are full, their colour alone does not say which ones matter.
std::vector<LinkId> links_to_number(const Upgrades& upgrades) {
  constexpr std::size_t kNumbered = 5;
  std::vector<LinkId> links;
  for (std::size_t i = 0; upgrades.links.size() > kNumbered && i < kNumbered; ++i) {
    const Worth& worth = upgrades.links[i];
    if (worth.gain.value_or(worth.price) > 0) links.push_back(*worth.link);
  }
  return links;
}

void write_network_section(HtmlPage& page, const Result& result) {
  const bool has_rates = result.allocation.has_rates();
  const std::string introduction = fmt::format(
      "Wider links carry more{}. Pick a demand to light its paths{}.",
      result.problem.has_scenarios() ? " at their peak, by which they are coloured" : "", in_first_scenario(result));
  page.section("Network", has_rates ? introduction : "");
  page.raw(R"(<div class="network"><div class="stage">)");
  page.raw(network_map(result.problem, result.allocation, links_to_number(result.findings.upgrades)));
  page.raw("</div><div class=\"picker\"></div></div>\n");
  if (has_rates) page.data("routes", [&result](JsonWriter& json) { write_routes(json, first_scenario(result)); });
}

void write_table_section(HtmlPage& page, std::string_view heading, std::string_view introduction, const Table& table,
                         std::string_view id) {
  if (table.rows.empty()) return;
  page.section(heading, introduction);
  page.table(table, id);
}

void write_survival_sections(HtmlPage& page, const Result& result) {
  constexpr std::size_t kMostCutOffInCell = 20;
  write_table_section(page, "Cut off", "These failures leave a demand no admissible path, whatever is bought.",
                      cut_off_table(result, kMostCutOffInCell), "cut-off");
  write_table_section(page, "Availability and worst case",
                      "A demand is up unless it is cut off or at rate 0. The worst off come first.",
                      survival_table(result, demands_by_survival(result)), "availability");
  write_table_section(page, "Scenarios", fmt::format("The hardest come first. {}", kUnusedRoomCaveat),
                      scenario_table(result, scenarios_by_hardship(result)), "scenarios");
}

void write_purchase_sections(HtmlPage& page, const Result& result) {
  const Problem& problem = result.problem;
  if (!problem.has_scenarios())
    return write_table_section(page, "What to buy", "", purchase_table(result), "purchases");
  write_table_section(page, "Periods", "", period_table(result), "periods");
  for (std::size_t period = 0; period < period_count(problem); ++period) {
    write_table_section(page, purchase_title(problem, period), "", period_purchase_table(result, period),
                        fmt::format("purchases-{}", period + 1));
  }
  write_table_section(page, "Reservations", "A scenario can use only those that its failure leaves whole.",
                      reservation_table(result), "reservations");
}

void write_allocation_sections(HtmlPage& page, const Result& result) {
  const Problem& problem = result.problem;
  const Result first = first_scenario(result);
  const std::string when = in_first_scenario(result);
  if (problem.has_scenarios()) write_survival_sections(page, result);
  std::vector<std::string> charts = satisfaction_charts(first);
  std::vector<std::string> fairness = fairness_charts(result);
  if (when.empty() && charts.size() == 1 && fairness.size() > 2) {  // Two rows of two look better than one and three
    charts.push_back(std::move(fairness.front()));
    fairness.erase(fairness.begin());
  }
  if (!charts.empty()) {
    page.section("Satisfaction" + when, "How satisfaction grows with the rate. Dots mark what the demands get.");
    page.figures(charts);
  }
  std::size_t number = 0;
  for (const PartyTable& parties : party_tables(result, result.findings.parties.size())) {
    write_table_section(page, parties.title, "A party's rate is that of all its connections together.", parties.table,
                        fmt::format("parties-{}", ++number));
  }
  write_table_section(page, "Demands" + when, "Rates are for each connection. Click a row to see its paths on the map.",
                      demand_table(first, all_ids(first.problem.demands.size())), "demands");
  write_table_section(page, "Classes" + when, "", class_table(first), "classes");
  if (problem.demands.size() > 1) {
    page.section(
        "Fairness",
        "A Lorenz curve adds up the demands from the worst off. The straighter it is, the more even the shares." +
            (when.empty() ? "" : fmt::format(" The rates are those{}.", when)));
    page.figures(fairness);
  }
  write_purchase_sections(page, result);
  write_table_section(page, "Upgrades", upgrade_introduction(result), upgrade_table(result), "upgrades");
  write_table_section(page, kNextStepsTitle, "", next_step_table(result), "next-steps");
  for (const std::string& caveat : upgrade_caveats(result)) page.paragraph(caveat);
  write_table_section(page, "Limits", "", limit_table(result), "limits");
  write_table_section(
      page, "Links",
      when.empty() ? "" : fmt::format("The sizes of the whole plan, with the {}.", meaning_of_loads(result)),
      link_table(result, all_ids(problem.links.size())), "links");
}

}  // namespace

void write_html(OutputFile& out, const Result& result) {
  const Problem& problem = result.problem;
  HtmlPage page(out, spec_name(problem), fmt::format("{} \u00b7 {}", objective_text(problem), network_size(problem)));
  page.tiles(result_tiles(result));
  if (buys_around_failures(problem)) page.paragraph(fmt::format("Warning: {}.", kBoughtAnewWarning));
  for (const std::string& warning : result_warnings(result)) page.paragraph(fmt::format("Warning: {}.", warning));
  if (const std::optional<Diagnosis> diagnosis = diagnosis_of(result)) {
    page.section("Why");
    page.paragraph(diagnosis->summary);
    page.list(diagnosis->remedies);
    if (!diagnosis->statements.rows.empty()) page.table(diagnosis->statements, "conflict");
  }
  write_network_section(page, result);
  if (result.allocation.has_rates()) write_allocation_sections(page, result);
  page.section("Details");
  page.facts(summary_facts(result));
  page.list(result.allocation.notes);
  page.finish(assets::network_js);
}

}  // namespace fairc
