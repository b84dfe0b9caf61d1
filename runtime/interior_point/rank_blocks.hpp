// An ordered objective with very many tails, approached through ones with few.
#pragma once

#include <span>
#include <vector>

#include "runtime/interior_point/restricted_master.hpp"

namespace fairc::ipm {

/// Averaging the order weights over blocks of ranks overrates every allocation, and not at all where the outcomes in
/// each block are level. So the blocks are split until they are.
class RankBlocks {
 public:
  /// The goal must outlive it.
  RankBlocks(const Goal& goal, std::size_t commodities);

  /// Whether no weights are averaged.
  [[nodiscard]] bool is_exact() const { return ends_.size() == masses_.size() && spans_.empty(); }
  [[nodiscard]] OrderedObjective objective() const;
  /// Splits the blocks that overrate these outcomes by more than their part of `allowed`, and narrows each party's
  /// window to the thresholds near it. Returns whether any block was split or any party had left its window.
  bool refine(std::span<const double> outcomes, double allowed);

 private:
  /// The ranks, as masses, between which a party is held against the thresholds.
  struct Span {
    double low = 0;
    double high = kUnlimited;
    bool strayed = false;  ///< If so, it only widens
  };

  [[nodiscard]] std::vector<double> end_masses() const;

  const Goal& goal_;
  std::size_t commodities_;
  std::vector<double> masses_;     ///< Of the tails, and last the whole weight
  std::vector<double> totals_;     ///< The order weights up to each of those
  std::vector<std::size_t> ends_;  ///< Of the blocks, as places in `masses_`
  std::vector<Span> spans_;        ///< For each party, or empty
};

}  // namespace fairc::ipm
