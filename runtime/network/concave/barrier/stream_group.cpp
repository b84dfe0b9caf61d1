#include "runtime/network/concave/barrier/stream_group.hpp"

#include <algorithm>
#include <utility>

namespace fairc::concave {
namespace {

/// How far two sums of the same tolls may differ, relative to their size.
constexpr double kPriceRounding = 1e-13;

}  // namespace

void Undercutting::add(const Undercutting& other) {
  count += other.count;
  saving += other.saving;
  paid += other.paid;
  least_paid += other.least_paid;
  dearest = std::max(dearest, other.dearest);
  keenest = std::max(keenest, other.keenest);
}

void Survey::add(const Survey& other) {
  barriers.sum += other.barriers.sum;
  barriers.count += other.barriers.count;
  unrest = std::max(unrest, other.unrest);
  least_level = std::min(least_level, other.least_level);
  least_spend = std::min(least_spend, other.least_spend);
}

StreamGroup::StreamGroup(std::span<const Appetite> appetites, const RouteCatalog& catalog, const Lanes& lanes)
    : catalog_(&catalog), paths_(lanes), detours_(lanes.size()) {
  streams_.reserve(appetites.size());
  routes_.reserve(appetites.size());
  for (const Appetite& appetite : appetites) {
    Stream& stream = streams_.emplace_back(appetite);
    if (catalog.freedom(appetite.demand) == Freedom::Fixed) {
      routes_.push_back({.path = paths_.add(catalog.fixed(appetite.demand)), .flow = {.primal = 1}});
      stream.set_routes(std::span(routes_).last(1));
    } else {
      choosers_.push_back(appetite.demand);
      if (appetite.demand >= places_.size()) places_.resize(appetite.demand + 1);
      places_[appetite.demand] = static_cast<std::uint32_t>(streams_.size() - 1);
    }
  }
  if (!choosers_.empty()) offers_.resize(streams_.size());
}

void StreamGroup::price_routes(Stream& stream) const {
  for (Route& route : stream.routes()) route.price = column_prices_[route.path.column];
}

void StreamGroup::make_offer(const CheapestRoute& cheapest) {
  offers_[places_[cheapest.demand]] = {paths_.add(cheapest.path), cheapest.length, true};
  ++offer_count_;
}

template <typename Opened>
void StreamGroup::take_offers(Opened opened) {
  if (offer_count_ == 0) return;
  spare_routes_.clear();
  const std::size_t most = routes_.size() + std::exchange(offer_count_, 0);
  if (most > spare_routes_.capacity()) spare_routes_.reserve(std::max(2 * most, 4 * streams_.size()));
  for (std::size_t s = 0; s < streams_.size(); ++s) {
    Stream& stream = streams_[s];
    const std::size_t first = spare_routes_.size();
    const bool offered = std::exchange(offers_[s].made, false);
    spare_routes_.insert(spare_routes_.end(), stream.routes().begin(), stream.routes().end());
    if (offered) spare_routes_.push_back({offers_[s].path, offers_[s].price});
    stream.set_routes(std::span(spare_routes_).subspan(first));
    if (offered) opened(stream);
  }
  routes_.swap(spare_routes_);
}

void StreamGroup::shift_to_cheapest(std::span<const double> prices, std::span<const double> tolls, double share) {
  paths_.columns().price_all(prices, column_prices_);
  catalog_->visit_cheapest(tolls, choosers_, [&](const CheapestRoute& cheapest) {
    Stream& stream = streams_[places_[cheapest.demand]];
    price_routes(stream);
    if (!stream.routes().empty() && stream.cheapest_route().price <= cheapest.length * (1 + kPriceRounding)) {
      stream.shift_to(stream.cheapest_route(), share);
    } else {
      make_offer(cheapest);
    }
  });
  take_offers([share](Stream& stream) { stream.shift_to(stream.routes().back(), share); });
}

void StreamGroup::adopt(std::span<const DemandAllocation> demands, std::span<double> loads) {
  std::vector<Route> routes;
  std::vector<std::size_t> ends;
  for (const Stream& stream : streams_) {
    const DemandAllocation& demand = demands[stream.appetite().demand];
    if (stream.routes().empty()) {
      for (const PathFlow& path : demand.paths) routes.push_back({.path = paths_.add(path.path), .flow = {path.flow}});
    } else {
      routes.push_back({.path = stream.routes().front().path, .flow = {demand.rate * stream.appetite().connections}});
    }
    ends.push_back(routes.size());
  }
  routes_ = std::move(routes);
  for (std::size_t s = 0, first = 0; s < streams_.size(); first = ends[s++]) {
    streams_[s].set_routes(std::span(routes_).subspan(first, ends[s] - first));
  }
  column_weights_.assign(paths_.columns().size(), 0);
  for (const Route& route : routes_) column_weights_[route.path.column] += route.flow.primal;
  paths_.columns().add_loads(column_weights_, loads);
}

double StreamGroup::respond(std::span<const double> prices, double barrier, double typical_flow,
                            std::span<double> loads) {
  double most_spent = 0;
  paths_.columns().price_all(prices, column_prices_);
  column_weights_.assign(paths_.columns().size(), 0);
  for (Stream& stream : streams_) {
    price_routes(stream);
    most_spent = std::max(most_spent, stream.respond_to_prices(barrier, typical_flow));
    for (const Route& route : stream.routes()) column_weights_[route.path.column] += route.flow.primal;
  }
  paths_.columns().add_loads(column_weights_, loads);
  return most_spent;
}

void StreamGroup::start(double barrier) {
  for (Stream& stream : streams_) stream.start(barrier);
}

Undercutting StreamGroup::renew_routes(std::span<const double> prices, std::span<const double> tolls,
                                       double least_level, double barrier) {
  constexpr double kWorthOpening = 0.1;     // A smaller saving is lost in the barrier's own blur
  constexpr std::size_t kFewStreams = 100;  // Dropping routes saves these nothing, and may cost steps
  Undercutting found;
  paths_.columns().price_all(prices, column_prices_);
  for (Stream& stream : streams_) {
    price_routes(stream);
    if (streams_.size() > kFewStreams) stream.drop_idle_routes();
    const double price = stream.cheapest_route().price;
    if (!stream.appetite().held()) found.keenest = std::max(found.keenest, stream.price_level());
    found.paid += stream.flow() * price;
    found.least_paid += stream.appetite().lower * price;
  }
  catalog_->visit_cheapest(tolls, choosers_, [&](const CheapestRoute& cheapest) {
    Stream& stream = streams_[places_[cheapest.demand]];
    const Route& best = stream.cheapest_route();
    const double saving = best.price - cheapest.length;
    found.dearest = std::max(found.dearest, best.price);
    found.least_paid -= stream.appetite().lower * saving;
    if (saving <= kPriceRounding * (best.price + least_level)) return;
    found.saving += saving * stream.flow();
    ++found.count;
    if (saving > kWorthOpening * best.flow.dual) make_offer(cheapest);
  });
  take_offers([barrier](Stream& stream) { stream.open_last_route(barrier); });
  return found;
}

void StreamGroup::linearize(OuterProductSum& matrix) {
  matrix.clear();
  column_weights_.assign(paths_.columns().size(), 0);
  for (Stream& stream : streams_) stream.linearize(column_weights_, detours_);
  paths_.columns().add_outer_products(column_weights_, matrix);
  detours_.move_into(matrix, paths_.columns());
}

void StreamGroup::aim(Aim aim, std::span<double> loads) {
  column_weights_.assign(paths_.columns().size(), 0);
  for (Stream& stream : streams_) {
    stream.aim(aim);
    for (const Route& route : stream.routes())
      column_weights_[route.path.column] += route.flow.primal + route.flow.primal_change;
  }
  paths_.columns().add_loads(column_weights_, loads);
}

void StreamGroup::follow_prices(std::span<const double> price_changes, std::vector<StepLengths>& short_steps) {
  paths_.columns().price_all(price_changes, column_prices_);
  for (Stream& stream : streams_) {
    const StepLengths longest = stream.follow_prices(column_prices_);
    if (std::min(longest.primal, longest.dual) < 1) short_steps.push_back(longest);
  }
}

Survey StreamGroup::advance(StepLengths lengths, double keep, double resolution) {
  Survey survey;
  for (Stream& stream : streams_) {
    if (stream.price_level() >= resolution) survey.unrest = std::max(survey.unrest, stream.unrest());
    stream.advance(lengths, keep);
    stream.add_barriers(survey.barriers);
    if (stream.appetite().held()) continue;
    survey.least_level = std::min(survey.least_level, stream.price_level());
    survey.least_spend = std::min(survey.least_spend, stream.price_level() * stream.flow());
  }
  return survey;
}

}  // namespace fairc::concave
