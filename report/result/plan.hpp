// The parts of a result that only a spec with scenarios has, in each format. Without rates, all are empty.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/result/result.hpp"
#include "report/writers/csv_writer.hpp"
#include "report/writers/table.hpp"
#include "runtime/explain/plan_findings.hpp"

namespace fairc {

/// The first scenario as a result without scenarios, which has its demands alone; or the result itself if it has none.
Result first_scenario(const Result& result);
/// " in scenario day", for the title of what describes the first scenario; empty without scenarios.
std::string in_first_scenario(const Result& result);
/// "2027/day/e3", and "2027/day (intact)" where there are failures too.
std::string scenario_label(const Problem& problem, ScenarioId id);

/// "24: 2 traffics, each intact and in 11 failures".
std::string scenarios_line(const Problem& problem);
/// Availability, the worst case, who is cut off, and what protection costs.
void add_plan_facts(const Result& result, std::vector<Fact>& facts);
/// Sentences without their full stops, for means that leave out the time in which a demand is cut off.
std::vector<std::string> cut_off_warnings(const Result& result);
/// With enough digits to show what is lacking: "99.9987%".
std::string format_availability(double part);

/// The demands with the worst off first: by availability, and then by their worst case.
std::vector<DemandId> demands_by_survival(const Result& result);
Table survival_table(const Result& result, std::span<const DemandId> demands);
/// Each failure that cuts a demand off, with the names of at most `most_names` of them.
Table cut_off_table(const Result& result, std::size_t most_names);
/// The hardest first: by the demands that are down, the least share or rate, the links that it sizes, and the
/// utilization.
std::vector<ScenarioId> scenarios_by_hardship(const Result& result);
Table scenario_table(const Result& result, std::span<const ScenarioId> scenarios);
/// Empty unless the spec names periods.
Table period_table(const Result& result);
/// What one period pays for, the dearest first.
Table period_purchase_table(const Result& result, std::size_t period);
Table reservation_table(const Result& result);
/// "2 x 622 Mbps + set-up", or nothing.
std::string purchase_text(const Problem& problem, const Link& link, const PeriodLink& paid);
/// The same for all periods together, with or without scenarios.
std::string whole_purchase_text(const Result& result, LinkId link);

/// The fields that a demand of the JSON result gains.
void write_survival(JsonWriter& json, const Result& result, DemandId id);
/// The fields `protection`, `periods` and `scenarios`. `link_names` are quoted.
void write_plan(JsonWriter& json, const Result& result, std::span<const std::string> link_names);

void write_scenario_rows(CsvWriter& csv, const Result& result);
void write_period_rows(CsvWriter& csv, const Result& result);
void write_rate_rows(CsvWriter& csv, const Result& result);
void write_reservation_rows(CsvWriter& csv, const Result& result);

}  // namespace fairc
