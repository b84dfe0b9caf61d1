#include "runtime/exchange/read_back.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "emitters/check_columns.hpp"
#include "emitters/names/name_map.hpp"
#include "runtime/exchange/fingerprint.hpp"
#include "runtime/readers/solution_check.hpp"
#include "runtime/solve/decode.hpp"
#include "runtime/solve/model_export.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/tolerance.hpp"
#include "runtime/verify/verifier.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// The model that the map belongs to, with its check columns. It points into `map`.
ExportedModel mapped_model(const Problem& problem, NameMap& map, std::string_view map_name) {
  const MapFacts& facts = map.facts;
  if (facts.fingerprint != fingerprint(problem)) {
    throw InputError(fmt::format(
        "the spec has changed since '{}' was written, or the map is another spec's (their fingerprints differ); give "
        "the same spec, data and -D values as to `fairc emit`, or emit and solve again",
        map_name));
  }
  ExportedModel exported = export_model(problem, {facts.segments, 1});
  if (facts.layout != column_layout(exported.model) || facts.stage_index >= problem.stages.size()) {
    throw InputError(fmt::format(
        "'{}' is damaged, or was written by a fairc that models this spec differently; emit and solve again",
        map_name));
  }
  if (!map.model) {
    add_check_columns(exported.model, facts.format, facts.stamp);
    return exported;
  }
  return {.model = std::move(*map.model),
          .labels = std::move(exported.labels),
          .stage_index = facts.stage_index,
          .bounds_stage = facts.bounds_stage,
          .exact = facts.exact,
          .earlier_bounds = facts.earlier_bounds};
}

/// As `--stage` counts them.
std::size_t exportable_stages(const Problem& problem) {
  const Stage& last = problem.stages.back();
  const bool leximin = !last.minimizes_cost && last.aggregate == Aggregate::Leximin;
  return problem.stages.size() - 1 + (leximin ? last.demands.size() : 1);
}

std::string quoted_status(const SolutionFile& solution) {
  return solution.status.empty() ? "" : fmt::format(" ('{}')", solution.status);
}

/// A file without a solution may carry no stamp, and solvers err, so its verdict counts only if fairc does not refute
/// it.
Allocation confirmed_verdict(const Problem& problem, const SolutionFile& solution, std::string_view file_name) {
  if (solution.claim == SolverClaim::Relaxation) {
    throw Failure(fmt::format("'{}' holds only the relaxation: {} stopped before it found an integer solution{}",
                              file_name, solution.solver, quoted_status(solution)));
  }
  constexpr double kSecondsToConfirm = 10;
  Allocation own = solve(problem, {.time_limit = kSecondsToConfirm});
  if (own.status == Status::Infeasible || own.status == Status::Unbounded) return own;
  if (solution.claim == SolverClaim::Nothing) {
    throw Failure(fmt::format("'{}' holds no solution: {} stopped or failed{}", file_name, solution.solver,
                              quoted_status(solution)));
  }
  if (solution.claim == SolverClaim::Infeasible && !own.has_rates()) {
    return {.status = Status::Infeasible,
            .method = solution.solver,
            .notes = {fmt::format("{} calls the model infeasible; fairc could not confirm that", solution.solver)}};
  }
  throw Failure(fmt::format(
      "'{}' calls the model {}, but the spec is not; it is another model's solution, or {} ran into numerical trouble",
      file_name,
      solution.claim == SolverClaim::Infeasible  ? "infeasible"
      : solution.claim == SolverClaim::Unbounded ? "unbounded"
                                                 : "infeasible or unbounded",
      solution.solver));
}

/// The model's best solution with its integers fixed at these values, rounded. Empty if there is none.
std::vector<double> best_for_integers(LinearModel model, std::span<const double> values) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    LinearModel::Column& column = model.columns[j];
    if (std::exchange(column.integer, false)) column.lower = column.upper = std::round(values[j]);
  }
  return make_glpk_backend()->solve(model, {}).columns;
}

/// Turns the values of an exported model into an allocation, and judges it.
class SolutionJudge {
 public:
  SolutionJudge(const Problem& problem, const MapFacts& facts, const ExportedModel& exported,
                const SolutionFile& solution, SolutionValues values, std::vector<double> claimed)
      : problem_(problem),
        goals_(goals_of(problem)),
        facts_(facts),
        exported_(exported),
        model_(exported.model),
        solution_(solution),
        values_(std::move(values)),
        claimed_(std::move(claimed)),
        digits_(std::min(solution.digits, facts.digits)) {}

  Allocation judge(const SolveOptions& options, std::string_view file_name) {
    Allocation allocation = import_solution(problem_, unscaled_columns(model_, values_.columns), digits_);
    allocation.method = solution_.solver;
    const double tolerance = tolerance_for_digits(digits_);
    require_verified(allocation, tolerance, file_name);

    set_earlier_bounds(allocation);
    std::optional<std::string> doubt = doubt_about_claim();
    if (!doubt) doubt = take_bound(allocation, tolerance);
    const double allowed = has_integer_choices(problem_, goals_) ? options.gap : kContinuousGap;
    if (!doubt) doubt = open_question(allocation, allowed * (1 + tolerance) + 2 * rounding_error(digits_));
    tally(problem_, goals_, allocation);
    allocation.status = doubt ? Status::Feasible : Status::Optimal;
    if (doubt) allocation.notes.push_back("not proved optimal: " + *doubt);
    return allocation;
  }

