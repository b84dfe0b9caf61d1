// One objective of a Problem as a model for another solver.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/errors.hpp"

namespace fairc {

struct ExportOptions {
  std::uint32_t segments = 64;  ///< Pieces for each curved outcome
  /// From 1. It counts the objectives joined by `then`, and on through a final leximin: its worst outcome, its second
  /// worst, and so on. Required where there is more than one.
  std::optional<std::uint32_t> stage;
  bool strong = true;  ///< With the rows of strong_rows.hpp, which older maps lack
};

struct ExportedModel {
  /// Its objective_offset is 0: a constant rides on a column that is fixed at 1.
  LinearModel model;
  ModelLabels labels;
  double rate_unit = 1;  ///< The model's unit of rate, in the spec's: a power of ten
  /// Sentences for the file's header: the objective, what earlier stages fixed, the pieces and their largest error.
  std::vector<std::string> description;
  std::size_t stage_index = 0;  ///< Of the Problem's stage that the objective belongs to
  /// Whether the model's optimum bounds that stage's reported value. It does not for a leximin's later outcomes.
  bool bounds_stage = true;
  /// False if tangents stand in for a curved outcome. They lie above it, so the optimum is still a bound.
  bool exact = true;
  std::vector<double> earlier_bounds;  ///< Proved for the stages that were solved and fixed
};

/// The stages that an export has to fix are infeasible or unbounded, or were not solved in time.
struct EarlierStageUnsolved : Failure {
  explicit EarlierStageUnsolved(Status found);
  Status status;
};

/// Throws InputError if the stage is missing or out of range, or if the model would need too many paths.
ExportedModel export_model(const Problem& problem, const ExportOptions& what, const SolveOptions& earlier_stages = {});

}  // namespace fairc
