// Warnings of what an import says or reads in vain.
#pragma once

#include <span>

#include "compiler/frontend/loader.hpp"

namespace fairc {

/// Of each option in the file's import that has nothing to work on. `statements` are the file's and its imports'.
void warn_of_idle_options(const LoadedFile& file, std::span<const PlacedStatement> statements, LoadedSpec& spec);

/// Routers call their metric a cost. Warns if a data file's costs are of no use, and the routing lacks metrics.
void warn_of_costs_as_metrics(LoadedSpec& spec);

}  // namespace fairc
