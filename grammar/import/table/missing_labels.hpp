// Tables that lack a header, a corner or the labels of their rows. These functions put in what is missing.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

/// For a square of numbers with labels on one side or none. Returns the position of the header, if the rows are one.
std::optional<std::size_t> complete_matrix(std::vector<Row>& rows, Reading& reading);

/// For rows of two ends and perhaps a number. Returns the position of the header, if the rows are such.
std::optional<std::size_t> complete_list(std::vector<Row>& rows, bool is_spaced, Reading& reading);

/// R's write.table numbers the rows of a list, and leaves that column out of the header. Moves the header along if so.
void make_room_for_row_numbers(std::vector<Row>& rows, std::size_t header);

}  // namespace fairc::importing
