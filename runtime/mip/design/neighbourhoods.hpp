#pragma once

#include "runtime/mip/design/prepared_design.hpp"
#include "runtime/mip/tree/branch_tree.hpp"

namespace fairc {

/// Holds the purchases of a solution, except on some links that lie together, and lets a small tree choose those. Now
/// and then it forces a change and takes the best that goes with it, even if that is a little worse, as in annealing.
class NeighbourhoodSearch {
 public:
  struct Solution {
    std::vector<double> point;
    double objective = tree::BranchTree::kNoCutoff;
  };

  /// `start` has purchases near which good ones are likely, in their columns, or is empty. Both others must outlive it.
  NeighbourhoodSearch(const PreparedDesign& prepared, tree::Workshop& shop, std::span<const double> start,
                      unsigned seed);

  /// Goes on until the workshop's work reaches `until`, or the deadline.
  void explore(std::size_t until);
  /// Moves to a solution that was found elsewhere, if it is the best.
  void adopt(const Solution& solution);

  [[nodiscard]] const Solution& best() const { return best_; }
  /// Since the best last rose.
  [[nodiscard]] std::size_t fruitless_work() const { return shop_.work - last_gain_; }

 private:
  void open_neighbourhood();
  void close_neighbourhood();
  std::vector<LinkId> nearby_links(double count);
  /// Narrows the box so that it leaves out the centre. Returns false if it could not.
  bool force_change(std::span<const LinkId> links, std::vector<tree::Variable>& box);
  [[nodiscard]] double temperature() const;
  void trim_pool();
  double chance() { return std::ldexp(static_cast<double>(random_()), -32); }

  const PreparedDesign& prepared_;
  tree::Workshop& shop_;
  std::vector<std::vector<ColumnId>> columns_;  ///< For each link: its purchases that are not fixed, in all periods
  std::vector<std::vector<LinkId>> links_at_;   ///< For each node
  std::vector<LinkId> choices_;                 ///< The links that have any
  Solution centre_;                             ///< Without an objective while it is only a guess
  Solution best_;
  std::mt19937 random_;
  std::optional<tree::BranchTree> tree_;
  std::size_t last_node_ = 0;  ///< Of the tree in hand, as the workshop counts them
  double freed_ = 8;           ///< About how many links a neighbourhood frees
  std::size_t visits_ = 0;
  std::size_t last_gainful_visit_ = 0;
  std::size_t last_gain_ = 0;
};

}  // namespace fairc
