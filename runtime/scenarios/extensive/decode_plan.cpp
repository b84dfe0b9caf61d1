#include "runtime/scenarios/extensive/decode_plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/extensive/scenario_families.hpp"
#include "runtime/decoding/decode.hpp"
#include "runtime/scenario_demands.hpp"

namespace fairc {
namespace {

/// One demand in the scenarios of a period.
using Appearances = std::vector<std::pair<const Block*, DemandAllocation*>>;

/// A rate that is only a solver's rounding may have no reservation to use.
void drop_unreserved(const Block& block, DemandId id, DemandAllocation& demand) {
  demand.paths.clear();
  if (demand.rate <= kVerifyTolerance * block.plan.rate_sizes[id]) demand.rate = block.goals.ranges[id].lower;
}

/// Each scenario fills the reservations that survive, the shortest first. They are then cut down to what is used.
void use_split_reservations(DemandId id, std::vector<PathFlow> paths, const Appearances& scenarios,
                            std::vector<Reservation>& reserved) {
  std::ranges::stable_sort(paths, {}, [](const PathFlow& route) { return route.path.size(); });
  std::vector<double> used(paths.size());
  for (const auto& [block, demand] : scenarios) {
    demand->paths.clear();
    const double traffic = demand->rate * block->program.connections[id];
    double up = 0;
    for (const PathFlow& route : paths) up += block->is_up(route.path) ? route.flow : 0;
    if (up == 0) drop_unreserved(*block, id, *demand);
    const double stretch = std::max(1.0, traffic / up);
    double left = up > 0 ? traffic : 0;
    for (std::size_t p = 0; p < paths.size() && left > 0; ++p) {
      if (!block->is_up(paths[p].path)) continue;
      const double room = paths[p].flow * stretch;
      const double flow = left <= room + kSumRounding * traffic ? left : room;
      demand->paths.push_back({paths[p].path, flow});
      used[p] = std::max(used[p], flow);
      left -= flow;
    }
  }
  for (std::size_t p = 0; p < paths.size(); ++p) {
    if (used[p] > 0) reserved.push_back({id, std::move(paths[p].path), used[p]});
  }
}

/// `takers` has the number of connections on each path and its backup, which is the path itself if there is none.
void use_paired_reservations(DemandId id, const std::vector<Path>& paths,
                             const std::map<std::pair<std::size_t, std::size_t>, std::int64_t>& takers,
                             const Appearances& scenarios, std::vector<Reservation>& reserved) {
  double amount = 0;
  for (const auto& [block, demand] : scenarios) {
    std::map<std::size_t, std::int64_t> on_path;
    for (const auto& [pair, count] : takers)
      on_path[block->is_up(paths[pair.first]) ? pair.first : pair.second] += count;
    demand->paths.clear();
    for (const auto& [p, count] : on_path)
      demand->paths.push_back({paths[p], demand->rate * static_cast<double>(count), count});
    if (!std::ranges::all_of(demand->paths, [&](const PathFlow& route) { return block->is_up(route.path); }))
      drop_unreserved(*block, id, *demand);
    amount = std::max(amount, demand->rate);
  }
  std::uint32_t number = 0;
  for (const auto& [pair, count] : takers) {
    const double flow = amount * static_cast<double>(count);
    reserved.push_back({id, paths[pair.first], flow, count, ++number});
    const auto needs_backup = [&](const auto& own) {
      return own.second->rate > 0 && !own.first->is_up(paths[pair.first]);
    };
    if (pair.second != pair.first && std::ranges::any_of(scenarios, needs_backup))
      reserved.push_back({id, paths[pair.second], flow, count, number});
  }
}

std::vector<Reservation> decode_reservations(const ExtensiveForm& form, const Block& period,
                                             const ReservationModel& model, std::span<const double> columns,
                                             PlanDraft& draft) {
  std::vector<DemandAllocation> flows =
      decode(period.problem(), period.goals, period.plan, model.network, columns).demands;
  std::vector<Reservation> reserved;
  for (DemandId id = 0; id < flows.size(); ++id) {
    Appearances scenarios;
    for (std::size_t b = 0; b < form.blocks.size(); ++b) {
      if (form.blocks[b]->period == period.period) scenarios.emplace_back(form.blocks[b].get(), &draft.demands[b][id]);
    }
    if (period.options[id].empty()) {
      use_split_reservations(id, std::move(flows[id].paths), scenarios, reserved);
      continue;
    }
    std::map<std::pair<std::size_t, std::size_t>, std::int64_t> takers;
    for (std::int64_t c = 0; c < form.problem.demands[id].connections; ++c) {
      const PathPair option = model.option_of(id, c, columns);
      ++takers[{option.working, option.backup.value_or(option.working)}];
    }
    use_paired_reservations(id, period.plan.routes[id].paths, takers, scenarios, reserved);
  }
  return reserved;
}

}  // namespace

PlanDraft decode_plan(const ExtensiveForm& form, const ExtensiveModel& model, std::span<const double> columns) {
  PlanDraft draft{.holdings = model.purchases.holdings(columns)};
  for (std::size_t b = 0; b < form.blocks.size(); ++b) {
    const Block& block = *form.blocks[b];
    draft.demands.push_back(decode(block.problem(), block.goals, block.plan, model.networks[b], columns).demands);
  }
  for (std::size_t p = 0; p < form.reservations.size(); ++p)
    draft.reserved.push_back(decode_reservations(form, *form.reservations[p], model.reservations[p], columns, draft));
  return draft;
}

std::vector<PeriodAllocation> purchases_of(const ExtensiveForm& form, const Holdings& holdings) {
  const std::vector<DesignVariable>& variables = form.catalog->program.variables;
  std::vector<PeriodAllocation> periods(holdings.size());
  for (std::size_t p = 0; p < periods.size(); ++p) {
    for (const Link& link : form.problem.links) periods[p].links.emplace_back().modules.resize(link.modules.size());
    for (std::size_t v = 0; v < variables.size(); ++v) {
      if (!lasts(variables[v])) continue;
      const Origin& origin = variables[v].origin;
      const double added = std::max(0.0, holdings[p][v] - (p > 0 ? holdings[p - 1][v] : 0));
      PeriodLink& link = periods[p].links[origin.index[0]];
      if (origin.family == &family::kBought) link.bought = added;
      if (origin.family == &family::kModules) link.modules[origin.index[1] - 1] = std::llround(added);
      if (origin.family == &family::kOpen) link.setup = added > 0.5;
    }
  }
  return periods;
}

Allocation plan_of(const ExtensiveForm& form, PlanDraft draft) {
  Allocation plan{.status = Status::Feasible, .periods = purchases_of(form, draft.holdings)};
  plan.scenarios.reserve(form.blocks.size());
  for (ScenarioId id = 0; id < form.blocks.size(); ++id) {
    const ScenarioId intact = intact_scenario(form.problem, id);
    plan.scenarios.push_back(stored_scenario(form.blocks[id]->scenario, std::move(draft.demands[id]),
                                             intact == id ? nullptr : &plan.scenarios[intact]));
  }
  for (std::size_t p = 0; p < draft.reserved.size(); ++p) plan.periods[p].reserved = std::move(draft.reserved[p]);
  return plan;
}

}  // namespace fairc
