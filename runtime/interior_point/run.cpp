#include "runtime/interior_point/run.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/routing/graph.hpp"
#include "runtime/interior_point/duality.hpp"
#include "runtime/interior_point/flows.hpp"
#include "runtime/master/fitting.hpp"

namespace fairc::ipm {
namespace {

class Runner {
 public:
  Runner(const StageTask& task, const OrderedObjective& objective, RestrictedMaster& restricted, const Guess& guess)
      : task_(task),
        context_(task.context),
        master_(restricted.master()),
        objective_(objective),
        restricted_(restricted),
        path_(restricted, guess, task.goal().is_smooth()) {}

  Run run(double rough) {
    constexpr int kMostSteps = 200;  // A run that succeeds takes 10 to 80
    constexpr int kMostChecks = 8;
    constexpr double kSpentBarrier = 1e-35;
    constexpr int kMostIdleSteps = 10;
    double inflation_tested = 100;
    for (int step = 1, checks = 0, settled_steps = 0, idle_steps = 0; step <= kMostSteps && checks < kMostChecks;
         ++step) {
      if (!path_.step(context_.deadline)) break;
      report(step);
      if (!task_.secured.best && path_.inflation() > inflation_tested) {
        if (proves_infeasible()) return {.status = Status::Infeasible};
        inflation_tested = 10 * path_.inflation();
      }
      if (path_.barrier() <= rough && path_.unrest() <= rough) return answer(Status::Feasible);
      if (!has_settled()) {
        if (path_.barrier() < kSpentBarrier && ++idle_steps > kMostIdleSteps) break;
        continue;
      }
      // The last digits of feasibility may take a few steps more. Rates that are left to a later run just make way.
      constexpr int kPatience = 5;
      constexpr double kMostGivenWay = 1e-2;
      const double violation = path_.violation();
      const bool gives_way = path_.has_unresolved() && objective_.tails.empty() && violation < kMostGivenWay;
      if (violation > (++settled_steps > kPatience ? kSolveRounding : kSumRounding) && !gives_way &&
          settled_steps <= 3 * kPatience)
        continue;
      Run run = answer(Status::Optimal, gives_way ? std::min(0.5, 100 * std::max(violation, kSumRounding)) : 0);
      if (!gives_way || violation <= kNegligible) ++checks;
      if (run.status == Status::Optimal && passes_checks(run, checks > kMostChecks / 2)) return run;
    }
    Run run = answer(Status::Feasible);
    if (!context_.deadline.passed()) run.failure = "it did not converge";
    return run;
  }

 private:
  /// A sum of smooth outcomes of the demands themselves pins every rate down. Elsewhere only the barrier can tell.
  [[nodiscard]] bool has_settled() const {
    const Goal& goal = task_.goal();
    const bool is_strictly_concave =
        goal.is_smooth() && goal.aggregate == Aggregate::Sum && !path_.relaxes() && goal.sets.empty();
    return path_.unrest() <= (goal.is_smooth() ? kRateAccuracy : kSolveRounding) &&
           (is_strictly_concave || path_.barrier() <= kSumRounding);
  }

  void report(int step) {
    if (context_.options.on_log) context_.log("step {}: {}", step, path_.summary());
    if (!context_.options.on_progress) return;
    if (next_estimate_.passed()) {
      constexpr double kSecondsBetweenEstimates = 2;
      constexpr double kLongTime = 1e6;
      const Deadline clock = Deadline::after(kLongTime);
      const Run run = answer(Status::Feasible);
      if (run.status == Status::Feasible) value_ = task_.goal().value(run.allocation.rates(), run.allocation.expense());
      bound_ = task_.goal().minimizes() ? -run.bound : run.bound;
      next_estimate_ = Deadline::after(std::max(kSecondsBetweenEstimates, 20 * (kLongTime - clock.seconds_left())));
    }
    task_.report(fmt::format("interior point, step {}", step), value_, bound_);
  }

  [[nodiscard]] bool proves_infeasible() const {
    std::vector<double> tolls = open_tolls(master_, path_.prices()).prices;
    double size = 0;
    for (std::size_t c = 0; c < tolls.size(); ++c) {
      if (tolls[c] < kUnlimited) tolls[c] = column_price(master_.columns[c], path_.prices());
    }
    for (std::size_t r = 0; r < master_.rows.size(); ++r) size += path_.prices()[r] * path_.size(r);
    return lagrangian_bound(master_, path_.prices(), cheapest_prices(context_, master_, tolls), {}) <
           -kNegligible * size;
  }

  /// Those of the rows with more `room` are 0, unless they are above `least_kept`.
  [[nodiscard]] std::vector<double> prices_without_barrier(double room, double least_kept = kUnlimited) const {
    std::vector<double> prices(path_.prices().begin(), path_.prices().end());
    for (std::size_t r = 0; r < prices.size(); ++r) {
      if (path_.slack(r) > room * path_.size(r) && prices[r] < least_kept) prices[r] = 0;
    }
    return prices;
  }

