// The table of methods for a stage without integer choices.
#pragma once

#include <optional>

#include "runtime/lp_series/lp_series.hpp"
#include "runtime/simplex/parametric_simplex.hpp"

namespace fairc {

/// The methods' state, which lasts from one stage to the next.
class Methods {
 public:
  /// `plan` has fixed or fractional choices for the LPs, which are then the only method.
  Methods(const SolveContext& context, const Backend& backend, std::optional<NetworkPlan> plan, Secured& secured)
      : context_(context),
        backend_(backend),
        secured_(secured),
        only_lps_(plan || context.options.backend),
        plan_(std::move(plan)) {}

  /// Tries each method that accepts the stage until one proves its answer or runs out of time, and logs why. The
  /// allocation has that method's name. The solution has a failure only if the options rule out the LPs.
  StageSolution solve(const StageTask& task);

  [[nodiscard]] bool may_use(std::string_view method) const;
  LpSeries& lp_series();
  ParametricSimplex& simplex() { return simplex_; }

 private:
  const SolveContext& context_;
  const Backend& backend_;
  Secured& secured_;
  bool only_lps_;
  std::optional<NetworkPlan> plan_;
  std::optional<LpSeries> lp_series_;
  ParametricSimplex simplex_;
};

inline constexpr std::string_view kProgressiveFilling = "progressive filling";
inline constexpr std::string_view kParametricSimplex = "parametric simplex";
inline constexpr std::string_view kInteriorPoint = "interior point";
inline constexpr std::string_view kLpSeries = "a series of LPs";

}  // namespace fairc
