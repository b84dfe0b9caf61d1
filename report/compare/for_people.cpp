// A comparison as text and as a page. Both call the objectives A, B, C and so on.
#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "report/compare/comparison_report.hpp"
#include "report/html/chart.hpp"
#include "report/html/page.hpp"
#include "report/result/charts.hpp"
#include "report/result/phrases.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMostDemandsCompared = 40;

std::string contender_letter(std::size_t position) {
  const std::string letter(1, static_cast<char>('A' + position % 26));
  return position < 26 ? letter : fmt::format("{}{}", letter, position / 26 + 1);
}

/// "B: leximin of rate".
std::string contender_label(const Comparison& comparison, std::size_t position) {
  constexpr std::string_view kUsualStart = "maximize ";
  const std::string text = contender_text(comparison, comparison.contenders[position].problem);
  return fmt::format("{}: {}", contender_letter(position),
                     text.substr(text.starts_with(kUsualStart) ? kUsualStart.size() : 0));
}

const Problem& compared_network(const Comparison& comparison) { return comparison.contenders.front().problem; }

/// A sentence on what the figures describe, or nothing without scenarios.
std::string compared_scenario(const Comparison& comparison) {
  const Problem& problem = compared_network(comparison);
  if (scenario_count(problem) == 1) return "";
  return fmt::format(
      "Value, utilization and spend cover all {} scenarios. Throughput, rates and their indices are those of the "
      "first: {}.",
      format_number(scenario_count(problem)), scenario_name(problem, 0));
}

std::string in_first_scenario(const Comparison& comparison, std::string_view figures) {
  const Problem& problem = compared_network(comparison);
  return scenario_count(problem) == 1 ? std::string(figures) : fmt::format("{} in the first scenario", figures);
}

bool any_has_rates(const Comparison& comparison) {
  return std::ranges::any_of(comparison.contenders, [](const Contender& c) { return c.allocation.has_rates(); });
}

Table contender_table(const Comparison& comparison) {
  const std::string& unit = compared_network(comparison).unit;
  const bool costs =
      std::ranges::any_of(comparison.contenders, [](const Contender& c) { return c.allocation.cost > 0; });
  const bool by_outcome =
      comparison.has_common_outcome && (scenario_count(compared_network(comparison)) > 1 ||
                                        ranks_unlike_rate(compared_network(comparison).stages.front()));
  const std::string outcome = common_outcome_name(comparison);
  const bool peaks = std::ranges::any_of(comparison.contenders, &Problem::minimizes_utilization, &Contender::problem);
  const bool starves =
      std::ranges::any_of(comparison.contenders, [](const Contender& c) { return c.fairness.unserved > 0; });
  Table table{.columns = {{"objective"},
                          {"status"},
                          {"value", true},
                          {"throughput", true},
                          {"given up", true},
                          {"least rate", true},
                          {"Jain", true},
                          {"Gini", true},
                          {fmt::format("Jain of {}", outcome), true},
                          {"get nothing", true},
                          {"utilization", true},
                          {"spend", true}}};
  for (const Contender& contender : comparison.contenders) {
    const Allocation& allocation = contender.allocation;
    std::vector<std::string> row{contender_label(comparison, table.rows.size()),
                                 std::string(status_name(allocation.status))};
    if (allocation.has_rates()) {
      const Fairness& fairness = contender.fairness;
      row.insert(
          row.end(),
          {format_number(allocation.objectives.front().value), format_rate(fairness.throughput, unit),
           comparison.most_throughput > 0 ? format_percent(comparison.part_given_up(contender)) : "",
           format_rate(fairness.least_rate, unit), format_index(fairness.jain), format_index(fairness.gini),
           by_outcome ? format_index(contender.outcomes.jain) : "", starves ? format_number(fairness.unserved) : "",
           peaks ? format_percent(allocation.utilization) : "", costs ? format_number(allocation.cost) : ""});
    }
    row.resize(table.columns.size());
    table.rows.push_back(std::move(row));
  }
  table.drop_empty_columns();
  return table;
}

/// A row for each name, and a column for each contender that has rates.
Table compared_table(const Comparison& comparison, std::string_view noun, std::vector<std::string> names,
                     const std::function<double(std::span<const double>, std::size_t)>& rate_of) {
  Table table{.columns = {{std::string(noun)}}};
  for (std::string& name : names) table.rows.push_back({std::move(name)});
  for (std::size_t c = 0; c < comparison.contenders.size(); ++c) {
    const Allocation& allocation = comparison.contenders[c].allocation;
    if (!allocation.has_rates()) continue;
    table.columns.push_back({contender_letter(c), true});
    const std::vector<double> rates = allocation.rates();
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      table.rows[row].push_back(format_rate(rate_of(rates, row)));
  }
  return table;
}

