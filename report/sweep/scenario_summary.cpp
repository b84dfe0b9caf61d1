#include "report/sweep/scenario_summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include <fmt/core.h>

#include "report/sweep/sweep_columns.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMostNamedInSummary = 5;

struct ScenarioTally {
  std::size_t count = 0;
  SweepFigure time = 0;  ///< Absent if one of them has none

  void add(const SweepRow& row) {
    ++count;
    time = time && row.time ? SweepFigure(*time + *row.time) : std::nullopt;
  }
};

struct PointSummary {
  SweepVariant point;
  ScenarioTally met;
  ScenarioTally unmet;
  ScenarioTally unsettled;  ///< With those that were not reached, which have no time
  /// Worst first: those whose minimums are not met, or with none, those with a worse first objective than the best.
  std::vector<const SweepRow*> worst;
  std::vector<std::pair<std::string, ScenarioTally>> cut_off;  ///< The most often first
};

std::vector<const SweepRow*> worst_rows(const SweepPlan& plan, std::span<const SweepRow> rows) {
  std::vector<const SweepRow*> worst;
  for (const SweepRow& row : rows) {
    if (row.minimums_met == 0.0) worst.push_back(&row);
  }
  std::ranges::stable_sort(worst, {}, [](const SweepRow* row) { return row->part_of_minimums.value_or(1); });
  if (!worst.empty()) return worst;
  for (const SweepRow& row : rows) {
    if (row.values.front()) worst.push_back(&row);
  }
  if (worst.empty()) return worst;
  const double sign = plan.objectives.front().starts_with("minimize") ? -1 : 1;
  const auto merit = [sign](const SweepRow* row) { return sign * *row->values.front(); };
  std::ranges::stable_sort(worst, {}, merit);
  const double best = merit(worst.back());
  std::erase_if(worst, [&](const SweepRow* row) { return merit(row) >= best - kContinuousGap * std::abs(best); });
  return worst;
}

PointSummary summary_of_point(const SweepPlan& plan, std::span<const SweepRow> rows) {
  PointSummary summary{.point = plan.variant(rows.front().index), .worst = worst_rows(plan, rows)};
  if (!rows.front().time) summary.met.time = summary.unmet.time = std::nullopt;
  std::map<std::string, ScenarioTally> cut_off;
  for (const SweepRow& row : rows) {
    (!row.minimums_met ? summary.unsettled : *row.minimums_met > 0 ? summary.met : summary.unmet).add(row);
    for (const std::string& demand : row.cut_off_demands) cut_off[demand].add(row);
  }
  summary.unsettled.count += plan.case_count() - rows.size();
  summary.cut_off.assign(cut_off.begin(), cut_off.end());
  std::ranges::stable_sort(summary.cut_off, std::greater{}, [](const auto& demand) {
    return std::pair(demand.second.time.value_or(0), demand.second.count);
  });
  return summary;
}

std::vector<PointSummary> point_summaries(const Sweep& sweep) {
  std::vector<PointSummary> summaries;
  const std::size_t cases = sweep.plan.scenarios.size();
  for (auto first = sweep.rows.begin(); cases > 0 && first != sweep.rows.end();) {
    const auto last = std::find_if(first, sweep.rows.end(),
                                   [&](const SweepRow& row) { return row.index / cases != first->index / cases; });
    summaries.push_back(summary_of_point(sweep.plan, {first, last}));
    first = last;
  }
  return summaries;
}

/// ", 99.998% of the time": with enough digits to show what it lacks of all.
std::string part_of_time_phrase(SweepFigure time) {
  if (!time) return "";
  const double nines = *time < 1 - kSumRounding ? std::floor(-std::log10(1 - *time)) : 0;
  return fmt::format(", {}% of the time", format_number(100 * *time, 3 + static_cast<int>(nines)));
}

const std::string& scenario_of_row(const SweepPlan& plan, const SweepRow& row) {
  return plan.scenarios[*plan.variant(row.index).scenario];
}

std::string minimums_phrase(const SweepPlan& plan, const PointSummary& summary) {
  const std::string all = format_count(plan.case_count(), "scenario");
  std::string text = summary.met.count == plan.case_count()
                         ? fmt::format("met in {}{}", plan.case_count() > 1 ? "all " : "the ", all)
                         : fmt::format("met in {} of {}{}", format_number(summary.met.count), all,
                                       part_of_time_phrase(summary.met.time));
  if (summary.unsettled.count > 0) text += fmt::format("; not settled in {}", format_number(summary.unsettled.count));
  return summary.cut_off.empty() ? text : text + ", apart from demands that are cut off";
}

std::string worst_phrase(const SweepPlan& plan, const PointSummary& summary) {
  std::vector<std::string> parts;
  for (const SweepRow* row : summary.worst) {
    std::string figure = "not met";
    if (row->part_of_minimums) figure = fitting_percentage(*row->part_of_minimums) + " of the minimums fits";
    if (summary.unmet.count == 0) figure = "objective " + format_number(*row->values.front());
    parts.push_back(fmt::format("{} ({})", scenario_of_row(plan, *row), figure));
  }
  if (summary.unmet.count == 0) parts.resize(std::min(parts.size(), kMostNamedInSummary));
  return phrase_list(parts, kMostNamedInSummary);
}

std::string cut_off_phrase(const PointSummary& summary) {
  std::vector<std::string> parts;
  parts.reserve(summary.cut_off.size());
  for (const auto& [demand, tally] : summary.cut_off)
    parts.push_back(
        fmt::format("{} ({}{})", demand, format_count(tally.count, "scenario"), part_of_time_phrase(tally.time)));
  return phrase_list(parts, kMostNamedInSummary);
}

}  // namespace

std::vector<Fact> scenario_facts(const Sweep& sweep) {
  std::vector<Fact> facts;
  for (const PointSummary& summary : point_summaries(sweep)) {
    const std::string settings = variant_settings(sweep.plan, summary.point);
    const auto add = [&](const std::string& label, const std::string& text) {
      if (!text.empty()) facts.push_back({label, settings.empty() ? text : fmt::format("with {}: {}", settings, text)});
    };
    add("Minimums", minimums_phrase(sweep.plan, summary));
    add("Worst", worst_phrase(sweep.plan, summary));
    add("Cut off", cut_off_phrase(summary));
  }
  return facts;
}

void write_scenario_summaries(JsonWriter& json, const Sweep& sweep,
                              const std::function<void(const SweepVariant&)>& write_parameters) {
  json.begin_array(JsonWriter::Layout::LineEach);
  for (const PointSummary& summary : point_summaries(sweep)) {
    json.begin_object();
    write_parameters(summary.point);
    json.field("met", summary.met.count);
    json.field("not_met", summary.unmet.count);
    json.field("not_settled", summary.unsettled.count);
    json.field("time_met", summary.met.time);
    json.field("time_not_met", summary.unmet.time);
    json.key("worst").begin_array();
    for (const SweepRow* row : std::span(summary.worst).first(std::min(summary.worst.size(), kMostNamedInSummary)))
      json.value(scenario_of_row(sweep.plan, *row));
    json.end();
    json.key("cut_off").begin_array();
    for (const auto& [demand, tally] : summary.cut_off) {
      json.begin_object();
      json.field("demand", demand);
      json.field("scenarios", tally.count);
      json.field("time", tally.time);
      json.end();
    }
    json.end();
    json.end();
  }
  json.end();
}

}  // namespace fairc
