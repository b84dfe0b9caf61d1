#include "runtime/exchange/read_back.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "compiler/formulation/labels.hpp"
#include "compiler/formulation/reach.hpp"
#include "emitters/check_columns.hpp"
#include "emitters/name_map.hpp"
#include "runtime/exchange/column_reader.hpp"
#include "runtime/exchange/fingerprint.hpp"
#include "runtime/exchange/plan_reader.hpp"
#include "runtime/exchange/released_order.hpp"
#include "runtime/exchange/solution_judge.hpp"
#include "runtime/readers/solution_check.hpp"
#include "runtime/solve/model_export.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/tolerance.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// Gives an outline its numbers, if this fairc writes the very model that the map describes.
void rebuild_numbers(const Problem& problem, bool strong, NameMap& map) {
  const MapFacts& facts = map.facts;
  LinearModel model;
  try {
    model = export_model(problem, {facts.segments, 1, strong}).model;
  } catch (const InputError&) {
    return;  // Too large for this fairc to write
  }
  if (facts.layout != column_layout(model) || facts.stamp != stamp_of(model, facts.format)) return;
  add_check_columns(model, facts.format, facts.stamp);
  const auto is_alike = [](const auto& ours, const auto& mapped) {
    return ours.origin.family->name == mapped.origin.family->name && ours.origin.index == mapped.origin.index;
  };
  if (!std::ranges::equal(model.columns, map.model.columns, is_alike)) return;
  if (!std::ranges::equal(model.rows, map.model.rows, is_alike)) return;
  map.model = std::move(model);
  map.has_numbers = true;
}

