// What the CriteriaSearch has proved of each criterion.
#include <algorithm>
#include <cmath>

#include "runtime/mip/criteria_search.hpp"

namespace fairc {

/// A bound holds among the allocations that match the earlier criteria. One of those falls when another before it
/// rises.
void CriteriaSearch::forget_stale_bounds() {
  const std::vector<double>& values = incumbent_.best()->values;
  for (std::size_t k = 0; k < bounded_at_.size(); ++k) {
    if (values[k] >= bounded_at_[k] - incumbent_.resolution(k, values)) continue;
    std::ranges::fill(std::span(bounds_).subspan(k + 1), kUnlimited);
    std::fill(closed_.begin() + static_cast<std::ptrdiff_t>(k) + 1, closed_.end(), false);
    if (choices_) choices_->forget_unserved();
    counted_.clear();
    break;
  }
  bounded_at_ = values;
}

/// The relaxation's values bound those of the incumbent for as long as the two have agreed.
void CriteriaSearch::use_relaxed_bounds() {
  const std::vector<double>& values = incumbent_.best()->values;
  for (std::size_t k = 0; k < relaxed_values_.size(); ++k) {
    if (k > 0) bounds_[k] = std::min(bounds_[k], relaxed_values_[k]);
    if (relaxed_values_[k] - values[k] > incumbent_.resolution(k, values) / 10) break;
  }
}

/// The k-th worst outcome is no better than the k-th worst of the parties' ceilings.
void CriteriaSearch::use_ceilings() {
  for (std::size_t k = 0; k < bounds_.size(); ++k) {
    const auto [stage, rank] = incumbent_.criteria()[k];
    if (rank == 1 && !tops_.contains(stage)) {
      tops_[stage] = context_.goals.stages[stage].outcomes(
          reach_of(context_.program, context_.routes, bounds_of(context_.program)).ceiling);
      std::ranges::sort(tops_[stage]);
    }
    if (rank > 1 && std::isfinite(bounds_[k - 1]))
      bounds_[k] = std::min(bounds_[k], bounds_[k - 1] + tops_[stage][rank - 1]);
  }
}

std::optional<std::size_t> CriteriaSearch::first_open_criterion() const {
  const std::vector<double>& values = incumbent_.best()->values;
  for (std::size_t k = 0; k < bounds_.size(); ++k) {
    if (!std::isfinite(values[k])) return k;
    const double allowed = context_.options.gap * incumbent_.gap_scale(k, values);
    if (!closed_[k] && bounds_[k] - values[k] > std::max(allowed, incumbent_.resolution(k, values))) return k;
  }
  return std::nullopt;
}

std::vector<double> CriteriaSearch::stage_bounds() const {
  const std::vector<double>& values = incumbent_.best()->values;
  const std::size_t open = first_open_criterion().value_or(bounds_.size());
  const Reach reach = reach_of(context_.program, context_.routes, bounds_of(context_.program));
  std::vector<double> bounds;
  for (std::size_t k = 0; k < bounds_.size(); ++k) {
    const auto [stage, rank] = incumbent_.criteria()[k];
    if (rank > 1) continue;
    const Goal& goal = context_.goals.stages[stage];
    const double bound = k <= open ? std::max(bounds_[k], values[k]) : kUnlimited;
    bounds.push_back(goal.minimizes() ? std::max(0.0, -bound) : std::min(bound, goal.value(reach.ceiling)));
  }
  return bounds;
}

/// The first open level has the bound of its sum, less the levels before it. Later ones have only their ceilings.
std::vector<LevelBounds> CriteriaSearch::level_bounds() const {
  const std::vector<double>& values = incumbent_.best()->values;
  const std::size_t open = first_open_criterion().value_or(bounds_.size());
  std::vector<LevelBounds> levels;
  for (std::size_t k = 0; k < bounds_.size(); ++k) {
    const auto [stage, rank] = incumbent_.criteria()[k];
    if (rank == 0) continue;
    if (rank == 1) levels.push_back({stage});
    const double before = rank > 1 ? values[k - 1] : 0;
    const double top = tops_.contains(stage) ? tops_.at(stage)[rank - 1] : kUnlimited;
    levels.back().bounds.push_back(k <= open ? std::min(top, bounds_[k] - before) : top);
    levels.back().proved += k < open ? 1 : 0;
  }
  return levels;
}

}  // namespace fairc
