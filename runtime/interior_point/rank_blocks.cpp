#include "runtime/interior_point/rank_blocks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc::ipm {
namespace {

constexpr std::size_t kFirstBlocks = 12;

/// Appends the ends of up to `parts` blocks that divide the places from `first` to `last` evenly.
void divide(std::size_t first, std::size_t last, std::size_t parts, std::vector<std::size_t>& ends) {
  const std::size_t count = last - first + 1;
  parts = std::min(parts, count);
  for (std::size_t part = 1; part <= parts; ++part) ends.push_back(first + count * part / parts - 1);
}

}  // namespace

RankBlocks::RankBlocks(const Goal& goal, std::size_t commodities) : goal_(goal), commodities_(commodities) {
  const double whole = goal.total_weight();
  double density = 0;
  for (const Tail& tail : goal.tails) density += tail.factor;
  const auto add = [&](double mass) {
    totals_.push_back(masses_.empty() ? density * mass : totals_.back() + density * (mass - masses_.back()));
    masses_.push_back(mass);
  };
  for (const auto [mass, factor] : goal.tails) {
    if (mass >= whole * (1 - kSumRounding)) break;
    add(mass);
    density -= factor;
  }
  density = masses_.size() < goal.tails.size() ? goal.tails.back().factor : 0;
  add(whole);
  divide(0, masses_.size() - 1, kFirstBlocks, ends_);
}

std::vector<double> RankBlocks::end_masses() const {
  std::vector<double> masses(ends_.size());
  std::ranges::transform(ends_, masses.begin(), [&](std::size_t end) { return masses_[end]; });
  return masses;
}

OrderedObjective RankBlocks::objective() const {
  const std::vector<double> masses = end_masses();
  const auto density = [&](std::size_t b) {
    return b == 0 ? totals_[ends_[0]] / masses[0]
                  : (totals_[ends_[b]] - totals_[ends_[b - 1]]) / (masses[b] - masses[b - 1]);
  };
  OrderedObjective objective{.common_factor = density(ends_.size() - 1)};
  for (std::size_t b = 0; b + 1 < ends_.size(); ++b) {
    if (density(b) > density(b + 1)) objective.tails.push_back({masses[b], density(b) - density(b + 1)});
  }
  if (!spans_.empty()) objective.windows.resize(commodities_);
  for (std::size_t i = 0; i < spans_.size(); ++i) {
    const auto place = [&](auto found) { return static_cast<std::uint32_t>(found - objective.tails.begin()); };
    objective.windows[goal_.parties[i]] = {
        place(std::ranges::lower_bound(objective.tails, spans_[i].low, {}, &Tail::mass)),
        place(std::ranges::upper_bound(objective.tails, spans_[i].high, {}, &Tail::mass))};
  }
  return objective;
}

bool RankBlocks::refine(std::span<const double> outcomes, double allowed) {
  constexpr std::size_t kParts = 4;
  constexpr std::ptrdiff_t kMarginBlocks = 1;
  std::vector<std::size_t> order(outcomes.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return !goal_.counts(i); });
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return outcomes[i]; });
  std::vector<double> below(order.size() + 1);  // The weight before each place in the order
  for (std::size_t k = 0; k < order.size(); ++k) below[k + 1] = below[k] + goal_.weights[order[k]];
  const auto outcome_at = [&](double mass) {
    return outcomes[order[std::min<std::size_t>(order.size(), std::ranges::upper_bound(below, mass) - below.begin()) -
                          1]];
  };

  const std::vector<double> old_masses = end_masses();
  bool changed = false;
  spans_.resize(outcomes.size());
  const double tie = kVerifyTolerance * (outcome_at(0.9 * below.back()) - outcome_at(0) + std::abs(outcome_at(0)));
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && outcomes[order[end]] <= outcomes[order[first]] + tie) ++end;
    const std::ptrdiff_t low =
        std::ranges::upper_bound(old_masses, below[first]) - old_masses.begin() - 1 - kMarginBlocks;
    const std::ptrdiff_t high = std::ranges::lower_bound(old_masses, below[end]) - old_masses.begin() + kMarginBlocks;
    const Span near{low >= 0 ? old_masses[low] : 0, high < std::ssize(old_masses) ? old_masses[high] : kUnlimited};
    for (const std::size_t i : std::span(order).subspan(first, end - first)) {
      Span& span = spans_[i];
      const bool strays = below[first] > span.high || below[end] < span.low;
      changed |= strays;
      span = strays || span.strayed ? Span{std::min(span.low, near.low), std::max(span.high, near.high), true} : near;
    }
  }

  std::vector<std::size_t> ends;
  for (std::size_t b = 0, first = 0; b < ends_.size(); first = ends_[b++] + 1) {
    const double start = first > 0 ? masses_[first - 1] : 0;
    const double start_total = first > 0 ? totals_[first - 1] : 0;
    const double density = (totals_[ends_[b]] - start_total) / (masses_[ends_[b]] - start);
    // By parts: how far the order weights run ahead of their average, times each rise of the outcomes.
    double error = 0;
    for (std::size_t k = first; k < ends_[b]; ++k) {
      const double before = outcome_at(((k > 0 ? masses_[k - 1] : 0) + masses_[k]) / 2);
      error += (totals_[k] - start_total - density * (masses_[k] - start)) *
               (outcome_at((masses_[k] + masses_[k + 1]) / 2) - before);
    }
    divide(first, ends_[b], error > allowed / static_cast<double>(ends_.size()) ? kParts : 1, ends);
  }
  changed |= ends.size() > ends_.size();
  ends_ = std::move(ends);
  return changed;
}

}  // namespace fairc::ipm
