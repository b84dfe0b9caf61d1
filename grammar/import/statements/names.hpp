// Names as files give them, made fit for a spec.
#pragma once

#include <string_view>
#include <vector>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// Gives each node record a unique label, and puts these names in place of the ids at the ends of links and demands.
void name_nodes(Reading& reading);

/// Makes the ids of links, or of demands, unique. `noun` is "link" or "demand".
void name_records(std::vector<Record>& records, std::string_view noun, Reading& reading);

/// The demands of traffics may share their ids, so these only get tidied, as do the names of traffics and risks.
void tidy_scenario_names(Reading& reading);

}  // namespace fairc::importing
