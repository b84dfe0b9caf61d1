// Matrices of traffic or of capacities, with nodes along both sides.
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

/// A number, with or without a unit, or a sign that there is none.
bool is_matrix_entry(std::string_view text);

void read_matrix(const Table& table, Reading& reading);

}  // namespace fairc::importing
