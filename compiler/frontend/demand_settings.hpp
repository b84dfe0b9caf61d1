#pragma once

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// Sets a demand's attributes, other than its class, and checks them against each other. Returns whether all is well.
bool apply_demand_settings(const Layers& layers, Demand& demand, Lowering& lowering);

/// Checks what holds whichever demands use the class.
void check_class_settings(const Settings& settings, Lowering& lowering);

}  // namespace fairc
