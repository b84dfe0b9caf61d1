#pragma once

#include <array>
#include <random>

#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// The links around a set of nodes must carry the traffic that crosses them. This looks for the sets whose inequality,
/// once rounded, a point breaks: it walks from set to set, a node at a time.
class CutSetSearch {
 public:
  /// All must outlive it.
  CutSetSearch(const Layer& layer, std::span<const tree::Variable> variables);

  void separate(std::span<const double> point, bool thorough, std::vector<tree::Cut>& cuts, std::size_t& work);

 private:
  /// Sizes of modules that the walk tells apart.
  static constexpr std::size_t kSizes = 4;
  /// What crosses a cut: the counts of each size, the traffic less other capacity, and the number of links.
  using Crossing = std::array<double, kSizes + 2>;
  static constexpr std::size_t kNeed = kSizes;
  static constexpr std::size_t kLinks = kSizes + 1;

  using NodeSet = std::vector<std::uint8_t>;
  struct Find {
    double promise = 0;
    std::uint64_t digest = 0;
    NodeSet inside;
  };

  void choose_sizes();
  [[nodiscard]] const tree::Cut* tightest_supply(LinkId id, double traffic, std::span<const double> point) const;
  void measure(std::span<const double> point);
  void flip(NodeId node);
  [[nodiscard]] double violation(const Crossing& crossing) const;
  void walk(const NodeSet& start, std::size_t steps, std::vector<Find>& finds);
  [[nodiscard]] std::optional<tree::Cut> inequality(const NodeSet& inside, std::span<const double> point) const;

  const Layer& layer_;
  const Problem& problem_;
  std::span<const tree::Variable> variables_;
  std::vector<std::vector<tree::Cut>> supplies_;  ///< For each link: its load is at most the slack of each
  std::vector<double> sizes_;
  std::vector<std::vector<std::pair<NodeId, LinkId>>> neighbours_;
  std::vector<std::vector<std::pair<NodeId, DemandId>>> partners_;
  std::vector<std::uint64_t> keys_;  ///< For each node. A set's digest is the sum of its own, bit by bit
  std::vector<NodeSet> fruitful_;
  std::mt19937_64 random_;
  bool has_shared_ = false;
  bool has_unshared_ = false;

  // For the call in hand.
  bool both_ways_ = false;          ///< Otherwise only what leaves the set counts
  std::vector<Crossing> of_links_;  ///< In both directions together
  std::vector<double> of_demands_;  ///< Likewise
  std::vector<Crossing> leaving_;   ///< For each node alone
  std::vector<Crossing> towards_;   ///< For each node: between it and the set, in both directions
  NodeSet inside_;
  Crossing crossing_{};
  std::uint64_t digest_ = 0;
  std::size_t work_ = 0;
};

}  // namespace fairc
