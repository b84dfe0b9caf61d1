#include "runtime/scenarios/benders/scenario_router.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/scenario_demands.hpp"
#include "runtime/simplex/ascent.hpp"

namespace fairc {

struct ScenarioRouter::Lowered {
  Lowered(const Problem& problem, ScenarioId id, const Deadline& deadline)
      : scenario(in_scenario(problem, id)),
        routes(scenario.problem, deadline),
        context{scenario.problem, goals, routes, options, deadline, lower(scenario.problem, goals, Role::Scenario)} {}

  ScenarioProblem scenario;
  Goals goals{.ranges = std::vector<RateRange>(scenario.presence.size())};
  RouteCatalog routes;
  SolveOptions options;
  SolveContext context;
};

/// All traffic rises together from nothing. If a bottleneck stops it, the prices y >= 0 of its rows give the cut
/// Σ traffic * the length of its cheapest path <= Σ y * the row's room.
class ScenarioRouter::Check {
 public:
  Check(const ScenarioRouter& router, const Lowered& own, const TrialPlan& plan)
      : router_(router),
        own_(own),
        program_(own.context.program),
        plan_(plan),
        period_(scenario_at(router.problem_, router.id_).period),
        rates_(router.rates_of(own, plan)) {}

  /// Works out what room each row leaves for loads. Returns the cuts of those that the rates alone break.
  std::vector<MetricCut> measure_rooms() {
    std::vector<MetricCut> cuts;
    std::vector<std::vector<std::uint32_t>> places(program_.problem.arc_count());
    for (std::size_t r = 0; r < program_.rows.size(); ++r) {
      const ResourceRow& row = program_.rows[r];
      if (program_.is_of_money(r) || row.bound == kUnlimited) continue;
      double used = 0;
      double room = row.bound;
      for (const auto [id, factor] : row.rates) used += factor * rates_[id];
      for (const auto [v, factor] : row.variables) {
        const double held = plan_.holdings.empty() ? kUnlimited : plan_.holdings[period_][v];
        (factor > 0 ? used : room) += std::abs(factor) * held;
      }
      if (used * (1 - kCarriedRounding) > room) cuts.push_back(cut_of({{static_cast<std::uint32_t>(r), 1 / used}}, {}));
      if (!row.loads.empty() && room < kUnlimited)
        add_row(r, std::max(0.0, room - used), places[row.loads.front().index]);
    }
    return cuts;
  }

  [[nodiscard]] bool fits(const Allocation& routing) const {
    if (routing.demands.empty()) return false;
    std::vector<double> loads(program_.problem.arc_count());
    for (DemandId id = 0; id < rates_.size(); ++id) {
      if (rates_[id] > 0 && routing.demands[id].paths.empty()) return false;
      for (const PathFlow& route : routing.demands[id].paths) {
        for (const ArcId arc : route.path) loads[arc] += route.flow * traffic(id);
      }
    }
    for (std::size_t place = 0; place < master_.rows.size(); ++place) {
      const auto [r, scale] = master_.sources[place];
      if (column_price(program_.rows[*r].loads, loads) / scale * (1 - kSumRounding) > master_.rows[place].bound)
        return false;
    }
    return true;
  }

  std::vector<MetricCut> route(std::size_t most_cuts, Allocation& routing) {
    for (DemandId id = 0; id < rates_.size(); ++id) {
      if (rates_[id] == 0 || own_.routes.freedom(id) != Freedom::None) continue;
      std::vector<double> lengths(rates_.size());
      lengths[id] = 1 / traffic(id);
      return {cut_of({}, lengths)};
    }
    store_columns();
    simplex::Ascent ascent(own_.context, master_, routing);
    ascent.on_work = [] {};
    for (DemandId id = 0; id < rates_.size(); ++id) ascent.set_traffic(id, {0, traffic(id)});
    ascent.restart();
    std::vector<MetricCut> cuts;
    std::vector<bool> stopped(rates_.size());
    while (cuts.size() < most_cuts) {
      const simplex::Ascent::End end = ascent.rise_to(1);
      if (end == simplex::Ascent::End::OutOfTime) throw OutOfTime();
      const simplex::LevelProof& proof = ascent.proof();
      if (end == simplex::Ascent::End::Reached ||
          (end == simplex::Ascent::End::Blocked && proof.level >= 1 - kCarriedRounding))
        break;
      MetricCut cut = end == simplex::Ascent::End::Blocked && proof.growth > 0 ? cut_of(proof) : MetricCut{};
      if (!(violation(cut, plan_) > kCarriedRounding / 2)) {
        if (cuts.empty()) throw RoutingStalled();
        break;
      }
      cuts.push_back(std::move(cut));
      // Those who pay stop here, and the others go on to the next bottleneck.
      for (DemandId id = 0; id < rates_.size(); ++id) {
        if (proof.prices[id] <= 0 || stopped[id]) continue;
        ascent.set_traffic(id, {ascent.traffic_at(id, std::max(0.0, proof.level)), 0});
        stopped[id] = true;
      }
      ascent.restart(ascent.level());
    }
    take_shares(ascent.flows(), routing);
    return cuts;
  }

