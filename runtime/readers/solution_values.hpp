// From a solution file's lists to the model's rows and columns.
#pragma once

#include <string_view>
#include <vector>

#include "emitters/formats/model_file.hpp"
#include "runtime/readers/solution_file.hpp"

namespace fairc {

/// Scaled as in the model, and in its order.
struct SolutionValues {
  std::vector<double> columns;
  std::vector<double> duals;  ///< In the model's sense. Empty unless it is an LP and the file has them all
};

/// Throws InputError if the file is another model's solution, or is truncated.
SolutionValues match_solution(const ModelFile& file, const SolutionFile& solution, std::string_view file_name);

/// For a model that is only an outline, so that the order of the columns must be given and there are no duals.
SolutionValues match_columns(const ModelFile& file, std::vector<std::uint32_t> solver_columns, SolutionFile solution,
                             std::string_view file_name);

}  // namespace fairc