/// A file without a solution may carry no stamp, and solvers err, so its verdict counts only if fairc does not refute
/// it.
Allocation confirmed_verdict(const Problem& problem, const SolutionFile& solution, std::string_view file_name) {
  if (solution.claim == SolverClaim::Relaxation) {
    throw Failure(fmt::format("'{}' holds only the relaxation: {} stopped before it found an integer solution{}",
                              file_name, solution.solver, quoted_status(solution)));
  }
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

/// The log must end with this very solution, or its bound may be another model's.
LoggedSearch logged_search(const NamedText& log, const SolutionFile& solution, int digits) {
  const std::optional<LoggedSearch> search = search_in_log(log.text);
  if (!search) {
    throw InputError(
        fmt::format("'{}' shows no bound; fairc reads the summary of HiGHS, Gurobi, CPLEX, SCIP and CBC", log.name));
  }
  const double stated = std::abs(solution.objective.value_or(kUnlimited));
  if (std::abs(std::abs(search->objective) - stated) >
      tolerance_for_digits(digits) * (1 + std::abs(search->objective))) {
    throw InputError(fmt::format("'{}' is the log of another run: it ends at {:.9g}, and the solution does not",
                                 log.name, search->objective));
  }
  return *search;
}

class SolutionReading {
 public:
  SolutionReading(const Problem& problem, const NameMap& map, const NamedText& solution)
      : problem_(problem),
        goals_(goals_of(problem)),
        routes_(problem),
        map_(map),
        file_(map.model, labels_in_spec(problem), map.facts.format),
        name_(solution.name),
        solution_(parse_solution(solution.text, solution.name)),
        digits_(std::min(solution_.digits, map.facts.digits)) {}

  [[nodiscard]] Allocation run(double gap, const std::optional<NamedText>& log) const {
    const SolutionValues values = map_.has_numbers ? match_solution(file_, solution_, name_)
                                                   : match_columns(file_, solver_columns(), solution_, name_);
    if (!solution_.has_solution()) return confirmed_verdict(problem_, solution_, name_);
    SolverEvidence evidence{map_, solution_, values, digits_};
    if (log && map_.model.has_integers()) evidence.log = logged_search(*log, solution_, digits_);

    Allocation allocation = checked_allocation(values.columns);
    allocation.method = solution_.solver;
    allocation.digits = digits_;
    if (log && !evidence.log) allocation.notes.emplace_back("the log is not used, since the model has no integers");
    judge_solution(problem_, goals_, evidence, gap, allocation);
    return allocation;
  }

 private:
  [[nodiscard]] std::vector<std::uint32_t> solver_columns() const {
    const ModelFormat format = map_.facts.format;
    if (format != ModelFormat::Lp && format != ModelFormat::MathProg) return solver_order(file_).columns;
    return map_.solver_columns ? *map_.solver_columns : released_solver_columns(problem_, goals_, routes_, map_);
  }

  [[nodiscard]] Allocation checked_allocation(std::vector<double> columns) const {
    const std::optional<double> objective = map_.has_numbers ? solution_.objective : std::nullopt;
    const std::optional<std::string> fault = solution_fault(file_, columns, objective, digits_);
    if (fault) {
      const bool leaks = only_leaks(file_, columns, digits_);
      columns = leaks ? best_for_integers(map_.model, columns) : std::vector<double>{};
      if (columns.empty()) {
        throw Failure(
            fmt::format("the solution in '{}' does not hold: {}{}", name_, *fault,
                        leaks ? "; its integers are not quite whole, so tighten the solver's integer tolerance" : ""));
      }
    }
    Allocation allocation = problem_.has_scenarios() ? read_plan_columns(problem_, map_.model, columns)
                                                     : read_columns(problem_, goals_, routes_, map_.model, columns);
    const bool mended =
        !problem_.has_scenarios() && !map_.has_numbers && map_.model.has_integers() && mend_leaks(allocation);
    require_verified(allocation);
    if (fault || mended) {
      allocation.notes.push_back(fmt::format(
          "the integers from {} are not quite whole, so the flows were worked out again for the rounded ones",
          solution_.solver));
    }
    return allocation;
  }

  [[nodiscard]] std::vector<Violation> violations(const Allocation& allocation) const {
    return verify(problem_, allocation, tolerance_for_digits(digits_), kUnlimited,
                  problem_.has_scenarios() ? nullptr : &routes_);
  }

  /// Without the model's rows, a leak shows as a trace of traffic beyond a link's size, which goes away at next to no
  /// cost to the objective.
  bool mend_leaks(Allocation& allocation) const {
    constexpr double kLeak = 1e-4;
    if (violations(allocation).empty()) return false;
    const double largest = std::ranges::max(allocation.links, {}, &LinkAllocation::size).size;
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      const LinkAllocation& use = allocation.links[id];
      const Link& link = problem_.links[id];
      if (use.size > std::min(link.capacity, size_built(link, use)) + kLeak * largest) return false;
    }
    const Allocation best = solve_with_choices(problem_, allocation, {.time_limit = kSecondsToConfirm});
    if (!best.has_rates() || goals_.stages[0].gap(best.objectives[0].value, allocation.objectives[0].value) > kLeak) {
      return false;
    }
    allocation = {.status = Status::Feasible, .demands = best.demands, .links = best.links};
    tally(problem_, goals_, allocation);
    return true;
  }

  void require_verified(const Allocation& allocation) const {
    constexpr std::size_t kMostShown = 10;
    const std::vector<Violation> found = violations(allocation);
    if (found.empty()) return;
    std::string message = fmt::format("the solution in '{}' violates the spec:", name_);
    for (std::size_t shown = 0; shown < std::min(kMostShown, found.size()); ++shown) {
      message += "\n  " + found[shown].message;
    }
    if (found.size() > kMostShown) message += fmt::format("\n  and {} more", found.size() - kMostShown);
    throw Failure(message);
  }

  const Problem& problem_;
  Goals goals_;
  RouteCatalog routes_;
  const NameMap& map_;
  ModelFile file_;
  const std::string& name_;
  SolutionFile solution_;
  int digits_;
};

}  // namespace

Allocation read_back(const Problem& problem, const NamedText& map, const NamedText& solution,
                     const SolveOptions& options, const std::optional<NamedText>& log) {
  NameMap names(map.text, map.name);
  if (names.facts.fingerprint != fingerprint(problem)) {
    throw InputError(fmt::format(
        "the spec has changed since '{}' was written, or the map is another spec's (their fingerprints differ); give "
        "the same spec, data and -D values as to `fairc emit`, or emit and solve again",
        map.name));
  }
  const std::string damaged =
      fmt::format("the name map '{}' is damaged: it names what the spec lacks; run `fairc emit` again", map.name);
  if (names.facts.stage_index >= problem.stages.size()) throw InputError(damaged);
  if (!names.has_numbers) rebuild_numbers(problem, true, names);
  if (!names.has_numbers && std::ranges::any_of(problem.links, is_lumpy)) rebuild_numbers(problem, false, names);
  try {
    return SolutionReading(problem, names, solution).run(options.gap, log);
  } catch (const std::out_of_range&) {
    throw InputError(damaged);
  }
}

}  // namespace fairc
