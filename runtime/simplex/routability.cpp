#include "runtime/simplex/routability.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/simplex/ascent.hpp"

namespace fairc {

Routability::Routability(const SolveContext& context, std::vector<double> rooms, std::vector<double> traffics,
                         std::span<const Party> sets)
    : context_(context),
      program_(context.program),
      sets_(sets),
      demand_count_(context.problem.demands.size()),
      rooms_(std::move(rooms)),
      traffics_(std::move(traffics)) {
  place_rows();
}

Routability::~Routability() = default;

void Routability::change(std::vector<double> rooms, std::vector<double> traffics) {
  rooms_ = std::move(rooms);
  traffics_ = std::move(traffics);
  place_rows();
}

void Routability::place_rows() {
  master_.rows.clear();
  master_.sources.clear();
  std::vector<std::vector<std::uint32_t>> by_first_arc(program_.problem.arc_count());
  for (std::size_t r = 0; r < rooms_.size(); ++r) {
    const ResourceRow& row = program_.rows[r];
    if (rooms_[r] == kUnlimited || (row.loads.empty() && row.rates.empty())) continue;
    std::vector<std::uint32_t> none;
    rooms_[r] = std::max(0.0, rooms_[r]);
    add_row(r, rooms_[r], row.rates.empty() ? by_first_arc[row.loads.front().index] : none);
  }
}

/// Of the rows with the same loads, which are all among `alike`, only the tightest is kept.
void Routability::add_row(std::size_t r, double room, std::vector<std::uint32_t>& alike) {
  const std::vector<Term>& loads = program_.rows[r].loads;
  double scale = 0;
  for (const Term& load : loads) scale = std::max(scale, load.factor);
  for (const auto [id, factor] : program_.rows[r].rates) scale = std::max(scale, factor / program_.connections[id]);
  const auto twin = std::ranges::find_if(alike, [&](std::uint32_t place) {
    const Master::Source& other = master_.sources[place];
    return std::ranges::equal(loads, program_.rows[*other.row].loads, [&](const Term& load, const Term& theirs) {
      return load.index == theirs.index && load.factor / scale == theirs.factor / other.scale;
    });
  });
  const Master::Row row{room / scale, room / scale};
  if (twin == alike.end()) {
    alike.push_back(static_cast<std::uint32_t>(master_.rows.size()));
    master_.rows.push_back(row);
    master_.sources.push_back({r, scale});
  } else if (row.bound < master_.rows[*twin].bound) {
    master_.rows[*twin] = row;
    master_.sources[*twin] = {r, scale};
  }
}

bool Routability::carries(const Allocation& routing, std::span<const double> rates) const {
  if (routing.demands.empty()) return false;
  std::vector<double> loads(program_.problem.arc_count());
  for (DemandId id = 0; id < demand_count_; ++id) {
    if (rates[id] > 0 && routing.demands[id].paths.empty()) return false;
    for (const PathFlow& route : routing.demands[id].paths) {
      for (const ArcId arc : route.path) loads[arc] += route.flow * rates[id] * program_.connections[id];
    }
  }
  for (std::size_t place = 0; place < master_.sources.size(); ++place) {
    const ResourceRow& row = program_.rows[*master_.sources[place].row];
    const double use = column_price(row.loads, loads) + column_price(row.rates, rates);
    if (use / master_.sources[place].scale * (1 - kSumRounding) > master_.rows[place].bound) return false;
  }
  return true;
}

/// The set's traffic fills a row in which its members' makes room.
void Routability::add_set(std::size_t set, std::vector<Column>& own) {
  const double total = traffics_[demand_count_ + set];
  if (total == 0) return;
  const auto place = static_cast<std::uint32_t>(master_.rows.size());
  master_.rows.push_back({.reach = total, .has_credit = true});
  own[demand_count_ + set] = {{place, 1}};
  for (const auto [id, connections] : sets_[set].members) {
    const double most = program_.problem.demands[id].maximum * connections;
    if (most == 0 || context_.routes.freedom(id) == Freedom::None) continue;
    master_.commodities[id] = {.upper = most, .reach = std::max(total, traffics_[id]), .gives_credit = true};
    own[id].push_back({place, -1});
  }
}

void Routability::store_columns() {
  const auto arcs = static_cast<std::uint32_t>(program_.problem.arc_count());
  master_.arc_count = arcs;
  master_.demand_count = demand_count_;
  master_.columns.assign(arcs + 1, {});
  master_.commodities.resize(traffics_.size());
  std::vector<Column> own(traffics_.size());
  for (std::uint32_t place = 0; place < master_.sources.size(); ++place) {
    const auto [r, scale] = master_.sources[place];
    for (const auto [arc, factor] : program_.rows[*r].loads) master_.columns[arc].push_back({place, factor / scale});
    for (const auto [id, factor] : program_.rows[*r].rates)
      own[id].push_back({place, factor / program_.connections[id] / scale});
  }
  for (std::size_t set = 0; set < sets_.size(); ++set) add_set(set, own);
  // Neighbours often have the same column, and fewer columns are priced sooner.
  for (std::size_t id = 0; id < own.size(); ++id) {
    if (!own[id].empty() && own[id] != master_.columns.back()) master_.columns.push_back(own[id]);
    master_.commodities[id].column = own[id].empty() ? arcs : static_cast<std::uint32_t>(master_.columns.size() - 1);
  }
  master_.costs.resize(master_.columns.size());
}

Metric Routability::metric_of(const simplex::LevelProof& proof) const {
  const std::vector<double>& prices = proof.prices;
  double paid = 0;
  for (std::size_t id = 0; id < traffics_.size(); ++id) paid += prices[id] * traffics_[id];
  Metric metric;
  for (std::size_t place = 0; place < master_.sources.size(); ++place) {
    const auto [r, scale] = master_.sources[place];
    if (proof.row_prices[place] > 0)
      metric.multipliers.push_back({static_cast<std::uint32_t>(*r), proof.row_prices[place] / scale / paid});
  }
  metric.prices.reserve(traffics_.size());
  for (const double price : std::span(prices).first(traffics_.size())) metric.prices.push_back(price / paid);
  // A member that earns more than it pays is at its maximum. What it earns is the price of its surplus.
  std::size_t surplus = traffics_.size();
  for (const Master::Commodity& member : master_.commodities) {
    if (member.gives_credit && prices[surplus++] < -proof.noise)
      metric.earned -= prices[surplus - 1] / paid * member.upper;
  }
  return metric;
}

void Routability::take_shares(std::vector<std::vector<PathFlow>> flows, Allocation& routing) const {
  for (DemandId id = 0; id < demand_count_; ++id) {
    std::vector<PathFlow>& paths = routing.demands[id].paths;
    double total = 0;
    for (const PathFlow& route : flows[id]) total += route.flow;
    routing.demands[id].rate = total / program_.connections[id];
    if (context_.routes.freedom(id) == Freedom::Fixed) {
      if (!paths.empty()) continue;
      for (const auto& [path, share] : context_.routes.fixed(id)) paths.push_back({path, share});
    } else if (total > 0) {
      paths.clear();
      for (PathFlow& route : flows[id]) {
        if (route.flow <= kSumRounding * total) continue;
        if (route.path.back() >= master_.arc_count) route.path.pop_back();
        auto twin = std::ranges::find(paths, route.path, &PathFlow::path);
        if (twin == paths.end()) twin = paths.insert(twin, {std::move(route.path)});
        twin->flow += route.flow / total;
      }
      if (paths.size() == 1) paths.front().flow = 1;
    }
  }
}

/// The part of the traffic that the metric lets through at most.
double Routability::worth_of(const Metric& metric) const {
  return metric.earned + column_price(metric.multipliers, rooms_);
}

std::vector<Metric> Routability::route(std::size_t most, double lacking, Allocation& routing) {
  exchanges_ = 0;
  for (DemandId id = 0; id < demand_count_; ++id) {
    if (traffics_[id] == 0 || context_.routes.freedom(id) != Freedom::None) continue;
    Metric stranded{.prices = std::vector<double>(traffics_.size())};
    stranded.prices[id] = 1 / traffics_[id];
    return {std::move(stranded)};
  }
  routing.demands.resize(demand_count_);
  std::optional<std::vector<Metric>> found = ascent_ ? move_on(lacking, routing) : std::nullopt;
  return found ? std::move(*found) : rise(most, lacking, routing);
}

std::vector<Metric> Routability::rise(std::size_t most, double lacking, Allocation& routing) {
  using End = simplex::Ascent::End;
  ascent_.reset();
  store_columns();
  auto ascent = std::make_unique<simplex::Ascent>(context_, master_, routing);
  ascent->on_work = [] {};
  for (CommodityId id = 0; id < traffics_.size(); ++id) ascent->set_traffic(id, {0, traffics_[id]});
  ascent->restart();
  std::vector<Metric> found;
  while (found.size() < most) {
    const End end = ascent->rise_to(1);
    if (end == End::OutOfTime) throw OutOfTime();
    const simplex::LevelProof& proof = ascent->proof();
    if (end == End::Reached || (end == End::Blocked && proof.level >= 1 - lacking)) break;
    std::optional<Metric> metric =
        end == End::Blocked && proof.growth > 0 ? std::optional(metric_of(proof)) : std::nullopt;
    if (!metric || !(worth_of(*metric) < 1 - lacking / 2)) {
      if (found.empty()) throw RoutingStalled();
      break;
    }
    found.push_back(std::move(*metric));
    // Those who pay stop here, and the others go on to the next bottleneck.
    for (CommodityId id = 0; id < traffics_.size(); ++id) {
      if (proof.prices[id] > 0) ascent->set_traffic(id, {ascent->traffic_at(id, std::max(0.0, proof.level)), 0});
    }
    ascent->restart(ascent->level());
  }
  exchanges_ += ascent->exchanges();
  take_shares(ascent->flows(), routing);
  limits_.clear();
  for (const Master::Row& row : master_.rows) {
    ascent->set_limit(limits_.size(), {row.bound, 0});
    limits_.push_back(row.bound);
  }
  ascent_ = std::move(ascent);
  return found;
}

/// From level 1 to level 2, the limits move to the rooms, and the traffic to this part of what is asked.
void Routability::aim_ascent(double part) {
  const auto line = [](double from, double to) { return simplex::Traffic{2 * from - to, to - from}; };
  for (CommodityId id = 0; id < traffics_.size(); ++id)
    ascent_->set_traffic(id, line(std::max(0.0, ascent_->traffic(id)), part * traffics_[id]));
  for (std::size_t place = 0; place < limits_.size(); ++place) {
    const auto [r, scale] = master_.sources[place];
    ascent_->set_limit(place, line(limits_[place], rooms_[*r] / scale));
    master_.rows[place].bound = std::max(limits_[place], rooms_[*r] / scale);
  }
  ascent_->restart(1);
}

/// The first block on the way gives a metric. If that is barely broken it may hide a worse one, so the way goes on to
/// the part of the traffic which it lets through. Nothing if rounding leaves a doubt.
std::optional<std::vector<Metric>> Routability::move_on(double lacking, Allocation& routing) {
  using End = simplex::Ascent::End;
  const std::size_t before = ascent_->exchanges();
  std::vector<Metric> found;
  for (double part = 1; part > 1 - kVerifyTolerance;) {
    aim_ascent(part);
    const End end = ascent_->rise_to(2);
    exchanges_ = ascent_->exchanges() - before;
    for (std::size_t place = 0; place < limits_.size(); ++place) {
      const auto [r, scale] = master_.sources[place];
      master_.rows[place].bound = rooms_[*r] / scale;
      limits_[place] = std::lerp(limits_[place], master_.rows[place].bound, ascent_->level() - 1);
    }
    if (end == End::OutOfTime) throw OutOfTime();
    if (end == End::Stalled) return std::nullopt;
    if (end == End::Reached) break;
    Metric metric = metric_of(ascent_->proof());
    if (!(worth_of(metric) < part * (1 - lacking))) break;
    part = worth_of(metric);
    found.push_back(std::move(metric));
  }
  if (!found.empty()) return found;
  take_shares(ascent_->flows(), routing);
  std::vector<double> rates(demand_count_);
  for (DemandId id = 0; id < demand_count_; ++id) rates[id] = traffics_[id] / program_.connections[id] * (1 - lacking);
  return carries(routing, rates) ? std::optional(found) : std::nullopt;
}

}  // namespace fairc
