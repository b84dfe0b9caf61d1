// What a sweep of scenarios comes to: where the minimums are met, the worst scenarios, and who is cut off.
#pragma once

#include <functional>
#include <vector>

#include "report/writers/json_writer.hpp"
#include "report/writers/table.hpp"
#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// For each point of the grid that has rows. Empty unless the variants are scenarios.
std::vector<Fact> scenario_facts(const Sweep& sweep);

/// The same as a list, with `write_parameters` called inside each object.
void write_scenario_summaries(JsonWriter& json, const Sweep& sweep,
                              const std::function<void(const SweepVariant&)>& write_parameters);

}  // namespace fairc
