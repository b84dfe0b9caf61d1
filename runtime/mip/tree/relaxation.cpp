#include "runtime/mip/tree/relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "runtime/mip/tree/rounding_cuts.hpp"
#include "support/tolerances.hpp"

namespace fairc::tree {
namespace {

constexpr std::size_t kMostColdRows = 4000;

std::uint64_t digest_of(std::span<const Term> terms) {
  std::uint64_t digest = 0;
  for (const auto [j, factor] : terms)
    digest = (std::rotl(digest, 23) ^ j ^ std::bit_cast<std::uint64_t>(factor)) * 0x9E3779B97F4A7C15;
  return digest;
}

}  // namespace

Relaxation::Relaxation(Workshop& shop, std::vector<Variable> box)
    : shop_(shop), box_(std::move(box)), locals_(box_.size(), kNone), first_work_(shop.work) {
  is_empty_ = !propagate(shop.program.rows, box_);
  shop_.work += 30 * shop.program.rows.entries();
  if (is_empty_) return;
  for (Index j = 0; j < box_.size(); ++j) {
    if (box_[j].lower == box_[j].upper) {
      offset_ += box_[j].gain * box_[j].lower;
      continue;
    }
    locals_[j] = variables_.size();
    places_.push_back(j);
    variables_.push_back(box_[j]);
  }
  add_program_rows();
  for (const std::shared_ptr<PooledCut>& pooled : shop.pool) {
    shop_.work += 60 + 3 * pooled->cut.terms.size();
    const std::optional<Cut> cut = project(pooled->cut);
    if (!cut) continue;
    is_empty_ |= cut->terms.empty();
    if (const Index count = rows_.size(); store(*cut, pooled) == count) cold_.push_back(count);
  }
}

void Relaxation::add_program_rows() {
  const Rows& all = shop_.program.rows;
  std::vector<Term> terms;
  for (Index row = 0; row < all.size(); ++row) {
    if (!all.is_equality(row)) {
      const std::optional<Cut> cut = project(all.as_cut(row));
      if (!cut) continue;
      is_empty_ |= cut->terms.empty();
      rows_.add(*cut);
    } else {
      double limit = all.limit(row);
      terms.clear();
      for (const auto [j, factor] : all.terms(row)) {
        if (locals_[j] == kNone) limit -= factor * box_[j].lower;
        if (locals_[j] != kNone) terms.push_back({locals_[j], factor});
      }
      if (terms.empty()) continue;
      rows_.add(terms, limit, true);
    }
    hot_.push_back(uses_.size());
    uses_.push_back({.inverse_norm = 1 / norm_of(rows_.terms(hot_.back())), .is_hot = true});
  }
  first_cut_ = rows_.size();
}

std::optional<Cut> Relaxation::project(const Cut& cut) const {
  Cut own = cut;
  if (!tighten_factors(own, box_)) return std::nullopt;
  double largest = 0;
  for (const Term& term : own.terms) largest = std::max(largest, std::abs(term.factor));
  // Only upwards, so that no row loses in tolerance and whole factors stay whole.
  const double scale = largest > 0 && largest < 1 ? std::ldexp(1.0, -std::ilogb(largest)) : 1;
  for (Term& term : own.terms) term = {locals_[term.variable], scale * term.factor};
  own.least *= scale;
  return own;
}

/// Of two cuts with the same terms, the weaker is not stored after the stronger.
Index Relaxation::store(const Cut& cut, std::shared_ptr<PooledCut> pooled) {
  const std::uint64_t digest = digest_of(cut.terms);
  for (auto [entry, end] = by_terms_.equal_range(digest); entry != end; ++entry) {
    const Index row = entry->second;
    const auto is_same = [](const Term& own, const Term& stored) {
      return own == Term{stored.variable, -stored.factor};
    };
    if (-rows_.limit(row) >= cut.least && std::ranges::equal(cut.terms, rows_.terms(row), is_same)) return row;
  }
  uses_.push_back({1 / norm_of(cut.terms), visits_, false, std::move(pooled)});
  by_terms_.emplace(digest, rows_.size());
  shop_.work += 150 + 10 * cut.terms.size();
  return rows_.add(cut);
}

std::vector<double> Relaxation::whole_point(std::span<const double> values) const {
  std::vector<double> point(box_.size());
  for (Index j = 0; j < point.size(); ++j) {
    const bool is_least = locals_[j] == kNone || values[locals_[j]] <= box_[j].lower + kNegligible;
    point[j] = is_least ? box_[j].lower : std::min(values[locals_[j]], box_[j].upper);
  }
  return point;
}

void Relaxation::heed(Index row, DualSimplex& lp) {
  lp.watch(row);
  uses_[row].last_visit = visits_;
  if (uses_[row].pooled) uses_[row].pooled->last_used = shop_.work;
  if (!std::exchange(uses_[row].is_hot, true)) hot_.push_back(row);
}

bool Relaxation::heed_broken_rows(DualSimplex& lp, bool of_cold, double depth) {
  const std::size_t most = 4 + variables_.size() / 12;
  std::vector<std::pair<double, Index>> broken;
  std::size_t entries = 0;
  for (const Index row : of_cold ? cold_ : hot_) {
    if (of_cold && uses_[row].is_hot) continue;
    entries += 4 + rows_.terms(row).size();
    const double excess = rows_.excess(row, lp.values());
    const double violation = rows_.is_equality(row) ? std::abs(excess) : excess;
    if (violation > kNegligible && (row < first_cut_ || violation * uses_[row].inverse_norm > depth))
      broken.emplace_back(-violation * uses_[row].inverse_norm, row);
  }
  shop_.work += entries / 2;
  if (of_cold) cold_work_ += entries / 2;
  std::ranges::sort(broken);
  std::size_t added = 0;
  for (std::size_t i = 0; i < broken.size() && added < most; ++i) {
    if (lp.heeds(broken[i].second)) continue;
    heed(broken[i].second, lp);
    ++added;
  }
  return added > 0;
}

std::optional<Cut> Relaxation::broken_row(std::span<const double> values) const {
  for (const Index row : hot_) {
    const double excess = rows_.excess(row, values);
    if (excess == 0 || (excess < 0 && !rows_.is_equality(row))) continue;
    double size = std::abs(rows_.limit(row));
    bool is_exact = true;
    for (const auto [j, factor] : rows_.terms(row)) {
      size += std::abs(factor * values[j]);
      is_exact &= variables_[j].whole;
    }
    if (std::abs(excess) > kSolveRounding * size + (is_exact ? 0 : kNegligible))
      return rows_.as_cut(row, excess > 0 ? 1 : -1);
  }
  return std::nullopt;
}

/// `originals` are the same cuts as the program numbers them, or empty if they hold in this box only.
bool Relaxation::add_deepest(std::span<const Cut> cuts, std::span<Cut> originals, DualSimplex& lp, std::size_t most,
                             double depth) {
  bool added = false;
  for (const std::size_t k : deepest_cuts(cuts, lp.values(), most, depth)) {
    shop_.work += cuts.size() * cuts[k].terms.size() / 2;
    const Index count = rows_.size();
    const Index row =
        store(cuts[k], originals.empty() ? nullptr : std::make_shared<PooledCut>(std::move(originals[k])));
    if (row < count && lp.heeds(row)) continue;
    if (row == count && uses_[row].pooled) shop_.pool.push_back(uses_[row].pooled);
    heed(row, lp);
    added = true;
  }
  return added;
}

bool Relaxation::add_pooled(std::vector<Cut> cuts, DualSimplex& lp, std::size_t most, double depth) {
  std::vector<Cut> projected;
  projected.reserve(cuts.size());
  for (const Cut& cut : cuts) {
    shop_.work += 200 + 10 * cut.terms.size();
    projected.push_back(project(cut).value_or(Cut{}));
  }
  return add_deepest(projected, cuts, lp, most, depth);
}

bool Relaxation::add_roundings(DualSimplex& lp, bool with_gomory) {
  constexpr std::size_t kMostCuts = 30;
  constexpr double kLeastDepth = 2e-3;
  const std::vector<double> point(lp.values().begin(), lp.values().end());
  std::vector<Cut> tight;
  for (const std::vector<Index>* rows : {&hot_, &cold_}) {
    for (const Index row : *rows) {
      if (rows == &cold_ && uses_[row].is_hot) continue;
      shop_.work += 3 * rows_.terms(row).size();
      if (rows_.excess(row, point) > -0.9 && !rows_.is_equality(row)) tight.push_back(rows_.as_cut(row));
    }
  }
  shop_.work += tight.size() * (500 + 20 * variables_.size());
  std::vector<Cut> cuts = half_sum_cuts(std::move(tight), variables_, point);
  for (Index j = 0; with_gomory && j < variables_.size(); ++j) {
    if (!variables_[j].whole || std::abs(point[j] - std::round(point[j])) < 0.05) continue;
    const std::vector<Term> multiples = lp.tableau_row(j);
    shop_.work += 20 * variables_.size() + 200 * multiples.size();
    if (std::optional<Cut> cut = gomory_cut(rows_, multiples, variables_, point)) cuts.push_back(std::move(*cut));
  }
  return add_deepest(cuts, {}, lp, kMostCuts, kLeastDepth);
}

void Relaxation::remember(const DualSimplex::Basis& basis) {
  constexpr std::size_t kVisitsPerCooling = 16;
  for (const Index row : basis.rows) {
    uses_[row].last_visit = visits_;
    if (uses_[row].pooled) uses_[row].pooled->last_used = shop_.work;
  }
  if (++visits_ % kVisitsPerCooling == 0) cool_down();
}

void Relaxation::cool_down() {
  const std::size_t most_hot = first_cut_ + 100 + 3 * variables_.size();
  const auto keep_latest = [&](std::vector<Index>& rows, std::size_t count) {
    std::ranges::sort(rows, std::greater{},
                      [&](Index row) { return std::tuple(row < first_cut_, uses_[row].last_visit, row); });
    std::vector<Index> rest(rows.begin() + static_cast<std::ptrdiff_t>(count), rows.end());
    shop_.work += 100 * rows.size();
    rows.resize(count);
    std::ranges::sort(rows);
    return rest;
  };
  if (hot_.size() <= most_hot + most_hot / 4) return;
  std::erase_if(cold_, [&](Index row) { return uses_[row].is_hot; });
  for (const Index row : keep_latest(hot_, most_hot)) {
    uses_[row].is_hot = false;
    cold_.push_back(row);
  }
  if (cold_.size() > kMostColdRows + kMostColdRows / 4) keep_latest(cold_, kMostColdRows);
}

bool Relaxation::can_afford_cold() const { return 4 * cold_work_ <= shop_.work - first_work_; }

}  // namespace fairc::tree