Table compared_rate_table(const Comparison& comparison) {
  std::vector<std::string> names;
  for (const Demand& demand : compared_network(comparison).demands) names.push_back(demand.name);
  Table table = compared_table(comparison, "demand", std::move(names),
                               [](std::span<const double> rates, std::size_t id) { return rates[id]; });
  for (DemandId id = 0; id < table.rows.size(); ++id) {
    if (comparison.presence[id] == Presence::Absent)
      std::fill(table.rows[id].begin() + 1, table.rows[id].end(), "absent");
  }
  return table;
}

/// The parties of the first stage with `per` that any contender has, or else the groups.
std::vector<Party> compared_parties(const Comparison& comparison) {
  for (const Contender& contender : comparison.contenders) {
    for (const Goal& goal : contender.goals.stages) {
      if (!goal.sets.empty()) return goal.sets;
    }
  }
  return whole_groups(compared_network(comparison));
}

Table compared_party_table(const Comparison& comparison) {
  const std::vector<Party> parties = compared_parties(comparison);
  if (parties.empty()) return {};
  std::vector<std::string> names;
  names.reserve(parties.size());
  for (const Party& party : parties) names.push_back(party_name(compared_network(comparison), party));
  return compared_table(comparison, party_kind_name(parties.front().kind), std::move(names),
                        [&](std::span<const double> rates, std::size_t i) { return parties[i].total(rates); });
}

std::string throughput_basis(const Comparison& comparison) {
  if (!comparison.has_most_throughput)
    return "The throughput given up is left out, since each traffic and period has a most of its own.";
  const auto carries = [](const Contender& contender) { return contender.fairness.throughput > 0; };
  if (comparison.most_throughput == 0 && std::ranges::any_of(comparison.contenders, carries))
    return "No allocation within the capacities was found, against which throughput could be given up.";
  return fmt::format(
      "Throughput is given up against {}, the most {}{}{}.",
      format_rate(comparison.most_throughput, compared_network(comparison).unit),
      comparison.most_throughput_proved ? "that the network can carry" : "that was found",
      comparison.routings_differ ? " under any of these routings" : "",
      compared_network(comparison).outages.empty() ? "" : " when intact, with every failure's minimums met");
}

std::string relation_sentence(const Relation& relation, const LorenzComparison& lorenz) {
  std::string upper = contender_letter(relation.first);
  std::string lower = contender_letter(relation.second);
  if (lorenz.order == LorenzOrder::Equal) return fmt::format("{} and {} have the same Lorenz curve.", upper, lower);
  if (lorenz.order == LorenzOrder::Crossing) {
    return fmt::format("Neither {} nor {} dominates: their Lorenz curves cross.", upper, lower);
  }
  if (lorenz.order == LorenzOrder::Dominated) std::swap(upper, lower);
  if (!lorenz.same_total) return fmt::format("{} Lorenz-dominates {}.", upper, lower);
  return fmt::format("{0} Lorenz-dominates {1}, and {1} majorizes {0}: {0} shares the same total more evenly.", upper,
                     lower);
}

std::vector<std::string> relation_sentences(const Comparison& comparison, bool of_outcomes) {
  std::vector<std::string> sentences;
  sentences.reserve(comparison.relations.size());
  for (const Relation& relation : comparison.relations) {
    sentences.push_back(relation_sentence(relation, of_outcomes ? *relation.outcomes : relation.rates));
  }
  return sentences;
}

std::string sentences_section(std::string_view of_what, const std::vector<std::string>& sentences) {
  return sentences.empty() ? "" : fmt::format("\nDominance of {}\n  {}\n", of_what, joined(sentences, "\n  "));
}

std::string contender_bars(const Comparison& comparison, const std::string& title, double Fairness::* measure) {
  std::vector<ChartBar> bars;
  for (std::size_t c = 0; c < comparison.contenders.size(); ++c) {
    if (!comparison.contenders[c].allocation.has_rates()) continue;
    const double value = comparison.contenders[c].fairness.*measure;
    bars.push_back({contender_label(comparison, c), value, format_rate(value), c});
  }
  return bar_chart(title, bars);
}

std::string contender_lines(const Comparison& comparison, LineChart chart,
                            const std::function<std::vector<Point>(const Contender&)>& points_of) {
  for (std::size_t c = 0; c < comparison.contenders.size(); ++c) {
    const Contender& contender = comparison.contenders[c];
    if (!contender.allocation.has_rates()) continue;
    chart.series.push_back({.name = contender_label(comparison, c), .points = points_of(contender), .colour = c});
  }
  return line_chart(chart);
}

std::vector<double> served_rates(const Comparison& comparison, const Contender& contender) {
  std::vector<double> rates;
  for (DemandId id = 0; id < comparison.presence.size(); ++id) {
    if (comparison.presence[id] == Presence::Served) rates.push_back(contender.allocation.demands[id].rate);
  }
  return rates;
}