 private:
  void require_verified(const Allocation& allocation, double tolerance, std::string_view file_name) const {
    constexpr std::size_t kMostShown = 10;
    const std::vector<Violation> violations = verify(problem_, allocation, tolerance);
    if (violations.empty()) return;
    std::string message = fmt::format("the solution in '{}' violates the spec:", file_name);
    for (std::size_t shown = 0; shown < std::min(kMostShown, violations.size()); ++shown) {
      message += "\n  " + violations[shown].message;
    }
    if (violations.size() > kMostShown) message += fmt::format("\n  and {} more", violations.size() - kMostShown);
    throw Failure(message);
  }

  void set_earlier_bounds(Allocation& allocation) const {
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) {
      const bool proved = stage < exported_.earlier_bounds.size() && std::isfinite(exported_.earlier_bounds[stage]);
      const double nothing = goals_.stages[stage].minimizes_cost ? -kUnlimited : kUnlimited;
      allocation.objectives[stage].bound = proved ? exported_.earlier_bounds[stage] : nothing;
    }
  }

  [[nodiscard]] std::optional<std::string> doubt_about_claim() const {
    if (solution_.claim != SolverClaim::Optimal) {
      if (solution_.status.empty()) return fmt::format("this {} file states no status", solution_.solver);
      return fmt::format("{} does not call it so{}", solution_.solver, quoted_status(solution_));
    }
    if (!values_.duals.empty() && duals_contradict_optimality(model_, values_, digits_)) {
      return fmt::format("{} says that it is, but its duals do not prove that for the model that fairc wrote",
                         solution_.solver);
    }
    return std::nullopt;
  }

  /// Makes the model's optimum the stage's bound, unless the allocation itself beats it.
  std::optional<std::string> take_bound(Allocation& allocation, double tolerance) const {
    if (!exported_.bounds_stage) return std::nullopt;
    const Goal& goal = goals_.stages[exported_.stage_index];
    StageResult& result = allocation.objectives[exported_.stage_index];
    const double better = goal.minimizes_cost ? -1 : 1;
    const double claimed = objective_at(model_, claimed_) + better * overlooked_gain(model_, claimed_);
    if (std::isinf(claimed))
      return fmt::format("some terms of the objective are too small for {} to see", solution_.solver);
    const double optimum = model_.objective_unit * claimed + model_.objective_offset;
    const double bound = optimum + (model_.has_integers() ? better * solution_.default_gap * std::abs(optimum) : 0);
    const double slack = 10 * tolerance * std::max(goal.gap_scale(bound), std::abs(bound));
    if (better * (result.value - bound) > slack) {
      return fmt::format("{} gives the optimum as {:.7g}, which this very allocation beats", solution_.solver, bound);
    }
    result.bound = better > 0 ? std::max(bound, result.value) : std::min(bound, result.value);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::string> open_question(const Allocation& allocation, double allowed_gap) const {
    if (const std::size_t stages = exportable_stages(problem_); facts_.stage < stages) {
      return fmt::format("this is stage {} of {}; emit --stage {}, or let `fairc solve --solver` drive them all",
                         facts_.stage, stages, stages);
    }
    constexpr std::string_view kRemedy = "emit with more --segments, or let `fairc solve --solver` refine them";
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) {
      const StageResult& result = allocation.objectives[stage];
      const double gap = goals_.stages[stage].gap(result.value, result.bound);
      if (gap <= allowed_gap) continue;
      if (std::isinf(result.value)) {
        return fmt::format(
            "straight pieces let a demand go without traffic, so '{}' is minus infinity; `fairc solve` shows whether "
            "that can be avoided",
            problem_.stages[stage].text);
      }
      if (stage == exported_.stage_index && !exported_.exact) {
        return fmt::format("straight pieces stood in for a curved outcome and leave a gap of {:.2g}; {}", gap, kRemedy);
      }
      return fmt::format("'{}' has a gap of {:.2g}", problem_.stages[stage].text, gap);
    }
    if (exported_.exact || exported_.bounds_stage) return std::nullopt;
    return fmt::format("straight pieces stood in for a curved outcome; {}", kRemedy);
  }

  const Problem& problem_;
  Goals goals_;
  const MapFacts& facts_;
  const ExportedModel& exported_;
  const LinearModel& model_;
  const SolutionFile& solution_;
  SolutionValues values_;
  std::vector<double> claimed_;  ///< The solver's own values, before any mending
  int digits_;
};

}  // namespace

Allocation read_back(const Problem& problem, const NamedText& map, const NamedText& solution,
                     const SolveOptions& options) {
  NameMap names(map.text, map.name);
  const ExportedModel exported = mapped_model(problem, names, map.name);
  const ModelFile file(exported.model, exported.labels, names.facts.format);
  const SolutionFile parsed = parse_solution(solution.text, solution.name);
  SolutionValues values = match_solution(file, parsed, solution.name);
  if (!parsed.has_solution()) return confirmed_verdict(problem, parsed, solution.name);

  const int digits = std::min(parsed.digits, names.facts.digits);
  std::vector<double> claimed = values.columns;
  const std::optional<std::string> fault = solution_fault(file, values.columns, parsed.objective, digits);
  if (fault) {
    const bool leaks = only_leaks(file, values.columns, digits);
    values.columns = leaks ? best_for_integers(file.model, values.columns) : std::vector<double>{};
    if (values.columns.empty()) {
      throw Failure(
          fmt::format("the solution in '{}' does not hold: {}{}", solution.name, *fault,
                      leaks ? "; its integers are not quite whole, so tighten the solver's integer tolerance" : ""));
    }
  }
  Allocation allocation = SolutionJudge(problem, names.facts, exported, parsed, std::move(values), std::move(claimed))
                              .judge(options, solution.name);
  if (fault) {
    allocation.notes.push_back(
        fmt::format("the integers from {} are not quite whole, so the flows were worked out again for the rounded ones",
                    parsed.solver));
  }
  return allocation;
}

}  // namespace fairc
