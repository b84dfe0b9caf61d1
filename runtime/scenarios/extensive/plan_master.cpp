#include "runtime/scenarios/extensive/plan_master.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/extensive/scenario_families.hpp"
#include "runtime/backend/diving.hpp"
#include "runtime/decoding/decode.hpp"
#include "runtime/lp_series/convex_program.hpp"
#include "runtime/lp_series/path_generation.hpp"
#include "runtime/scenarios/extensive/built_plan.hpp"
#include "runtime/scenarios/extensive/reservation_pricing.hpp"
#include "runtime/scenarios/extensive/summed_prices.hpp"

namespace fairc {
namespace {

/// The part of its scale by which tangents may overstate a value. The rates are then right to about its square root.
constexpr double kTangentGap = 1e-11;

void fix_choices(const WholeChoices* choices, LinearModel& model) {
  for (LinearModel::Column& column : model.columns) {
    if (!column.integer) continue;
    if (choices == nullptr) {
      column.integer = false;
    } else if (const auto chosen = choices->find(column.origin); chosen != choices->end()) {
      column.integer = false;
      column.lower = column.upper = chosen->second;
    }
  }
}

/// Phase one of the simplex method: the least part of all bounds that has to be excused. With all excused, 0 is a
/// solution.
void excuse_bounds(LinearModel& model) {
  const auto excused = static_cast<std::uint32_t>(model.columns.size());
  for (std::uint32_t j = 0; j < excused; ++j) {
    LinearModel::Column& column = model.columns[j];
    if (column.lower <= 0) continue;
    model.entries.push_back({static_cast<std::uint32_t>(model.rows.size()), j, 1});
    model.rows.push_back({at(family::kOwed, j + 1), std::exchange(column.lower, 0)});
  }
  for (std::uint32_t i = 0; i < model.rows.size(); ++i) {
    const LinearModel::Row& row = model.rows[i];
    if (row.lower > 0 || row.upper < 0) model.entries.push_back({i, excused, row.lower > 0 ? row.lower : row.upper});
  }
  model.columns.push_back({.origin = at(family::kExcused), .upper = 1, .objective = 1});
  model.sense = Sense::Minimize;
}

/// Of the tangents on either side of the anchor, keeps the outermost, and those that are twice as far as the last.
void thin_out(TangentPoints& points) {
  std::vector<double> kept{points.anchor};
  const auto keep_from = [&](auto next, const auto& end) {
    for (double last = 0; next != end; ++next) {
      const double distance = std::abs(std::log(*next / points.anchor));
      if (distance < 2 * last && std::next(next) != end) continue;
      kept.push_back(*next);
      last = distance;
    }
  };
  const auto anchor = std::ranges::find(points.rates, points.anchor);
  keep_from(std::next(anchor), points.rates.end());
  keep_from(std::make_reverse_iterator(anchor), points.rates.rend());
  std::ranges::sort(kept);
  points.rates = std::move(kept);
}

std::vector<double> tolls_of(const LinearModel& model, const ModelSolution& solution, const NetworkModel& network) {
  std::vector<double> tolls;
  tolls.reserve(network.links.arc_rows.size());
  for (const RowId row : network.links.arc_rows) tolls.push_back(std::max(0.0, row_gain(model, solution, row)));
  return tolls;
}

/// What a new path may cost at most. A gain below the solver's tolerance would not move it.
double less_rounding(double worth, const LinearModel& model, const ModelSolution& solution, double traffic) {
  return worth * (1 - 10 * std::max(kSolveRounding, std::pow(10.0, 1 - solution.digits))) -
         1e-11 * model.objective_unit / traffic;
}

}  // namespace

PlanMaster::PlanMaster(ExtensiveForm& form, const Backend& backend, const SolveOptions& options,
                       const Deadline& deadline)
    : form_(form), backend_(backend), options_(options), deadline_(deadline) {
  for (const std::unique_ptr<Block>& block : form.blocks) seed_paths(block->program, block->routes, block->plan);
}

std::unique_ptr<PlanMaster::Built> PlanMaster::build(const PlanAim& aim) const {
  if (deadline_.passed()) throw OutOfTime();
  auto built = std::make_unique<Built>(form_);
  if (aim.state) aim.state(built->builder, built->parts);
  built->model = std::move(built->builder).finish();
  return built;
}

PlanStep PlanMaster::read_step(const Built& built, const ModelSolution& solution, bool is_plan) const {
  const LinearModel& model = built.model;
  const std::vector<double>& columns = built.columns = unscaled_columns(model, solution.columns);
  PlanStep step{.digits = solution.digits};
  step.draft = is_plan ? decode_plan(form_, built.parts, columns)
                       : PlanDraft{.holdings = built.parts.purchases.holdings(columns)};
  for (std::size_t b = 0; b < form_.blocks.size(); ++b) {
    std::vector<double> rates(form_.blocks[b]->goals.demand_count());
    for (DemandId id = 0; id < rates.size(); ++id)
      rates[id] =
          is_plan ? step.draft.demands[b][id].rate : std::max(0.0, columns[built.parts.networks[b].demands[id].rate]);
    step.rates.push_back(form_.blocks[b]->goals.with_sets(std::move(rates)));
  }
  step.expense = {std::max(0.0, built.parts.purchases.cost.value(columns)),
                  std::max(0.0, built.parts.purchases.utilization.value(columns))};
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (model.columns[j].integer) step.choices.emplace(model.columns[j].origin, columns[j]);
  }
  if (solution.duals.empty()) return step;
  for (RowId row = 0; row < model.rows.size(); ++row) step.row_gains.push_back(row_gain(model, solution, row));
  step.prices = read_prices(built, step);
  return step;
}

