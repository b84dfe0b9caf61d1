#include "runtime/exchange/solution_judge.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "runtime/readers/solution_check.hpp"
#include "runtime/scenarios/tally_plan.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/tolerance.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// Why a solution is not proved optimal; nothing if it may be.
using Doubt = std::optional<std::string>;

/// Those of the stage's parties, from the worst.
std::vector<double> sorted_outcomes(const Problem& problem, const Goals& goals, std::size_t stage,
                                    const Allocation& allocation) {
  std::vector<double> outcomes;
  if (!problem.has_scenarios()) outcomes = goals.stages[stage].outcomes(allocation.rates());
  for (const auto& [party, number] : allocation.objectives[stage].outcomes) outcomes.push_back(number);
  std::ranges::sort(outcomes);
  return outcomes;
}

class SolutionJudge {
 public:
  SolutionJudge(const Problem& problem, const Goals& goals, const SolverEvidence& evidence, double integer_gap,
                Allocation& allocation)
      : problem_(problem),
        goals_(goals),
        evidence_(evidence),
        facts_(evidence.map.facts),
        model_(evidence.map.model),
        solver_(evidence.solution.solver),
        allocation_(allocation),
        goal_(goals.stages[facts_.stage_index]),
        result_(allocation.objectives[facts_.stage_index]),
        better_(goal_.minimizes() ? -1 : 1),
        tolerance_(tolerance_for_digits(evidence.digits)),
        gap_(has_integer_choices(problem, goals) ? integer_gap : kContinuousGap),
        allowed_gap_(gap_ * (1 + tolerance_) + 2 * rounding_error(evidence.digits)) {}

