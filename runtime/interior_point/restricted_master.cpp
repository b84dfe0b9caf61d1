#include "runtime/interior_point/restricted_master.hpp"

#include <algorithm>

#include "support/parallel.hpp"

namespace fairc::ipm {
namespace {

/// A group must have work enough to pay for a thread, and for a normal matrix of its own.
std::size_t group_count(std::size_t blocks, std::size_t rows) {
  if (blocks < 3000) return 1;
  return blocks < 20'000 || blocks * 2 < rows * rows ? 2 : 4;
}

}  // namespace

RestrictedMaster::RestrictedMaster(const SolveContext& context, const Master& master, const OrderedObjective& objective)
    : master_(master), threads_(thread_count(context.options.threads)) {
  const std::vector<Tail>& tails = objective.tails;
  std::vector<double> later_factors(tails.size() + 1, objective.common_factor);
  for (std::size_t j = tails.size(); j-- > 0;) later_factors[j] = later_factors[j + 1] + tails[j].factor;
  for (const auto [mass, factor] : tails) thresholds.push_back({factor, mass * factor});

  std::vector<CommodityId> ids;
  for (CommodityId id = 0; id < master.commodities.size(); ++id) {
    const Master::Commodity& commodity = master.commodities[id];
    const bool flows = commodity.lower > 0 || (commodity.is_free() && commodity.reach > 0);
    if (flows || (commodity.curve != nullptr && !tails.empty())) ids.push_back(id);
  }
  // Demands with one source share a shortest-path tree.
  const auto source = [&](CommodityId id) {
    return id < master.demand_count ? context.problem.demands[id].from : ~NodeId{0};
  };
  if (!std::ranges::is_sorted(ids, {}, source)) std::ranges::stable_sort(ids, {}, source);

  std::vector<double> weights_below(tails.size() + 1);  // Of the commodities whose window ends at each threshold
  const auto block_of = [&](CommodityId id) {
    const Master::Commodity& commodity = master.commodities[id];
    const bool is_plain = commodity.curve == nullptr || (tails.empty() && objective.common_factor == 1 &&
                                                         (commodity.curve->points.empty() || !commodity.is_free()));
    if (is_plain) return Block(id, commodity, nullptr);
    const Window window =
        objective.windows.empty() ? Window{0, static_cast<std::uint32_t>(tails.size())} : objective.windows[id];
    weights_below[window.end] += commodity.weight;
    return Block(id, commodity,
                 &epigraphs_.emplace_back(commodity, commodity.weight * later_factors[window.end], thresholds, window));
  };
  block_count_ = ids.size();
  const std::size_t count =
      group_count(block_count_ * (1 + std::min<std::size_t>(tails.size(), 4)), master.rows.size());
  groups_.reserve(count);
  for (std::size_t g = 0; g < count; ++g) {
    std::vector<Block> blocks;
    blocks.reserve(block_count_ / count + 1);
    for (std::size_t i = block_count_ * g / count; i < block_count_ * (g + 1) / count; ++i)
      blocks.push_back(block_of(ids[i]));
    groups_.emplace_back(std::move(blocks), context.routes, master, tails.size());
  }
  double below = 0;
  for (std::size_t j = 0; j < tails.size(); ++j) {
    below += weights_below[j];
    thresholds[j].total = (tails[j].mass - below) * tails[j].factor;
  }
  for_each_block([&](const Block& block) {
    if (master.commodities[block.id()].gives_credit && block.upper() > 0) creditors_.push_back(&block);
  });
}

Tolls open_tolls(const Master& master, std::span<const double> prices) {
  Tolls tolls{master.tolls(prices), std::vector<double>(master.columns.size())};
  for (std::size_t c = 0; c < master.columns.size(); ++c) {
    for (const auto [row, factor] : master.columns[c]) {
      if (factor < 0) tolls.credits[c] -= 2 * factor * prices[row];
      if (factor > 0 && master.rows[row].reach == 0) tolls.prices[c] = kUnlimited;
    }
  }
  return tolls;
}

std::vector<double> RestrictedMaster::row_sizes() const {
  std::vector<double> sizes(master_.rows.size());
  std::ranges::transform(master_.rows, sizes.begin(),
                         [](const Master::Row& row) { return row.reach > 0 ? row.bound : 1; });
  for (const Block* block : creditors_) {
    for (const auto [row, factor] : master_.columns[master_.commodities[block->id()].column]) {
      if (factor < 0) sizes[row] -= factor * block->routed_flow();
    }
  }
  return sizes;
}

void RestrictedMaster::for_each_group(const std::function<void(BlockGroup&, std::size_t)>& work) {
  parallel_for(groups_.size(), threads_, [&](std::size_t g, unsigned) { work(groups_[g], g); });
}

std::vector<double> RestrictedMaster::total(const std::function<void(BlockGroup&, std::span<double>)>& add) {
  std::vector<std::vector<double>> parts(groups_.size());
  for_each_group([&](BlockGroup& group, std::size_t g) {
    parts[g].resize(master_.rows.size() + thresholds.size());
    add(group, parts[g]);
  });
  for (const std::vector<double>& part : std::span(parts).subspan(1))
    std::ranges::transform(parts.front(), part, parts.front().begin(), std::plus{});
  return std::move(parts.front());
}

}  // namespace fairc::ipm
