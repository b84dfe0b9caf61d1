#pragma once

#include <cstdint>

namespace fairc {

enum class ModelFormat : std::uint8_t { Lp, FreeMps, FixedMps, MathProg };

}  // namespace fairc
