// Tables with a row for each link, demand or node.
#pragma once

#include <vector>

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

/// Whether the row names a column for each end.
bool is_list_header(const Row& row, const ImportOptions& options);
/// Whether it names nodes and their coordinates.
bool is_node_header(const Row& row, const ImportOptions& options);

/// Reads the tables of one file, whose headers are of these two kinds.
void read_lists(const std::vector<Table>& tables, Reading& reading);

}  // namespace fairc::importing
