#pragma once

#include <vector>

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// A stage's parties, each as a demand.
class StageParties {
 public:
  StageParties(const Stage& stage, const Lowering& lowering);

  [[nodiscard]] const Stage& stage() const { return stage_; }
  [[nodiscard]] std::size_t size() const { return sets_.empty() ? stage_.demands.size() : sets_.size(); }
  [[nodiscard]] const Demand& operator[](std::size_t position) const {
    return sets_.empty() ? lowering_.problem.demands[stage_.demands[position]] : sets_[position];
  }
  /// Whether one of its attributes has been reported.
  [[nodiscard]] bool is_faulty(std::size_t position) const {
    return sets_.empty() ? lowering_.faulty_demands[stage_.demands[position]] : faulty_sets_[position];
  }

 private:
  const Stage& stage_;
  const Lowering& lowering_;
  std::vector<Demand> sets_;
  std::vector<bool> faulty_sets_;
};

/// Reports the parties that lack an attribute which the stage's outcome needs.
void check_outcome_needs(const StageParties& parties, Lowering& lowering);

/// Reports weights that the stage cannot use, and warns of those that it ignores.
void check_weights(const StageParties& parties, const syntax::Name& aggregate, Lowering& lowering);

}  // namespace fairc