 private:
  [[nodiscard]] double traffic(DemandId id) const { return rates_[id] * program_.connections[id]; }

  /// Of the rows with the same loads, which are all among `alike`, only the tightest is kept.
  void add_row(std::size_t r, double room, std::vector<std::uint32_t>& alike) {
    const std::vector<Term>& loads = program_.rows[r].loads;
    const double scale = std::ranges::max(loads, {}, &Term::factor).factor;
    const auto twin = std::ranges::find_if(alike, [&](std::uint32_t place) {
      const auto [other, other_scale] = master_.sources[place];
      return std::ranges::equal(loads, program_.rows[*other].loads, [&](const Term& load, const Term& theirs) {
        return load.index == theirs.index && load.factor / scale == theirs.factor / other_scale;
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

  void store_columns() {
    master_.arc_count = program_.problem.arc_count();
    master_.demand_count = rates_.size();
    master_.columns.resize(master_.arc_count + 1);
    master_.costs.resize(master_.arc_count + 1);
    master_.commodities.assign(rates_.size(), {.column = static_cast<std::uint32_t>(master_.arc_count)});
    for (std::uint32_t place = 0; place < master_.rows.size(); ++place) {
      const auto [r, scale] = master_.sources[place];
      for (const auto [arc, factor] : program_.rows[*r].loads) master_.columns[arc].push_back({place, factor / scale});
    }
  }

  /// Scaled so that the plan's traffic pays 1 in all.
  [[nodiscard]] MetricCut cut_of(const simplex::LevelProof& proof) const {
    double paid = 0;
    for (DemandId id = 0; id < rates_.size(); ++id) paid += proof.prices[id] * traffic(id);
    std::vector<Term> multipliers;
    for (std::size_t place = 0; place < master_.rows.size(); ++place) {
      const auto [r, scale] = master_.sources[place];
      if (proof.row_prices[place] > 0)
        multipliers.push_back({static_cast<std::uint32_t>(*r), proof.row_prices[place] / scale / paid});
    }
    std::vector<double> lengths = proof.prices;
    for (double& length : lengths) length /= paid;
    return cut_of(multipliers, std::move(lengths));
  }

  /// A rate is the larger of its minimum and its guarantee, so either of those can stand for it.
  [[nodiscard]] MetricCut cut_of(const std::vector<Term>& multipliers, std::vector<double> lengths) const {
    MetricCut cut{.period = period_};
    lengths.resize(rates_.size());
    for (DemandId id = 0; id < rates_.size(); ++id) lengths[id] *= program_.connections[id];
    for (const auto [r, multiplier] : multipliers) {
      const ResourceRow& row = program_.rows[r];
      cut.bound += multiplier * row.bound;
      cut.multipliers.emplace_back(row.origin, multiplier);
      for (const auto [id, factor] : row.rates) lengths[id] += multiplier * factor;
      for (const auto [v, factor] : row.variables) cut.variables.push_back({v, multiplier * factor});
    }
    merge_terms(cut.variables);
    for (DemandId id = 0; id < rates_.size(); ++id) {
      if (lengths[id] == 0 || !own_.scenario.serves(id)) continue;
      const double factor = router_.factors_[id];
      if (factor > 0 && factor * plan_.rates[id] >= program_.problem.demands[id].minimum) {
        cut.rates.push_back({id, lengths[id] * factor});
      } else {
        cut.bound -= lengths[id] * rates_[id];
      }
    }
    return cut;
  }

  void take_shares(std::vector<std::vector<PathFlow>> flows, Allocation& routing) const {
    for (DemandId id = 0; id < rates_.size(); ++id) {
      std::vector<PathFlow>& paths = routing.demands[id].paths;
      double total = 0;
      for (const PathFlow& route : flows[id]) total += route.flow;
      if (own_.routes.freedom(id) == Freedom::Fixed) {
        if (!paths.empty()) continue;
        for (const auto& [path, share] : own_.routes.fixed(id)) paths.push_back({path, share});
      } else if (total > 0) {
        paths = std::move(flows[id]);
        std::erase_if(paths, [&](const PathFlow& route) { return route.flow <= kSumRounding * total; });
        for (PathFlow& route : paths) route.flow = paths.size() == 1 ? 1 : route.flow / total;
      }
    }
  }

  const ScenarioRouter& router_;
  const Lowered& own_;
  const Program& program_;
  const TrialPlan& plan_;
  std::size_t period_;
  std::vector<double> rates_;
  Master master_;
};

double violation(const MetricCut& cut, const TrialPlan& plan) {
  const double bought = cut.variables.empty() ? 0 : column_price(cut.variables, plan.holdings[cut.period]);
  return column_price(cut.rates, plan.rates) + bought - cut.bound;
}

ScenarioRouter::ScenarioRouter(const Problem& problem, ScenarioId id, std::span<const double> factors, bool is_small)
    : problem_(problem), id_(id), factors_(factors), is_small_(is_small) {}
ScenarioRouter::ScenarioRouter(ScenarioRouter&&) noexcept = default;
ScenarioRouter::~ScenarioRouter() = default;

std::shared_ptr<const ScenarioRouter::Lowered> ScenarioRouter::lowered(const Deadline& deadline) {
  std::shared_ptr<const Lowered> own = lowered_ ? lowered_ : std::make_shared<const Lowered>(problem_, id_, deadline);
  if (is_small_) lowered_ = own;
  return own;
}

std::vector<double> ScenarioRouter::rates_of(const Lowered& own, const TrialPlan& plan) const {
  std::vector<double> rates(plan.rates.size());
  for (DemandId id = 0; id < rates.size(); ++id) {
    const Demand& demand = own.scenario.problem.demands[id];
    rates[id] = std::max(demand.minimum, std::min(demand.maximum, factors_[id] * plan.rates[id]));
  }
  return rates;
}

std::vector<MetricCut> ScenarioRouter::check(const TrialPlan& plan, std::size_t most_cuts, const Allocation& hint,
                                             const Deadline& deadline) {
  if (deadline.passed()) throw OutOfTime();
  const std::shared_ptr<const Lowered> own = lowered(deadline);
  Check check(*this, *own, plan);
  if (std::vector<MetricCut> cuts = check.measure_rooms(); !cuts.empty()) return cuts;
  if (check.fits(routing_)) return {};
  if (routing_.demands.empty()) {
    routing_.demands.resize(plan.rates.size());
    const auto is_up = [&](ArcId arc) { return own->scenario.problem.has_arc(arc); };
    for (DemandId id = 0; id < hint.demands.size(); ++id) {
      const std::vector<PathFlow>& paths = hint.demands[id].paths;
      if (own->routes.freedom(id) == Freedom::Any && !paths.empty() && std::ranges::all_of(paths.front().path, is_up))
        routing_.demands[id].paths = {{paths.front().path, 1}};
    }
  }
  return check.route(most_cuts, routing_);
}

ScenarioAllocation ScenarioRouter::take(const TrialPlan& plan, const ScenarioAllocation* intact) {
  const std::shared_ptr<const Lowered> own = lowered({});
  lowered_.reset();
  const std::vector<double> rates = rates_of(*own, plan);
  std::vector<DemandAllocation> demands = std::move(routing_.demands);
  demands.resize(rates.size());
  std::vector<DemandId> unrouted;
  for (DemandId id = 0; id < rates.size(); ++id) {
    if (rates[id] > 0 && demands[id].paths.empty()) unrouted.push_back(id);
  }
  own->routes.visit_cheapest(std::vector<double>(problem_.arc_count(), 1), unrouted, [&](const CheapestRoute& route) {
    std::vector<PathFlow>& paths = demands[route.demand].paths;
    for (const auto& [path, share] : own->routes.fixed(route.demand)) paths.push_back({path, share});
    if (!route.path.empty()) paths.push_back({Path(route.path.begin(), route.path.end()), 1});
  });
  for (DemandId id = 0; id < rates.size(); ++id) {
    demands[id].rate = rates[id];
    if (rates[id] == 0) demands[id].paths.clear();
    for (PathFlow& route : demands[id].paths) route.flow *= rates[id] * own->context.program.connections[id];
  }
  return stored_scenario(own->scenario, std::move(demands), intact);
}

}  // namespace fairc
