#include "runtime/interior_point/central_path.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::ipm {
namespace {

/// One variable in many thousands is always about to cross 0. Stopping it short adds an error that the next step
/// removes. This is the longest step that stops at most `count` of them, and whose errors add up to at most `allowed`.
double length_sparing(std::vector<StepLimit> limits, std::size_t count, double allowed) {
  const auto end = limits.begin() + static_cast<std::ptrdiff_t>(std::min(count + 1, limits.size()));
  std::ranges::partial_sort(limits, end, {}, &StepLimit::length);
  double length = 0;
  double speed = 0;
  for (const StepLimit& next : std::span(limits.begin(), end)) {
    if (next.length == kUnlimited || (next.length - length) * speed > allowed) return length + allowed / speed;
    allowed -= (next.length - length) * speed;
    length = next.length;
    speed += next.speed;
  }
  return limits.size() > count ? length : length + allowed / speed;
}

double shorter_of(StepLengths lengths) { return std::min(lengths.primal, lengths.dual); }

}  // namespace

CentralPath::CentralPath(RestrictedMaster& restricted, const Guess& guess, bool is_smooth)
    : restricted_(restricted),
      master_(restricted.master()),
      precision_(is_smooth ? kSmooth : kLinear),
      total_weight_(guess.total_weight),
      mean_price_(guess.mean_price),
      row_weight_(total_weight_ / static_cast<double>(std::max<std::size_t>(
                                      1, std::min(restricted.block_count(), master_.rows.size())))),
      relaxes_(std::ranges::any_of(master_.commodities, [](const Master::Commodity& own) { return own.lower > 0; })),
      prices_(guess.prices),
      sizes_(restricted.row_sizes()),
      first_sizes_(sizes_),
      equations_(restricted.threads()) {
  constexpr double kUnpricedSlack = 0.2;
  const double product = barrier_ * row_weight_;
  for (std::size_t r = 0; r < prices_.size(); ++r) {
    const double slack = prices_[r] > 0 ? std::min(product / prices_[r], sizes_[r]) : kUnpricedSlack * sizes_[r];
    slacks_.push_back(BarrierPair::centred(slack, product));
    prices_[r] = slacks_[r].dual;
  }
}

bool CentralPath::step(const Deadline& deadline) {
  const Tolls tolls = open_tolls(master_, prices_);
  std::vector<Pricing> parts(restricted_.groups().size());
  const double least_level = survey_.least_level < kUnlimited ? survey_.least_level : 0;
  restricted_.for_each_group([&](BlockGroup& group, std::size_t g) {
    parts[g] = group.generate_columns(prices_, tolls, {precision_.least_saving, least_level}, barrier_);
    group.linearize(precision_.damping);
  });
  pricing_ = {};
  for (const Pricing& part : parts) pricing_.add(part);
  // Traffic that is held may pay far more than any outcome is worth, and is as blind to small prices.
  double dearest = 0;
  for (const double price : prices_) dearest = std::max(dearest, price);
  resolution_ = std::clamp(kSolveRounding * dearest, kPriceSpan * pricing_.highest_level, pricing_.highest_level / 10);
  // A row that nothing uses shrinks with the variable that covers it, and must still keep its price.
  constexpr double kMostShrinking = 1e-3;
  sizes_ = restricted_.row_sizes();
  for (std::size_t r = 0; r < sizes_.size(); ++r) sizes_[r] = std::max(sizes_[r], kMostShrinking * first_sizes_[r]);
  if (!factorize(deadline)) return false;

  const double predicted = std::min(1.0, shorter_of(find_direction({})));
  const double kept = centring(predicted);
  StepLengths lengths = find_direction({kept * barrier_, predicted});
  // Mehrotra's correction can do harm far from the central path, and then goes round in circles.
  if (shorter_of(lengths) < std::max(0.1, 0.9 * predicted))
    lengths = find_direction({std::max(kept, 0.1) * barrier_, 0});

  const double keep = std::min(kept, 0.05);  // Of any variable
  advance({std::min(1.0, lengths.primal * (1 - keep)), std::min(1.0, lengths.dual * (1 - keep))}, keep);
  if (pricing_.count > 0) survey_.unrest = std::max(survey_.unrest, pricing_.saving / pricing_.paid);
  return std::isfinite(barrier_) && barrier_ > 0;
}

double CentralPath::centring(double predicted_length) const {
  // While the prices are still taking shape, the paths that they will call for are not yet known.
  constexpr double kEarly = 3e-3;
  const double least = barrier_ > kEarly ? 0.3 : 1e-4;
  // New paths fit in smoothly only while the barrier is about as large as what they save.
  constexpr double kMostForNewPaths = 0.7;
  const double for_new_paths = std::min(kMostForNewPaths, pricing_.saving / total_weight_ / barrier_);
  return std::max({least, (1 - predicted_length) * (1 - predicted_length), for_new_paths,
                   std::min(1.0, precision_.least_barrier / barrier_)});
}