Prices PlanMaster::read_prices(const Built& built, const PlanStep& step) const {
  const auto price = [&](RowId row) {
    if (row == kAbsent) return 0.0;
    const bool is_rounding =
        step.row_gains[row] * built.model.rows[row].unit <= kNegligible * built.model.objective_unit;
    return is_rounding ? 0 : step.row_gains[row];
  };
  SummedPrices sums(form_.problem);
  const auto add_rows = [&](const Block& block, const NetworkModel& network) {
    for (std::size_t r = 0; r < block.program.rows.size(); ++r)
      sums.add(block.program.rows[r].origin, price(network.links.rows[r]), step.expense.utilization);
  };
  for (std::size_t b = 0; b < form_.blocks.size(); ++b) add_rows(*form_.blocks[b], built.parts.networks[b]);
  for (std::size_t p = 0; p < form_.reservations.size(); ++p)
    add_rows(*form_.reservations[p], built.parts.reservations[p].network);
  for (std::size_t c = 0; c < form_.cuts.size(); ++c) {
    for (const auto& [row, multiplier] : form_.cuts[c].multipliers)
      sums.add(row, multiplier * price(built.parts.cuts[c]), step.expense.utilization);
  }
  const PurchaseModel& purchases = built.parts.purchases;
  for (const auto& [origin, row] : purchases.money_limits) sums.add(origin, price(row));
  sums.prices.budget = price(purchases.budget);
  std::ranges::transform(purchases.period_budgets, sums.prices.period_budgets.begin(), price);
  return std::move(sums.prices);
}

bool PlanMaster::can_generate_paths() const { return form_.problem.routing.mode != RoutingMode::Single; }

bool PlanMaster::generate_reservations(const Built& built, const ModelSolution& solution, std::size_t period) {
  const Problem& problem = form_.problem;
  Block& reserved = *form_.reservations[period];
  const NetworkModel& network = built.parts.reservations[period].network;
  const std::vector<double> tolls = tolls_of(built.model, solution, network);
  bool added = false;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (reserved.plan.routes[id].complete) continue;
    ReservationPrices prices{tolls, std::vector<double>(problem.outages.size()),
                             -row_gain(built.model, solution, network.demands[id].carried)};
    for (ScenarioId s = 0; s < form_.blocks.size(); ++s) {
      if (form_.blocks[s]->period != period) continue;
      const double worth = std::max(0.0, -row_gain(built.model, solution, built.parts.survivals[s][id]));
      prices.worth += worth;
      if (const auto outage = scenario_at(problem, s).outage) prices.outages[*outage] += worth;
    }
    prices.worth =
        less_rounding(prices.worth, built.model, solution, traffic_size(reserved.program, reserved.plan, id));
    added |= add_improving_reservation(problem, id, prices, deadline_, reserved);
  }
  return added;
}

