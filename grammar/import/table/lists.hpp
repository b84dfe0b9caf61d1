// Tables with a row for each link, demand or node.
#pragma once

#include <vector>

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

/// Reads the tables of one file, each of which has the header of a list or of nodes.
void read_lists(const std::vector<Table>& tables, Reading& reading);

}  // namespace fairc::importing