  void judge() {
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) {
      const bool proved = stage < facts_.earlier_bounds.size() && std::isfinite(facts_.earlier_bounds[stage]);
      const double nothing = goals_.stages[stage].minimizes() ? -kUnlimited : kUnlimited;
      allocation_.objectives[stage].bound = proved ? facts_.earlier_bounds[stage] : nothing;
    }
    Doubt doubt = find_bound();
    if (!doubt) doubt = open_question();
    problem_.has_scenarios() ? tally_plan(problem_, allocation_) : tally(problem_, goals_, allocation_);
    allocation_.status = doubt ? Status::Feasible : Status::Optimal;
    if (doubt) allocation_.notes.push_back("not proved optimal: " + *doubt);
  }

 private:
  /// As `--stage` counts them.
  [[nodiscard]] std::size_t exportable_stages() const {
    const std::size_t last = goals_.stages.size() - 1;
    const bool is_leximin = goals_.stages[last].aggregate == Aggregate::Leximin;
    return last + (is_leximin ? sorted_outcomes(problem_, goals_, last, allocation_).size() : 1);
  }

  Doubt find_bound() {
    const SolutionFile& solution = evidence_.solution;
    if (evidence_.log && model_.has_integers()) {
      return rest_on(evidence_.log->gap, fmt::format("the bound is taken from {}'s log", solver_));
    }
    if (solution.claim != SolverClaim::Optimal) {
      if (solution.status.empty()) return fmt::format("this {} file states no status", solver_);
      return fmt::format("{} does not call it so{}", solver_, quoted_status(solution));
    }
    if (!evidence_.values.duals.empty()) {
      if (!duals_contradict_optimality(model_, evidence_.values, evidence_.digits)) return take_bound(0);
      return fmt::format("{} says that it is, but its duals do not prove that for the model that fairc wrote", solver_);
    }
    if (model_.has_integers() || !evidence_.map.has_numbers) return test_word();
    return rest_on(0, fmt::format("the bound rests on {}'s word, since its file has no duals to check", solver_));
  }

  /// Nothing in the file can prove the claim, so fairc solves the spec too.
  Doubt test_word() {
    Allocation own;
    try {
      own = solve(problem_, {.time_limit = kSecondsToConfirm, .gap = gap_ / 2});
    } catch (const Failure&) {
      own = {};
    }
    if (own.has_rates()) {
      if (facts_.bounds_stage) result_.bound = own.objectives[facts_.stage_index].bound;
      if (Doubt beaten = shortfall_against(own)) return beaten;
      const bool closed = facts_.bounds_stage && goal_.gap(result_.value, result_.bound) <= allowed_gap_;
      if (closed || own.status == Status::Optimal) return std::nullopt;
    }
    if (model_.has_integers() && evidence_.solution.hides_gap) {
      return fmt::format(
          "by 'optimal', {} means within the gap that it was given, which its file does not state, and fairc found no "
          "proof of its own in {} s; --log takes the bound from the log of HiGHS, Gurobi or CPLEX",
          solver_, kSecondsToConfirm);
    }
    return rest_on(0, fmt::format("the bound rests on {}'s word; fairc found no proof of its own in {} s", solver_,
                                  kSecondsToConfirm));
  }

  /// Compares the stage's values, and in the last model of a leximin all its outcomes from the worst.
  [[nodiscard]] Doubt shortfall_against(const Allocation& own) const {
    for (std::size_t stage = 0; stage < facts_.stage_index; ++stage) {
      const double ours = own.objectives[stage].value;
      if (goals_.stages[stage].gap(allocation_.objectives[stage].value, ours) > allowed_gap_) return std::nullopt;
    }
    std::vector<double> theirs{result_.value};
    std::vector<double> ours{own.objectives[facts_.stage_index].value};
    if (!facts_.bounds_stage && facts_.stage == exportable_stages()) {
      theirs = sorted_outcomes(problem_, goals_, facts_.stage_index, allocation_);
      ours = sorted_outcomes(problem_, goals_, facts_.stage_index, own);
    }
    for (std::size_t rank = 0; rank < ours.size(); ++rank) {
      if (goal_.gap(theirs[rank], ours[rank]) <= allowed_gap_) continue;
      // Pieces explain a shortfall in the stage's value, and open_question says so.
      if (better_ * (ours[rank] - theirs[rank]) < 0 || (!facts_.exact && facts_.bounds_stage)) break;
      return fmt::format("{} calls it optimal, but fairc finds {:.7g} in place of {:.7g} for {}'{}'{}", solver_,
                         ours[rank], theirs[rank], rank == 0 ? "" : fmt::format("outcome {} of ", rank + 1),
                         problem_.stages[facts_.stage_index].text,
                         model_.has_integers() && facts_.exact ? "; was the solver given a loose gap?" : "");
    }
    return std::nullopt;
  }

  Doubt rest_on(double model_gap, std::string source) {
    Doubt doubt = take_bound(model_gap);
    if (!doubt) allocation_.notes.push_back(std::move(source));
    return doubt;
  }

  /// Makes the model's optimum the stage's bound, unless the allocation itself beats it. That optimum is at most
  /// `model_gap` from the solver's value.
  Doubt take_bound(double model_gap) {
    const double gap = model_.objective_unit * model_gap;
    if (!facts_.bounds_stage) {
      const double outcome = model_.objective_unit * objective_at(model_, evidence_.values.columns);
      if (gap <= allowed_gap_ * goal_.gap_scale(outcome)) return std::nullopt;
      return fmt::format("{}'s log leaves a gap of {:.2g}", solver_, goal_.gap(outcome, outcome + gap));
    }
    double optimum = result_.value;
    if (evidence_.map.has_numbers) {
      const std::span<const double> claimed = evidence_.values.columns;
      optimum = model_.objective_unit * (objective_at(model_, claimed) + better_ * overlooked_gain(model_, claimed));
    } else if (!facts_.exact) {
      return "the pieces that stood in for a curved outcome are not known; emit and solve again";
    }
    if (std::isinf(optimum)) return fmt::format("some terms of the objective are too small for {} to see", solver_);
    const double bound = optimum + better_ * gap;
    if (better_ * (result_.value - bound) > 10 * tolerance_ * std::max(goal_.gap_scale(bound), std::abs(bound))) {
      return fmt::format("{} gives the optimum as {:.7g}, which this very allocation beats", solver_, bound);
    }
    result_.bound = better_ * std::min(better_ * bound, better_ * result_.bound);
    return std::nullopt;
  }

  [[nodiscard]] Doubt open_question() const {
    if (const std::size_t stages = exportable_stages(); facts_.stage < stages) {
      return fmt::format("this is stage {} of {}; emit --stage {}, or let `fairc solve --solver` drive them all",
                         facts_.stage, stages, stages);
    }
    constexpr std::string_view kRemedy = "emit with more --segments, or let `fairc solve --solver` refine them";
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) {
      const auto value = allocation_.objectives[stage].value;
      const auto bound = allocation_.objectives[stage].bound;
      const bool beaten = goals_.stages[stage].minimizes() ? value < bound : value > bound;
      const double gap = goals_.stages[stage].gap(value, bound);
      if (gap <= allowed_gap_ || (beaten && stage == facts_.stage_index)) continue;
      if (std::isinf(value)) {
        return fmt::format(
            "straight pieces let a demand go without traffic, so '{}' is minus infinity; `fairc solve` shows whether "
            "that can be avoided",
            problem_.stages[stage].text);
      }
      if (stage == facts_.stage_index && !facts_.exact) {
        return fmt::format("straight pieces stood in for a curved outcome and leave a gap of {:.2g}; {}", gap, kRemedy);
      }
      return fmt::format("'{}' has a gap of {:.2g}", problem_.stages[stage].text, gap);
    }
    if (facts_.exact || facts_.bounds_stage) return std::nullopt;
    return fmt::format("straight pieces stood in for a curved outcome; {}", kRemedy);
  }

  const Problem& problem_;
  const Goals& goals_;
  const SolverEvidence& evidence_;
  const MapFacts& facts_;
  const LinearModel& model_;
  const std::string& solver_;
  Allocation& allocation_;
  // Of the stage that the model optimises.
  const Goal& goal_;
  StageResult& result_;
  double better_;  ///< 1 if more is better, and else -1
  double tolerance_;
  double gap_;
  double allowed_gap_;  ///< The gap, with room for the file's rounding
};

}  // namespace

std::string quoted_status(const SolutionFile& solution) {
  return solution.status.empty() ? "" : fmt::format(" ('{}')", solution.status);
}

void judge_solution(const Problem& problem, const Goals& goals, const SolverEvidence& evidence, double integer_gap,
                    Allocation& allocation) {
  SolutionJudge(problem, goals, evidence, integer_gap, allocation).judge();
}

}  // namespace fairc
