// A LinearModel as a file that every solver reads alike. docs/solvers.md lists the choices of dialect.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "emitters/text/file_names.hpp"
#include "emitters/text/model_format.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// A model and the way in which one format shows it. The model has check columns, and outlives this.
struct ModelFile {
  ModelFile(const LinearModel& shown, const ModelLabels& labels, ModelFormat shown_as)
      : model(shown), format(shown_as), names(shown, labels, shown_as) {}

  const LinearModel& model;
  ModelFormat format;
  FileNames names;

  /// The file's objective over the model's.
  [[nodiscard]] double objective_sign() const { return negates_objective(format, model.sense) ? -1 : 1; }
};

struct WrittenModel {
  int digits = 15;  ///< Significant digits that hold in every number
  std::vector<std::string> warnings;
};

/// The header holds the sentences of `description`, then the sense and the scaling. Does not commit `out`.
WrittenModel write_model(const ModelFile& file, const std::vector<std::string>& description, OutputFile& out);

/// The rows and columns in the order in which glpsol numbers them once it has read the file.
struct SolverOrder {
  /// Lacks the columns that MathProg drops, which appear in no row and not in the objective.
  std::vector<std::uint32_t> columns;
  /// A row that LP splits is here twice. MathProg's objective counts as a row, and has no index.
  std::vector<std::optional<std::uint32_t>> rows;
};

SolverOrder solver_order(const ModelFile& file);

}  // namespace fairc
