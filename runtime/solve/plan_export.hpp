#pragma once

#include "runtime/solve/model_export.hpp"

namespace fairc {

/// As export_model, for a Problem with scenarios: its extensive form, with the flows of every scenario.
ExportedModel export_plan_model(const Problem& problem, const ExportOptions& what, const SolveOptions& earlier_stages);

}  // namespace fairc
