#pragma once

#include <cstdlib>
#include <numeric>
#include <vector>

namespace fairc::testing {

/// The seeds of a property test: `usual` of them, or FAIRC_SEEDS from FAIRC_FIRST_SEED on for a longer run.
/// The `hard` ones, rare specs that strain the numerics, always run.
inline std::vector<unsigned> seeds(unsigned usual, const std::vector<unsigned>& hard = {}) {
  const auto setting = [](const char* name, unsigned otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : static_cast<unsigned>(std::strtoul(text, nullptr, 10));
  };
  std::vector<unsigned> all(setting("FAIRC_SEEDS", usual));
  std::iota(all.begin(), all.end(), setting("FAIRC_FIRST_SEED", 1));
  all.insert(all.end(), hard.begin(), hard.end());
  return all;
}

}  // namespace fairc::testing