// Lower bounds may fill a cut exactly, as the rates of an earlier stage always do. Then no point is strictly feasible,
// and the cut's prices could soar. So the bounds give way by an amount that shrinks with the barrier.
double CentralPath::relaxed_bound(std::size_t row, double barrier) const {
  constexpr double kRelax = 0.1;
  const double bound = master_.rows[row].reach > 0 ? master_.rows[row].bound : sizes_[row];
  return relaxes_ ? bound + std::max(kRelax * std::min(barrier, kFirstBarrier), kSumRounding / 2) * sizes_[row] : bound;
}

bool CentralPath::factorize(const Deadline& deadline) {
  std::vector<double> diagonal(prices_.size());
  for (std::size_t r = 0; r < diagonal.size(); ++r)
    diagonal[r] = (slacks_[r].primal + kSumRounding * sizes_[r]) / prices_[r];
  std::vector<NormalEquations::Part> parts;
  for (const BlockGroup& group : restricted_.groups()) parts.push_back({&group.matrix(), &group.border()});
  return equations_.factorize(parts, diagonal, deadline);
}

StepLengths CentralPath::find_direction(Aim aim) {
  std::vector<Threshold>& thresholds = restricted_.thresholds;
  std::vector<double> sides =
      restricted_.total([&](BlockGroup& group, std::span<double> sums) { group.aim(aim, thresholds, sums); });
  const std::span<double> rows = std::span(sides).first(prices_.size());
  const std::span<double> border = std::span(sides).last(thresholds.size());
  for (std::size_t r = 0; r < rows.size(); ++r)
    rows[r] = rows[r] - relaxed_bound(r, aim.barrier) + slacks_[r].aim_primal(aim.times(row_weight_));
  for (std::size_t j = 0; j < border.size(); ++j) border[j] = thresholds[j].total - border[j];
  equations_.solve_in_place(rows, border);
  for (std::size_t j = 0; j < border.size(); ++j) thresholds[j].change = border[j];
  return follow(rows);
}

StepLengths CentralPath::follow(std::span<const double> price_changes) {
  constexpr double kSpared = 0.02;     // Of the blocks
  constexpr double kPrimalError = 10;  // Times the products of all pairs
  constexpr double kDualError = 1;
  std::vector<std::vector<StepLimits>> parts(restricted_.groups().size() + 1);
  restricted_.for_each_group([&](BlockGroup& group, std::size_t g) {
    group.follow(price_changes, restricted_.thresholds, mean_price_, parts[g]);
  });
  for (std::size_t r = 0; r < prices_.size(); ++r) {
    slacks_[r].set_dual_change(price_changes[r]);
    StepLimits& limits = parts.back().emplace_back();
    slacks_[r].limit(limits);
    limits.primal.speed *= std::max(prices_[r], row_weight_ / sizes_[r]);
    limits.dual.speed *= sizes_[r];
  }
  const auto length_of = [&](StepLimit StepLimits::* side, double error) {
    std::vector<StepLimit> limits;
    for (const std::vector<StepLimits>& part : parts) {
      for (const StepLimits& own : part) {
        if ((own.*side).length < 1) limits.push_back(own.*side);
      }
    }
    const auto count = static_cast<std::size_t>(kSpared * static_cast<double>(restricted_.block_count()));
    return length_sparing(std::move(limits), count, error * barrier_ * total_weight_);
  };
  return {length_of(&StepLimits::primal, kPrimalError), length_of(&StepLimits::dual, kDualError)};
}

void CentralPath::advance(StepLengths lengths, double keep) {
  lengths_ = lengths;
  std::vector<Survey> parts(restricted_.groups().size());
  restricted_.for_each_group(
      [&](BlockGroup& group, std::size_t g) { parts[g] = group.advance(lengths, keep, resolution_); });
  survey_ = {};
  for (const Survey& part : parts) survey_.add(part);
  for (std::size_t r = 0; r < prices_.size(); ++r) {
    slacks_[r].advance(lengths, keep);
    prices_[r] = slacks_[r].dual;
    survey_.barriers.add(slacks_[r], row_weight_);
  }
  for (Threshold& threshold : restricted_.thresholds) threshold.value += lengths.primal * threshold.change;
  barrier_ = survey_.barriers.count > 0 ? survey_.barriers.sum / survey_.barriers.count : barrier_ * keep;
}

double CentralPath::violation() const {
  const std::vector<double> activities =
      restricted_.total([](BlockGroup& group, std::span<double> sums) { group.add_activities(sums); });
  double worst = 0;
  for (std::size_t r = 0; r < prices_.size(); ++r)
    worst = std::max(worst, (activities[r] - master_.rows[r].bound) / sizes_[r]);
  return worst;
}

std::string CentralPath::summary() const {
  return fmt::format("barrier {:.1e}, lengths {:.2f} and {:.2f}, {} columns and {} new", barrier_, lengths_.primal,
                     lengths_.dual, pricing_.routes, pricing_.opened);
}

}  // namespace fairc::ipm
