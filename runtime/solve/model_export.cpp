#include "runtime/solve/model_export.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/formulation/strong_rows.hpp"
#include "runtime/solve/export_steps.hpp"
#include "runtime/solve/export_tangents.hpp"
#include "runtime/solve/plan_export.hpp"
#include "runtime/solve/solve.hpp"

namespace fairc {
namespace {

/// Beside a column for each piece, a demand has one for the piece that the anchor halves, and a few others.
constexpr std::size_t kColumnsBesidePieces = 4;

/// The network as every export of a Problem has it.
struct ExportNetwork {
  explicit ExportNetwork(const Problem& problem)
      : goals(goals_of(problem)),
        program(lower(problem, goals)),
        routes(problem),
        reach(reach_of(program, routes, bounds_of(program))),
        plan(plan_network(program, routes, bounds_of(program), RouteStyle::Whole)) {
    plan.common_size = unit_near(central_value(reach.typical), Scaling::Readable);
    require_all_paths(problem, plan);
  }

  Goals goals;
  Program program;
  RouteCatalog routes;
  Reach reach;
  NetworkPlan plan;
};

class Exporter {
 public:
  Exporter(const Problem& problem, const ExportOptions& what)
      : problem_(problem),
        network_(problem),
        goals_(network_.goals),
        plan_(network_.plan),
        segments_(what.segments),
        strong_(what.strong),
        criterion_(chosen_criterion(goals_, what.stage)) {}

  ExportedModel run(const SolveOptions& earlier_stages) && {
    describe_objective(problem_, criterion_, result_);
    if (criterion_.stage > 0 || criterion_.rank > 1) keep_earlier(solve_earlier(earlier_stages));
    build();
    result_.rate_unit = plan_.common_size;
    return std::move(result_);
  }

 private:
  Allocation solve_earlier(const SolveOptions& options) {
    earlier_goals_ = goals_;
    earlier_goals_.stages.resize(criterion_.stage + (criterion_.rank > 1 ? 1 : 0));
    Allocation earlier = solve_goals(problem_, earlier_goals_, options);
    if (earlier.status != Status::Optimal) throw EarlierStageUnsolved(earlier.status);
    for (std::size_t stage = 0; stage < earlier.objectives.size(); ++stage) {
      describe_fixed(problem_, criterion_, stage, earlier.objectives[stage], result_);
    }
    return earlier;
  }

  void keep_earlier(const Allocation& earlier) {
    earlier_rates_ = goals_.with_sets(earlier.rates());
    if (has_integer_choices(problem_, goals_)) {
      const std::vector<Criterion> criteria = criteria_of(earlier_goals_);
      const std::vector<double> values = criterion_values(earlier_goals_, earlier_rates_, earlier.expense());
      for (std::size_t k = 0; k < criteria.size() && criteria[k] != criterion_; ++k) {
        keep_value(goals_, criteria[k], values[k], plan_, locks_);
        if (criteria[k].stage == criterion_.stage) counted_already_ = values[k];
      }
    } else {
      for (std::size_t stage = 0; stage < criterion_.stage; ++stage) {
        keep_convex_optimum(goals_, stage, earlier_rates_, earlier.expense(), plan_, locks_);
      }
      if (criterion_.rank > 1) freeze_worst_demands();
    }
    loosen(goals_.ranges, export_slack(has_integer_choices(problem_, goals_)), plan_, locks_);
    plan_.spendable = std::min(plan_.spendable, problem_.spendable());
    plan_.ceilings = finite_ceilings(network_.program, plan_, reach_of(network_.program, network_.routes, plan_));
  }

  /// In a convex problem the same demands are the worst in every optimum, so the next outcome is the worst of the rest.
  void freeze_worst_demands() {
    Goal& goal = goals_.stages[criterion_.stage];
    const std::vector<double> outcomes = goal.outcomes(earlier_rates_);
    std::vector<std::size_t> order(outcomes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return outcomes[i]; });
    Goal frozen{.aggregate = Aggregate::Leximin, .outcome = goal.outcome, .tails = goal.tails};
    Goal rest = frozen;
    for (std::size_t place = 0; place < order.size(); ++place) {
      Goal& part = place + 1 < criterion_.rank ? frozen : rest;
      part.parties.push_back(goal.parties[order[place]]);
      part.curves.push_back(goal.curves[order[place]]);
      part.weights.push_back(1);
      if (!goal.sets.empty()) part.sets.push_back(goal.sets[order[place]]);
    }
    hold_useful_rates(frozen, earlier_rates_, plan_);
    goal = std::move(rest);
    criterion_.rank = 1;
  }

  void build() {
    ModelBuilder builder(Scaling::Readable);
    Tangents tangents;
    std::size_t columns = 0;
    std::vector<std::size_t> stages{criterion_.stage};
    for (const Lock& lock : locks_) stages.push_back(lock.criterion.stage);
    for (const std::size_t stage : stages) {
      const Goal& goal = goals_.stages[stage];
      if (!goal.is_smooth() || tangents.contains(stage)) continue;
      columns += goal.parties.size() * (std::size_t{segments_} + kColumnsBesidePieces);
      builder.expect_entries(static_cast<double>(goal.parties.size()) * segments_);
      const bool kept = std::ranges::any_of(locks_, [&](const Lock& lock) { return lock.criterion.stage == stage; });
      ExportTangents drawn = export_tangents(goal, plan_, network_.reach, segments_, earlier_rates_, kept);
      tangents[stage] = std::move(drawn.points);
      result_.description.push_back(
          describe_tangents(problem_.stages[stage].text, drawn.span, segments_, !earlier_rates_.empty(), kept));
      result_.exact = false;
    }

    const NetworkModel network = add_network(builder, network_.program, plan_);
    builder.reserve_columns(columns);
    ObjectiveModel objectives(builder, network, plan_, goals_, tangents);
    objectives.keep(locks_);
    objectives.optimize(criterion_);
    if (strong_) add_strong_rows(builder, network_.program, plan_, network);
    result_.model = finished_model(std::move(builder), counted_already_);
  }

  const Problem& problem_;
  ExportNetwork network_;
  Goals& goals_;
  NetworkPlan& plan_;
  std::uint32_t segments_;
  bool strong_;
  Criterion criterion_;
  Goals earlier_goals_;
  std::vector<double> earlier_rates_;
  std::vector<Lock> locks_;
  double counted_already_ = 0;  ///< The sum of the outcomes that are worse than the one to maximise
  ExportedModel result_;
};

}  // namespace

EarlierStageUnsolved::EarlierStageUnsolved(Status found)
    : Failure(fmt::format("the stages before this one have no proved optimum to fix: their status is '{}'",
                          status_name(found))),
      status(found) {}

ExportedModel export_model(const Problem& problem, const ExportOptions& what, const SolveOptions& earlier_stages) {
  if (problem.has_scenarios()) return export_plan_model(problem, what, earlier_stages);
  return Exporter(problem, what).run(earlier_stages);
}

}  // namespace fairc