  [[nodiscard]] Run answer(Status status, double given_way = 0) const {
    // Where the barrier stops falling, a row that is tiny beside the others is still short of full.
    const double least_kept = task_.goal().is_smooth() ? kUnlimited : kVerifyTolerance * path_.mean_price();
    Run run{.row_prices = prices_without_barrier(status == Status::Optimal ? kRateAccuracy : kUnlimited, least_kept),
            .firm_prices = prices_without_barrier(kNegligible),
            .multipliers = multipliers_of(restricted_, objective_),
            .resolution = path_.resolution()};
    const double least_multiplier = least_multiplier_of(run);
    restricted_.for_each_block([&](const Block& block) {
      const bool counts = block.utility().is_smooth() && run.multipliers[block.id()] >= least_multiplier;
      if (counts && block.price_level() < run.resolution) run.unresolved.push_back(block.id());
    });
    std::ranges::sort(run.unresolved);
    run.traffic_prices = cheapest_prices(context_, master_, open_tolls(master_, run.row_prices).prices);
    run.bound = lagrangian_bound(master_, run.row_prices, run.traffic_prices, run.multipliers);
    if (auto fitted =
            fitted_allocation(context_.program, task_.secured.bounds, flows_of(task_, restricted_, path_, given_way))) {
      run.status = status;
      run.allocation = std::move(*fitted);
    } else {
      context_.log("the flows do not fit");
    }
    return run;
  }

  /// A party of an ordered objective whose outcome has less weight does not count.
  [[nodiscard]] double least_multiplier_of(const Run& run) const {
    return objective_.tails.empty() ? 0 : kVerifyTolerance * std::ranges::max(run.multipliers);
  }

  /// The gap must be closed. And since that says little about a demand of small weight, each smooth outcome must have
  /// the traffic that is best for it at the price of its cheapest path, and pay about that price.
  [[nodiscard]] bool passes_checks(const Run& run, bool leniently) const {
    const Goal& goal = task_.goal();
    const std::vector<double> rates = context_.goals.with_sets(run.allocation.rates());
    const std::vector<double> tolls = open_tolls(master_, run.row_prices).prices;
    double value =
        goal.minimizes() ? -goal.value(rates, run.allocation.expense()) : -objective_.cost_factor * run.allocation.cost;
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const CommodityId id = goal.parties[i];
      if (run.multipliers[id] > 0) value += run.multipliers[id] * goal.curves[i].value(rates[id]);
    }
    const double bound = goal.minimizes() ? std::min(0.0, run.bound) : run.bound;
    const bool is_final = !path_.has_unresolved() || !objective_.tails.empty();
    // Traffic that is held may pay far more than the objective is worth.
    double revenue = 0;
    for (std::size_t r = 0; r < master_.rows.size(); ++r) revenue += run.row_prices[r] * path_.size(r);
    const bool is_closed = std::abs(bound - value) <= kSolveRounding * revenue ||
                           goal.gap(value, bound) <= (leniently ? kContinuousGap / 2 : kNegligible);
    if (is_final && !is_closed) {
      context_.log("the gap is still {:.1e}", goal.gap(value, bound));
      return false;
    }
    const double least_multiplier = least_multiplier_of(run);
    for (const BlockGroup& group : restricted_.groups()) {
      for (const Block& block : group.blocks()) {
        const CommodityId id = block.id();
        // Fitting the flows must take nothing from what an earlier tier settled.
        if (id < rates.size() &&
            rates[id] * master_.commodities[id].connections < block.lower() * (1 - 10 * kNegligible))
          return false;
        if (!block.utility().is_smooth() || run.multipliers[id] < least_multiplier) continue;
        if (block.price_level() < run.resolution) continue;
        const Master::Commodity& own = master_.commodities[id];
        const double price = run.traffic_prices[id];
        const double error = best_traffic(own, run.multipliers[id], price) - rates[id] * own.connections;
        double overpaid = 0;
        if (id < master_.demand_count && context_.routes.fixed(id).empty()) {
          for (const PathFlow& route : run.allocation.demands[id].paths)
            overpaid += route.flow * (path_length(route.path, tolls) + tolls[own.column] - price);
        }
        const double allowed = (leniently ? kVerifyTolerance : kRateAccuracy) * block.flow_scale();
        if (std::abs(error) <= allowed && overpaid <= allowed * block.price_level()) continue;
        context_.log("'{}' has not settled", commodity_name(context_.problem, context_.goals, id));
        return false;
      }
    }
    return true;
  }

  const StageTask& task_;
  const SolveContext& context_;
  const Master& master_;
  const OrderedObjective& objective_;
  RestrictedMaster& restricted_;
  CentralPath path_;
  Deadline next_estimate_ = Deadline::after(1);
  std::optional<double> value_;
  std::optional<double> bound_;
};

}  // namespace

Run run_interior_point(const StageTask& task, const Master& master, const OrderedObjective& objective,
                       const Allocation* known, double rough) {
  if (task.context.deadline.passed()) return {};
  RestrictedMaster restricted(task.context, master, objective);
  const std::optional<Guess> guess = first_guess(restricted, task.reach.typical, known);
  if (!guess) return {.failure = "a demand has no path past the limits of 0"};
  return Runner(task, objective, restricted, *guess).run(rough);
}

}  // namespace fairc::ipm
