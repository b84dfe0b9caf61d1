#pragma once

#include <array>
#include <vector>

#include <glpk.h>

#include "support/deadline.hpp"

namespace fairc {

/// Reliability branching (Achterberg, Koch and Martin, 2005). GLPK's own pseudo-costs rank a column by its worse child
/// alone, and cannot be interrupted while they are first measured.
///
/// Its members run inside GLPK's call-back, which may be left by longjmp, so they keep their vectors in the object.
class ReliabilityBranching {
 public:
  /// What the tree keeps with each node: how it was split.
  struct Split {
    int column;
    double value;
    double objective;
  };

  ReliabilityBranching(std::size_t columns, const Deadline& deadline) : history_(columns + 1), deadline_(deadline) {}

  /// At a node whose LP is solved: notes what the last branch cost.
  void observe(glp_tree* tree);
  void branch(glp_tree* tree);

 private:
  /// Losses of objective for each unit that a column is moved.
  struct Losses {
    double total = 0;
    int count = 0;
  };
  struct Choice {
    int column = 0;
    double value = 0;
    std::array<double, 2> losses{};  ///< Down and up
    [[nodiscard]] double score() const;
  };

  void record(int column, bool up, double distance, double loss);
  [[nodiscard]] Choice estimate(int column, double value) const;
  /// Replaces the estimates by what a few steps of the dual simplex method show, on a copy of the node's LP.
  void measure(glp_prob* node, glp_prob* copy, Choice& choice);

  std::vector<std::array<Losses, 2>> history_;  ///< For each column, counted from 1
  std::array<Losses, 2> overall_{};
  std::vector<Choice> choices_;
  Deadline deadline_;
};

}  // namespace fairc