bool PlanMaster::generate_paths(const Built& built, const ModelSolution& solution) {
  bool added = false;
  for (std::size_t p = 0; p < form_.reservations.size(); ++p) added |= generate_reservations(built, solution, p);
  for (std::size_t b = 0; b < form_.blocks.size(); ++b) {
    Block& block = *form_.blocks[b];
    const NetworkModel& network = built.parts.networks[b];
    PathPrices prices{.tolls = tolls_of(built.model, solution, network),
                      .crowding = std::vector<double>(block.problem().arc_count(), 1)};
    for (DemandId id = 0; id < block.plan.routes.size(); ++id) {
      prices.worths.push_back(less_rounding(-row_gain(built.model, solution, network.demands[id].carried), built.model,
                                            solution, traffic_size(block.program, block.plan, id)));
    }
    added |= add_improving_paths(block.routes, prices, block.plan);
  }
  lessons_ += added ? 1 : 0;
  return added;
}

/// For a model that is infeasible with the paths that it has. Returns whether it has found more.
bool PlanMaster::find_paths_for_bounds(const WholeChoices* choices) {
  WarmStart own_start;
  for (bool added = false;; added = true) {
    const std::unique_ptr<Built> built = build({});
    fix_choices(choices, built->model);
    fix_choices(nullptr, built->model);
    excuse_bounds(built->model);
    const ModelSolution solution =
        backend_.solve(built->model, {.deadline = deadline_, .basis = own_start.basis_for(built->model)});
    if (solution.status == ModelStatus::Stopped || solution.status == ModelStatus::Feasible) throw OutOfTime();
    if (solution.status != ModelStatus::Optimal || solution.columns.back() <= kSumRounding) return added;
    if (solution.duals.empty())
      throw Failure("this spec has too many paths to list, and " + backend_.name() + " reports no prices");
    if (solution.basis) own_start.remember(built->model, *solution.basis);
    if (!generate_paths(*built, solution)) return added;
  }
}

/// Whether the tangents make the aim, or something that is kept, look better than it is.
bool PlanMaster::overstates(const PlanAim& aim, const PlanStep& step, double bound) const {
  const auto is_short = [&](const Goal& goal, double value, double promised) {
    return value < promised - (kTangentGap + 2 * form_.kept.slack) * goal.gap_scale(promised);
  };
  if (aim.goal != nullptr && is_short(*aim.goal, aim.value(step), bound)) return true;
  for (const auto& [criterion, value] : form_.kept.locks) {
    if (is_short(form_.goals[criterion.stage].aggregate, form_.value(criterion, step.rates, step.expense), value))
      return true;
  }
  for (std::size_t stage = 0; stage < form_.goals.size(); ++stage) {
    const std::vector<double>& floors = form_.kept.floors[stage];
    const std::vector<double> numbers = floors.empty() ? floors : form_.numbers(stage, step.rates);
    for (std::size_t i = 0; i < floors.size(); ++i) {
      if (floors[i] > -kUnlimited && is_short(form_.goals[stage].aggregate, numbers[i], floors[i])) return true;
    }
  }
  return false;
}

/// An overstated outcome gets a tangent at its rate, and some on either side, short of the next.
bool PlanMaster::add_tangents(const Built& built, const PlanStep& step) {
  bool added = false;
  for (const auto& [stage, appearance, value] : built.parts.smooth_outcomes) {
    Block& block = *form_.blocks[appearance.block];
    const Curve& curve = block.goals.stages[stage].curves[appearance.position];
    const CommodityId id = block.goals.stages[stage].parties[appearance.position];
    TangentPoints& points = block.tangents[stage][appearance.position];
    const double rate = step.rates[appearance.block][id];
    const double lowest = std::max(points.rates.front() / 8, kSumRounding * block.plan.rate_sizes[id]);
    const double touched = std::max(rate, lowest);
    if (value.value(built.columns) - curve.value(rate) > kTangentGap / 10 * touched * curve.slope(touched)) {
      const std::size_t known = points.rates.size();
      const auto next = std::ranges::lower_bound(points.rates, touched);
      const double above = next == points.rates.end() ? touched : *next;
      const double below = next == points.rates.begin() ? touched : *std::prev(next);
      for (const double part : {0.0, 0.05, 0.25}) {
        for (const double neighbour : {above, below}) points.insert(touched * std::pow(neighbour / touched, part));
      }
      added |= points.rates.size() > known;
    }
    points.anchor_at(touched);
    if (!form_.has_whole_choices) thin_out(points);
  }
  warm_start.move_pieces_to_anchors();
  lessons_ += added ? 1 : 0;
  return added;
}

