#pragma once

#include <span>
#include <vector>

#include "compiler/routing/limited_search.hpp"
#include "compiler/routing/metric_tree.hpp"

namespace fairc {

/// The order of `shortest` and `paths K`: less metric, then fewer hops, then the link names from the source.
bool ranks_before(const Problem& problem, const Path& path, double metric, const Path& other, double other_metric);

/// The first K admissible paths in that order, by Yen's method with Lawler's partition.
///
/// A branch is the set of paths that share a stem and then avoid some arcs. The metric tree gives its best walk at
/// once. Only if that walk has a loop or breaks a limit, and still heads the queue, is the branch searched.
class BestPaths {
 public:
  BestPaths(const Problem& problem, const Graph& graph, std::span<const double> arc_metrics,
            std::span<const double> arc_delays, const Deadline& deadline);

  /// To the tree's target. Fewer than `count` if there are no more.
  std::vector<Path> find(const MetricTree& tree, NodeId source, PathLimits limits, std::size_t count);

 private:
  struct Branch {
    Path best;  ///< No path of the branch ranks before it
    double metric = 0;
    std::size_t stem_hops = 0;
    std::vector<ArcId> avoided;  ///< Arcs from the end of the stem
    bool admissible = false;     ///< Whether `best` is
  };

  void open_branch(std::span<const ArcId> stem, std::vector<ArcId> avoided);
  void search_branch(Branch branch);
  void split_branch(Branch branch);
  void enqueue(Branch branch);
  bool is_admissible(const Path& path);
  /// No path with more metric than this can be among those wanted.
  [[nodiscard]] double cutoff() const;

  const Problem& problem_;
  const Graph& graph_;
  std::vector<double> arc_metrics_;
  std::span<const double> arc_delays_;
  LimitedSearch search_;
  std::vector<std::uint64_t> node_marks_;
  std::uint64_t mark_ = 0;

  const MetricTree* tree_ = nullptr;
  NodeId source_ = 0;
  PathLimits limits_;
  std::size_t wanted_ = 0;
  std::vector<Branch> queue_;  ///< Best last
};

}  // namespace fairc
