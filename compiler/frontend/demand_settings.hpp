#pragma once

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// Sets a demand's attributes, other than its class and volume, and checks them against each other over the range of
/// its volume. Returns whether all is well.
bool apply_demand_settings(const Layers& layers, const VolumeRange& range, Demand& demand, Lowering& lowering);

/// The same for a group, whose demands have this many connections and this volume in all.
bool apply_group_settings(const Layers& layers, std::int64_t connections, std::optional<double> volume, Group& group,
                          Lowering& lowering);

/// Checks a valid group's bounds and levels at the volume that it has in a scenario.
bool check_group_at(const Layers& layers, const Group& group, ScenarioVolume at, Lowering& lowering);

/// Checks what holds whichever demands use the class.
void check_class_settings(const Settings& settings, Lowering& lowering);

}  // namespace fairc
