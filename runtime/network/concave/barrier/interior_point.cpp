#include "runtime/network/concave/barrier/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace fairc::concave {
namespace {

/// The lengths that all these steps can take but the shortest, which number `part` of `count`. One variable in many
/// thousands is always about to cross 0. Stopping it short adds an error that the next step removes.
StepLengths lengths_sparing(std::vector<StepLengths>& steps, double part, std::size_t count) {
  const auto spared = static_cast<std::ptrdiff_t>(part * static_cast<double>(count));
  StepLengths lengths;
  if (std::ssize(steps) <= spared) return lengths;
  for (const auto side : {&StepLengths::primal, &StepLengths::dual}) {
    std::ranges::nth_element(steps, steps.begin() + spared, {}, side);
    lengths.*side = (*(steps.begin() + spared)).*side;
  }
  return lengths;
}

double shorter_of(StepLengths lengths) { return std::min(lengths.primal, lengths.dual); }

/// A stream is in doubt if its price level is below `doubt` times the price of one with flow enough to matter to
/// it. The result is just above the highest such level, or 0 if there is none.
double highest_level_in_doubt(const Market& market, double doubt) {
  constexpr double kFlowThatMatters = 1e-5;
  constexpr double kJustAbove = 2;
  std::vector<const Stream*> streams;
  for (const StreamGroup& group : market.groups()) {
    for (const Stream& stream : group.streams()) streams.push_back(&stream);
  }
  std::vector<const Stream*> by_price = streams;
  const auto price = [](const Stream* stream) { return stream->routes().front().price; };
  std::ranges::sort(streams, std::greater{}, &Stream::price_level);
  std::ranges::sort(by_price, std::greater{}, price);
  auto dear = by_price.begin();
  double widest_dear_flow = 0;
  double highest = 0;
  for (const Stream* stream : streams) {
    for (; dear != by_price.end() && doubt * price(*dear) > stream->price_level(); ++dear) {
      widest_dear_flow = std::max(widest_dear_flow, (*dear)->flow());
    }
    if (!stream->appetite().held() && widest_dear_flow > kFlowThatMatters * stream->flow()) {
      highest = std::max(highest, stream->price_level());
    }
  }
  return kJustAbove * highest;
}

}  // namespace

InteriorPoint::InteriorPoint(Market& market, const Guess& guess, unsigned threads)
    : market_(market),
      lanes_(market.lanes()),
      prices_(guess.prices),
      factor_(threads),
      first_barrier_(guess.barrier),
      barrier_(guess.barrier) {
  for (std::size_t g = 0; g < market.groups().size(); ++g) matrix_parts_.emplace_back(lanes_.size());
  market.for_each_group([&](StreamGroup& group, std::size_t) { group.start(barrier_); });
  start_lanes(guess.loads);
}

void InteriorPoint::start_lanes(std::span<const double> loads) {
  constexpr double kMargin = 0.2;
  const double product = barrier_ * market_.lane_weight();
  std::vector<double> sizes;
  for (const Lane& lane : lanes_) sizes.push_back(lane.limit);
  for (const Purchase& purchase : lanes_.purchases()) {
    const double load = purchase.size_under(loads);
    const double least = kMargin * (load > 0 ? load : purchase.reach / lanes_.purchases().size());
    const double size = std::min(std::max(load - purchase.installed, least), (1 - kMargin) * purchase.reach);
    purchases_.push_back({BoundedVariable(size, 0, purchase.most, product)});
    for (const LaneId widened : purchase.lanes) sizes[widened] += size;
  }
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    slacks_.push_back(BarrierPair::centred(std::min(product / prices_[l], sizes[l]), product));
    prices_[l] = slacks_[l].dual;
  }
}

bool InteriorPoint::step(const Deadline& deadline) {
  const Undercutting undercutting = renew_routes();
  const bool minimums_cannot_fit = undercutting.least_paid > most_revenue() * (1 + 1e-9);
  if (minimums_cannot_fit || !factorize(deadline)) return false;
  set_resolution(undercutting);

  const double predicted = std::min(1.0, shorter_of(find_direction({})));
  const double kept = centring(predicted, undercutting);
  StepLengths lengths = find_direction({kept * barrier_, predicted});
  // Mehrotra's correction can do harm far from the central path, and then goes round in circles.
  if (shorter_of(lengths) < std::max(0.1, 0.9 * predicted))
    lengths = find_direction({std::max(kept, 0.1) * barrier_, 0});

  const double keep = std::min(kept, 0.05);  // Of any variable
  advance({std::min(1.0, lengths.primal * (1 - keep)), std::min(1.0, lengths.dual * (1 - keep))}, keep);
  if (undercutting.count > 0) survey_.unrest = std::max(survey_.unrest, undercutting.saving / undercutting.paid);
  return std::isfinite(barrier_) && barrier_ > 0;
}

double InteriorPoint::centring(double predicted_length, const Undercutting& undercutting) const {
  constexpr double kLeast = 1e-4;
  constexpr double kMostForNewPaths = 0.7;
  constexpr double kDeepest = 1e-20;  // Of the least that a stream spends. Below it the barrier moves nothing
  // New paths fit in smoothly only while the barrier is about as large as what they save.
  const double for_new_paths = std::min(kMostForNewPaths, undercutting.saving / market_.stream_count() / barrier_);
  const double for_depth = std::min(1.0, kDeepest * survey_.least_spend / barrier_);
  return std::max({kLeast, (1 - predicted_length) * (1 - predicted_length), for_new_paths, for_depth});
}

