#include "runtime/scenarios/extensive/plan_series.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/extensive/scenario_families.hpp"
#include "runtime/phrases.hpp"
#include "runtime/scenarios/extensive/securing.hpp"

namespace fairc {
namespace {

std::string title_of(Criterion criterion) {
  const std::string stage = fmt::format("stage {}", criterion.stage + 1);
  return criterion.rank > 1 ? fmt::format("{}, the {} worst outcomes", stage, criterion.rank) : stage;
}

/// Calls `visit(block's number, block, commodity, curve)` for each outcome that counts in the stage.
template <typename Visit>
void for_each_outcome(const ExtensiveForm& form, std::size_t stage, Visit visit) {
  const TimedGoal& goal = form.goals[stage];
  for (std::size_t i = 0; i < goal.ids.size(); ++i) {
    if (!goal.aggregate.counts(i)) continue;
    for (const Appearance& own : goal.appearances[i]) {
      Block& block = *form.blocks[own.block];
      visit(own.block, block, goal.ids[i], block.goals.stages[stage].curves[own.position]);
    }
  }
}

bool has_endless_outcome(const ExtensiveForm& form, std::size_t stage) {
  bool found = false;
  for_each_outcome(form, stage, [&](std::size_t, const Block& block, CommodityId id, const Curve& curve) {
    found = found || (block.reach.ceiling[id] == kUnlimited && curve.shape != Curve::Shape::Broken);
  });
  return found;
}

}  // namespace

bool has_prices(const Problem& problem) {
  return std::ranges::any_of(problem.links,
                             [](const Link& link) { return link.cost > 0 || link.usage_cost > 0 || is_lumpy(link); });
}

PlanSeries::PlanSeries(ExtensiveForm& form, const Backend& backend, const SolveOptions& options,
                       const Deadline& deadline)
    : search(form, backend, options, deadline), form_(form), options_(options), deadline_(deadline) {}

PlanAim PlanSeries::aim_for(Criterion criterion) const {
  return {[criterion](ModelBuilder&, ExtensiveModel& model) { model.optimize(criterion); },
          [this, criterion](const PlanStep& step) { return form_.value(criterion, step.rates, step.expense); },
          &form_.goals[criterion.stage].aggregate};
}

void PlanSeries::note_bound(std::size_t stage) {
  const Goal& goal = form_.goals[stage].aggregate;
  if (goal.minimizes()) {
    proof.objectives.push_back({.bound = std::max(0.0, -search.bound)});
  } else {
    proof.objectives.push_back({.bound = std::min(search.bound, form_.value({stage}, form_.ceilings(), {}))});
  }
  if (stage == 0 && search.best && !form_.has_whole_choices && search.doubt.empty() && !deadline_.passed())
    proof.prices = search.best->prices;
}

void PlanSeries::note_unlimited_route(std::size_t stage) {
  for_each_outcome(form_, stage, [&](std::size_t, const Block& block, CommodityId id, const Curve&) {
    if (proof.unlimited || block.reach.ceiling[id] < kUnlimited) return;
    if (const std::size_t demands = block.goals.demand_count(); id >= demands) {
      const auto is_endless = [&](const Party::Member& own) { return block.reach.ceiling[own.demand] == kUnlimited; };
      id = std::ranges::find_if(block.goals.sets[id - demands].members, is_endless)->demand;
    }
    const Block& routed = form_.reservations.empty() ? block : *form_.reservations[block.period];
    Path path = unlimited_path(routed.program, routed.routes, routed.plan, id);
    if (!path.empty()) proof.unlimited = {id, std::move(path)};
  });
}

/// An outcome of minus infinity at rate 0 needs some plan that gives all its parties something in every scenario.
Status PlanSeries::feed_parties(std::size_t stage) {
  constexpr double kEnough = 1e-3;  // Of the expected rate
  constexpr double kSliver = 1e-6;  // Of that rate too: the least that a MIP can tell from 0
  const auto fed_part = [&](const PlanStep& step) {
    double part = kEnough;
    for_each_outcome(form_, stage, [&](std::size_t b, const Block& block, CommodityId id, const Curve& curve) {
      if (curve.needs_rate()) part = std::min(part, step.rates[b][id] / block.plan.rate_sizes[id]);
    });
    return part;
  };
  const auto state = [&](ModelBuilder& builder, ExtensiveModel& model) {
    const ColumnId part = builder.column(at(family::kRise), 0, kEnough, kEnough);
    for_each_outcome(form_, stage, [&](std::size_t b, const Block& block, CommodityId id, const Curve&) {
      builder.constrain(within({IndexKind::Scenario, block.id}, at(family::kRising, id)), 0,
                        Expression().add(model.networks[b].demands[id].rate, 1).add(part, -block.plan.rate_sizes[id]),
                        kUnlimited);
    });
    builder.optimize(Sense::Maximize, Expression().add(part, 1));
  };
  bool needs_rates = false;
  for_each_outcome(form_, stage, [&](std::size_t, const Block&, CommodityId, const Curve& curve) {
    needs_rates |= curve.needs_rate();
  });
  if (!needs_rates) return Status::Optimal;
  if (!search.best || fed_part(*search.best) < kSliver) {
    const Status status = search.optimize({state, fed_part}, "a rate for every party");
    if (status == Status::Infeasible || !search.best) return status;
    if (fed_part(*search.best) <= kSolveRounding) {
      if (status != Status::Optimal) return status;
      proof.notes.emplace_back(
          "in some scenario no positive rate is left for all who need one, and the outcome at rate 0 is minus "
          "infinity");
      return Status::Infeasible;
    }
  }
  const double least = std::min(kSliver, fed_part(*search.best));
  for_each_outcome(form_, stage, [&](std::size_t, Block& block, CommodityId id, const Curve&) {
    if (form_.has_whole_choices)
      block.kept_rates[id] = std::max(block.kept_rates[id], least * block.plan.rate_sizes[id]);
  });
  return Status::Optimal;
}

Status PlanSeries::optimize_criterion(Criterion criterion, bool is_last) {
  constexpr int kMostCaps = 3;
  constexpr double kCapGrowth = 16;
  const PlanAim aim = aim_for(criterion);
  Status status = search.optimize(aim, title_of(criterion));
  // The value is bounded only if a far higher cap on the unlimited rates adds nothing.
  const bool is_capped = form_.has_whole_choices && has_endless_outcome(form_, criterion.stage);
  const double first_cap = form_.cap;
  for (int caps = 0; is_capped && status == Status::Optimal; ++caps) {
    const double value = aim.value(*search.best);
    const double margin = 2 * std::max(options_.gap, kContinuousGap) * aim.goal->gap_scale(value);
    if (form_.value(criterion, form_.ceilings(), {}) <= value + margin) break;
    if (caps == kMostCaps) return Status::Unbounded;
    form_.cap *= kCapGrowth;
    form_.measure();
    std::optional<PlanStep> earlier = search.best;
    const double earlier_bound = search.bound;
    status = search.optimize(aim, title_of(criterion));
    if (status != Status::Optimal || aim.value(*search.best) > value + margin) continue;
    form_.cap = std::max(first_cap, form_.cap / kCapGrowth);
    form_.measure();
    search.best = std::move(earlier);
    search.bound = earlier_bound;
    break;
  }
  if (is_capped && status != Status::Optimal) search.bound = kUnlimited;
  if (criterion.rank <= 1) note_bound(criterion.stage);
  if (status == Status::Optimal) keep_criterion(form_, criterion, *search.best, is_last);
  return status;
}

/// A leximin without whole choices. A party whose row has a price has the same number in every optimum of its level.
Status PlanSeries::raise_levels(std::size_t stage, bool holds_choices) {
  const TimedGoal& goal = form_.goals[stage];
  const std::vector<double> tops = form_.numbers(stage, form_.ceilings());
  std::vector<std::size_t> open(goal.ids.size());
  std::iota(open.begin(), open.end(), 0);
  std::vector<RowId> rows(open.size());
  double level = 0;
  const auto state = [&](ModelBuilder& builder, ExtensiveModel& model) {
    model.number(stage, open.front());
    const ColumnId rise = builder.column(at(family::kRise), -kUnlimited, kUnlimited, model.number_size(stage));
    for (const std::size_t i : open) {
      rows[i] =
          builder.constrain(at(family::kFloor, stage + 1, goal.ids[i]), level,
                            Expression(model.number(stage, i)).add(rise, -1), kUnlimited, model.number_size(stage));
    }
    builder.optimize(Sense::Maximize, Expression{.constant = level}.add(rise, 1));
  };
  const auto lowest = [&](const PlanStep& step) {
    const std::vector<double> numbers = form_.numbers(stage, step.rates);
    return numbers[std::ranges::min(open, {}, [&](std::size_t i) { return numbers[i]; })];
  };
  const PlanAim aim{state, lowest, &goal.aggregate};
  while (!open.empty()) {
    const std::string title =
        fmt::format("stage {}, {} of {} settled", stage + 1, rows.size() - open.size(), rows.size());
    const Status status = holds_choices ? search.optimize_held(aim, title) : search.optimize(aim, title);
    if (open.size() == rows.size() && !holds_choices) note_bound(stage);
    if (status != Status::Optimal) return status;
    const PlanStep& step = *search.best;
    if (step.row_gains.empty()) return Status::NoSolution;
    level = lowest(step);
    const auto price = [&](std::size_t i) { return -step.row_gains[rows[i]]; };
    const std::size_t dearest = std::ranges::max(open, {}, price);
    const double least_price = 1e-5 * price(dearest);
    // That row held the level, which leaves the basis in its place.
    search.master.warm_start.make_row_basic(at(family::kFloor, stage + 1, goal.ids[dearest]));
    search.master.warm_start.set_column(at(family::kRise), Standing::AtLower);
    std::erase_if(open, [&](std::size_t i) {
      if (price(i) < least_price && tops[i] > level + kNegligible * goal.aggregate.gap_scale(level)) return false;
      keep_number(form_, stage, i, level, step, true);
      return true;
    });
  }
  return Status::Optimal;
}

/// Of a leximin, only so many sums of worst outcomes.
Status PlanSeries::optimize_stage(std::size_t stage, std::size_t ranks, bool is_last) {
  const Goal& goal = form_.goals[stage].aggregate;
  Status status = feed_parties(stage);
  if (status != Status::Optimal) return status;
  if (goal.aggregate != Aggregate::Leximin) {
    status = optimize_criterion({stage}, is_last);
  } else {
    status = form_.has_whole_choices || ranks < goal.parties.size() ? Status::NoSolution : raise_levels(stage, false);
    if (status == Status::NoSolution) {
      proof.objectives.resize(stage);
      status = Status::Optimal;
      for (std::size_t rank = 1; rank <= std::min(ranks, goal.parties.size()) && status == Status::Optimal; ++rank)
        status = optimize_criterion({stage, rank}, is_last && rank == goal.parties.size());
    }
  }
  if (status == Status::Unbounded) note_unlimited_route(stage);
  if (status == Status::Feasible && !search.doubt.empty()) proof.notes.push_back(search.doubt);
  return status;
}

Status PlanSeries::secure_before(Criterion criterion) {
  Status status = Status::Optimal;
  for (std::size_t stage = 0; stage < criterion.stage && status == Status::Optimal; ++stage)
    status = optimize_stage(stage, SIZE_MAX, false);
  if (criterion.rank > 1 && status == Status::Optimal)
    status = optimize_stage(criterion.stage, criterion.rank - 1, false);
  return status;
}

void PlanSeries::buy_cheapest(double seconds) {
  const Goal cost{.minimizes_cost = true};
  const PlanAim aim{
      [](ModelBuilder& builder, ExtensiveModel& model) { builder.optimize(Sense::Minimize, model.purchases.cost); },
      [](const PlanStep& step) { return -step.expense.cost; }, &cost};
  const bool is_cheapest = search.optimize(aim, "the cheapest purchases", seconds) == Status::Optimal;
  if (!is_cheapest) proof.notes.emplace_back(kCheaperPurchasesNote);
  // Cuts may never have been looked for against an earlier plan's purchases.
  if (is_cheapest || !search.master.separate)
    form_.kept.spendable = std::min(form_.kept.spendable, search.best->expense.cost);
}

/// Under `recovery dedicated` the scenarios share the reservations, so the first cannot have its room apart.
void PlanSeries::hand_out_reserved_room() {
  const Goal& last = form_.blocks.front()->goals.stages.back();
  if (last.parties.empty()) return;
  const Goal fairly = for_spare_room(last);
  for (const std::unique_ptr<Block>& block : form_.blocks)
    block->goals.stages.push_back(block->id == 0 ? fairly : Goal{});
  form_.add_goal({.aggregate = Aggregate::Leximin, .order_weights = {1}}, fairly);
  form_.kept.holdings = search.best->draft.holdings;
  keep_rates(form_, *search.best);
  // A rate that nothing limits stays at what the objective needs.
  for (DemandId id = 0; id < form_.problem.demands.size(); ++id) {
    Block& first = *form_.blocks.front();
    if (first.reach.ceiling[id] == kUnlimited) first.goals.ranges[id].upper = search.best->rates[0][id];
  }
  raise_levels(form_.goals.size() - 1, true);
}

void PlanSeries::shorten_routes() {
  keep_rates(form_, *search.best);
  const auto state = [&](ModelBuilder& builder, ExtensiveModel& model) {
    Expression load;
    for (std::size_t b = 0; b < form_.blocks.size(); ++b)
      load.add(total_load(form_.blocks[b]->plan, model.networks[b]), 1);
    for (std::size_t p = 0; p < form_.reservations.size(); ++p)
      load.add(total_load(form_.reservations[p]->plan, model.reservations[p].network), 1);
    builder.optimize(Sense::Minimize, std::move(load));
  };
  search.optimize_held({.state = state, .generates_paths = false}, "the shortest routes");
}

Status PlanSeries::run(bool buys_cheapest) {
  const auto start = std::chrono::steady_clock::now();
  const Problem& problem = form_.problem;
  const std::size_t stages = form_.goals.size();
  Status status = stages == 0 ? search.optimize({}, "the minimums") : Status::Optimal;
  for (std::size_t stage = 0; stage < stages && status == Status::Optimal; ++stage)
    status = optimize_stage(stage, SIZE_MAX, stage + 1 == stages);
  if (status == Status::Feasible && !search.best) return Status::NoSolution;
  if (status != Status::Optimal || stages == 0) return status;

  // Every optimum spends all of a budget that has a price.
  const bool spends_all = proof.prices && proof.prices->budget > 0;
  if (buys_cheapest && !spends_all && has_prices(problem) &&
      std::ranges::none_of(problem.stages, &Stage::minimizes_cost)) {
    // The objective is settled, so this gets no more time than that took, beyond a few seconds.
    buy_cheapest(std::max(10.0, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
  }
  if (!form_.reservations.empty()) hand_out_reserved_room();
  if (!search.master.separate && problem.routing.mode == RoutingMode::Split) shorten_routes();
  return status;
}

}  // namespace fairc
