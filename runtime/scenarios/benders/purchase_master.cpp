#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "runtime/scenarios/benders/benders.hpp"
#include "runtime/scenarios/extensive/plan_series.hpp"
#include "runtime/scenarios/extensive/securing.hpp"

namespace fairc {
namespace {

/// The master's own solutions swing widely, and have most links at size 0. So cuts are first looked for between them
/// and an inner plan that the scenarios carry: the in-out method of Ben-Ameur and Neto.
class InOutSeparation {
 public:
  InOutSeparation(ExtensiveForm& form, Separator& separator, const SolveOptions& options)
      : form_(form), separator_(separator), options_(options) {}

  bool add_cuts(const PlanStep& step, const PlanAim& aim) {
    outer = trial_of(step, aim);
    if (inner_.empty() || has_other_limits()) inner_ = ample_holdings();
    std::vector<MetricCut> cuts;
    if (has_inner_room()) {
      constexpr double kStepOutward = 0.7;
      TrialPlan between = outer;
      for (std::size_t p = 0; p < inner_.size(); ++p) {
        for (std::size_t v = 0; v < inner_[p].size(); ++v) {
          if (between.holdings[p][v] < kUnlimited)
            between.holdings[p][v] = std::lerp(inner_[p][v], between.holdings[p][v], kStepOutward);
        }
      }
      cuts = separator_.separate_suspects(between);
      if (cuts.empty()) inner_ = std::move(between.holdings);
      std::erase_if(cuts, [&](const MetricCut& cut) { return violation(cut, outer) <= kCarriedRounding; });
    }
    if (cuts.empty()) cuts = separator_.separate(outer);
    if (options_.on_log)
      options_.on_log(fmt::format("{} new cuts beside {}, after {} checks of scenarios", cuts.size(), form_.cuts.size(),
                                  separator_.checks()));
    const bool is_as_before = outer.rates == last_.rates && outer.holdings == last_.holdings;
    if (!cuts.empty() && is_as_before && last_had_cuts) throw RoutingStalled();
    last_ = outer;
    last_had_cuts = !cuts.empty();
    std::ranges::move(cuts, std::back_inserter(form_.cuts));
    return last_had_cuts;
  }

  /// What the master neither minimises nor limits can be had in any amount.
  [[nodiscard]] TrialPlan trial_of(const PlanStep& step, const PlanAim& aim) const {
    const bool money_counts = (aim.goal != nullptr && aim.goal->minimizes_cost) || form_.kept.spendable < kUnlimited ||
                              limits_money(form_.problem) || form_.has_whole_choices;
    const bool peak_counts =
        (aim.goal != nullptr && aim.goal->minimizes_utilization) || form_.kept.utilization < kUnlimited;
    TrialPlan trial{useful_block_rates(form_, step.rates), step.draft.holdings};
    for (std::vector<double>& held : trial.holdings) {
      for (std::size_t v = 0; v < held.size(); ++v) {
        const Family* family = form_.catalog->program.variables[v].origin.family;
        if (family != &family::kSize && !(family == &family::kUtilization ? peak_counts : money_counts))
          held[v] = kUnlimited;
      }
    }
    return trial;
  }

  TrialPlan outer;  ///< The master's last
  bool last_had_cuts = false;

 private:
  [[nodiscard]] bool has_inner_room() const { return inner_ != outer.holdings; }

  [[nodiscard]] bool has_other_limits() const {
    return !std::ranges::equal(inner_.front(), outer.holdings.front(),
                               [](double inner, double own) { return (inner < kUnlimited) == (own < kUnlimited); });
  }

