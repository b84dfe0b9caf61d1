// A comparison as JSON and as CSV.
#include <cmath>

#include "report/compare/comparison_report.hpp"
#include "report/result/phrases.hpp"
#include "report/result/result.hpp"
#include "report/writers/csv_writer.hpp"
#include "report/writers/table.hpp"
#include "runtime/explain/utilization.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

constexpr int kComparisonFormat = 1;

/// The contenders that one stands above, in one of the two orders.
struct Rivals {
  std::vector<std::size_t> dominates;
  std::vector<std::size_t> majorizes;
};

/// Equal curves count for neither. Majorizing is being less even, at the same total.
Rivals rivals_of(const Comparison& comparison, std::size_t position, bool of_outcomes) {
  Rivals rivals;
  for (const Relation& relation : comparison.relations) {
    if (relation.first != position && relation.second != position) continue;
    const LorenzComparison lorenz = of_outcomes ? *relation.outcomes : relation.rates;
    if (lorenz.order != LorenzOrder::Dominates && lorenz.order != LorenzOrder::Dominated) continue;
    const std::size_t other = relation.first + relation.second - position;
    if ((lorenz.order == LorenzOrder::Dominates) == (relation.first == position)) {
      rivals.dominates.push_back(other);
    } else if (lorenz.same_total) {
      rivals.majorizes.push_back(other);
    }
  }
  return rivals;
}

std::optional<double> if_solved(const Contender& contender, double figure) {
  return contender.allocation.has_rates() ? std::optional(figure) : std::nullopt;
}

/// Not a number, and so written as nothing, where there is no most throughput.
double against_most(const Comparison& comparison, double figure) {
  return comparison.has_most_throughput ? figure : NAN;
}

void write_contender(JsonWriter& json, const Comparison& comparison, std::size_t position) {
  const Contender& contender = comparison.contenders[position];
  const Allocation& allocation = contender.allocation;
  json.begin_object(JsonWriter::Layout::LineEach);
  json.field("objective", objective_text(contender.problem));
  json.field("routing", routing_text(contender.problem.routing));
  json.field("status", status_name(allocation.status));
  write_objectives(json, contender.problem, contender.goals, allocation);
  json.field("method", allocation.method);
  std::vector<std::string> notes = allocation.notes;
  if (const auto warning = ceiling_warning(contender.problem, allocation)) notes.push_back(*warning);
  json.field("notes", notes);
  json.field("utilization", if_solved(contender, allocation.utilization));
  json.field("cost", if_solved(contender, allocation.cost));
  json.field("throughput", if_solved(contender, contender.fairness.throughput));
  json.field("throughput_given_up", if_solved(contender, against_most(comparison, contender.throughput_given_up)));
  json.field("part_given_up", if_solved(contender, against_most(comparison, comparison.part_given_up(contender))));
  json.field("least_rate", if_solved(contender, contender.fairness.least_rate));
  json.field("jain", if_solved(contender, contender.fairness.jain));
  json.field("gini", if_solved(contender, contender.fairness.gini));
  json.field("unserved", if_solved(contender, contender.fairness.unserved));
  json.field("rates", allocation.has_rates() ? allocation.rates() : std::vector<double>{});
  json.field("lorenz_rates", contender.fairness.lorenz);
  const Rivals rivals = rivals_of(comparison, position, false);
  json.field("dominates", rivals.dominates);
  json.field("majorizes", rivals.majorizes);
  if (comparison.has_common_outcome) {
    const Rivals by_outcome = rivals_of(comparison, position, true);
    json.field("lorenz_outcomes", contender.outcomes.lorenz);
    json.field("outcome_jain", if_solved(contender, contender.outcomes.jain));
    json.field("outcome_gini", if_solved(contender, contender.outcomes.gini));
    json.field("outcomes_dominate", by_outcome.dominates);
    json.field("outcomes_majorize", by_outcome.majorizes);
  }
  json.end();
}

std::string objectives_named(const Comparison& comparison, const std::vector<std::size_t>& positions) {
  std::vector<std::string> texts;
  texts.reserve(positions.size());
  for (const std::size_t position : positions)
    texts.push_back(contender_text(comparison, comparison.contenders[position].problem));
  return joined(texts, " | ");
}

}  // namespace

void write_json(OutputFile& out, const Comparison& comparison) {
  const Problem& problem = comparison.contenders.front().problem;
  JsonWriter json(out);
  json.begin_object(JsonWriter::Layout::LineEach);
  json.field("format", kComparisonFormat);
  json.text_or_null("unit", problem.unit);
  json.field("most_throughput", against_most(comparison, comparison.most_throughput));
  json.field("most_throughput_proved", comparison.most_throughput_proved);
  json.text_or_null("common_outcome", common_outcome_name(comparison));
  if (problem.has_scenarios()) json.field("first_scenario", scenario_name(problem, 0));
  json.key("demands").begin_array();
  for (const Demand& demand : problem.demands) json.value(demand.name);
  json.end();
  json.key("results").begin_array(JsonWriter::Layout::LineEach);
  for (std::size_t c = 0; c < comparison.contenders.size(); ++c) write_contender(json, comparison, c);
  json.end();
  json.end();
}

void write_csv(OutputFile& out, const Comparison& comparison) {
  CsvWriter csv(out);
  const Problem& network = comparison.contenders.front().problem;
  for (const char* title :
       {"objective", "status", "value", "bound", "cost", "throughput", "throughput_given_up", "part_given_up",
        "least_rate", "jain", "gini", "dominates", "majorizes", "unit", "unserved", "routing", "utilization"})
    csv.text(title);
  if (network.has_scenarios()) csv.text("first_scenario");
  csv.end_row();
  for (std::size_t c = 0; c < comparison.contenders.size(); ++c) {
    const Contender& contender = comparison.contenders[c];
    const Allocation& allocation = contender.allocation;
    const Fairness& fairness = contender.fairness;
    const StageResult first = allocation.has_rates() ? allocation.objectives.front() : StageResult{};
    csv.text(objective_text(contender.problem)).text(status_name(allocation.status));
    for (const double figure : {first.value, first.bound, allocation.cost, fairness.throughput,
                                against_most(comparison, contender.throughput_given_up),
                                against_most(comparison, comparison.part_given_up(contender)), fairness.least_rate,
                                fairness.jain, fairness.gini}) {
      csv.number(if_solved(contender, figure));
    }
    const Rivals rivals = rivals_of(comparison, c, false);
    csv.text(objectives_named(comparison, rivals.dominates)).text(objectives_named(comparison, rivals.majorizes));
    csv.text(contender.problem.unit).number(if_solved(contender, fairness.unserved));
    csv.text(routing_text(contender.problem.routing)).number(if_solved(contender, allocation.utilization));
    if (network.has_scenarios()) csv.text(scenario_name(network, 0));
    csv.end_row();
  }
}

}  // namespace fairc
