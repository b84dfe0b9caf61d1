// The PlanMaster's models with whole choices. Each scenario is a layer of one design.
#include <algorithm>

#include "runtime/mip/design/cut_rows.hpp"
#include "runtime/mip/design/design_search.hpp"
#include "runtime/scenarios/extensive/built_plan.hpp"

namespace fairc {

std::unique_ptr<PlanMaster::Built> PlanMaster::build_whole(const PlanAim& aim, bool has_flows) const {
  if (separate) return build(aim);
  for (const std::unique_ptr<Block>& block : form_.blocks) block->plan.has_flows = has_flows;
  const auto restore = [](ExtensiveForm* form) {
    for (const std::unique_ptr<Block>& block : form->blocks) block->plan.has_flows = true;
  };
  const std::unique_ptr<ExtensiveForm, decltype(restore)> guard(&form_, restore);
  return build({.state = [&](ModelBuilder& builder, ExtensiveModel& parts) {
    if (aim.state) aim.state(builder, parts);
    if (has_flows) parts.add_strong_rows();
  }});
}

DesignModel PlanMaster::design_of(const Built& built, bool has_flows) const {
  DesignModel design{.model = built.model, .has_flows = has_flows, .has_scenarios = true};
  if (add_layers) add_layers(design, built.parts);
  for (std::size_t b = 0; b < form_.blocks.size() && !add_layers; ++b)
    design.add_layer(form_.blocks[b]->program, form_.blocks[b]->routes, form_.blocks[b]->plan, built.parts.networks[b],
                     form_.blocks[b]->period);
  return design;
}

PlanResult PlanMaster::solve_mip(const PlanAim& aim, double absolute_gap, std::optional<double> cutoff,
                                 const WholeChoices& start, const Deadline& deadline) {
  const Problem& problem = form_.problem;
  const bool is_design = std::ranges::any_of(problem.links, is_lumpy) && problem.recovery == Recovery::Reroute &&
                         (add_layers || !separate);
  const bool may_search = is_design && !options_.backend;
  const bool has_flows = problem.routing.mode == RoutingMode::Single || !may_search;
  std::unique_ptr<Built> built = build_whole(aim, has_flows);
  const LinearModel* model = &built->model;
  const auto request = [&] {
    ModelRequest own{.deadline = deadline, .absolute_gap = absolute_gap / model->objective_unit};
    if (cutoff)
      own.cutoff =
          ((model->sense == Sense::Maximize ? 1 : -1) * (*cutoff + noise_of(*model)) - model->objective_offset) /
          model->objective_unit;
    own.known_to_have_optimum = cutoff.has_value();
    if (on_progress) {
      own.on_progress = [&](std::optional<double> value, double bound) {
        on_progress(value ? std::optional(gain_of(*model, *value)) : std::nullopt, gain_of(*model, bound));
      };
    }
    return own;
  };
  std::optional<ModelSolution> searched;
  if (may_search) {
    std::vector<double> point(model->columns.size());
    for (std::size_t j = 0; j < point.size(); ++j) {
      if (const auto chosen = start.find(model->columns[j].origin); chosen != start.end()) point[j] = chosen->second;
    }
    searched = search_design(design_of(*built, has_flows), request(), point, options_.threads);
    if (!searched && !has_flows && !separate) model = &(built = build_whole(aim, true))->model;
  }
  const bool is_without_flows = searched && !has_flows;
  const ModelSolution solution = searched ? std::move(*searched)
                                 : is_design && !separate
                                     ? solve_with_cut_rows(design_of(*built, true), backend_, request())
                                     : backend_.solve(*model, request());
  PlanResult result{
      .status = solution.status, .noise = noise_of(*model), .has_all_paths = is_without_flows || form_.is_complete()};
  if (solution.status == ModelStatus::Optimal || solution.status == ModelStatus::Feasible)
    result.step = read_step(*built, solution, false);
  if (solution.bound) result.bound = gain_of(*model, *solution.bound);
  if (solution.status == ModelStatus::Optimal && !model->has_integers())
    result.bound = gain_of(*model, model->objective_value(solution.columns));
  if (solution.status == ModelStatus::Infeasible && cutoff && !solution.bound) result.bound = *cutoff + result.noise;
  if (!result.has_all_paths) result.bound = kUnlimited;
  return result;
}

}  // namespace fairc
