#include "compiler/routing/limited_search.hpp"

namespace fairc {

LimitedSearch::LimitedSearch(const Graph& graph, std::span<const double> arc_delays, const Deadline& deadline)
    : graph_(&graph), arc_delays_(arc_delays), deadline_(deadline), latest_(graph.node_count(), kNoLabel) {}

LimitedSearch::Label LimitedSearch::extended(std::uint32_t index, ArcId arc,
                                             std::span<const double> arc_lengths) const {
  const Label& label = labels_[index];
  return {.length = label.length + arc_lengths[arc],
          .delay = delay_counts_ ? label.delay + arc_delays_[arc] : 0,
          .hops = label.hops + 1,
          .node = graph_->head(arc),
          .arc = arc,
          .parent = index};
}

bool LimitedSearch::survives_rivals(const Label& label) {
  for (std::uint32_t index = latest_[label.node]; index != kNoLabel; index = labels_[index].earlier) {
    Label& rival = labels_[index];
    if (!clearly_shorter(label.length, rival.length)) {
      if (rival.delay <= label.delay) return false;
    } else if (rival.hops == label.hops && label.delay <= rival.delay) {
      rival.beaten = true;
    }
  }
  return true;
}

void LimitedSearch::add(Label label) {
  label.earlier = latest_[label.node];
  latest_[label.node] = labels_.size();
  labels_.push_back(label);
}

void LimitedSearch::explore(NodeId source, std::span<const ArcId> stem, std::span<const double> arc_lengths,
                            PathLimits limits, const Filter& promising) {
  for (const Label& label : labels_) latest_[label.node] = kNoLabel;
  labels_.clear();
  delay_counts_ = limits.delay < kUnlimited;
  add({.node = source});
  for (const ArcId arc : stem) add(extended(labels_.size() - 1, arc, arc_lengths));

  for (std::uint32_t index = stem.size(); index < labels_.size(); ++index) {
    constexpr std::uint32_t kLabelsPerLook = 1024;
    if ((index + 1) % kLabelsPerLook == 0 && deadline_.passed()) throw OutOfTime();
    if (labels_[index].beaten || (index > 0 && !graph_->is_transit(labels_[index].node))) continue;
    for (const ArcId arc : graph_->out(labels_[index].node)) {
      const Label next = extended(index, arc, arc_lengths);
      if (next.length == kUnlimited || !limits.admit(next.hops, next.delay)) continue;
      if ((!promising || promising(next.node, next.length)) && survives_rivals(next)) add(next);
    }
  }
}

double LimitedSearch::cheapest(NodeId target, PathLimits limits, Path& path) const {
  const Label* best = nullptr;
  for (std::uint32_t index = latest_[target]; index != kNoLabel; index = labels_[index].earlier) {
    const Label& label = labels_[index];
    if (!limits.admit(label.hops, label.delay)) continue;
    if (best == nullptr || !clearly_shorter(best->length, label.length)) best = &label;
  }
  path.clear();
  if (best == nullptr) return kUnlimited;
  path.resize(best->hops);
  for (const Label* label = best; label->hops > 0; label = &labels_[label->parent]) path[label->hops - 1] = label->arc;
  return best->length;
}

}  // namespace fairc
