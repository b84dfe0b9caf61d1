#pragma once

#include <cstdint>

namespace fairc {

/// A place in a spec or a data file. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::uint32_t file = 0;  ///< In the order in which the files were read; the spec itself is 0
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

}  // namespace fairc
