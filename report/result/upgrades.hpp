// What more capacity or money would gain, in each format. The tables need an allocation with rates.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/result/result.hpp"
#include "report/writers/table.hpp"

namespace fairc {

std::string upgrade_title(const Result& result);
/// For the page.
std::string upgrade_introduction(const Result& result);
/// The budget, the limits that are reached and the full links, by what more of them is worth. With integer choices,
/// only those that have a price.
Table upgrade_table(const Result& result);

inline constexpr std::string_view kNextStepsTitle = "What more would bring, found by solving again";
Table next_step_table(const Result& result);

/// Sentences on what the two tables leave open.
std::vector<std::string> upgrade_caveats(const Result& result);

/// The fields `upgrades`, `limit_upgrades`, `budget_worth` and `next_steps` of the JSON result.
void write_upgrades(JsonWriter& json, const Result& result);

}  // namespace fairc
