#include "runtime/solve/model_export.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "compiler/formulation/labels.hpp"
#include "runtime/solve/export_tangents.hpp"
#include "runtime/solve/solve.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// What earlier optima give away, so that another solver's rounding does not make them infeasible.
constexpr double kExportSlack = kNegligible;
constexpr double kExportSlackWithIntegers = 1e-7;  ///< CBC's preprocessing needs this much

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
    const auto partial = std::ranges::find(plan.routes, false, &RoutePlan::complete);
    if (partial == plan.routes.end()) return;
    throw InputError(fmt::format(
        "a model file would have to list every admissible path of demand '{}', and there are too many (the limit is {} "
        "for a demand, and a million in all); limit them with 'paths K', or use 'fairc solve'",
        problem.demands[static_cast<std::size_t>(partial - plan.routes.begin())].name, kMaxListedPaths));
  }

  Goals goals;
  Program program;
  RouteCatalog routes;
  Reach reach;
  NetworkPlan plan;
};

Criterion chosen_criterion(const Goals& goals, std::optional<std::uint32_t> number) {
  if (goals.stages.empty()) throw InputError("the spec has no objective to export");
  const Goal& last = goals.stages.back();
  const std::size_t count = goals.stages.size() + (last.aggregate == Aggregate::Leximin ? last.parties.size() - 1 : 0);
  if (!number && count > 1) {
    throw InputError(fmt::format(
        "a model file holds one objective, and this spec has {} that are optimised in turn{}. Export one with "
        "--stage N (1 to {}), which solves and fixes those before it, or let 'fairc solve --solver NAME' take your "
        "solver through all of them",
        count, count > goals.stages.size() ? " (a leximin has one for each party)" : "", count));
  }
  const std::size_t chosen = number.value_or(1);
  if (chosen < 1 || chosen > count) throw InputError(fmt::format("--stage must be from 1 to {} for this spec", count));
  const std::size_t stage = std::min(chosen, goals.stages.size()) - 1;
  return {stage, goals.stages[stage].aggregate == Aggregate::Leximin ? chosen - stage : 0};
}

class Exporter {
 public:
  Exporter(const Problem& problem, const ExportOptions& what)
      : problem_(problem),
        network_(problem),
        goals_(network_.goals),
        plan_(network_.plan),
        segments_(what.segments),
        criterion_(chosen_criterion(goals_, what.stage)) {}

  ExportedModel run(const SolveOptions& earlier_stages) && {
    const std::string& text = problem_.stages[criterion_.stage].text;
    result_.description.push_back(
        criterion_.rank == 0
            ? fmt::format("Objective: {}.", text)
            : fmt::format("Objective: outcome {}, counted from the worst, of '{}'.", criterion_.rank, text));
    result_.stage_index = criterion_.stage;
    result_.bounds_stage = criterion_.rank <= 1;
    if (criterion_.stage > 0 || criterion_.rank > 1) keep_earlier(solve_earlier(earlier_stages));
    build();
    result_.rate_unit = plan_.common_size;
    result_.labels = labels_in_spec(problem_);
    return std::move(result_);
  }

 private:
  Allocation solve_earlier(const SolveOptions& options) {
    earlier_goals_ = goals_;
    earlier_goals_.stages.resize(criterion_.stage + (criterion_.rank > 1 ? 1 : 0));
    Allocation earlier = solve_goals(problem_, earlier_goals_, options);
    if (earlier.status != Status::Optimal) throw EarlierStageUnsolved(earlier.status);
    for (std::size_t stage = 0; stage < earlier.objectives.size(); ++stage) {
      result_.earlier_bounds.push_back(earlier.objectives[stage].bound);
      result_.description.push_back(fmt::format(
          "Solved and fixed: '{}' at {:.10g}{}.", problem_.stages[stage].text, earlier.objectives[stage].value,
          stage == criterion_.stage ? ", with the outcomes before this one" : ""));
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
    loosen(goals_.ranges, has_integer_choices(problem_, goals_) ? kExportSlackWithIntegers : kExportSlack, plan_,
           locks_);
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
      result_.description.push_back(fmt::format("In '{}', {}", problem_.stages[stage].text, drawn.description));
      result_.exact = false;
    }

    const NetworkModel network = add_network(builder, network_.program, plan_);
    builder.reserve_columns(columns);
    ObjectiveModel objectives(builder, network, plan_, goals_, tangents);
    objectives.keep(locks_);
    objectives.optimize(criterion_);
    LinearModel& model = result_.model = std::move(builder).finish();
    if (const double constant = model.objective_offset - counted_already_; constant != 0) {
      model.columns.push_back(
          {.origin = at(family::kOne), .lower = 1, .upper = 1, .objective = constant / model.objective_unit});
    }
    model.objective_offset = 0;
    validate(model);
  }

  const Problem& problem_;
  ExportNetwork network_;
  Goals& goals_;
  NetworkPlan& plan_;
  std::uint32_t segments_;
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
  return Exporter(problem, what).run(earlier_stages);
}

}  // namespace fairc