void write_dominance_section(HtmlPage& page, const Comparison& comparison) {
  const std::string& unit = compared_network(comparison).unit;
  page.section(
      in_first_scenario(comparison, "Fairness"),
      "A Lorenz curve adds up the demands from the worst off. One that is nowhere below another dominates it.");
  page.figures(
      {contender_lines(
           comparison,
           {"Rates, from the least to the greatest", "demands (%)", with_unit("rate", unit), {}, true, true},
           [&](const Contender& c) { return sorted_rate_points(served_rates(comparison, c)); }),
       contender_lines(comparison,
                       {"Lorenz curves of the rates", "worst-off demands (%)", with_unit("their sum per demand", unit)},
                       [](const Contender& c) { return lorenz_points(c.fairness.lorenz); })});
  page.list(relation_sentences(comparison, false));
  if (!comparison.has_common_outcome) return;
  const std::string outcome = common_outcome_name(comparison);
  const PartyKind per = compared_network(comparison).stages.front().per;
  page.section(fmt::format("Fairness of {}", outcome));
  page.figures({contender_lines(comparison,
                                {fmt::format("Lorenz curves of {}", outcome), worst_off_axis(per),
                                 fmt::format("their sum per {}", party_kind_name(per))},
                                [](const Contender& c) { return lorenz_points(c.outcomes.lorenz); })});
  page.list(relation_sentences(comparison, true));
}

}  // namespace

std::string common_outcome_name(const Comparison& comparison) {
  if (!comparison.has_common_outcome) return "";
  const Problem& problem = compared_network(comparison);
  const Stage& stage = problem.stages.front();
  return outcome_per_party(stage) + time_phrase(problem, stage);
}

std::string contender_text(const Comparison& comparison, const Problem& problem) {
  return objective_text(problem) + (comparison.routings_differ ? ", routing " + routing_text(problem.routing) : "");
}

void write_text(OutputFile& out, const Comparison& comparison, bool full) {
  const Problem& problem = compared_network(comparison);
  out.write(text_table(contender_table(comparison), ""));
  if (!any_has_rates(comparison)) return;
  if (const std::string scope = compared_scenario(comparison); !scope.empty()) out.write("\n" + scope);
  out.write(fmt::format("\n{}\n", throughput_basis(comparison)));
  out.write(sentences_section(in_first_scenario(comparison, "the rates"), relation_sentences(comparison, false)));
  if (comparison.has_common_outcome)
    out.write(sentences_section(common_outcome_name(comparison), relation_sentences(comparison, true)));
  if (const Table parties = compared_party_table(comparison); full || parties.rows.size() <= kMostDemandsCompared)
    out.write(
        text_section(with_unit(in_first_scenario(comparison, "Total rates of the parties"), problem.unit), parties));
  if (full || problem.demands.size() <= kMostDemandsCompared) {
    out.write(
        text_section(with_unit(in_first_scenario(comparison, "Rates"), problem.unit), compared_rate_table(comparison)));
  } else {
    out.write(fmt::format("\nAdd --full for the rates of the {}.\n", format_count(problem.demands.size(), "demand")));
  }
}

void write_html(OutputFile& out, const Comparison& comparison) {
  const Problem& problem = compared_network(comparison);
  HtmlPage page(
      out, spec_name(problem),
      fmt::format("{} compared \u00b7 {}",
                  format_count(comparison.contenders.size(), comparison.routings_differ ? "allocation" : "objective"),
                  network_size(problem)));
  page.section("Objectives", any_has_rates(comparison) ? throughput_basis(comparison) : "");
  if (const std::string scope = compared_scenario(comparison); !scope.empty()) page.paragraph(scope);
  page.table(contender_table(comparison), "objectives");
  if (any_has_rates(comparison)) {
    page.figures({contender_bars(comparison, with_unit(in_first_scenario(comparison, "Throughput"), problem.unit),
                                 &Fairness::throughput),
                  contender_bars(comparison, with_unit(in_first_scenario(comparison, "Least rate"), problem.unit),
                                 &Fairness::least_rate),
                  contender_bars(comparison, in_first_scenario(comparison, "Jain's index"), &Fairness::jain)});
    write_dominance_section(page, comparison);
    if (const Table parties = compared_party_table(comparison); !parties.rows.empty()) {
      page.section(with_unit(in_first_scenario(comparison, "Total rates of the parties"), problem.unit));
      page.table(parties, "parties");
    }
    page.section(with_unit(in_first_scenario(comparison, "Rates"), problem.unit));
    page.table(compared_rate_table(comparison), "rates");
  }
  page.finish();
}

}  // namespace fairc
