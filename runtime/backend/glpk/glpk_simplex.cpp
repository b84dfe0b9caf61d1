#include "runtime/backend/glpk/glpk_simplex.hpp"

#include <algorithm>
#include <array>

#include "runtime/backend/glpk/glpk_problem.hpp"
#include "runtime/backend/residuals.hpp"

namespace fairc {
namespace {

struct SimplexSettings {
  bool warm = false;
  int method = GLP_PRIMAL;
  bool rescale = false;
  double tolerance = 0;
  double accepted_residual = 0;
  bool exact = false;  ///< Finish in rational arithmetic
};

// Five-digit rates need tolerances far below GLPK's default of 1e-7. Where those do not work, they give way in steps.
constexpr std::array<SimplexSettings, 6> kSimplexAttempts{{
    {true, GLP_PRIMAL, false, 1e-10, 1e-8},
    {false, GLP_DUALP, false, 1e-10, 1e-8},
    {false, GLP_PRIMAL, true, 1e-10, 1e-8},
    {false, GLP_PRIMAL, false, 1e-8, 1e-7},
    {false, GLP_DUALP, true, 1e-8, 1e-7},
    {false, GLP_PRIMAL, true, 1e-7, 1e-7, true},
}};

constexpr std::size_t kMaxExactEntries = 20'000;

/// The simplex method has no call-back, so it runs in slices, between which an interrupt is noticed.
constexpr double kSimplexSliceSeconds = 1;

/// The primal method takes a step for each piece of a line that it fills; the dual one flips many in a step.
bool is_mostly_boxed(const LinearModel& model) {
  const auto is_boxed = [](const LinearModel::Column& column) {
    return column.lower < column.upper && column.upper - column.lower < LinearModel::kNoBound;
  };
  return std::ranges::count_if(model.columns, is_boxed) > 2 * std::ssize(model.rows);
}

/// Returns GLPK's code.
int run_simplex(glp_prob* problem, const SimplexSettings& settings, bool has_basis, const Deadline& deadline) {
  if (settings.rescale) glp_scale_prob(problem, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N);
  if (!has_basis || glp_factorize(problem) != 0) glp_adv_basis(problem, 0);
  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = settings.method;
  options.r_test = settings.method == GLP_PRIMAL ? GLP_RT_HAR : GLP_RT_FLIP;
  options.tol_bnd = options.tol_dj = settings.tolerance;
  // At tight tolerances GLPK can circle between its phases for ever.
  const int most_iterations = 2000 + 20 * (glp_get_num_rows(problem) + glp_get_num_cols(problem));
  int code = GLP_ETMLIM;
  while (code == GLP_ETMLIM && !deadline.passed()) {
    options.it_lim = std::max(0, most_iterations - glp_get_it_cnt(problem));
    options.tm_lim = glpk_milliseconds(std::min(kSimplexSliceSeconds, deadline.seconds_left()));
    code = glp_simplex(problem, &options);
  }
  if (!settings.exact || code == GLP_ETMLIM) return code;
  if (code != 0) glp_std_basis(problem);
  options.it_lim = most_iterations;
  options.tm_lim = glpk_milliseconds(deadline.seconds_left());
  return glp_exact(problem, &options);
}

/// Nothing if GLPK broke down, or its answer fails the check.
std::optional<ModelSolution> attempt_simplex(const LinearModel& model, const ModelRequest& request,
                                             const SimplexSettings& settings) {
  if (request.deadline.passed()) return ModelSolution{};  // Loading a large model takes seconds
  GlpkProblem problem(model);
  const bool has_basis = settings.warm && request.basis;
  if (has_basis) problem.set_basis(*request.basis);
  int code = 0;
  int status = 0;
  problem.guarded([&](glp_prob* lp) {
    code = run_simplex(lp, settings, has_basis, request.deadline);
    status = glp_get_status(lp);
  });
  const bool stopped = code == GLP_ETMLIM;
  if (code != 0 && !stopped) return std::nullopt;
  if (status == GLP_NOFEAS) return ModelSolution{.status = ModelStatus::Infeasible};
  if (status == GLP_UNBND) return ModelSolution{.status = ModelStatus::Unbounded};

  ModelSolution solution = problem.basic_solution(stopped ? ModelStatus::Feasible : ModelStatus::Optimal);
  const bool feasible = primal_residual(model, solution.columns) <= settings.accepted_residual;
  if (stopped) return feasible ? solution : ModelSolution{};
  if (feasible && dual_residual(model, solution.columns, solution.duals) <= settings.accepted_residual) return solution;
  return std::nullopt;
}

}  // namespace

ModelSolution glpk_solve_lp(const LinearModel& model, const ModelRequest& request) {
  std::string trouble = "GLPK could not solve the model to the accuracy needed";
  std::optional<ModelSolution> verdict;  // Infeasible or unbounded: believed once a second setting agrees
  auto attempts = kSimplexAttempts;
  if (is_mostly_boxed(model)) std::swap(attempts[0].method, attempts[1].method);
  for (const SimplexSettings& settings : attempts) {
    if (settings.exact && model.entries.size() > kMaxExactEntries) break;
    try {
      std::optional<ModelSolution> solution = attempt_simplex(model, request, settings);
      if (!solution) continue;
      const bool has_no_optimum =
          solution->status == ModelStatus::Infeasible || solution->status == ModelStatus::Unbounded;
      const bool confirmed = verdict && verdict->status == solution->status && !request.known_to_have_optimum;
      if (!has_no_optimum || confirmed) return std::move(*solution);
      verdict = std::move(solution);
    } catch (const GlpkError& error) {
      trouble = error.what();
    }
  }
  if (verdict) return *verdict;
  throw Failure(trouble);
}

}  // namespace fairc
