// Traffic matrices: sources in the rows, targets in the columns.
#pragma once

#include <cstdint>

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

enum class MatrixLikeness : std::uint8_t {
  None,
  Possible,  ///< Labelled rows of numbers: a matrix if the import says so
  Clear,
};

MatrixLikeness matrix_likeness(const Table& table);

void read_matrix(const Table& table, Reading& reading);

}  // namespace fairc::importing
