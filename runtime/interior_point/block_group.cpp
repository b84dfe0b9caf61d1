#include "runtime/interior_point/block_group.hpp"

#include <algorithm>
#include <utility>

namespace fairc::ipm {

void Pricing::add(const Pricing& other) {
  count += other.count;
  opened += other.opened;
  routes += other.routes;
  saving += other.saving;
  paid += other.paid;
  highest_level = std::max(highest_level, other.highest_level);
}

void Survey::add(const Survey& other) {
  barriers.sum += other.barriers.sum;
  barriers.count += other.barriers.count;
  unrest = std::max(unrest, other.unrest);
  least_level = std::min(least_level, other.least_level);
}

BlockGroup::BlockGroup(std::vector<Block> blocks, const RouteCatalog& catalog, const Master& master,
                       std::size_t thresholds)
    : catalog_(&catalog),
      master_(&master),
      paths_(master),
      blocks_(std::move(blocks)),
      matrix_(master.rows.size()),
      border_(master.rows.size(), thresholds),
      detours_(master.rows.size()) {
  routes_.reserve(blocks_.size());
  for (std::uint32_t place = 0; place < blocks_.size(); ++place) {
    Block& block = blocks_[place];
    const CommodityId id = block.id();
    if (block.upper() == 0) continue;
    if (id >= master.demand_count || catalog.freedom(id) == Freedom::Fixed) {
      const auto parts = id < master.demand_count ? catalog.fixed(id) : std::span<const PathShare>{};
      routes_.push_back({.path = paths_.add(parts, own_column(block)), .flow = {.primal = 1}});
      block.set_routes(std::span(routes_).last(1));
    } else {
      choosers_.push_back(id);
      if (id >= places_.size()) places_.resize(id + 1);
      places_[id] = place;
    }
  }
  unadopted_ = choosers_;
  if (!choosers_.empty()) offers_.resize(blocks_.size());
}

void BlockGroup::price_routes(Block& block, const Tolls& tolls) const {
  if (master_->columns.size() > master_->arc_count + 1) block.set_credit(tolls.credits[own_column(block)]);
  for (Route& route : block.routes()) route.price = column_prices_[route.path.column] + route.path.cost;
}

void BlockGroup::price_routes(std::span<const double> prices, const Tolls& tolls) {
  paths_.columns().price_all(prices, column_prices_);
  for (Block& block : blocks_) price_routes(block, tolls);
}

void BlockGroup::make_offer(const CheapestRoute& cheapest, double price) {
  const std::uint32_t place = places_[cheapest.demand];
  offers_[place] = {paths_.add(cheapest.path, own_column(blocks_[place])), price, true};
  ++offer_count_;
}

template <typename Opened>
void BlockGroup::take_offers(Opened opened) {
  if (offer_count_ == 0) return;
  spare_routes_.clear();
  const std::size_t most = routes_.size() + std::exchange(offer_count_, 0);
  if (most > spare_routes_.capacity()) spare_routes_.reserve(std::max(2 * most, 4 * blocks_.size()));
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    Block& block = blocks_[b];
    const std::size_t first = spare_routes_.size();
    const bool offered = std::exchange(offers_[b].made, false);
    spare_routes_.insert(spare_routes_.end(), block.routes().begin(), block.routes().end());
    if (offered) spare_routes_.push_back({offers_[b].path, offers_[b].price});
    block.set_routes(std::span(spare_routes_).subspan(first));
    if (offered) opened(block);
  }
  routes_.swap(spare_routes_);
}

void BlockGroup::adopt(std::span<const DemandAllocation> demands) {
  std::vector<Route> routes;
  std::vector<std::size_t> ends;
  for (const Block& block : blocks_) {
    routes.insert(routes.end(), block.routes().begin(), block.routes().end());
    if (block.routes().empty() && block.upper() > 0) {
      for (const auto& [path, flow, connections] : demands[block.id()].paths)
        routes.push_back({.path = paths_.add(path, own_column(block)), .flow = {flow}});
    }
    ends.push_back(routes.size());
  }
  routes_ = std::move(routes);
  for (std::size_t b = 0, first = 0; b < blocks_.size(); first = ends[b++])
    blocks_[b].set_routes(std::span(routes_).subspan(first, ends[b] - first));
  std::erase_if(unadopted_, [&](DemandId id) { return !demands[id].paths.empty(); });
}

