// The writers behind model_file.hpp. Each writes all that follows the header.
#pragma once

#include "emitters/formats/model_file.hpp"
#include "emitters/text/model_text.hpp"

namespace fairc {

void write_lp(const ModelFile& file, ModelText& text);
SolverOrder lp_order(const LinearModel& model);

/// Returns the largest relative error of a number, which is 0 in the free format.
double write_mps(const ModelFile& file, ModelText& text);
SolverOrder mps_order(const LinearModel& model);

void write_mathprog(const ModelFile& file, ModelText& text);
SolverOrder mathprog_order(const LinearModel& model);

}  // namespace fairc