/// A cut that is needed again is found again.
void PlanMaster::retire_idle_cuts(const Built& built, const ModelSolution& solution) {
  constexpr int kPatience = 8;
  constexpr std::size_t kFewCuts = 300;
  if (!solution.basis || form_.has_whole_choices) return;
  for (std::size_t c = 0; c < built.parts.cuts.size(); ++c) {
    int& idle = form_.cuts[c].idle_solves;
    idle = solution.basis->rows[built.parts.cuts[c]] == Standing::Basic ? idle + 1 : 0;
  }
  if (form_.cuts.size() > kFewCuts)
    std::erase_if(form_.cuts, [](const MetricCut& cut) { return cut.idle_solves > kPatience; });
}

PlanResult PlanMaster::solve_lp(const PlanAim& aim, const WholeChoices* choices) {
  constexpr int kMostTangentRounds = 100;
  const bool is_plan = choices != nullptr || !form_.has_whole_choices;
  for (int tangent_rounds = 0;;) {
    const std::unique_ptr<Built> built = build(aim);
    LinearModel& model = built->model;
    fix_choices(choices, model);
    const ModelSolution solution = backend_.solve(model, {.deadline = deadline_, .basis = warm_start.basis_for(model)});
    const bool is_complete = form_.is_complete();
    const bool generates = !is_complete && can_generate_paths() && aim.generates_paths;
    if (solution.status == ModelStatus::Infeasible && generates && find_paths_for_bounds(choices)) continue;
    if (solution.status == ModelStatus::Infeasible || solution.status == ModelStatus::Unbounded)
      return {.status = solution.status, .has_all_paths = is_complete || generates};
    if (solution.status == ModelStatus::Stopped) throw OutOfTime();
    if (solution.basis) warm_start.remember(model, *solution.basis);

    PlanResult result{ModelStatus::Optimal, read_step(*built, solution, is_plan),
                      gain_of(model, model.objective_value(solution.columns)), noise_of(model)};
    PlanStep& step = *result.step;
    if (choices != nullptr) step.choices.insert(choices->begin(), choices->end());
    const bool stopped = solution.status == ModelStatus::Feasible;
    const bool has_prices = !solution.duals.empty();
    const bool lacks_paths = !stopped && generates && has_prices && generate_paths(*built, solution);
    const bool is_bound = !stopped && (is_complete || (generates && has_prices && !lacks_paths));
    if (on_solution)
      on_solution(is_bound && choices == nullptr ? result.bound : kUnlimited, is_plan && !separate ? &step : nullptr);
    if (stopped) throw OutOfTime();
    if (lacks_paths) continue;
    if (separate && separate(step, aim)) {
      retire_idle_cuts(*built, solution);
      ++lessons_;
      continue;
    }
    if (!built->parts.smooth_outcomes.empty() && tangent_rounds++ < kMostTangentRounds &&
        overstates(aim, step, result.bound) && add_tangents(*built, step))
      continue;
    if (!is_bound) result.bound = kUnlimited;
    return result;
  }
}

std::optional<WholeChoices> PlanMaster::dive(const PlanAim& aim, const Deadline& deadline) {
  const std::unique_ptr<Built> built = build(aim);
  const std::vector<double> values =
      dive_for_integers(built->model, backend_, {.deadline = deadline, .basis = warm_start.basis_for(built->model)});
  if (values.empty()) return std::nullopt;
  WholeChoices choices;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (built->model.columns[j].integer) choices.emplace(built->model.columns[j].origin, std::round(values[j]));
  }
  return choices;
}

}  // namespace fairc
