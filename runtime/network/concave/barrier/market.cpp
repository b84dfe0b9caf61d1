#include "runtime/network/concave/barrier/market.hpp"

#include <algorithm>

#include "support/parallel.hpp"

namespace fairc::concave {
namespace {

/// A group must have work enough to pay for a thread, and for a normal matrix of its own.
std::size_t group_count(std::size_t streams, std::size_t lanes) {
  if (streams < 3000) return 1;
  return streams < 20'000 || streams * 2 < lanes * lanes ? 2 : 4;
}

}  // namespace

Market::Market(const SolveContext& context, const Lanes& lanes, std::vector<Appetite> appetites)
    : lanes_(lanes), stream_count_(appetites.size()), threads_(thread_count(context.options.threads)) {
  // Demands with one source share a shortest-path tree.
  const auto source = [&](const Appetite& appetite) { return context.problem.demands[appetite.demand].from; };
  if (!std::ranges::is_sorted(appetites, {}, source)) std::ranges::stable_sort(appetites, {}, source);
  const std::size_t count = group_count(stream_count_, lanes_.size());
  groups_.reserve(count);
  for (std::size_t g = 0; g < count; ++g) {
    const std::size_t first = stream_count_ * g / count;
    const std::size_t end = stream_count_ * (g + 1) / count;
    groups_.emplace_back(std::span(appetites).subspan(first, end - first), context.routes, lanes_);
  }
}

double Market::lane_weight() const { return std::max(1.0, static_cast<double>(stream_count_) / lanes_.size()); }

void Market::for_each_group(const std::function<void(StreamGroup&, std::size_t)>& work) {
  parallel_for(groups_.size(), threads_, [&](std::size_t g, unsigned) { work(groups_[g], g); });
}

std::vector<double> Market::total_loads(
    const std::function<void(StreamGroup&, std::size_t, std::span<double>)>& add_loads) {
  std::vector<std::vector<double>> parts(groups_.size());
  for_each_group([&](StreamGroup& group, std::size_t g) {
    parts[g].resize(lanes_.size());
    add_loads(group, g, parts[g]);
  });
  std::vector<double> total(lanes_.size());
  for (const std::vector<double>& part : parts) std::ranges::transform(total, part, total.begin(), std::plus{});
  return total;
}

}  // namespace fairc::concave
