#pragma once

#include <string>

#include "compiler/model/linear_model.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// A hash of all in a Problem that bears on its answer. Comments, layout, source positions and coordinates do not;
/// parameters and imported data do.
std::string fingerprint(const Problem& problem);

/// A hash of what a model's columns stand for. It leaves out the numbers, whose last bits depend on the machine.
std::string column_layout(const LinearModel& model);

}  // namespace fairc
