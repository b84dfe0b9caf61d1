#include "report/sweep/sweep_report.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "report/html/page.hpp"
#include "report/sweep/scenario_summary.hpp"
#include "report/sweep/sweep_charts.hpp"
#include "report/sweep/sweep_columns.hpp"
#include "report/sweep/sweep_objectives.hpp"
#include "report/writers/csv_writer.hpp"
#include "report/writers/json_writer.hpp"

namespace fairc {
namespace {

std::string first_scenario_note(const SweepPlan& plan) {
  return "each variant covers all scenarios; the throughput, the rates and their indices are those of the first: " +
         plan.first_scenario;
}

std::vector<Fact> sweep_facts(const Sweep& sweep) {
  const SweepPlan& plan = sweep.plan;
  std::vector<Fact> facts{{"Sweep", sweep_outcome(sweep)}};
  const std::vector<SweepObjective> objectives = sweep_objectives(sweep);
  for (std::size_t s = 0; s < objectives.size(); ++s) {
    const char* caution = objectives[s].varies ? "; values of different objectives cannot be compared" : "";
    facts.push_back({numbered_title("Objective", ' ', s), objectives[s].text + caution});
  }
  if (!plan.first_scenario.empty()) facts.push_back({"Scenarios", first_scenario_note(plan)});
  if (is_bought_anew(sweep)) {
    facts.push_back(
        {"Warning", fmt::format("the network is bought anew for each {}, so the rows do not show that a plan survives",
                                plan.scenarios.empty() ? "failure" : "scenario")});
  }
  std::ranges::move(scenario_facts(sweep), std::back_inserter(facts));
  if (!plan.always_failed.empty()) facts.push_back({"Failed throughout", joined(plan.always_failed, ", ")});
  if (!plan.unit.empty()) facts.push_back({"Rates", "in " + plan.unit});
  return facts;
}

/// For each axis, its values as numbers if they are all bare numbers, and nothing otherwise.
std::vector<std::vector<AxisNumber>> bare_axis_numbers(const SweepPlan& plan) {
  std::vector<std::vector<AxisNumber>> all;
  for (const Axis& axis : plan.axes) {
    std::vector<AxisNumber>& numbers = all.emplace_back(numbers_in_one_unit(axis.values));
    if (!numbers.empty() && !numbers.front().unit.empty()) numbers.clear();
  }
  return all;
}

/// Of the CSV columns after the parameters.
std::vector<std::string> result_headers(const SweepPlan& plan) {
  std::vector<std::string> headers;
  if (!plan.failures.empty()) headers.emplace_back("failed_link");
  if (!plan.scenarios.empty()) headers.emplace_back("scenario");
  headers.emplace_back("status");
  for (std::size_t s = 0; s < plan.objectives.size(); ++s) {
    headers.insert(headers.end(), {numbered_title("objective", '_', s), numbered_title("bound", '_', s)});
  }
  for (const SweepMeasure& measure : kSweepMeasures) headers.emplace_back(measure.key);
  for (const std::string& demand : plan.demands) headers.push_back("rate:" + demand);
  headers.emplace_back("message");
  for (const SweepMeasure& measure : kFurtherSweepMeasures) headers.emplace_back(measure.key);
  headers.emplace_back("objective_text");
  if (!plan.first_scenario.empty()) headers.emplace_back("first_scenario");
  if (!plan.scenarios.empty())
    headers.insert(headers.end(), {"time", "minimums_met", "part_of_minimums", "cut_off_demands"});
  return headers;
}

void write_sweep_csv(OutputFile& out, const Sweep& sweep) {
  const SweepPlan& plan = sweep.plan;
  CsvWriter csv(out);
  const std::vector<std::string> headers = result_headers(plan);
  for (const Axis& axis : plan.axes)
    csv.text(std::ranges::count(headers, axis.name) > 0 ? "param:" + axis.name : axis.name);
  for (const std::string& header : headers) csv.text(header);
  csv.end_row();

  const auto numbers = bare_axis_numbers(plan);
  for (const SweepRow& row : sweep.rows) {
    const SweepVariant variant = plan.variant(row.index);
    for (std::size_t a = 0; a < plan.axes.size(); ++a) {
      const std::size_t at = variant.positions[a];
      numbers[a].empty() ? csv.text(plan.axes[a].values[at]) : csv.number(numbers[a][at].number);
    }
    if (!plan.failures.empty()) csv.text(failed_link_name(plan, variant));
    if (variant.scenario) csv.text(plan.scenarios[*variant.scenario]);
    csv.text(row.status);
    for (std::size_t s = 0; s < plan.objectives.size(); ++s) csv.number(row.values[s]).number(row.bounds[s]);
    for (const SweepMeasure& measure : kSweepMeasures) csv.number(row.*measure.figure);
    for (const SweepFigure rate : row.rates) csv.number(rate);
    csv.text(row.message);
    for (const SweepMeasure& measure : kFurtherSweepMeasures) csv.number(row.*measure.figure);
    csv.text(joined(row.objectives, " then "));
    if (!plan.first_scenario.empty()) csv.text(plan.first_scenario);
    if (variant.scenario)
      csv.number(row.time)
          .number(row.minimums_met)
          .number(row.part_of_minimums)
          .text(joined(row.cut_off_demands, " | "));
    csv.end_row();
  }
}

void write_sweep_parameters(JsonWriter& json, const SweepPlan& plan,
                            const std::vector<std::vector<AxisNumber>>& numbers, const SweepVariant& variant) {
  json.key("parameters").begin_object();
  for (std::size_t a = 0; a < plan.axes.size(); ++a) {
    const std::size_t at = variant.positions[a];
    json.key(plan.axes[a].name);  // A parameter's name is an identifier.
    numbers[a].empty() ? json.value(plan.axes[a].values[at]) : json.value(numbers[a][at].number);
  }
  json.end();
}

void write_sweep_json_row(JsonWriter& json, const SweepPlan& plan, const std::vector<std::vector<AxisNumber>>& numbers,
                          const SweepRow& row) {
  const SweepVariant variant = plan.variant(row.index);
  json.begin_object();
  write_sweep_parameters(json, plan, numbers, variant);
  if (variant.scenario) json.field("scenario", plan.scenarios[*variant.scenario]);
  json.field("failed_link", variant.failure ? std::optional(failed_link_name(plan, variant)) : std::nullopt);
  json.field("status", row.status);
  json.key("objectives").begin_array();
  for (std::size_t s = 0; s < plan.objectives.size(); ++s) {
    json.begin_object();
    json.text_or_null("text", row.objectives.empty() ? "" : row.objectives[s]);
    json.field("value", row.values[s]);
    json.field("bound", row.bounds[s]);
    json.end();
  }
  json.end();
  for (const SweepMeasure& measure : kSweepMeasures) json.field(measure.key, row.*measure.figure);
  for (const SweepMeasure& measure : kFurtherSweepMeasures) json.field(measure.key, row.*measure.figure);
  if (variant.scenario) {
    json.field("time", row.time);
    json.field("minimums_met", row.minimums_met ? std::optional(*row.minimums_met > 0) : std::nullopt);
    json.field("part_of_minimums", row.part_of_minimums);
    json.field("cut_off_demands", row.cut_off_demands);
  }
  json.field("rates", row.rates);
  json.text_or_null("message", row.message);
  json.end();
}

void write_sweep_json(OutputFile& out, const Sweep& sweep) {
  const SweepPlan& plan = sweep.plan;
  JsonWriter json(out);
  json.begin_object(JsonWriter::Layout::LineEach);
  json.field("format", 1);
  json.field("complete", sweep.complete());
  json.text_or_null("unit", plan.unit);
  json.field("always_failed", plan.always_failed);
  json.key("objectives").begin_array();
  for (const SweepObjective& objective : sweep_objectives(sweep)) json.value(objective.text);
  json.end();
  json.key("notes").begin_array();
  if (is_bought_anew(sweep)) json.value(bought_anew_warning(plan));
  json.end();
  if (!plan.first_scenario.empty()) json.field("first_scenario", plan.first_scenario);
  const auto numbers = bare_axis_numbers(plan);
  if (!plan.scenarios.empty()) {
    write_scenario_summaries(json.key("summaries"), sweep,
                             [&](const SweepVariant& point) { write_sweep_parameters(json, plan, numbers, point); });
  }
  json.field("demands", plan.demands);
  json.key("rows").begin_array(JsonWriter::Layout::LineEach);
  for (const SweepRow& row : sweep.rows) write_sweep_json_row(json, plan, numbers, row);
  json.end();
  json.end();
}

void write_sweep_page(OutputFile& out, const Sweep& sweep) {
  HtmlPage page(out, "What if: " + sweep.plan.title, sweep_outcome(sweep));
  if (is_bought_anew(sweep)) page.paragraph("Warning: " + std::string(bought_anew_warning(sweep.plan)) + ".");
  page.section("Charts", "A variant that has no allocation leaves a gap.");
  page.figures(sweep_charts(sweep));
  page.section("Variants");
  page.facts(sweep_facts(sweep));
  page.table(sweep_table(sweep));
  page.finish();
}

}  // namespace

void write_sweep(OutputFile& out, const Sweep& sweep, ReportFormat format) {
  switch (format) {
    case ReportFormat::Csv: return write_sweep_csv(out, sweep);
    case ReportFormat::Json: return write_sweep_json(out, sweep);
    case ReportFormat::Html: return write_sweep_page(out, sweep);
    case ReportFormat::Text: break;
  }
  out.write(text_facts(sweep_facts(sweep)));
  if (!sweep.rows.empty()) out.write("\n" + text_table(sweep_table(sweep)));
}

}  // namespace fairc
