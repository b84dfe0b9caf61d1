#pragma once

#include <algorithm>
#include <limits>

#include "runtime/mip/tree/branching.hpp"

namespace fairc::tree {

/// Branch and cut, which can be paused. It plunges from the open node with the best bound until that line ends.
class BranchTree {
 public:
  static constexpr double kNoCutoff = -std::numeric_limits<double>::infinity();

  /// Looks within the box for solutions whose objective is above `cutoff`. `root_rounds` limits the rounds of cuts at
  /// the root. The workshop must outlive it.
  BranchTree(Workshop& shop, std::vector<Variable> box, double cutoff, int root_rounds);
  BranchTree(const BranchTree&) = delete;
  BranchTree& operator=(const BranchTree&) = delete;

  /// Goes on until the workshop's work reaches `until`, the deadline, the end, or a solution, which it returns. Only
  /// better ones are looked for afterwards.
  std::optional<std::vector<double>> explore(std::size_t until);
  void raise_cutoff(double cutoff) { cutoff_ = std::max(cutoff_, cutoff); }

  [[nodiscard]] bool finished() const { return !lp_ && open_.empty(); }
  [[nodiscard]] bool is_at_root() const { return lp_ && nodes_ == 0; }
  /// No solution in the box has a larger objective. Once finished, this is within the tolerance of the cutoff, unless
  /// rounding kept some node from closing.
  [[nodiscard]] double bound() const;

 private:
  struct Narrowing {
    Index variable = 0;
    double lower = 0;
    double upper = 0;
  };
  /// How a node came from its parent.
  struct Descent {
    Index variable = kNone;
    bool up = false;
    double distance = 0;
    double parent_objective = 0;
  };
  struct Node {
    double bound = 0;
    std::vector<Narrowing> narrowings;
    DualSimplex::Basis basis;
    Descent descent;
  };

  void open_next();
  void step();
  /// Returns false if the node in hand is no longer the same.
  bool solve(double depth);
  bool branch_blindly();
  bool separate();
  bool separate_at_root();
  bool add_left_out_rows(const std::vector<double>& point, std::size_t most);
  void settle_whole_point();
  bool branch_on_broken(const Cut& cut, std::span<const double> rounded);
  void fix_by_reduced_gains();
  void split(const Branch& branch);
  void close();
  [[nodiscard]] bool is_whole() const;
  /// In the LP's objective: a node whose bound is no higher is of no use.
  [[nodiscard]] double threshold() const;
  /// The most that a solution can have of an objective up to this.
  [[nodiscard]] double attainable(double objective) const;
  [[nodiscard]] double jitter() const;

  Workshop& shop_;
  Relaxation relaxation_;
  double cutoff_;
  int root_rounds_;
  std::vector<Node> open_;           ///< A heap, with the best bound first
  std::vector<Node> deep_;           ///< Those that found no room in it, last in, first out
  double closed_bound_ = kNoCutoff;  ///< Of the nodes that were left above the threshold
  std::size_t nodes_ = 0;
  std::size_t blind_branches_ = 0;

  // The node in hand.
  std::optional<DualSimplex> lp_;
  double node_bound_ = -kNoCutoff;
  Descent descent_;
  int rounds_ = 0;
  std::vector<double> root_objectives_;
  std::optional<std::vector<double>> solution_;
};

}  // namespace fairc::tree
