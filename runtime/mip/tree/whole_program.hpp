#pragma once

#include <optional>

#include "compiler/model/linear_model.hpp"
#include "runtime/mip/tree/rows.hpp"

namespace fairc::tree {

/// A LinearModel as a tree takes it: the same columns, with finite bounds, and an objective that is maximised.
struct WholeProgram {
  /// A bound that stays infinite is one for which nothing in the model gives a reason.
  explicit WholeProgram(const LinearModel& model);

  std::vector<Variable> variables;
  Rows rows;
  /// If positive, every solution has an objective of `base` plus a multiple of this.
  double step = 0;
  double base = 0;

  [[nodiscard]] bool is_bounded() const;
  [[nodiscard]] double objective(std::span<const double> values) const;
};

/// Narrows the bounds of the whole variables, and the infinite ones, to what the rows imply. Returns false if the rows
/// cannot hold.
bool propagate(const Rows& rows, std::span<Variable> variables);

}  // namespace fairc::tree
