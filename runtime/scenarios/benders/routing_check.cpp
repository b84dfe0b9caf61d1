#include "runtime/scenarios/benders/routing_check.hpp"

#include <algorithm>
#include <cmath>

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
  network_.emplace(own.context, measure_rooms(), traffics_, guarantee.sets);
}

std::vector<double> RoutingCheck::measure_rooms() {
  std::vector<double> rooms(program_.rows.size(), kUnlimited);
  for (std::uint32_t r = 0; r < program_.rows.size(); ++r) {
    const ResourceRow& row = program_.rows[r];
    if (program_.is_of_money(r) || row.bound == kUnlimited) continue;
    double used = 0;
    double room = row.bound;
    for (const auto [v, factor] : row.variables)
      (factor > 0 ? used : room) +=
          std::abs(factor) * (plan_.holdings.empty() ? kUnlimited : plan_.holdings[own_.period][v]);
    if (used * (1 - kCarriedRounding) > room) overdrawn_.push_back(cut_of({{{r, 1 / used}}}));
    if (room < kUnlimited) rooms[r] = room - used;
  }
  return rooms;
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
  if (!network_->carries(routing, rates)) return false;
  for (DemandId id = 0; id < demand_count_; ++id) routing.demands[id].rate = rates[id];
  return true;
}

/// A demand's rate is the larger of its minimum and its guarantee, so either of those can stand for it.
MetricCut RoutingCheck::cut_of(const Metric& metric) const {
  const auto& [multipliers, prices, earned] = metric;
  MetricCut cut{.block = block_, .period = own_.period, .bound = earned};
  for (const auto [r, multiplier] : multipliers) {
    const ResourceRow& row = program_.rows[r];
    cut.bound += multiplier * row.bound;
    cut.multipliers.emplace_back(row.origin, multiplier);
    for (const auto [v, factor] : row.variables) cut.variables.push_back({v, multiplier * factor});
  }
  merge_terms(cut.variables);
  for (std::uint32_t id = 0; id < prices.size(); ++id) {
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

std::vector<MetricCut> RoutingCheck::route(std::size_t most_cuts, Allocation& routing) {
  if (!overdrawn_.empty()) return std::move(overdrawn_);
  std::vector<MetricCut> cuts;
  for (const Metric& metric : network_->route(most_cuts, kCarriedRounding, routing)) cuts.push_back(cut_of(metric));
  return cuts;
}

}  // namespace fairc
