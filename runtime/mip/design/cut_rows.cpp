#include "runtime/mip/design/cut_rows.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"
#include "runtime/mip/design/design_cuts.hpp"
#include "runtime/mip/tree/rounding_cuts.hpp"

namespace fairc {
namespace {

constexpr Family kPurchaseCut =
    define_family("purchase_cut", "Whole purchases carry the traffic across a cut.", family::kGroup);

LinearModel with_cuts(LinearModel model, std::span<const tree::Cut> cuts) {
  DesignModel design{std::move(model)};
  for (std::size_t k = 0; k < cuts.size(); ++k) design.add_row(at(kPurchaseCut, k + 1), cuts[k]);
  return std::move(design.model);
}

/// The cuts are the last rows of the LP that `optimum` solves. Its basis follows.
void drop_slack_cuts(std::vector<tree::Cut>& cuts, ModelSolution& optimum, double allowed) {
  std::vector<Standing>* standings = optimum.basis ? &optimum.basis->rows : nullptr;
  const std::size_t first = standings != nullptr ? standings->size() - cuts.size() : 0;
  for (std::size_t k = cuts.size(); k-- > 0;) {
    if (cuts[k].slack(optimum.columns) <= allowed) continue;
    cuts.erase(cuts.begin() + static_cast<std::ptrdiff_t>(k));
    if (standings != nullptr) standings->erase(standings->begin() + static_cast<std::ptrdiff_t>(first + k));
  }
}

/// Another solver's tolerances are coarser than the tree's, so only cuts with factors of about one size will do.
bool is_well_scaled(const tree::Cut& cut) {
  const auto is_tame = [](const tree::Term& term) {
    return std::abs(term.factor) >= 1e-4 && std::abs(term.factor) <= 1e4;
  };
  return !cut.terms.empty() && std::ranges::all_of(cut.terms, is_tame);
}

}  // namespace

ModelSolution add_cut_rows(DesignModel& design, const Backend& backend, const ModelRequest& request) {
  constexpr int kMaxCutRounds = 50;
  constexpr int kMaxIdleRounds = 3;
  constexpr std::size_t kMaxCutsPerRound = 80;
  LinearModel relaxation = design.model;
  for (LinearModel::Column& column : relaxation.columns) column.integer = false;
  ModelSolution optimum = backend.solve(relaxation, {.deadline = request.deadline});
  if (optimum.status != ModelStatus::Optimal) return optimum;

  const std::vector<tree::Variable> variables = tree::WholeProgram(design.model).variables;
  DesignCuts source(design, variables, request.deadline);
  const double first_bound = relaxation.objective_value(optimum.columns);
  double gain = 0;
  std::size_t work = 0;
  std::vector<tree::Cut> cuts;
  for (int round = 0, idle = 0; round < kMaxCutRounds && idle < kMaxIdleRounds && !request.deadline.passed(); ++round) {
    std::vector<tree::Cut> found = source.tighten(optimum.columns, true, work);
    std::ranges::move(tree::half_sum_cuts(cuts, variables, optimum.columns), std::back_inserter(found));
    std::erase_if(found, [](const tree::Cut& cut) { return !is_well_scaled(cut); });
    std::vector<tree::Cut> more = cuts;
    for (const std::size_t k : tree::deepest_cuts(found, optimum.columns, kMaxCutsPerRound, 1e-3))
      more.push_back(std::move(found[k]));
    if (more.size() == cuts.size()) break;
    ModelRequest again{.deadline = request.deadline, .basis = optimum.basis};
    if (again.basis) again.basis->rows.resize(relaxation.rows.size() + more.size(), Standing::Basic);
    ModelSolution next = backend.solve(with_cuts(relaxation, more), again);
    if (next.status != ModelStatus::Optimal) break;
    cuts = std::move(more);
    optimum = std::move(next);
    drop_slack_cuts(cuts, optimum, 0.5);
    const double bound = relaxation.objective_value(optimum.columns);
    if (request.on_progress) request.on_progress(request.cutoff, bound);
    idle = std::abs(bound - first_bound) > 1.002 * gain ? 0 : idle + 1;
    gain = std::abs(bound - first_bound);
  }
  drop_slack_cuts(cuts, optimum, 1e-3);
  design.model = with_cuts(std::move(design.model), cuts);
  return optimum;
}

ModelSolution solve_with_cut_rows(DesignModel design, const Backend& backend, ModelRequest request) {
  // A small model is likely to be settled before any cut pays off.
  constexpr std::size_t kFewEntries = 1000;
  if (design.model.entries.size() <= kFewEntries && !backend.warm_starts()) return backend.solve(design.model, request);
  const std::size_t columns = design.model.columns.size();
  bound_design_variables(design);
  drop_dominated_purchases(design);
  if (backend.warm_starts()) add_module_totals(design);
  ModelSolution root = add_cut_rows(design, backend, request);
  request.basis = std::move(root.basis);
  ModelSolution solution = backend.solve(design.model, request);
  if (!solution.bound && solution.status != ModelStatus::Infeasible && root.status == ModelStatus::Optimal)
    solution.bound = design.model.objective_value(root.columns);
  if (!solution.columns.empty()) solution.columns.resize(columns);
  return solution;
}

}  // namespace fairc
