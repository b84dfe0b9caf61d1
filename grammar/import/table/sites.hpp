// Tables with a row for each node: its id, name and place, and the population that may make demands.
#pragma once

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

/// Whether the row names nodes, and something more about them.
bool is_node_header(const Row& row, const ImportOptions& options);

void read_sites(const Table& table, Reading& reading);

}  // namespace fairc::importing