bool BlockGroup::shift_to_cheapest(std::span<const double> prices, const Tolls& tolls, double share) {
  price_routes(prices, tolls);
  bool connected = true;
  catalog_->visit_cheapest(
      std::span(tolls.prices).first(master_->arc_count), unadopted_, [&](const CheapestRoute& cheapest) {
        Block& block = blocks_[places_[cheapest.demand]];
        const double price = cheapest.length + tolls.prices[own_column(block)];
        connected = connected && price < kUnlimited;
        if (!block.routes().empty() && block.cheapest_route().price <= price + kPathRounding * block.size_of(price)) {
          block.shift_to(block.cheapest_route(), share);
        } else {
          make_offer(cheapest, price);
        }
      });
  take_offers([share](Block& block) { block.shift_to(block.routes().back(), share); });
  return connected;
}

void BlockGroup::add_activities(std::span<double> activities) {
  column_weights_.assign(paths_.columns().size(), 0);
  for (const Block& block : blocks_) {
    for (const Route& route : block.routes()) column_weights_[route.path.column] += route.flow.primal;
  }
  paths_.columns().add_loads(column_weights_, activities);
}

Pricing BlockGroup::generate_columns(std::span<const double> prices, const Tolls& tolls, LeastSaving least,
                                     double barrier) {
  constexpr double kWorthOpening = 0.1;    // A smaller saving is lost in the barrier's own blur
  constexpr std::size_t kFewBlocks = 100;  // Dropping routes saves these nothing, and may cost steps
  Pricing found;
  paths_.columns().price_all(prices, column_prices_);
  for (Block& block : blocks_) {
    if (block.routes().empty()) continue;
    price_routes(block, tolls);
    if (blocks_.size() > kFewBlocks) block.drop_idle_routes(barrier);
    if (block.utility().is_smooth()) found.highest_level = std::max(found.highest_level, block.price_level());
    found.paid += block.flow() * block.size_of(block.routes().front().price);
    found.routes += block.routes().size();
  }
  catalog_->visit_cheapest(std::span(tolls.prices).first(master_->arc_count), choosers_,
                           [&](const CheapestRoute& cheapest) {
                             Block& block = blocks_[places_[cheapest.demand]];
                             const Route& best = block.cheapest_route();
                             const double price = cheapest.length + tolls.prices[own_column(block)];
                             const double saving = best.price - price;
                             if (saving <= least.part * (block.size_of(best.price) + least.level)) return;
                             found.saving += saving * block.flow();
                             ++found.count;
                             if (saving > (block.is_crowded() ? 5 : 1) * kWorthOpening * best.flow.dual)
                               make_offer(cheapest, price);
                           });
  found.opened = offer_count_;
  take_offers([barrier](Block& block) { block.open_last_route(barrier); });
  return found;
}

void BlockGroup::linearize(double damping) {
  matrix_.clear();
  border_.clear();
  column_weights_.assign(paths_.columns().size(), 0);
  std::vector<double> scratch;
  for (Block& block : blocks_) {
    block.linearize(damping, column_weights_, detours_);
    if (border_.count > 0 && block.utility().epigraph() != nullptr)
      block.add_border(paths_.columns(), border_, scratch);
  }
  paths_.columns().add_outer_products(column_weights_, matrix_);
  detours_.move_into(matrix_, paths_.columns());
}

void BlockGroup::aim(Aim aim, std::span<const Threshold> thresholds, std::span<double> sums) {
  column_weights_.assign(paths_.columns().size(), 0);
  for (Block& block : blocks_) {
    block.aim(aim, thresholds, sums.last(thresholds.size()));
    for (const Route& route : block.routes())
      column_weights_[route.path.column] += route.flow.primal + route.flow.primal_change;
  }
  paths_.columns().add_loads(column_weights_, sums);
}

void BlockGroup::follow(std::span<const double> price_changes, std::span<const Threshold> thresholds, double mean_price,
                        std::vector<StepLimits>& short_steps) {
  paths_.columns().price_all(price_changes, column_prices_);
  for (Block& block : blocks_) {
    const StepLimits longest = block.follow(column_prices_, thresholds, mean_price);
    if (std::min(longest.primal.length, longest.dual.length) < 1) short_steps.push_back(longest);
  }
}

Survey BlockGroup::advance(StepLengths lengths, double keep, double resolution) {
  Survey survey;
  for (Block& block : blocks_) {
    const bool is_smooth = block.utility().is_smooth();
    if (is_smooth && block.price_level() >= resolution) survey.unrest = std::max(survey.unrest, block.unrest());
    block.advance(lengths, keep);
    block.add_barriers(survey.barriers);
    if (is_smooth) survey.least_level = std::min(survey.least_level, block.price_level());
  }
  return survey;
}

}  // namespace fairc::ipm
