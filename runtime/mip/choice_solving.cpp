// How the ChoiceModel's models are solved: by fairc's own tree where that serves, and otherwise by the back end.
#include <algorithm>
#include <limits>

#include "compiler/formulation/families.hpp"
#include "runtime/decoding/decode.hpp"
#include "runtime/mip/choice_model.hpp"
#include "runtime/mip/design/cut_rows.hpp"
#include "runtime/mip/design/design_points.hpp"
#include "runtime/mip/design/design_search.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {
namespace {

double term_size_of(const LinearModel& model) { return 256 * model.objective_unit; }

}  // namespace

/// fairc's own tree proves each bound afresh from the rows, so it can tell far smaller parts of the largest term than
/// a solver that works to tolerances. Returns whether the objective needed a finer unit for that.
bool ChoiceModel::sharpen(LinearModel& model, const Restriction& restriction) const {
  constexpr double kMostTermSize = 1e3;  // Beside what the gap is relative to
  if (restriction.aim != Aim::Criterion) return false;
  const double scale = incumbent_.gap_scale(restriction.criterion, incumbent_.best()->values);
  const double excess = term_size_of(model) / (kMostTermSize * scale);
  if (!(excess > 1) || excess > 1 / kNegligible) return false;
  const double factor = unit_near(2 * excess, Scaling::Precise);
  for (LinearModel::Column& column : model.columns) column.objective *= factor;
  model.objective_unit /= factor;
  return true;
}

std::optional<ChoiceResult> ChoiceModel::search(const Restriction& restriction, const Deadline& deadline) const {
  Built built = build(restriction, context_.problem.routing.mode == RoutingMode::Single);
  if (!sharpen(built.design.model, restriction) && !has_lumpy_links(context_.problem)) return std::nullopt;
  const ModelRequest request = request_for(built.design.model, restriction, deadline);
  const std::vector<double> start =
      incumbent_.best() ? purchase_point(built.design, incumbent_.best()->allocation) : std::vector<double>();
  const std::optional<ModelSolution> solution = search_design(built.design, request, start, context_.options.threads);
  return solution ? result_of(built, restriction, request, *solution) : std::nullopt;
}

ChoiceResult ChoiceModel::solve(const Restriction& restriction, const Deadline& deadline) {
  if (std::optional<ChoiceResult> found = context_.options.backend ? std::nullopt : search(restriction, deadline))
    return std::move(*found);
  used_backend_ = true;
  const Built built = build(restriction, true);
  const ModelRequest request = request_for(built.design.model, restriction, deadline);
  return *result_of(built, restriction, request,
                    has_lumpy_links(context_.problem) ? solve_with_cut_rows(built.design, backend_, request)
                                                      : backend_.solve(built.design.model, request));
}

/// Nothing if a solution without flows cannot be routed.
std::optional<ChoiceResult> ChoiceModel::result_of(const Built& built, const Restriction& restriction,
                                                   const ModelRequest& request, const ModelSolution& solution) const {
  if (solution.status == ModelStatus::Unbounded) throw Failure(backend_.name() + " calls a bounded model unbounded");
  const LinearModel& model = built.design.model;
  ChoiceResult result{
      .status = solution.status,
      .size = term_size_of(model),
      .complete = !built.plan.has_flows || std::ranges::all_of(built.plan.routes, &RoutePlan::complete)};
  std::optional<double> bound = solution.bound;
  if (!solution.columns.empty() || solution.status == ModelStatus::Optimal) {
    result.draft = built.plan.has_flows ? decode(context_.problem, context_.goals, built.plan, built.network,
                                                 unscaled_columns(model, solution.columns))
                                        : allocation_at(built.design, solution.columns);
    if (!result.draft) return std::nullopt;
    result.draft->digits = solution.digits;
    result.choices = choices_of(model, solution.columns);
    for (const auto& [origin, value] : result.choices.choices) {
      if (origin.family == &family::kOpen && value > 0) result.draft->links[origin.index[0]].size = kOpenWithoutLoad;
    }
    if (solution.status == ModelStatus::Optimal && !model.has_integers())
      bound = model.objective_value(solution.columns);
  }
  const double sign = model.sense == Sense::Maximize ? 1 : -1;
  if (result.status == ModelStatus::Infeasible && (!bound || !request.cutoff)) bound = request.cutoff;
  if (bound && restriction.aim != Aim::Feeding)
    result.bound = sign * (*bound * model.objective_unit + model.objective_offset);
  return result;
}

ModelRequest ChoiceModel::request_for(const LinearModel& model, const Restriction& restriction,
                                      const Deadline& deadline) const {
  // The incumbent is a solution, though perhaps only to rounding. Calling the model infeasible would call it optimal.
  ModelRequest request{.deadline = deadline, .known_to_have_optimum = restriction.aim != Aim::Nothing};
  const std::size_t criterion = restriction.criterion;
  constexpr double kUnnoticedPart = 1e-4;  // Of an expected rate. A second try has smaller ones: see shrink_slivers
  if (restriction.aim == Aim::Nothing && !context_.options.backend)
    request.absolute_gap = std::numeric_limits<double>::max();
  if (restriction.aim == Aim::Feeding) request.absolute_gap = kUnnoticedPart / model.objective_unit;
  if (restriction.aim == Aim::Serving) {
    const Goal& goal = context_.goals.stages[incumbent_.criteria()[criterion].stage];
    request.absolute_gap = 0.25 / model.objective_unit;
    request.cutoff =
        (static_cast<double>(served_parties(goal, incumbent_.best()->allocation)) + 0.5) / model.objective_unit;
  }
  if (restriction.aim != Aim::Criterion) return request;
  const std::vector<double>& values = incumbent_.best()->values;
  const double sign = model.sense == Sense::Maximize ? 1 : -1;
  const double margin = std::max(kNegligible * term_size_of(model), incumbent_.resolution(criterion, values));
  // Half the gap is left for the tangents.
  const double gap = 0.5 * context_.options.gap * incumbent_.gap_scale(criterion, values);
  request.absolute_gap = std::max(0.0, gap - margin) / model.objective_unit;
  request.cutoff = (sign * (values[criterion] + margin) - model.objective_offset) / model.objective_unit;
  request.on_progress = progress_of(model, criterion);
  return request;
}

decltype(ModelRequest::on_progress) ChoiceModel::progress_of(const LinearModel& model, std::size_t criterion) const {
  if (!context_.options.on_progress) return {};
  return [&model, this, stage = incumbent_.criteria()[criterion].stage](std::optional<double> value, double bound) {
    const auto unscaled = [&](double scaled) { return scaled * model.objective_unit + model.objective_offset; };
    if (value) value = unscaled(*value);
    context_.options.on_progress({"branch and bound for stage " + std::to_string(stage + 1), value, unscaled(bound)});
  };
}

}  // namespace fairc