void InteriorPoint::set_resolution(const Undercutting& undercutting) {
  constexpr double kSpentBarrier = 1e-20;
  constexpr double kAlwaysResolved = 1e-2;  // Of the keenest, so that every run settles some streams
  // Streams that are still restless when the barrier is gone are fighting rounding: give up on ever more of them.
  if (barrier_ < kSpentBarrier * first_barrier_) doubt_ *= 2;
  const bool spread = survey_.least_level > 0 && survey_.least_level < doubt_ * undercutting.dearest;
  resolution_ = spread ? std::min(highest_level_in_doubt(market_, doubt_), kAlwaysResolved * undercutting.keenest) : 0;
}

std::vector<const Stream*> InteriorPoint::resolved_streams() const {
  std::vector<const Stream*> streams;
  for (const StreamGroup& group : market_.groups()) {
    for (const Stream& stream : group.streams()) {
      if (!stream.appetite().held() && stream.price_level() >= resolution_) streams.push_back(&stream);
    }
  }
  return streams;
}

Undercutting InteriorPoint::renew_routes() {
  const std::vector<double> tolls = lanes_.tolls(prices_);
  std::vector<Undercutting> parts(market_.groups().size());
  market_.for_each_group([&](StreamGroup& group, std::size_t g) {
    parts[g] = group.renew_routes(prices_, tolls, survey_.least_level, barrier_);
    group.linearize(matrix_parts_[g]);
  });
  Undercutting total;
  for (const Undercutting& part : parts) total.add(part);
  return total;
}

double InteriorPoint::most_revenue() const {
  double revenue = 0;
  for (std::size_t l = 0; l < lanes_.size(); ++l) revenue += prices_[l] * lanes_[l].limit;
  for (const Purchase& purchase : lanes_.purchases()) {
    revenue += std::max(0.0, -column_price(purchase.column, prices_)) * purchase.reach;
  }
  return revenue;
}

bool InteriorPoint::factorize(const Deadline& deadline) {
  std::vector<double> diagonal(lanes_.size());
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    diagonal[l] = (slacks_[l].primal + kDamping * lanes_[l].limit) / prices_[l];
  }
  for (std::size_t i = 0; i < purchases_.size(); ++i) {
    const Purchase& purchase = lanes_.purchases()[i];
    Buying& buying = purchases_[i];
    const double size = buying.size.value();
    buying.ease = 1 / (buying.size.stiffness() + kDamping * prices_[lanes_.budget()] * purchase.cost / size);
    matrix_parts_.front().add(purchase.column, buying.ease);
    for (const LaneId lane : purchase.lanes) diagonal[lane] += kDamping * size / prices_[lane];
  }
  return factor_.factorize(matrix_parts_, diagonal, deadline);
}

StepLengths InteriorPoint::find_direction(Aim aim) {
  std::vector<double> excess =
      market_.total_loads([&](StreamGroup& group, std::size_t, std::span<double> loads) { group.aim(aim, loads); });
  aim.barrier *= market_.lane_weight();
  for (std::size_t i = 0; i < purchases_.size(); ++i) {
    const Column& column = lanes_.purchases()[i].column;
    Buying& buying = purchases_[i];
    buying.free_change = buying.ease * (buying.size.aim_push(aim) - column_price(column, prices_));
    add_column(column, buying.size.value() + buying.free_change, excess);
  }
  for (std::size_t l = 0; l < lanes_.size(); ++l) excess[l] = excess[l] - lanes_[l].limit + slacks_[l].aim_primal(aim);
  factor_.solve_in_place(excess);
  return follow_prices(excess);
}

StepLengths InteriorPoint::follow_prices(std::span<const double> price_changes) {
  constexpr double kStreamsSpared = 0.02;
  constexpr double kLanesSpared = 0.03;
  std::vector<std::vector<StepLengths>> parts(market_.groups().size());
  market_.for_each_group([&](StreamGroup& group, std::size_t g) { group.follow_prices(price_changes, parts[g]); });
  std::vector<StepLengths> short_steps;
  for (const std::vector<StepLengths>& part : parts) short_steps.insert(short_steps.end(), part.begin(), part.end());
  StepLengths lengths = lengths_sparing(short_steps, kStreamsSpared, market_.stream_count());

  std::vector<StepLengths> lane_steps(lanes_.size());
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    slacks_[l].set_dual_change(price_changes[l]);
    slacks_[l].limit(lane_steps[l]);
  }
  const StepLengths lane_lengths = lengths_sparing(lane_steps, kLanesSpared, lanes_.size());
  lengths = {std::min(lengths.primal, lane_lengths.primal), std::min(lengths.dual, lane_lengths.dual)};
  for (std::size_t i = 0; i < purchases_.size(); ++i) {
    Buying& buying = purchases_[i];
    buying.size.set_change(buying.free_change -
                           buying.ease * column_price(lanes_.purchases()[i].column, price_changes));
    buying.size.limit(lengths);
  }
  return lengths;
}

void InteriorPoint::advance(StepLengths lengths, double keep) {
  std::vector<Survey> parts(market_.groups().size());
  market_.for_each_group(
      [&](StreamGroup& group, std::size_t g) { parts[g] = group.advance(lengths, keep, resolution_); });
  survey_ = {};
  for (const Survey& part : parts) survey_.add(part);
  BarrierMean& barriers = survey_.barriers;
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    slacks_[l].advance(lengths, keep);
    prices_[l] = slacks_[l].dual;
    barriers.add(slacks_[l], market_.lane_weight());
  }
  for (Buying& buying : purchases_) {
    buying.size.advance(lengths, keep);
    buying.size.add_barriers(barriers, market_.lane_weight());
  }
  barrier_ = barriers.sum / barriers.count;
}

}  // namespace fairc::concave
