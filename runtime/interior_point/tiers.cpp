#include "runtime/interior_point/tiers.hpp"

#include <algorithm>

#include "runtime/interior_point/duality.hpp"

namespace fairc::ipm {
namespace {

/// Holds all but the tier's unresolved outcomes, at a little less than they have, so that the next run has an interior.
void hold_resolved(const StageTask& task, const Master& master, const Run& tier, Master& rest) {
  const std::vector<double> rates = task.context.goals.with_sets(tier.allocation.rates());
  for (const CommodityId id : task.goal().parties) {
    if (master.commodities[id].curve == nullptr || std::ranges::binary_search(tier.unresolved, id)) continue;
    Master::Commodity& own = rest.commodities[id];
    const double traffic = rates[id] * own.connections;
    const double held = own.curve != nullptr ? traffic * (1 - 10 * kSumRounding) : std::min(traffic, own.lower);
    own.lower = own.upper = std::max(master.commodities[id].lower, held);
    own.curve = nullptr;
    own.weight = 0;
  }
}

/// Cuts that the held traffic fills keep prices of about the size that the run starts with. The nearer the first rates
/// are to the last, the less those prices hide.
Run run_from(StageTask task, const Master& master, const Allocation& known) {
  const std::vector<double> rates = task.context.goals.with_sets(known.rates());
  for (std::size_t id = 0; id < rates.size(); ++id) {
    if (rates[id] > 0) task.reach.typical[id] = rates[id];
  }
  return run_interior_point(task, master, {}, &known);
}

/// Takes a later tier's prices for the rows whose earlier ones were `noise`, unless that spoils the bound.
void refine_prices(const StageTask& task, const Master& master, const Run& tier, double noise, Run& run) {
  std::vector<double> prices = run.row_prices;
  std::vector<double> firm_prices = run.firm_prices;
  for (std::size_t r = 0; r < prices.size(); ++r) {
    if (prices[r] >= noise) continue;
    prices[r] = tier.row_prices[r];
    firm_prices[r] = tier.firm_prices[r];
  }
  std::vector<double> traffic_prices = cheapest_prices(task.context, master, open_tolls(master, prices).prices);
  const double bound = lagrangian_bound(master, prices, traffic_prices, run.multipliers);
  if (bound > run.bound + kNegligible * task.goal().gap_scale(run.bound)) return;
  run.row_prices = std::move(prices);
  run.firm_prices = std::move(firm_prices);
  run.traffic_prices = std::move(traffic_prices);
  run.bound = bound;
}

}  // namespace

Run solve_in_tiers(const StageTask& task, const Master& master) {
  Run run = run_interior_point(task, master, {}, task.secured.best ? &*task.secured.best : nullptr);
  if (run.status != Status::Optimal || run.unresolved.empty()) return run;
  const Goal& goal = task.goal();
  Master rest = master;
  for (Run tier = run; !tier.unresolved.empty();) {
    const std::size_t open = tier.unresolved.size();
    const double noise = tier.resolution / 100;
    task.context.log("{} rates have prices below {:.1e}, and get a run of their own", open, tier.resolution);
    hold_resolved(task, master, tier, rest);
    tier = run_from(task, rest, run.allocation);
    if (tier.status == Status::Feasible) tier = run_from(task, rest, tier.allocation);
    if (task.context.deadline.passed()) {
      run.status = Status::Feasible;
      break;
    }
    if (tier.status != Status::Optimal) run.unsettled = std::max(run.unsettled, open);
    if (tier.status != Status::Optimal && tier.status != Status::Feasible) break;
    const double value = goal.value(run.allocation.rates());
    if (goal.value(tier.allocation.rates()) < value - kContinuousGap / 4 * goal.gap_scale(value)) {
      run.unsettled = std::max(run.unsettled, open);
      break;
    }
    run.allocation = tier.allocation;
    refine_prices(task, master, tier, noise, run);
    if (tier.unresolved.size() == open) break;
  }
  return run;
}

}  // namespace fairc::ipm
