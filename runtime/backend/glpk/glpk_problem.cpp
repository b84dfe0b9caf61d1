#include "runtime/backend/glpk/glpk_problem.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <future>
#include <mutex>

namespace fairc {
namespace {

/// GLPK replaces a non-basic status that does not suit the bounds by the one that does.
int glpk_status(Standing standing) {
  if (standing == Standing::Basic) return GLP_BS;
  return standing == Standing::AtUpper ? GLP_NU : GLP_NL;
}

Standing standing_of(int status) {
  if (status == GLP_BS) return Standing::Basic;
  return status == GLP_NU ? Standing::AtUpper : Standing::AtLower;
}

/// GLPK counts from 1.
int glpk_index(std::size_t index) { return static_cast<int>(index) + 1; }

bool glpk_is_in_use() {
  constexpr int kAlreadyActive = 1;
  if (glp_init_env() == kAlreadyActive) return true;
  glp_free_env();
  return false;
}

}  // namespace

void with_own_glpk_environment(const std::function<void()>& work) {
  if (glp_config("TLS") != nullptr) return glpk_is_in_use() ? std::async(std::launch::async, work).get() : work();
  static std::mutex turn;
  const std::scoped_lock lock(turn);
  if (glpk_is_in_use()) {
    throw GlpkError(
        "this GLPK was built without thread-local storage, so fairc cannot share it with another user in "
        "the same program; use a GLPK that was configured with --enable-reentrant");
  }
  work();
}

GlpkProblem::GlpkProblem(const LinearModel& model) : model_(model) {
  glp_term_out(GLP_OFF);
  glp_term_hook(
      [](void* words, const char* text) {
        static_cast<std::string*>(words)->append(text);
        return 1;
      },
      &last_words_);
  glp_error_hook([](void* self) { std::longjmp(static_cast<GlpkProblem*>(self)->escape_, 1); }, this);
  try {
    load();
  } catch (...) {
    glp_free_env();
    throw;
  }
}

GlpkProblem::~GlpkProblem() { glp_free_env(); }

void GlpkProblem::guarded(const std::function<void(glp_prob*)>& calls) {
  if (setjmp(escape_) != 0) {
    problem_ = nullptr;
    throw GlpkError("GLPK failed: " + last_words_.substr(0, last_words_.find('\n')));
  }
  calls(problem_);
}

void GlpkProblem::load() {
  std::vector<int> rows(model_.entries.size() + 1);
  std::vector<int> columns(rows.size());
  std::vector<double> values(rows.size());
  for (std::size_t k = 0; k < model_.entries.size(); ++k) {
    rows[k + 1] = glpk_index(model_.entries[k].row);
    columns[k + 1] = glpk_index(model_.entries[k].column);
    values[k + 1] = model_.entries[k].value;
  }
  guarded([&](glp_prob*) {
    problem_ = glp_create_prob();
    glp_set_obj_dir(problem_, model_.sense == Sense::Maximize ? GLP_MAX : GLP_MIN);
    if (!model_.rows.empty()) glp_add_rows(problem_, static_cast<int>(model_.rows.size()));
    if (!model_.columns.empty()) glp_add_cols(problem_, static_cast<int>(model_.columns.size()));
    for (std::size_t i = 0; i < model_.rows.size(); ++i) {
      const LinearModel::Row& row = model_.rows[i];
      glp_set_row_bnds(problem_, glpk_index(i), glpk_bound_type(row.lower, row.upper), row.lower, row.upper);
    }
    for (std::size_t j = 0; j < model_.columns.size(); ++j) {
      const LinearModel::Column& column = model_.columns[j];
      glp_set_col_bnds(problem_, glpk_index(j), glpk_bound_type(column.lower, column.upper), column.lower,
                       column.upper);
      glp_set_obj_coef(problem_, glpk_index(j), column.objective);
      if (column.integer) glp_set_col_kind(problem_, glpk_index(j), GLP_IV);
    }
    glp_load_matrix(problem_, static_cast<int>(model_.entries.size()), rows.data(), columns.data(), values.data());
  });
}

void GlpkProblem::set_basis(const Basis& basis) {
  guarded([&](glp_prob* problem) {
    for (std::size_t i = 0; i < basis.rows.size(); ++i) {
      glp_set_row_stat(problem, glpk_index(i), glpk_status(basis.rows[i]));
    }
    for (std::size_t j = 0; j < basis.columns.size(); ++j) {
      glp_set_col_stat(problem, glpk_index(j), glpk_status(basis.columns[j]));
    }
  });
}

ModelSolution GlpkProblem::basic_solution(ModelStatus status) {
  const std::size_t rows = model_.rows.size();
  const std::size_t columns = model_.columns.size();
  ModelSolution solution{.status = status,
                         .columns = std::vector<double>(columns),
                         .duals = std::vector<double>(rows),
                         .basis = Basis{std::vector<Standing>(rows), std::vector<Standing>(columns)}};
  guarded([&](glp_prob* problem) {
    for (std::size_t i = 0; i < rows; ++i) {
      solution.duals[i] = glp_get_row_dual(problem, glpk_index(i));
      solution.basis->rows[i] = standing_of(glp_get_row_stat(problem, glpk_index(i)));
    }
    for (std::size_t j = 0; j < columns; ++j) {
      solution.columns[j] = glp_get_col_prim(problem, glpk_index(j));
      solution.basis->columns[j] = standing_of(glp_get_col_stat(problem, glpk_index(j)));
    }
  });
  if (status != ModelStatus::Optimal) solution.duals.clear();
  return solution;
}

int glpk_bound_type(double lower, double upper) {
  if (lower == upper) return GLP_FX;
  if (std::isfinite(lower)) return std::isfinite(upper) ? GLP_DB : GLP_LO;
  return std::isfinite(upper) ? GLP_UP : GLP_FR;
}

int glpk_milliseconds(double seconds) {
  return static_cast<int>(std::clamp(std::ceil(seconds * 1000), 1.0, static_cast<double>(INT_MAX - 1)));
}

}  // namespace fairc
