#pragma once

#include <random>

#include "runtime/mip/counts/count_model.hpp"

namespace fairc::counts {

/// What the trees of one search share.
struct Findings {
  /// In the LP's objective: the best routing's value, and by how much a node must promise to beat it.
  double value = 0;
  double margin = 0;
  WholeRouting routing;
  std::vector<double> criteria;  ///< The routing's
  std::vector<double> prices;    ///< For each of the model's rows: a running mean of its multiplier
  std::size_t work = 0;          ///< About the numbers touched so far
  std::mt19937 random{1};
};

/// Depth-first branch and bound on the tallies, which can be paused.
class CountTree {
 public:
  /// Searches the routings that have at least `least_counts`, if given, in each tally. `noise` >= 0 blurs its choices.
  CountTree(const CountModel& model, std::size_t criterion, Findings& findings,
            std::span<const double> least_counts = {}, double noise = 0);
  CountTree(const CountTree&) = delete;
  CountTree& operator=(const CountTree&) = delete;

  /// Goes on for about this much work, or to the end.
  void explore(std::size_t work);
  [[nodiscard]] bool finished() const { return depth_ == 0; }
  /// No routing in the tree has a larger objective.
  [[nodiscard]] double bound() const;

 private:
  /// sign * (the tally's flows - count * rate) <= 0
  struct Branch {
    Index tally = 0;
    double sign = 1;
    double count = 0;
  };
  /// A node that is yet to be solved, with its parent's LP.
  struct Node {
    DualSimplex lp;
    std::optional<Branch> branch;
    Index row_count = 0;
    std::size_t check_count = 0;
    double bound = kUnlimited;
  };
  enum class Verdict : std::uint8_t { Solved, Closed, Stuck };

  void step();
  void impose(const Branch& branch);
  Verdict solve(Node& node, double curve_tolerance);
  Verdict iterate(Node& node, double curve_tolerance);
  std::optional<Constraint> violated(const DualSimplex& lp, double curve_tolerance);
  std::optional<Branch> choose_branch(const DualSimplex& lp);
  void split(const Branch& first);
  void record(const DualSimplex& lp);
  [[nodiscard]] DualSimplex fresh_lp() const;

  const CountModel& model_;
  std::size_t criterion_;
  Findings& findings_;
  double noise_;
  Rows rows_;
  std::vector<Index> checks_;  ///< The rows that every solution is held against: the model's, and the branches
  std::vector<Node> nodes_;    ///< The first depth_ are open; the others keep their memory
  std::size_t depth_ = 1;
  double closed_bound_ = -kUnlimited;
  std::vector<Term> terms_;
};

}  // namespace fairc::counts
