#include "compiler/routing/best_paths.hpp"

#include <algorithm>
#include <optional>
#include <ranges>

namespace fairc {

bool ranks_before(const Problem& problem, const Path& path, double metric, const Path& other, double other_metric) {
  if (clearly_shorter(metric, other_metric)) return true;
  if (clearly_shorter(other_metric, metric)) return false;
  if (path.size() != other.size()) return path.size() < other.size();
  const auto [own, others] = std::ranges::mismatch(path, other);
  return own != path.end() && problem.links[link_of(*own)].name < problem.links[link_of(*others)].name;
}

BestPaths::BestPaths(const Problem& problem, const Graph& graph, std::span<const double> arc_metrics,
                     std::span<const double> arc_delays, const Deadline& deadline)
    : problem_(problem),
      graph_(graph),
      arc_metrics_(arc_metrics.begin(), arc_metrics.end()),
      arc_delays_(arc_delays),
      search_(graph, arc_delays, deadline),
      node_marks_(graph.node_count()) {}

std::vector<Path> BestPaths::find(const MetricTree& tree, NodeId source, PathLimits limits, std::size_t count) {
  tree_ = &tree;
  source_ = source;
  limits_ = limits;
  wanted_ = count;
  queue_.clear();
  open_branch({}, {});

  std::vector<Path> paths;
  while (!queue_.empty()) {
    Branch branch = std::move(queue_.back());
    queue_.pop_back();
    if (!branch.admissible) {
      search_branch(std::move(branch));
      continue;
    }
    paths.push_back(branch.best);
    if (--wanted_ == 0) break;
    split_branch(std::move(branch));
  }
  return paths;
}

void BestPaths::split_branch(Branch branch) {
  for (std::size_t hops = branch.stem_hops; hops < branch.best.size(); ++hops) {
    branch.avoided.push_back(branch.best[hops]);
    open_branch(std::span(branch.best).first(hops), branch.avoided);
    branch.avoided.clear();
  }
}

void BestPaths::open_branch(std::span<const ArcId> stem, std::vector<ArcId> avoided) {
  ++mark_;
  for (const ArcId arc : stem) node_marks_[graph_.tail(arc)] = mark_;
  const double stem_metric = path_length(stem, arc_metrics_);

  std::optional<ArcId> exit;
  double metric = kUnlimited;
  for (const ArcId arc : graph_.out(stem.empty() ? source_ : graph_.head(stem.back()))) {
    const NodeId next = graph_.head(arc);
    if (node_marks_[next] == mark_ || std::ranges::find(avoided, arc) != avoided.end()) continue;
    if (!tree_->may_enter(next)) continue;
    const double offer = stem_metric + arc_metrics_[arc] + tree_->distance(next);
    const bool ties = exit && !clearly_shorter(metric, offer);
    if (clearly_shorter(offer, metric) || (ties && tree_->hops(next) < tree_->hops(graph_.head(*exit)))) {
      exit = arc;
      metric = offer;
    }
  }
  if (!exit || clearly_shorter(cutoff(), metric)) return;

  Branch branch{.metric = metric, .stem_hops = stem.size(), .avoided = std::move(avoided)};
  branch.best.reserve(stem.size() + 1 + tree_->hops(graph_.head(*exit)));
  branch.best.assign(stem.begin(), stem.end());
  branch.best.push_back(*exit);
  tree_->append_best_path(graph_.head(*exit), branch.best);
  branch.admissible = is_admissible(branch.best);
  enqueue(std::move(branch));
}

void BestPaths::search_branch(Branch branch) {
  for (const ArcId arc : branch.avoided) arc_metrics_[arc] = kUnlimited;
  const double longest = cutoff();
  search_.explore(
      source_, std::span(branch.best).first(branch.stem_hops), arc_metrics_, limits_,
      [&](NodeId node, double metric) { return !clearly_shorter(longest, metric + tree_->distance(node)); });
  for (const ArcId arc : branch.avoided) arc_metrics_[arc] = problem_.links[link_of(arc)].metric;

  branch.metric = search_.cheapest(tree_->target(), limits_, branch.best);
  branch.admissible = true;
  if (branch.metric < kUnlimited) enqueue(std::move(branch));
}

void BestPaths::enqueue(Branch branch) {
  const auto place = std::partition_point(queue_.begin(), queue_.end(), [&](const Branch& queued) {
    return ranks_before(problem_, branch.best, branch.metric, queued.best, queued.metric);
  });
  queue_.insert(place, std::move(branch));
}

bool BestPaths::is_admissible(const Path& path) {
  node_marks_[source_] = ++mark_;
  for (const ArcId arc : path) {
    if (node_marks_[graph_.head(arc)] == mark_) return false;
    node_marks_[graph_.head(arc)] = mark_;
  }
  return limits_.admit(path.size(), path_length(path, arc_delays_));
}

double BestPaths::cutoff() const {
  if (queue_.size() < wanted_) return kUnlimited;
  std::size_t known = 0;
  for (const auto& branch : std::views::reverse(queue_)) {
    if (branch.admissible && ++known == wanted_) return branch.metric;
  }
  return kUnlimited;
}

}  // namespace fairc
