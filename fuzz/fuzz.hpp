// What the fuzz targets share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>

#include "grammar/source/source.hpp"
#include "support/errors.hpp"

namespace fairc::fuzz {

/// The input as a parser would get it from a file; nothing if it is not text.
inline std::optional<DecodedText> decoded(const std::uint8_t* data, std::size_t size) {
  try {
    return decode_text(std::string(data, data + size));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A broken promise is a finding, like a crash.
inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", promise);
  std::abort();
}

}  // namespace fairc::fuzz
