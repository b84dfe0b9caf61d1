#include "runtime/solve/plan_export.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "runtime/scenarios/extensive/plan_series.hpp"
#include "runtime/solve/export_steps.hpp"
#include "runtime/solve/export_tangents.hpp"

namespace fairc {
namespace {

Goals aggregates_of(const ExtensiveForm& form) {
  Goals goals;
  for (const TimedGoal& goal : form.goals) goals.stages.push_back(goal.aggregate);
  return goals;
}

class PlanExporter {
 public:
  PlanExporter(const Problem& problem, const ExportOptions& what)
      : problem_(problem),
        form_(problem, true),
        segments_(what.segments),
        strong_(what.strong),
        criterion_(chosen_criterion(aggregates_of(form_), what.stage)) {
    for (const auto* blocks : {&form_.blocks, &form_.reservations}) {
      for (const std::unique_ptr<Block>& block : *blocks) require_all_paths(problem, block->plan);
    }
  }

  ExportedModel run(const SolveOptions& earlier_stages) && {
    describe_objective(problem_, criterion_, result_);
    result_.description.push_back(fmt::format(
        "Scenarios: {}. The rows and columns of each have its name as their first index.", scenario_count(problem_)));
    result_.rate_unit = usual_rate();
    if (criterion_.stage > 0 || criterion_.rank > 1) keep_earlier(earlier_stages);
    form_.common_size = result_.rate_unit;
    form_.measure();
    form_.narrow();

    ModelBuilder builder(Scaling::Readable);
    for (std::size_t stage = 0; stage <= criterion_.stage; ++stage) draw_tangents(stage, builder);
    ExtensiveModel parts(builder, form_);
    parts.optimize(criterion_);
    if (strong_) parts.add_strong_rows();
    result_.model = finished_model(std::move(builder), counted_already_);
    return std::move(result_);
  }

 private:
  [[nodiscard]] double usual_rate() const {
    std::vector<double> rates;
    for (const std::unique_ptr<Block>& block : form_.blocks) {
      for (DemandId id = 0; id < problem_.demands.size(); ++id) {
        if (block->scenario.serves(id)) rates.push_back(block->reach.typical[id]);
      }
    }
    return unit_near(central_value(rates), Scaling::Readable);
  }

  void keep_earlier(const SolveOptions& options) {
    const Deadline deadline = options.deadline(form_.has_whole_choices);
    const std::shared_ptr<const Backend> backend = options.backend ? options.backend : make_glpk_backend();
    try {
      PlanSeries series(form_, *backend, options, deadline);
      if (const Status status = series.secure_before(criterion_); status != Status::Optimal)
        throw EarlierStageUnsolved(status);
      const PlanStep& step = *series.search.best;
      for (std::size_t stage = 0; stage < series.proof.objectives.size(); ++stage) {
        const double gain = form_.value({stage}, step.rates, step.expense);
        describe_fixed(problem_, criterion_, stage,
                       {problem_.stages[stage].minimizes() ? -gain : gain, series.proof.objectives[stage].bound},
                       result_);
      }
      if (criterion_.rank > 1)
        counted_already_ = form_.value({criterion_.stage, criterion_.rank - 1}, step.rates, step.expense);
      earlier_rates_ = step.rates;
    } catch (const OutOfTime&) {
      throw EarlierStageUnsolved(Status::NoSolution);
    }
    form_.kept.slack = std::max(form_.kept.slack, export_slack(form_.has_whole_choices));
  }

  /// For each commodity, what it could get alone in its poorest scenario, since it may settle for that in the others.
  /// Under a mean, money goes to a scenario by its part of the time.
  [[nodiscard]] std::vector<double> least_rates_alone(std::size_t stage) const {
    const TimedGoal& goal = form_.goals[stage];
    const bool goes_by_time = goal.stage.time != TimeMeasure::AtWorst && limits_money(problem_);
    std::vector<double> least(form_.blocks.front()->goals.ranges.size(), kUnlimited);
    for (std::size_t i = 0; i < goal.ids.size(); ++i) {
      const CommodityId id = goal.ids[i];
      for (const Appearance& own : goal.appearances[i])
        least[id] = std::min(least[id], form_.blocks[own.block]->reach.alone[id] * (goes_by_time ? own.time : 1));
    }
    return least;
  }

  /// In place of those that a solve begins with and adds to, if the model mentions the stage's outcomes.
  void draw_tangents(std::size_t stage, const ModelBuilder& builder) {
    constexpr double kAboveTypical = 32;  // For a rate that only other scenarios keep from mattering
    const auto is_own = [stage](const Lock& lock) { return lock.criterion.stage == stage; };
    const bool kept = !form_.kept.floors[stage].empty() || std::ranges::any_of(form_.kept.locks, is_own);
    if (!form_.goals[stage].is_smooth || (stage != criterion_.stage && !kept)) return;
    double outcomes = 0;
    for (const std::vector<Appearance>& own : form_.goals[stage].appearances)
      outcomes += static_cast<double>(own.size());
    builder.expect_entries(outcomes * segments_);

    const std::vector<double> least_alone = least_rates_alone(stage);
    TangentSpan span;
    for (std::size_t b = 0; b < form_.blocks.size(); ++b) {
      Block& block = *form_.blocks[b];
      NetworkPlan bounded{static_cast<const Bounds&>(block.plan)};
      bounded.ceilings = block.plan.ceilings;
      for (CommodityId id = 0; id < bounded.ceilings.size(); ++id) {
        if (bounded.ceilings[id] == kUnlimited) bounded.ceilings[id] = kAboveTypical * block.reach.typical[id];
      }
      Reach reach = block.reach;
      reach.alone = least_alone;
      ExportTangents drawn =
          export_tangents(block.goals.stages[stage], bounded, reach, segments_,
                          earlier_rates_.empty() ? std::span<const double>() : earlier_rates_[b], kept);
      block.tangents[stage] = std::move(drawn.points);
      span.widen(drawn.span);
    }
    result_.description.push_back(
        describe_tangents(problem_.stages[stage].text, span, segments_, !earlier_rates_.empty(), kept));
    result_.exact = false;
  }

  const Problem& problem_;
  ExtensiveForm form_;
  std::uint32_t segments_;
  bool strong_;
  Criterion criterion_;
  BlockRates earlier_rates_;
  double counted_already_ = 0;  ///< The sum of the outcomes that are worse than the one to maximise
  ExportedModel result_;
};

}  // namespace

ExportedModel export_plan_model(const Problem& problem, const ExportOptions& what, const SolveOptions& earlier_stages) {
  return PlanExporter(problem, what).run(earlier_stages);
}

}  // namespace fairc
