#include <algorithm>

#include <fmt/core.h>

#include "runtime/scenarios/benders/benders.hpp"
#include "runtime/scenarios/extensive/summed_prices.hpp"
#include "runtime/stages/stage_chain.hpp"

namespace fairc {
namespace {

/// Cuts are dense, so only those that bind are limits of the master. The others wait in a pool.
class RateMaster {
 public:
  RateMaster(const Guarantee& guarantee, const SolveOptions& options, const Deadline& deadline)
      : problem_(guarantee.master),
        goals_(guarantee.goals),
        routes_(problem_),
        quiet_{.threads = options.threads},
        deadline_(deadline) {}

  void add(std::vector<MetricCut> cuts) { std::ranges::move(cuts, std::back_inserter(cuts_)); }

  /// Within all cuts.
  Status solve() {
    retire_idle_cuts();
    do {
      problem_.limits.clear();
      for (const MetricCut& cut : cuts_) {
        if (cut.bound < -kCarriedRounding) return Status::Infeasible;
        problem_.limits.push_back(limit_of(cut));
      }
      ConvexResult result =
          solve_convex({problem_, goals_, routes_, quiet_, deadline_}, *backend_, {.goals = goals_, .finish = false});
      if (!result.starved.empty() ||
          (result.allocation.status != Status::Optimal && result.allocation.status != Status::Infeasible)) {
        if (deadline_.passed()) throw OutOfTime();
        throw RoutingStalled();
      }
      solution = std::move(result.allocation);
      if (solution.status == Status::Infeasible) return Status::Infeasible;
      trial.rates = {least_rates()};
    } while (recall_broken_cuts());
    return Status::Optimal;
  }

  [[nodiscard]] std::optional<Prices> prices(const Problem& whole) const {
    if (!solution.prices) return std::nullopt;
    SummedPrices sums(whole);
    for (std::size_t c = 0; c < solution.prices->policies.size(); ++c) {
      for (const auto& [row, multiplier] : cuts_[c].multipliers)
        sums.add(row, multiplier * solution.prices->policies[c]);
    }
    return std::move(sums.prices);
  }

  [[nodiscard]] std::size_t cut_count() const { return cuts_.size(); }

  Allocation solution;
  TrialPlan trial;

 private:
  [[nodiscard]] Limit limit_of(const MetricCut& cut) const {
    Limit limit{.bound = std::max(0.0, cut.bound)};
    limit.terms.reserve(cut.rates.size());
    for (const auto [id, factor] : cut.rates)
      limit.terms.push_back(
          {Limit::Term::Quantity::Throughput, id, factor / static_cast<double>(problem_.demands[id].connections)});
    return limit;
  }

  /// What no stage has a use for would only strain the scenarios.
  [[nodiscard]] std::vector<double> least_rates() const {
    Bounds bounds{goals_.ranges};
    for (const Goal& goal : goals_.stages) hold_useful_rates(goal, solution.rates(), bounds);
    std::vector<double> rates(bounds.ranges.size());
    std::ranges::transform(bounds.ranges, rates.begin(), &RateRange::lower);
    return rates;
  }

  void retire_idle_cuts() {
    constexpr int kPatience = 2;
    if (trial.rates.empty()) return;
    const TrialPlan own{{solution.rates()}};
    for (MetricCut& cut : cuts_) cut.idle_solves = violation(cut, own) < -kIntegerGap ? cut.idle_solves + 1 : 0;
    const auto idle =
        std::ranges::stable_partition(cuts_, [](const MetricCut& cut) { return cut.idle_solves < kPatience; });
    std::ranges::move(idle, std::back_inserter(pool_));
    cuts_.erase(idle.begin(), idle.end());
  }

  bool recall_broken_cuts() {
    const auto broken = std::ranges::stable_partition(
        pool_, [&](const MetricCut& cut) { return violation(cut, trial) <= kSolveRounding; });
    std::ranges::move(broken, std::back_inserter(cuts_));
    const bool any = !broken.empty();
    pool_.erase(broken.begin(), broken.end());
    return any;
  }

  Problem problem_;
  const Goals& goals_;
  RouteCatalog routes_;
  SolveOptions quiet_;
  const Deadline& deadline_;
  std::unique_ptr<Backend> backend_ = make_glpk_backend();
  std::vector<MetricCut> cuts_;
  std::vector<MetricCut> pool_;
};

}  // namespace

Allocation solve_for_rates(const Problem& problem, const Guarantee& guarantee, const SolveOptions& options,
                           const Deadline& deadline) {
  Separator separator(problem, guarantee, options, deadline);
  RateMaster master(guarantee, options, deadline);
  Allocation plan{.status = Status::Optimal};
  try {
    for (BlockRates before;; before = master.trial.rates) {
      if (master.solve() == Status::Infeasible) return {.status = Status::Infeasible};
      if (master.trial.rates == before) throw RoutingStalled();
      plan.objectives = {master.solution.objectives.front()};
      std::vector<MetricCut> cuts = separator.separate(master.trial);
      const std::string activity = fmt::format("{} new cuts beside {}, after {} checks of scenarios", cuts.size(),
                                               master.cut_count(), separator.checks());
      if (options.on_log) options.on_log(activity);
      if (options.on_progress) options.on_progress({activity, std::nullopt, plan.objectives.front().bound});
      if (cuts.empty()) break;
      master.add(std::move(cuts));
    }
    plan.objectives = master.solution.objectives;
    plan.prices = master.prices(problem);
  } catch (const OutOfTime&) {
    if (master.trial.rates.empty()) return {};
    plan.status = Status::Feasible;
  }
  plan.scenarios = separator.take_scenarios(master.trial);
  return plan;
}

}  // namespace fairc
