#include "runtime/scenarios/benders/routing_check.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/simplex/ascent.hpp"

namespace fairc {

double violation(const MetricCut& cut, const TrialPlan& plan) {
  const double bought = cut.variables.empty() ? 0 : column_price(cut.variables, plan.holdings[cut.period]);
  return column_price(cut.rates, plan.rates[cut.block]) + bought - cut.bound;
}

LoweredScenario::LoweredScenario(const Problem& problem, ScenarioId scenario_id, const Deadline& deadline)
    : id(scenario_id),
      period(scenario_at(problem, id).period),
      traffic(id / (problem.outages.size() + 1)),
      scenario(in_scenario(problem, id)),
      goals{.ranges = std::vector<RateRange>(problem.demands.size())},
      routes(scenario.problem, deadline),
      context{scenario.problem, goals, routes, options, deadline, lower(scenario.problem, goals, Role::Scenario)} {}

RoutingCheck::RoutingCheck(const LoweredScenario& own, const Guarantee& guarantee, const TrialPlan& plan)
    : own_(own),
      program_(own.context.program),
      guarantee_(guarantee),
      plan_(plan),
      block_(guarantee.sets.empty() ? 0 : own.id),
      demand_count_(program_.connections.size()),
      traffics_(demand_count_) {
  const std::vector<double>& guaranteed = plan.rates[block_];
  for (DemandId id = 0; id < demand_count_; ++id) {
    const Demand& demand = program_.problem.demands[id];
    const double factor = guarantee.factors[own.traffic][id];
    const double rate = factor > 0 ? std::min(demand.maximum, factor * guaranteed[id]) : 0;
    traffics_[id] = std::max(demand.minimum, rate) * program_.connections[id];
  }
  if (!guarantee.sets.empty()) traffics_.insert(traffics_.end(), guaranteed.begin(), guaranteed.end());
  measure_rooms();
}

void RoutingCheck::measure_rooms() {
  std::vector<std::vector<std::uint32_t>> by_first_arc(program_.problem.arc_count());
  for (std::uint32_t r = 0; r < program_.rows.size(); ++r) {
    const ResourceRow& row = program_.rows[r];
    if (program_.is_of_money(r) || row.bound == kUnlimited) continue;
    double used = 0;
    double room = row.bound;
    for (const auto [v, factor] : row.variables)
      (factor > 0 ? used : room) +=
          std::abs(factor) * (plan_.holdings.empty() ? kUnlimited : plan_.holdings[own_.period][v]);
    if (used * (1 - kCarriedRounding) > room) overdrawn_.push_back(cut_of({{r, 1 / used}}, {}));
    if (room == kUnlimited || (row.loads.empty() && row.rates.empty())) continue;
    std::vector<std::uint32_t> none;
    add_row(r, std::max(0.0, room - used), row.rates.empty() ? by_first_arc[row.loads.front().index] : none);
  }
}

/// Of the rows with the same loads, which are all among `alike`, only the tightest is kept.
void RoutingCheck::add_row(std::size_t r, double room, std::vector<std::uint32_t>& alike) {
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

std::vector<double> RoutingCheck::rates_for(const Allocation& routing) const {
  std::vector<double> rates(demand_count_);
  for (DemandId id = 0; id < demand_count_; ++id) {
    const Demand& demand = program_.problem.demands[id];
    rates[id] = std::max(demand.minimum, std::min(traffics_[id] / program_.connections[id], demand.maximum));
  }
  for (std::size_t set = 0; set < guarantee_.sets.size() && !routing.demands.empty(); ++set) {
    const std::vector<Party::Member>& members = guarantee_.sets[set].members;
    double total = 0;
    for (const auto [id, connections] : members) total += connections * routing.demands[id].rate;
    for (const auto [id, connections] : members) {
      const double rate = total > 0 ? routing.demands[id].rate * (traffics_[demand_count_ + set] / total) : 0;
      rates[id] = std::max(rates[id], std::min(rate, program_.problem.demands[id].maximum));
    }
  }
  return rates;
}

bool RoutingCheck::fits(Allocation& routing) const {
  if (routing.demands.empty() || !overdrawn_.empty()) return false;
  const std::vector<double> rates = rates_for(routing);
  for (std::size_t set = 0; set < guarantee_.sets.size(); ++set) {
    if (guarantee_.sets[set].total(rates) < traffics_[demand_count_ + set] * (1 - kSumRounding)) return false;
  }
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
  for (DemandId id = 0; id < demand_count_; ++id) routing.demands[id].rate = rates[id];
  return true;
}

/// The set's traffic fills a row in which its members' makes room.
void RoutingCheck::add_set(std::size_t set, std::vector<Column>& own) {
  const double total = traffics_[demand_count_ + set];
  if (total == 0) return;
  const auto place = static_cast<std::uint32_t>(master_.rows.size());
  master_.rows.push_back({.reach = total, .has_credit = true});
  own[demand_count_ + set] = {{place, 1}};
  for (const auto [id, connections] : guarantee_.sets[set].members) {
    const double most = program_.problem.demands[id].maximum * connections;
    if (most == 0 || own_.routes.freedom(id) == Freedom::None) continue;
    master_.commodities[id] = {.upper = most, .reach = std::max(total, traffics_[id]), .gives_credit = true};
    own[id].push_back({place, -1});
  }
}

void RoutingCheck::store_columns() {
  const auto arcs = static_cast<std::uint32_t>(program_.problem.arc_count());
  master_.arc_count = arcs;
  master_.demand_count = demand_count_;
  master_.columns.resize(arcs + 1);
  master_.commodities.resize(traffics_.size());
  std::vector<Column> own(traffics_.size());
  for (std::uint32_t place = 0; place < master_.sources.size(); ++place) {
    const auto [r, scale] = master_.sources[place];
    for (const auto [arc, factor] : program_.rows[*r].loads) master_.columns[arc].push_back({place, factor / scale});
    for (const auto [id, factor] : program_.rows[*r].rates)
      own[id].push_back({place, factor / program_.connections[id] / scale});
  }
  for (std::size_t set = 0; set < guarantee_.sets.size(); ++set) add_set(set, own);
  // Neighbours often have the same column, and fewer columns are priced sooner.
  for (std::size_t id = 0; id < own.size(); ++id) {
    if (!own[id].empty() && own[id] != master_.columns.back()) master_.columns.push_back(own[id]);
    master_.commodities[id].column = own[id].empty() ? arcs : static_cast<std::uint32_t>(master_.columns.size() - 1);
  }
  master_.costs.resize(master_.columns.size());
}

/// Scaled so that the plan's traffic pays 1 in all.
MetricCut RoutingCheck::cut_of(const simplex::LevelProof& proof) const {
  double paid = 0;
  for (std::size_t id = 0; id < traffics_.size(); ++id) paid += proof.prices[id] * traffics_[id];
  std::vector<Term> multipliers;
  for (std::size_t place = 0; place < master_.sources.size(); ++place) {
    const auto [r, scale] = master_.sources[place];
    if (proof.row_prices[place] > 0)
      multipliers.push_back({static_cast<std::uint32_t>(*r), proof.row_prices[place] / scale / paid});
  }
  std::vector<double> prices = proof.prices;
  for (double& price : prices) price /= paid;
  MetricCut cut = cut_of(multipliers, prices);
  // A member that earns more than it pays is at its maximum. What it earns is the price of its surplus.
  std::size_t surplus = traffics_.size();
  for (const Master::Commodity& member : master_.commodities) {
    if (member.gives_credit && proof.prices[surplus++] < -proof.noise) cut.bound -= prices[surplus - 1] * member.upper;
  }
  return cut;
}

/// `prices` are for a unit of each traffic, or empty. A demand's rate is the larger of its minimum and its guarantee,
/// so either of those can stand for it.
MetricCut RoutingCheck::cut_of(const std::vector<Term>& multipliers, std::span<const double> prices) const {
  MetricCut cut{.block = block_, .period = own_.period};
  for (const auto [r, multiplier] : multipliers) {
    const ResourceRow& row = program_.rows[r];
    cut.bound += multiplier * row.bound;
    cut.multipliers.emplace_back(row.origin, multiplier);
    for (const auto [v, factor] : row.variables) cut.variables.push_back({v, multiplier * factor});
  }
  merge_terms(cut.variables);
  for (std::uint32_t id = 0; id < std::min(prices.size(), traffics_.size()); ++id) {
    if (prices[id] == 0 || (id < demand_count_ && !own_.scenario.serves(id))) continue;
    if (id >= demand_count_) {
      cut.rates.push_back({static_cast<std::uint32_t>(id - demand_count_), prices[id]});
    } else if (const double factor = guarantee_.factors[own_.traffic][id];
               factor > 0 && factor * plan_.rates[block_][id] >= program_.problem.demands[id].minimum) {
      cut.rates.push_back({id, prices[id] * program_.connections[id] * factor});
    } else {
      cut.bound -= prices[id] * traffics_[id];
    }
  }
  return cut;
}

void RoutingCheck::take_shares(std::vector<std::vector<PathFlow>> flows, Allocation& routing) const {
  for (DemandId id = 0; id < demand_count_; ++id) {
    std::vector<PathFlow>& paths = routing.demands[id].paths;
    double total = 0;
    for (const PathFlow& route : flows[id]) total += route.flow;
    routing.demands[id].rate = total / program_.connections[id];
    if (own_.routes.freedom(id) == Freedom::Fixed) {
      if (!paths.empty()) continue;
      for (const auto& [path, share] : own_.routes.fixed(id)) paths.push_back({path, share});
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

std::vector<MetricCut> RoutingCheck::route(std::size_t most_cuts, Allocation& routing) {
  using End = simplex::Ascent::End;
  if (!overdrawn_.empty()) return std::move(overdrawn_);
  for (DemandId id = 0; id < demand_count_; ++id) {
    if (traffics_[id] == 0 || own_.routes.freedom(id) != Freedom::None) continue;
    std::vector<double> prices(demand_count_);
    prices[id] = 1 / traffics_[id];
    return {cut_of({}, prices)};
  }
  store_columns();
  simplex::Ascent ascent(own_.context, master_, routing);
  ascent.on_work = [] {};
  for (CommodityId id = 0; id < traffics_.size(); ++id) ascent.set_traffic(id, {0, traffics_[id]});
  ascent.restart();
  std::vector<MetricCut> cuts;
  while (cuts.size() < most_cuts) {
    const End end = ascent.rise_to(1);
    if (end == End::OutOfTime) throw OutOfTime();
    const simplex::LevelProof& proof = ascent.proof();
    if (end == End::Reached || (end == End::Blocked && proof.level >= 1 - kCarriedRounding)) break;
    MetricCut cut = end == End::Blocked && proof.growth > 0 ? cut_of(proof) : MetricCut{};
    if (!(violation(cut, plan_) > kCarriedRounding / 2)) {
      if (cuts.empty()) throw RoutingStalled();
      break;
    }
    cuts.push_back(std::move(cut));
    // Those who pay stop here, and the others go on to the next bottleneck.
    for (CommodityId id = 0; id < traffics_.size(); ++id) {
      if (proof.prices[id] > 0) ascent.set_traffic(id, {ascent.traffic_at(id, std::max(0.0, proof.level)), 0});
    }
    ascent.restart(ascent.level());
  }
  take_shares(ascent.flows(), routing);
  return cuts;
}

}  // namespace fairc
