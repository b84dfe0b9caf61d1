// The parts of a result that only a spec with scenarios has, in each format. The facts and tables need an allocation
// with scenarios and rates.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "report/result/result.hpp"
#include "report/writers/csv_writer.hpp"
#include "report/writers/table.hpp"
#include "runtime/explain/plan_findings.hpp"

namespace fairc {

inline constexpr std::string_view kUnusedRoomCaveat =
    "Except in the first scenario, room that no objective asks for may be left unused.";

/// The first scenario as a result without scenarios, which has its demands alone; or the result itself if it has none.
Result first_scenario(const Result& result);
/// " in 2027/day when intact", for the title of what describes the first scenario; empty without scenarios.
std::string in_first_scenario(const Result& result);
/// "loads when intact", or "reservations of 2027 as loads".
std::string meaning_of_loads(const Result& result);

/// "24: 2 traffics, intact and in 11 failures, with recovery reroute".
std::string scenarios_line(const Problem& problem);
/// Availability, the worst case, who is cut off, and what protection costs.
void add_plan_facts(const Result& result, std::vector<Fact>& facts);
/// "130% at the peak, on link ab in scenario bc".
std::string peak_utilization_line(const Result& result);
/// Sentences without their full stops, for means that leave out the time in which a demand is cut off.
std::vector<std::string> cut_off_warnings(const Result& result);
/// With enough digits to show what is lacking: "99.9987%".
std::string format_availability(double part);

/// For each scenario, the links that name it as their peak. None under `dedicated`, where reservations set the sizes.
std::vector<std::vector<LinkId>> links_sized_by(const Result& result);
/// That scenario, or those reservations. Empty without scenarios, and for a link that carries nothing.
std::string size_setter(const Result& result, LinkId link);

/// The demands with the worst off first: by availability, and then by their worst case.
std::vector<DemandId> demands_by_survival(const Result& result);
Table survival_table(const Result& result, std::span<const DemandId> demands);
/// Each failure that cuts a demand off, with the names of at most `most_names` of them.
Table cut_off_table(const Result& result, std::size_t most_names);
/// The hardest first: by the least share or rate, the links that it sizes, the utilization, and the demands that are
/// down.
std::vector<ScenarioId> scenarios_by_hardship(const Result& result);
Table scenario_table(const Result& result, std::span<const ScenarioId> scenarios);
/// Empty unless the spec names periods.
Table period_table(const Result& result);
std::string purchase_title(const Problem& problem, std::size_t period);
/// What one period pays for, the dearest first.
Table period_purchase_table(const Result& result, std::size_t period);
Table reservation_table(const Result& result);
/// purchase_text for all periods together, with or without scenarios.
std::string whole_purchase_text(const Result& result, LinkId link);

/// The fields that a demand of the JSON result gains.
void write_survival(JsonWriter& json, const Result& result, DemandId id);
/// The fields `protection`, `periods` and `scenarios`. `link_names` are quoted.
void write_plan(JsonWriter& json, const Result& result, std::span<const std::string> link_names);

/// The cells that a row of the demands gains.
void write_survival_cells(CsvWriter& csv, const Result& result, DemandId id);
void write_scenario_rows(CsvWriter& csv, const Result& result);
void write_period_rows(CsvWriter& csv, const Result& result);
void write_rate_rows(CsvWriter& csv, const Result& result);
void write_reservation_rows(CsvWriter& csv, const Result& result);

}  // namespace fairc
