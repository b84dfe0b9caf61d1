// GLPK as a Backend, and its branch and bound.
#include <algorithm>
#include <cmath>

#include "runtime/backend/glpk/glpk_branching.hpp"
#include "runtime/backend/glpk/glpk_problem.hpp"
#include "runtime/backend/glpk/glpk_simplex.hpp"

namespace fairc {
namespace {

/// What the call-back shares with the caller. Values are multiplied by `sign`, so that more is better.
struct TreeWatch {
  const ModelRequest& request;
  double sign = 1;
  double bound = LinearModel::kNoBound;
  /// GLPK has no cutoff, but takes any offered solution on trust. This one is 0 except in an extra column.
  std::vector<double> pretended;
  bool gap_closed = false;
  std::size_t nodes = 0;
  std::size_t next_review = 0;
  std::optional<ReliabilityBranching> branching;  ///< Without it, GLPK branches on the most fractional column
};

/// Finding the bound takes a pass over the open nodes, so it is done the more seldom the more there are.
void review_bound(glp_tree* tree, TreeWatch& watch) {
  int open = 0;
  glp_ios_tree_size(tree, &open, nullptr, nullptr);
  if (open == 0 || watch.nodes < watch.next_review) return;
  watch.next_review = watch.nodes + static_cast<std::size_t>(open) / 64;
  watch.bound = std::min(watch.bound, watch.sign * glp_ios_node_bound(tree, glp_ios_best_node(tree)));
  glp_prob* problem = glp_ios_get_prob(tree);
  const std::optional<double> value =
      glp_mip_status(problem) == GLP_FEAS ? std::optional(glp_mip_obj_val(problem)) : std::nullopt;
  watch.gap_closed = value && watch.bound - watch.sign * *value <= watch.request.absolute_gap;
  if (watch.request.on_progress) watch.request.on_progress(value, watch.sign * watch.bound);
}

void watch_tree(glp_tree* tree, void* shared) {
  TreeWatch& watch = *static_cast<TreeWatch*>(shared);
  switch (glp_ios_reason(tree)) {
    case GLP_ISELECT:
      ++watch.nodes;
      review_bound(tree, watch);
      break;
    case GLP_IROWGEN:
      if (watch.branching) watch.branching->observe(tree);
      break;
    case GLP_IHEUR:
      if (watch.request.cutoff && glp_mip_status(glp_ios_get_prob(tree)) != GLP_FEAS) {
        glp_ios_heur_sol(tree, watch.pretended.data());
      }
      break;
    case GLP_IBRANCH:
      if (watch.branching) watch.branching->branch(tree);
      break;
    default: break;
  }
  if (watch.gap_closed || watch.request.deadline.passed()) glp_ios_terminate(tree);
}

struct TreeResult {
  int code = 0;
  int status = GLP_UNDEF;
  double objective = 0;
};

TreeResult run_tree(glp_prob* problem, TreeWatch& watch, std::vector<double>& columns) {
  const int extra = glp_add_cols(problem, 1);
  glp_set_obj_coef(problem, extra, 1);
  glp_smcp simplex;
  glp_init_smcp(&simplex);
  simplex.msg_lev = GLP_MSG_OFF;
  simplex.tm_lim = glpk_milliseconds(watch.request.deadline.seconds_left());
  if (const int code = glp_simplex(problem, &simplex); code != 0) return {code};

  glp_iocp options;
  glp_init_iocp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.br_tech = GLP_BR_MFV;
  options.cb_size = sizeof(ReliabilityBranching::Split);
  // At the default of 1e-5, a closed link or an unused path would still carry 1e-5 of its big-M value.
  options.tol_int = 1e-9;
  options.tol_obj = 1e-10;
  options.tm_lim = glpk_milliseconds(watch.request.deadline.seconds_left());
  options.cb_func = watch_tree;
  options.cb_info = &watch;
  const int code = glp_intopt(problem, &options);
  for (std::size_t j = 0; j < columns.size(); ++j) columns[j] = glp_mip_col_val(problem, static_cast<int>(j) + 1);
  return {code, glp_mip_status(problem), glp_mip_obj_val(problem)};
}

ModelSolution branch_and_bound(const LinearModel& model, const ModelRequest& request, const ModelSolution& root,
                               bool measures_branches) {
  TreeWatch watch{.request = request, .sign = model.sense == Sense::Maximize ? 1.0 : -1.0};
  watch.bound = watch.sign * model.objective_value(root.columns);
  if (request.cutoff && watch.bound <= watch.sign * *request.cutoff) return {.status = ModelStatus::Infeasible};
  if (measures_branches) watch.branching.emplace(model.columns.size(), request.deadline);
  watch.pretended.resize(model.columns.size() + 2);
  watch.pretended.back() = request.cutoff.value_or(0);

  GlpkProblem problem(model);
  problem.set_basis(*root.basis);
  std::vector<double> columns(model.columns.size());
  TreeResult tree;
  problem.guarded([&](glp_prob* mip) { tree = run_tree(mip, watch, columns); });
  const bool exhausted = tree.code == 0;
  if (!exhausted && tree.code != GLP_ESTOP && tree.code != GLP_ETMLIM) {
    throw GlpkError("GLPK's branch and bound broke down on this model");
  }

  const bool found = (tree.status == GLP_OPT || tree.status == GLP_FEAS) &&
                     (!request.cutoff || watch.sign * tree.objective > watch.sign * *request.cutoff);
  if (!found && exhausted) return {.status = ModelStatus::Infeasible};
  if (!found) return {.status = ModelStatus::Stopped, .bound = watch.sign * watch.bound};
  return {.status = exhausted || watch.gap_closed ? ModelStatus::Optimal : ModelStatus::Feasible,
          .columns = std::move(columns),
          .bound = exhausted ? tree.objective : watch.sign * std::max(watch.bound, watch.sign * tree.objective)};
}

class GlpkBackend final : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return "glpk"; }
  [[nodiscard]] bool warm_starts() const override { return true; }

  [[nodiscard]] ModelSolution solve(const LinearModel& model, const ModelRequest& request) const override {
    validate(model);
    ModelSolution solution;
    with_own_glpk_environment([&] { solution = solve_here(model, request); });
    return solution;
  }

 private:
  static ModelSolution solve_here(const LinearModel& model, const ModelRequest& request) {
    ModelSolution root = glpk_solve_lp(model, request);
    if (!model.has_integers()) return root;
    if (root.status == ModelStatus::Feasible) return {};
    if (root.status != ModelStatus::Optimal) return root;
    try {
      return branch_and_bound(model, request, root, true);
    } catch (const GlpkError&) {
      // Another rule builds another tree, which seldom meets the same ill-conditioned node.
      return branch_and_bound(model, request, root, false);
    }
  }
};

}  // namespace

std::unique_ptr<Backend> make_glpk_backend() { return std::make_unique<GlpkBackend>(); }

}  // namespace fairc
