// Solvers' solution files. A file is either refused with an InputError, or has finite values.
#include <cmath>

#include "fuzz/fuzz.hpp"
#include "runtime/readers/solution_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fairc;
  const auto content = fuzz::decoded(data, size);
  if (!content) return -1;
  try {
    const SolutionFile solution = parse_solution(content->text, "solution");
    if (!solution.has_solution()) return 0;
    for (const auto& column : solution.columns) fuzz::require(std::isfinite(column.value), "values are finite");
  } catch (const InputError& error) {
    fuzz::require(*error.what() != '\0', "a refusal gives its cause");
  }
  return 0;
}
