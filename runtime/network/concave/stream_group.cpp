#include "runtime/network/concave/stream_group.hpp"

#include <algorithm>
#include <utility>

namespace fairc::concave {
namespace {

Slice slice_between(std::size_t start, std::size_t end) {
  return {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)};
}

}  // namespace

StreamGroup::StreamGroup(std::span<const Appetite> appetites, const RouteCatalog& catalog, const Lanes& lanes)
    : catalog_(&catalog), lanes_(&lanes), amounts_(lanes.size()) {
  streams_.reserve(appetites.size());
  for (const Appetite& appetite : appetites) {
    Stream& stream = streams_.emplace_back(appetite);
    if (catalog.freedom(appetite.demand) == Freedom::Fixed) {
      add_route(stream, appetite.demand, {}).flow.primal = 1;
    } else {
      choosers_.push_back(appetite.demand);
      if (appetite.demand >= places_.size()) places_.resize(appetite.demand + 1);
      places_[appetite.demand] = static_cast<std::uint32_t>(streams_.size() - 1);
    }
  }
}

Route& StreamGroup::add_route(Stream& stream, DemandId demand, std::span<const ArcId> arcs) {
  const std::size_t start = uses_.size();
  if (arcs.empty()) {
    for (const PathShare& part : catalog_->fixed(demand)) lanes_->add_path(part.path, part.share, uses_, start);
  } else {
    lanes_->add_path(arcs, 1, uses_, start);
  }
  Route& route = stream.routes().emplace_back();
  route.uses = slice_between(start, uses_.size());
  route.arcs = slice_between(arcs_.size(), arcs_.size() + arcs.size());
  arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
  for (const LaneUse& use : column(route)) route.reach = std::min(route.reach, (*lanes_)[use.lane].reach / use.amount);
  return route;
}

Route* StreamGroup::find_route(Stream& stream, std::span<const ArcId> arcs) const {
  for (Route& route : stream.routes()) {
    if (std::ranges::equal(path(route), arcs)) return &route;
  }
  return nullptr;
}

void StreamGroup::shift_to_cheapest(std::span<const double> tolls, double share) {
  catalog_->visit_cheapest(tolls, choosers_, [&](const CheapestRoute& cheapest) {
    Stream& stream = streams_[places_[cheapest.demand]];
    if (stream.routes().empty()) {
      add_route(stream, cheapest.demand, cheapest.path).flow.primal = 1;
    } else {
      Route* const known = find_route(stream, cheapest.path);
      stream.shift_to(known != nullptr ? *known : add_route(stream, cheapest.demand, cheapest.path), share);
    }
  });
}

void StreamGroup::respond(std::span<const double> prices, std::span<double> loads) {
  for (Stream& stream : streams_) {
    for (Route& route : stream.routes()) route.price = column_price(column(route), prices);
    stream.respond_to_prices();
    for (const Route& route : stream.routes()) add_column(column(route), route.flow.primal, loads);
  }
}

Undercutting StreamGroup::renew_routes(std::span<const double> prices, std::span<const double> tolls,
                                       double least_worth, double barrier) {
  Undercutting found;
  for (Stream& stream : streams_) {
    for (Route& route : stream.routes()) route.price = column_price(column(route), prices);
    stream.drop_idle_routes();
    const double price = stream.cheapest_route().price;
    found.paid += stream.flow() * price;
    found.least_paid += stream.appetite().lower * price;
  }
  catalog_->visit_cheapest(tolls, choosers_, [&](const CheapestRoute& cheapest) {
    Stream& stream = streams_[places_[cheapest.demand]];
    const Route& best = stream.cheapest_route();
    const double saving = best.price - cheapest.length;
    found.least_paid -= stream.appetite().lower * saving;
    if (saving <= 1e-11 * (best.price + least_worth)) return;
    found.saving += saving * stream.flow();
    ++found.count;
    if (saving <= 0.5 * best.flow.dual) return;
    add_route(stream, cheapest.demand, cheapest.path).price = cheapest.length;
    stream.open_last_route(saving, barrier);
  });
  return found;
}

void StreamGroup::linearize(OuterProductSum& matrix) {
  matrix.clear();
  for (Stream& stream : streams_) {
    const double elasticity = stream.linearize();
    if (stream.routes().size() > 1) {
      add_split_stream(stream, elasticity, matrix);
    } else if (elasticity > 0) {
      matrix.add(column(stream.routes().front()), elasticity);
    }
  }
}

// The stream adds the covariance of its columns, weighted by ease, and its elasticity along their mean. Welford's
// recurrence writes the covariance as positive terms in differences of columns, where shared lanes cancel exactly.
void StreamGroup::add_split_stream(const Stream& stream, double elasticity, OuterProductSum& matrix) {
  const Column first = column(stream.routes().front());
  mean_column_.assign(first.begin(), first.end());
  double ease = stream.routes().front().ease;
  for (const Route& route : std::span(stream.routes()).subspan(1)) {
    const double part = route.ease / (ease + route.ease);
    difference_.clear();
    for (const LaneUse& use : column(route)) amounts_[use.lane] = use.amount;
    for (LaneUse& mean : mean_column_) {
      const double difference = std::exchange(amounts_[mean.lane], 0) - mean.amount;
      if (difference != 0) difference_.push_back({mean.lane, difference});
      mean.amount += part * difference;
    }
    for (const LaneUse& use : column(route)) {
      if (std::exchange(amounts_[use.lane], 0) == 0) continue;
      difference_.push_back(use);
      mean_column_.push_back({use.lane, part * use.amount});
    }
    matrix.add(difference_, part * ease);
    ease += route.ease;
  }
  if (elasticity > 0) matrix.add(mean_column_, elasticity);
}

void StreamGroup::aim(Aim aim, std::span<double> loads) {
  for (Stream& stream : streams_) {
    stream.aim(aim);
    for (const Route& route : stream.routes()) {
      add_column(column(route), route.flow.primal + route.flow.primal_change, loads);
    }
  }
}

void StreamGroup::follow_prices(std::span<const double> price_changes, std::vector<StepLengths>& short_steps) {
  for (Stream& stream : streams_) {
    for (Route& route : stream.routes()) route.price_change = column_price(column(route), price_changes);
    const StepLengths longest = stream.follow_prices();
    if (std::min(longest.primal, longest.dual) < 1) short_steps.push_back(longest);
  }
}

}  // namespace fairc::concave