  /// Enough for all traffic on every link.
  [[nodiscard]] Holdings ample_holdings() const {
    const Program& program = form_.catalog->program;
    double traffic = 0;
    for (const std::unique_ptr<Block>& block : form_.blocks) {
      const std::vector<double>& rates = outer.rates[block->id];
      traffic =
          std::max(traffic, std::inner_product(rates.begin(), rates.end(), block->program.connections.begin(), 0.0));
    }
    Holdings ample = outer.holdings;
    for (const ResourceRow& row : program.rows) {
      for (const auto [v, factor] : row.variables) {
        if (factor > 0 || row.loads.empty() || program.variables[v].origin.family == &family::kSize) continue;
        for (std::vector<double>& held : ample)
          held[v] = std::max(held[v], traffic * row.loads.front().factor / -factor);
      }
    }
    return ample;
  }

  ExtensiveForm& form_;
  Separator& separator_;
  const SolveOptions& options_;
  Holdings inner_;
  TrialPlan last_;
};

/// A demand has its minimum, or its part of the guaranteed rate if that is more.
Layer layer_of(const LoweredScenario& own, const Guarantee& guarantee, const LinearModel& model,
               const ExtensiveModel& parts) {
  const Program& program = own.context.program;
  Layer layer{.program = &program,
              .routes = &own.routes,
              .variables = parts.purchases.columns[own.period],
              .period = own.period};
  for (DemandId id = 0; id < program.connections.size(); ++id) {
    Traffic& traffic =
        layer.traffics.emplace_back(Traffic{program.problem.demands[id].minimum * program.connections[id]});
    const double factor = guarantee.factors[own.traffic][id];
    if (factor == 0 || !own.scenario.serves(id)) continue;
    traffic.column = parts.networks.front().demands[id].rate;
    traffic.factor = factor * program.connections[id] * model.columns[traffic.column].unit;
  }
  return layer;
}

}  // namespace

Allocation solve_with_purchases(const Problem& problem, const Guarantee& guarantee, bool buys_cheapest,
                                const SolveOptions& options, const Deadline& deadline) {
  ExtensiveForm form(problem, guarantee.master, guarantee.goals, guarantee.blocks);
  // The best plan may need routing again once the search stops.
  const Deadline search_deadline = deadline.within(0.9 * deadline.seconds_left());
  Separator separator(problem, guarantee, options, deadline);
  InOutSeparation separation(form, separator, options);
  const std::unique_ptr<Backend> backend = make_glpk_backend();
  PlanSeries series(form, *backend, options, search_deadline);
  series.search.master.separate = [&](const PlanStep& step, const PlanAim& aim) {
    return separation.add_cuts(step, aim);
  };
  // Beyond so many scenarios times demands, the networks of them all would take too much memory.
  constexpr std::size_t kMostLayered = 500'000;
  std::deque<LoweredScenario> scenarios;
  if (guarantee.sets.empty() && scenario_count(problem) * problem.demands.size() <= kMostLayered) {
    series.search.master.add_layers = [&](DesignModel& design, const ExtensiveModel& parts) {
      for (ScenarioId id = 0; id < scenario_count(problem); ++id) {
        if (id == scenarios.size()) scenarios.emplace_back(problem, id, deadline);
        design.add_layer(layer_of(scenarios[id], guarantee, design.model, parts));
      }
    };
  }
  const Status status = series.run(buys_cheapest);
  Allocation plan = std::move(series.proof);
  plan.status = status;
  TrialPlan trial = separation.outer;
  if (const std::optional<PlanStep>& best = series.search.best; best && plan.has_rates()) {
    TrialPlan own = separation.trial_of(*best, {});
    plan.periods = purchases_of(form, best->draft.holdings);
    try {
      const bool is_other = own.rates != trial.rates || own.holdings != trial.holdings || separation.last_had_cuts;
      if (is_other && !separator.separate(own).empty()) plan.status = Status::Feasible;
    } catch (const OutOfTime&) {
      plan.status = Status::Feasible;
    }
    trial = std::move(own);
  } else if (status == Status::NoSolution && !trial.rates.empty()) {
    plan.status = Status::Feasible;
  }
  if (plan.has_rates()) plan.scenarios = separator.take_scenarios(trial);
  return plan;
}

}  // namespace fairc
