#include "runtime/scenarios/extensive/plan_search.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "runtime/phrases.hpp"

namespace fairc {

PlanSearch::PlanSearch(ExtensiveForm& form, const Backend& backend, const SolveOptions& options,
                       const Deadline& last_deadline)
    : deadline(last_deadline),
      master(form, backend, options, deadline),
      form_(form),
      backend_(backend),
      options_(options),
      last_deadline_(last_deadline) {}

double PlanSearch::scale_of(const PlanAim& aim, double value) const {
  if (aim.goal == nullptr) return std::abs(value);
  if (aim.goal->aggregate != Aggregate::Leximin || form_.kept.locks.empty()) return aim.goal->gap_scale(value);
  // Of a sum of worst outcomes, only the last is new.
  const Lock& last = form_.kept.locks.back();
  return aim.goal->gap_scale(&form_.goals[last.criterion.stage].aggregate == aim.goal ? value - last.value : value);
}

/// Only at a value of 0, where no gap can be relative, is the solver's rounding taken out of the bound.
bool PlanSearch::is_closed(const PlanAim& aim, double gap) {
  if (!best) return false;
  const double value = aim.value(*best);
  if (!std::isfinite(value)) return false;
  const double scale = scale_of(aim, value);
  const double rounding = std::pow(10.0, 1 - best->digits) * std::abs(value);
  if (bound - value <= gap * scale + rounding) return true;
  if (bound - value > 2 * noise_) return false;
  if (scale <= 10 * noise_) bound = value;
  return bound - value <= std::max(gap, form_.has_whole_choices ? kIntegerGap : 0) * scale;
}

Status PlanSearch::watched(const PlanAim& aim, const std::string& title, const std::function<Status()>& work) {
  bound = kUnlimited;
  noise_ = 0;
  doubt.clear();
  const double sign = aim.goal != nullptr && aim.goal->minimizes() ? -1 : 1;
  const bool is_exact =
      std::ranges::none_of(form_.goals, &TimedGoal::is_smooth) || aim.goal == &form_.goals.front().aggregate;
  master.on_solution = [&](double proved, const PlanStep* step) {
    bound = std::min(bound, proved);
    if (step != nullptr && (!best || (is_exact && aim.value(*step) > aim.value(*best)))) best = *step;
    if (!options_.on_progress) return;
    options_.on_progress({title, best && aim.goal != nullptr ? std::optional(sign * aim.value(*best)) : std::nullopt,
                          bound < kUnlimited && aim.goal != nullptr ? std::optional(sign * bound) : std::nullopt});
  };
  if (options_.on_progress && aim.goal != nullptr) {
    master.on_progress = [&](std::optional<double> value, double proved) {
      options_.on_progress(
          {title, value ? std::optional(sign * *value) : std::nullopt, sign * std::min(bound, proved)});
    };
  }
  Status status = Status::Feasible;
  try {
    status = work();
  } catch (const OutOfTime&) {
    doubt.clear();
  }
  master.on_solution = nullptr;
  master.on_progress = nullptr;
  if (options_.on_log) options_.on_log(fmt::format("{}: {}", title, status_name(status)));
  return status;
}

/// What was kept came from a solver, and may be infeasible by that solver's rounding.
PlanResult PlanSearch::solve_kept(const PlanAim& aim, const WholeChoices* choices) {
  const double first_slack = form_.kept.slack;
  while (true) {
    PlanResult result = master.solve_lp(aim, choices);
    if (result.status != ModelStatus::Infeasible || !best) return result;
    if (form_.kept.slack >= std::max(kRateAccuracy, std::pow(10.0, 2 - best->digits))) {
      form_.kept.slack = first_slack;
      return result;
    }
    form_.kept.slack = std::max(kSumRounding, 10 * form_.kept.slack);
  }
}

Status PlanSearch::solve_continuous(const PlanAim& aim, const WholeChoices* choices) {
  PlanResult result = solve_kept(aim, choices);
  const bool is_endless = result.status == ModelStatus::Unbounded;
  if (is_endless && !best) result = master.solve_lp({}, choices);
  if (result.status == ModelStatus::Infeasible) {
    if (!best && result.has_all_paths) return Status::Infeasible;
    doubt = fmt::format("{} calls a model infeasible that may have a solution", backend_.name());
    return Status::Feasible;
  }
  if (is_endless) return Status::Unbounded;
  best = std::move(result.step);
  bound = result.bound;
  noise_ = result.noise;
  if (aim.goal == nullptr || is_closed(aim, kContinuousGap)) return Status::Optimal;
  doubt = fmt::format("the tolerances of {} keep the gap from closing", backend_.name());
  return Status::Feasible;
}

/// Returns whether the best plan with these choices is the best so far.
bool PlanSearch::offer(const PlanAim& aim, const WholeChoices& choices) {
  PlanResult result = master.solve_lp(aim, &choices);
  if (!result.step || (best && aim.value(*result.step) < aim.value(*best))) return false;
  best = std::move(result.step);
  return true;
}

void PlanSearch::round_up_purchases(const PlanAim& aim, const Holdings& holdings) {
  const auto is_concave = [](const TimedGoal& goal) {
    return goal.aggregate.outcome != OutcomeKind::Utility && goal.aggregate.outcome != OutcomeKind::AchievementPieces;
  };
  if (form_.problem.routing.mode == RoutingMode::Single || !std::ranges::all_of(form_.goals, is_concave)) return;
  const std::vector<DesignVariable>& variables = form_.catalog->program.variables;
  WholeChoices choices;
  for (std::uint32_t period = 0; period < holdings.size(); ++period) {
    for (std::size_t v = 0; v < variables.size(); ++v) {
      const Origin& origin = variables[v].origin;
      if (variables[v].whole)
        choices[form_.problem.periods.empty() ? origin : within({IndexKind::Period, period}, origin)] =
            std::ceil(holdings[period][v] - kSumRounding);
    }
  }
  offer(aim, choices);
}

Status PlanSearch::solve_whole(const PlanAim& aim) {
  const double before = deadline.seconds_left();
  if (best) {
    const WholeChoices held = best->choices;
    if (PlanResult own = solve_kept(aim, &held); own.step) best = std::move(own.step);
  }
  const PlanResult relaxed = master.solve_lp(aim);
  if (relaxed.status == ModelStatus::Infeasible && !best && relaxed.has_all_paths) return Status::Infeasible;
  noise_ = relaxed.noise;
  const double seconds_for_lps = before - deadline.seconds_left();
  if (relaxed.step && !is_closed(aim, options_.gap)) round_up_purchases(aim, relaxed.step->draft.holdings);
  if (relaxed.step && backend_.warm_starts() && !master.separate && !is_closed(aim, options_.gap)) {
    const double seconds = deadline.seconds_left() * (best ? 0.2 : 0.8);
    if (const std::optional<WholeChoices> choices = master.dive(aim, deadline.within(seconds))) offer(aim, *choices);
  }
  // The best choices still need their LPs when the search stops.
  const double reserve = before < kUnlimited ? std::min(0.2 * before, 0.03 * before + 2 * seconds_for_lps) : 0;

  while (!is_closed(aim, options_.gap)) {
    const double value = best ? aim.value(*best) : -kUnlimited;
    const double likely = std::isfinite(value) ? value : bound;
    const double gap = std::isfinite(likely) ? options_.gap / 2 * scale_of(aim, likely) : 0;
    const std::size_t lessons = master.lessons();
    PlanResult result = master.solve_mip(aim, gap, std::isfinite(value) ? std::optional(value) : std::nullopt,
                                         best ? best->choices : WholeChoices(),
                                         deadline.within(std::max(0.0, deadline.seconds_left() - reserve)));
    if (result.status == ModelStatus::Infeasible && !best && result.has_all_paths) return Status::Infeasible;
    bound = std::min(bound, result.bound);
    noise_ = result.noise;
    if (result.step) offer(aim, result.step->choices);
    if (result.status == ModelStatus::Stopped || result.status == ModelStatus::Feasible) break;
    if (master.lessons() > lessons || (best && aim.value(*best) > value + noise_)) continue;
    doubt = result.has_all_paths ? fmt::format("the tolerances of {} keep the gap from closing", backend_.name())
                                 : kPathsMissing;
    break;
  }
  return is_closed(aim, options_.gap) ? Status::Optimal : Status::Feasible;
}

Status PlanSearch::optimize(const PlanAim& aim, const std::string& title, double seconds) {
  deadline = last_deadline_.within(seconds);
  return watched(aim, title,
                 [&] { return form_.has_whole_choices ? solve_whole(aim) : solve_continuous(aim, nullptr); });
}

Status PlanSearch::optimize_held(const PlanAim& aim, const std::string& title) {
  deadline = last_deadline_;
  const WholeChoices held = best->choices;
  return watched(aim, title, [&] { return solve_continuous(aim, form_.has_whole_choices ? &held : nullptr); });
}

}  // namespace fairc
