#pragma once

#include <csetjmp>
#include <functional>
#include <string>
#include <vector>

#include <glpk.h>

#include "runtime/backend/backend.hpp"
#include "support/errors.hpp"

namespace fairc {

struct GlpkError : Failure {
  using Failure::Failure;
};

/// Runs `work` where GLPK has no environment yet: on this thread, or on a new one if the program that calls the library
/// has GLPK problems or hooks here. A GLPK without thread-local storage has one environment for the whole process, so
/// calls then take turns, and throw GlpkError if it is in use.
void with_own_glpk_environment(const std::function<void()>& work);

/// A model inside GLPK. It owns and frees the thread's GLPK environment, so a thread has one at a time, and only within
/// with_own_glpk_environment.
class GlpkProblem {
 public:
  explicit GlpkProblem(const LinearModel& model);
  ~GlpkProblem();
  GlpkProblem(const GlpkProblem&) = delete;
  GlpkProblem& operator=(const GlpkProblem&) = delete;

  /// Runs calls into GLPK, and throws GlpkError where GLPK would abort; the problem is then gone. GLPK leaves by
  /// longjmp, so `calls` must own nothing that has a destructor.
  void guarded(const std::function<void(glp_prob*)>& calls);

  void set_basis(const Basis& basis);
  /// The values, duals and basis that the simplex method left.
  [[nodiscard]] ModelSolution basic_solution(ModelStatus status);

 private:
  void load();

  const LinearModel& model_;
  glp_prob* problem_ = nullptr;
  std::jmp_buf escape_{};
  std::string last_words_;
};

/// GLP_FX, GLP_DB and so on. An absent bound is infinite.
int glpk_bound_type(double lower, double upper);

/// A time limit as GLPK takes it.
int glpk_milliseconds(double seconds);

}  // namespace fairc
