// What every LP and MIP solver looks like to the solving strategies.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "support/deadline.hpp"

namespace fairc {

enum class ModelStatus : std::uint8_t {
  Optimal,
  Feasible,  ///< Stopped early, with a solution
  Infeasible,
  Unbounded,
  Stopped,  ///< Stopped early, with none
};

/// The simplex status of a row or column.
enum class Standing : std::uint8_t { Basic, AtLower, AtUpper };

struct Basis {
  std::vector<Standing> rows;
  std::vector<Standing> columns;
};

/// Numbers are scaled as in the model. Objective values are Σ objective_j x_j, in the model's own sense.
struct ModelSolution {
  ModelStatus status = ModelStatus::Stopped;
  std::vector<double> columns;  ///< For Optimal and Feasible
  /// For an optimal LP, if the solver tells: the objective's change per unit of each row's bound. Else empty.
  std::vector<double> duals;
  /// For a MIP: no solution is better than this. Absent if the solver proved nothing.
  std::optional<double> bound;
  int digits = 15;  ///< Significant digits that `columns` are known to
  std::optional<Basis> basis;
};

/// A back end may ignore everything but the deadline.
struct ModelRequest {
  Deadline deadline;
  double absolute_gap = 0;  ///< A MIP may stop once its bound is this close
  std::optional<Basis> basis;
  bool known_to_have_optimum = false;  ///< Then any other verdict is worth a great effort to overturn
  /// For a MIP: a solution this good is already known, so only better ones matter. If there is none, the answer may
  /// be Infeasible.
  std::optional<double> cutoff;
  /// For a MIP: told now and then of the best value found, if any, and the bound. It must not throw.
  std::function<void(std::optional<double> value, double bound)> on_progress;
};

class Backend {
 public:
  virtual ~Backend() = default;

  /// As reported: "glpk", "cbc".
  [[nodiscard]] virtual std::string name() const = 0;
  /// Whether it restarts from a basis, which makes many small solves cheaper than one large one.
  [[nodiscard]] virtual bool warm_starts() const = 0;
  /// Whether the bound of some MIP so far rests on nothing but the solver's calling it optimal, under the user's
  /// options.
  [[nodiscard]] virtual bool took_word() const { return false; }
  /// Throws Failure if the solver is missing or breaks. May run on several threads.
  [[nodiscard]] virtual ModelSolution solve(const LinearModel& model, const ModelRequest& request) const = 0;
};

/// GLPK, in this process.
std::unique_ptr<Backend> make_glpk_backend();

}  // namespace fairc
