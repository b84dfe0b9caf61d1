#include "runtime/network/concave/interior_point.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::concave {
namespace {

/// The step that all but `spared` of these can take.
double step_sparing(std::vector<StepLengths>& steps, double StepLengths::* side, std::size_t spared) {
  if (steps.size() <= spared) return kUnlimited;
  std::ranges::nth_element(steps, steps.begin() + static_cast<std::ptrdiff_t>(spared), {}, side);
  return steps[spared].*side;
}

}  // namespace

InteriorPoint::InteriorPoint(Market& market, const Guess& guess, unsigned threads)
    : market_(market), lanes_(market.lanes()), prices_(guess.prices), factor_(lanes_.size(), threads), barrier_(0.1) {
  for (std::size_t g = 0; g < market.groups().size(); ++g) matrix_parts_.emplace_back(lanes_.size());
  market.for_each_group([&](StreamGroup& group, std::size_t) {
    for (Stream& stream : group.streams()) stream.start(barrier_);
  });
  std::vector<double> loads = guess.loads;
  std::vector<double> sizes(lanes_.size());
  for (std::size_t l = 0; l < lanes_.size(); ++l) sizes[l] = lanes_[l].limit;
  for (const Purchase& purchase : lanes_.purchases()) {
    const Lane& lane = lanes_[purchase.lanes.front()];
    const double load = std::max(loads[purchase.lanes.front()], loads[purchase.lanes.back()]);
    const double room = lane.reach - lane.limit;
    const double least = load > 0 ? 0.2 * load : 0.2 * room / lanes_.purchases().size();
    const double size = std::min(std::max(load - lane.limit, least), 0.8 * room);
    const double price = std::max(prices_[lanes_.budget()] * purchase.cost, prices_[purchase.lanes.front()]);
    purchases_.push_back({BoundedVariable(size, 0, purchase.most, size * price, barrier_)});
    for (const LaneId widened : purchase.lanes) sizes[widened] += size;
    loads[lanes_.budget()] += size * purchase.cost;
  }
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    const double slack = std::max(sizes[l] - loads[l], 0.1 * sizes[l]);
    slacks_.push_back({slack, prices_[l], slack * prices_[l] / barrier_});
  }
}

bool InteriorPoint::step(const Deadline& deadline) {
  const Undercutting undercutting = renew_routes();
  const bool minimums_cannot_fit = undercutting.least_paid > most_revenue() * (1 + 1e-9);
  if (minimums_cannot_fit || !factorize(deadline)) return false;

  const StepLengths predicted = find_direction({});
  const double reach = std::min({1.0, predicted.primal, predicted.dual});
  double centring = std::max(1e-4, std::pow(1 - reach, 2));
  if (undercutting.count > 0)
    centring = std::max(centring, std::min(0.7, 1 * undercutting.saving / undercutting.paid / barrier_));
  StepLengths lengths = find_direction({centring * barrier_, std::pow(reach, 1)});

  const double keep = std::clamp(centring, 1e-4, 0.05);
  lengths = {std::min(1.0, lengths.primal * (1 - keep)), std::min(1.0, lengths.dual * (1 - keep))};
  lengths.primal = lengths.dual = std::min(lengths.primal, lengths.dual);
  advance(lengths, keep);
  ++steps_;
  if (undercutting.count > 0) unrest_ = std::max(unrest_, undercutting.saving / undercutting.paid);
  return std::isfinite(barrier_) && barrier_ > 0;
}

Undercutting InteriorPoint::renew_routes() {
  const std::vector<double> tolls = lanes_.tolls(prices_);
  std::vector<Undercutting> parts(market_.groups().size());
  market_.for_each_group([&](StreamGroup& group, std::size_t g) {
    parts[g] = group.renew_routes(prices_, tolls, least_worth_, barrier_);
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
    const Lane& lane = lanes_[purchase.lanes.front()];
    revenue += std::max(0.0, -column_price(purchase.column, prices_)) * (lane.reach - lane.limit);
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
      market_.total_loads([&](StreamGroup& group, std::span<double> loads) { group.aim(aim, loads); });
  for (std::size_t i = 0; i < purchases_.size(); ++i) {
    const Column column = lanes_.purchases()[i].column;
    Buying& buying = purchases_[i];
    buying.free_change = buying.ease * (buying.size.aim_push(aim) - column_price(column, prices_));
    add_column(column, buying.size.value() + buying.free_change, excess);
  }
  for (std::size_t l = 0; l < lanes_.size(); ++l) excess[l] = excess[l] - lanes_[l].limit + slacks_[l].aim_primal(aim);
  factor_.solve_in_place(excess);
  return follow_prices(excess);
}

StepLengths InteriorPoint::follow_prices(std::span<const double> price_changes) {
  std::vector<std::vector<StepLengths>> parts(market_.groups().size());
  market_.for_each_group([&](StreamGroup& group, std::size_t g) { group.follow_prices(price_changes, parts[g]); });
  std::vector<StepLengths> short_steps;
  for (const std::vector<StepLengths>& part : parts) short_steps.insert(short_steps.end(), part.begin(), part.end());
  const auto spared = static_cast<std::size_t>(0.02 * market_.stream_count());
  StepLengths lengths{step_sparing(short_steps, &StepLengths::primal, spared),
                      step_sparing(short_steps, &StepLengths::dual, spared)};

  std::vector<StepLengths> lane_steps(lanes_.size());
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    slacks_[l].set_dual_change(price_changes[l]);
    slacks_[l].limit(lane_steps[l]);
  }
  const auto lanes_spared = static_cast<std::size_t>(0.0 * lanes_.size());
  lengths.primal = std::min(lengths.primal, step_sparing(lane_steps, &StepLengths::primal, lanes_spared));
  lengths.dual = std::min(lengths.dual, step_sparing(lane_steps, &StepLengths::dual, lanes_spared));
  for (std::size_t i = 0; i < purchases_.size(); ++i) {
    Buying& buying = purchases_[i];
    buying.size.set_change(buying.free_change -
                           buying.ease * column_price(lanes_.purchases()[i].column, price_changes));
    buying.size.limit(lengths);
  }
  return lengths;
}

void InteriorPoint::advance(StepLengths lengths, double keep) {
  struct Survey {
    BarrierMean barriers;
    double unrest = 0;
    double least_worth = kUnlimited;
  };
  std::vector<Survey> parts(market_.groups().size());
  market_.for_each_group([&](StreamGroup& group, std::size_t g) {
    Survey survey;
    for (Stream& stream : group.streams()) {
      survey.unrest = std::max(survey.unrest, stream.unrest());
      stream.advance(lengths, keep);
      stream.add_barriers(survey.barriers);
      if (!stream.appetite().held()) survey.least_worth = std::min(survey.least_worth, stream.worth());
    }
    parts[g] = survey;
  });
  BarrierMean barriers;
  unrest_ = 0;
  least_worth_ = kUnlimited;
  for (const Survey& part : parts) {
    barriers.sum += part.barriers.sum;
    barriers.count += part.barriers.count;
    unrest_ = std::max(unrest_, part.unrest);
    least_worth_ = std::min(least_worth_, part.least_worth);
  }
  for (std::size_t l = 0; l < lanes_.size(); ++l) {
    slacks_[l].advance(lengths, keep);
    prices_[l] = slacks_[l].dual;
    barriers.add(slacks_[l]);
  }
  for (Buying& buying : purchases_) {
    buying.size.advance(lengths, keep);
    buying.size.for_each_pair([&](const BarrierPair& pair) { barriers.add(pair); });
  }
  barrier_ = barriers.sum / barriers.count;
}

}  // namespace fairc::concave
