#include "runtime/solve/export_steps.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "compiler/formulation/labels.hpp"
#include "support/tolerances.hpp"

namespace fairc {

double export_slack(bool with_integers) {
  constexpr double kWithIntegers = 1e-7;  // CBC's preprocessing needs this much
  return with_integers ? kWithIntegers : kNegligible;
}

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

void require_all_paths(const Problem& problem, const NetworkPlan& plan) {
  const auto partial = std::ranges::find(plan.routes, false, &RoutePlan::complete);
  if (partial == plan.routes.end()) return;
  const bool in_pairs = problem.recovery == Recovery::Dedicated && problem.routing.mode == RoutingMode::Single;
  throw InputError(
      fmt::format("a model file would have to list every admissible path of demand '{}', and there are too many {}; "
                  "limit them with "
                  "'paths K', or use 'fairc solve'",
                  problem.demands[static_cast<std::size_t>(partial - plan.routes.begin())].name,
                  in_pairs ? "to pair each with a backup"
                           : fmt::format("(the limit is {} for a demand, and a million in all)", kMaxListedPaths)));
}

void describe_objective(const Problem& problem, Criterion criterion, ExportedModel& exported) {
  const std::string& text = problem.stages[criterion.stage].text;
  exported.description.push_back(
      criterion.rank == 0
          ? fmt::format("Objective: {}.", text)
          : fmt::format("Objective: outcome {}, counted from the worst, of '{}'.", criterion.rank, text));
  exported.stage_index = criterion.stage;
  exported.bounds_stage = criterion.rank <= 1;
  exported.labels = labels_in_spec(problem);
}

void describe_fixed(const Problem& problem, Criterion criterion, std::size_t stage, const StageResult& found,
                    ExportedModel& exported) {
  exported.earlier_bounds.push_back(found.bound);
  exported.description.push_back(fmt::format("Solved and fixed: '{}' at {:.10g}{}.", problem.stages[stage].text,
                                             found.value,
                                             stage == criterion.stage ? ", with the outcomes before this one" : ""));
}

LinearModel finished_model(ModelBuilder builder, double counted_already) {
  LinearModel model = std::move(builder).finish();
  if (const double constant = model.objective_offset - counted_already; constant != 0) {
    model.columns.push_back(
        {.origin = at(family::kOne), .lower = 1, .upper = 1, .objective = constant / model.objective_unit});
  }
  model.objective_offset = 0;
  validate(model);
  return model;
}

}  // namespace fairc
