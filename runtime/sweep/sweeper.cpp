#include "runtime/sweep/sweeper.hpp"

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <set>

#include <fmt/core.h>

#include "compiler/problem/failed_links.hpp"
#include "runtime/sweep/variant_row.hpp"
#include "support/deadline.hpp"
#include "support/digest.hpp"
#include "support/errors.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

void require_lone_scenarios(const Problem& problem) {
  if (!problem.has_scenarios()) {
    throw InputError(
        "--scenarios: the spec has no failure, traffic or period; add 'failures each link', or use --failures");
  }
  if (problem.recovery == Recovery::Dedicated) {
    throw InputError(
        "--scenarios: under 'recovery dedicated' the scenarios share their reservations, so none can be solved alone; "
        "use 'fairc solve', with --design to try a plan");
  }
}

/// A parameter may change which scenarios there are.
ScenarioId scenario_called(const Problem& problem, const std::string& name, std::size_t usual, std::size_t count) {
  if (scenario_count(problem) != count || scenario_name(problem, static_cast<ScenarioId>(usual)) != name)
    throw InputError("with these values the spec has other scenarios than in the first variant");
  return static_cast<ScenarioId>(usual);
}

void fail_link_called(Problem& problem, const std::string& name) {
  const auto link = std::ranges::find(problem.links, name, &Link::name);
  if (link != problem.links.end()) fail_link(problem, static_cast<LinkId>(link - problem.links.begin()));
}

/// Without its place, since each machine may keep the spec somewhere else.
std::string first_error_message(const Diagnostics& diagnostics) {
  const auto is_error = [](const Diagnostic& each) { return severity_of(each.code) == Severity::Error; };
  const Diagnostic& first = *std::ranges::find_if(diagnostics.list(), is_error);
  return fmt::format("{} [{}]", first.message, code_name(first.code));
}

}  // namespace

Sweeper::Sweeper(Spec spec, SweepRequest request) : spec_(std::move(spec)), request_(std::move(request)) {
  if (request_.axes.empty() && !request_.failures && !request_.scenarios)
    throw InputError("nothing to sweep: give --over, --failures or --scenarios");
  if (request_.failures && request_.scenarios)
    throw InputError("--scenarios does not go with --failures; write 'failures each link' in the spec instead");
  if (request_.baseline && !request_.failures) throw InputError("--baseline goes with --failures");
  std::set<std::string> names;
  for (const std::string& definition : request_.definitions) names.insert(definition.substr(0, definition.find('=')));
  for (const Axis& axis : request_.axes) {
    if (!names.insert(axis.name).second) {
      throw InputError(fmt::format("--over: {} already has a value from -D or another --over", in_quotes(axis.name)));
    }
  }
}

Compilation Sweeper::compile(const std::vector<std::size_t>& positions) const {
  CompileOptions options{.definitions = request_.definitions};
  for (std::size_t a = 0; a < positions.size(); ++a) {
    options.definitions.push_back(request_.axes[a].name + "=" + request_.axes[a].values[positions[a]]);
  }
  return spec_.compile(options);
}

Compilation Sweeper::sample() const {
  std::vector<std::size_t> positions(request_.axes.size());
  Compilation first = compile(positions);
  if (first.ok()) return first;
  for (std::size_t a = 0; a < positions.size(); ++a) positions[a] = request_.axes[a].values.size() - 1;
  Compilation last = compile(positions);
  return last.ok() ? std::move(last) : std::move(first);
}

SweepPlan Sweeper::plan(const Problem& sample) const {
  SweepPlan plan{.title = std::filesystem::path(spec_.sources().file(0).name()).filename().string(),
                 .unit = sample.unit,
                 .axes = request_.axes,
                 .baseline = request_.baseline};
  for (const Stage& stage : sample.stages) plan.objectives.push_back(stage.text);
  for (const Link& link : sample.links) {
    if (link.failed) plan.always_failed.push_back(link.name);
    if (request_.failures && !link.failed) plan.failures.push_back(link.name);
  }
  if (request_.failures && plan.failures.empty()) throw InputError("--failures: no link is left to fail");
  if (request_.scenarios) {
    require_lone_scenarios(sample);
    for (ScenarioId id = 0; id < scenario_count(sample); ++id) plan.scenarios.push_back(scenario_name(sample, id));
  } else if (scenario_count(sample) > 1) {
    plan.first_scenario = scenario_name(sample, 0);
  }
  if (plan.variant_count() > kMaxVariants) {
    throw InputError(fmt::format("a sweep may have at most {} variants", kMaxVariants));
  }
  if (request_.all_rates || sample.demands.size() <= kFewDemands) {
    for (const Demand& demand : sample.demands) plan.demands.push_back(demand.name);
  }
  plan.fingerprint = fingerprint(plan);
  return plan;
}

std::string Sweeper::fingerprint(const SweepPlan& plan) const {
  const SolveOptions& solving = request_.solving;
  Digest digest;
  for (std::uint32_t file = 0; file < spec_.sources().size(); ++file) digest.add(spec_.sources().file(file).text());
  for (const Axis& axis : request_.axes) digest.add(axis.name, axis.values);
  digest.add(request_.definitions, plan.failures, plan.baseline, plan.always_failed, plan.demands, request_.version);
  if (request_.price_of_fairness) digest.add(request_.price_of_fairness);
  if (request_.scenarios) digest.add(plan.scenarios);
  if (request_.design) digest.add(request_.design->fingerprint());
  return digest.add(solving.backend ? solving.backend->name() : "", solving.time_limit, solving.gap).hex();
}

std::shared_ptr<const Sweeper::GridPoint> Sweeper::grid_point(const SweepPlan& plan,
                                                              const std::vector<std::size_t>& positions) const {
  if (const std::scoped_lock lock(latest_mutex_); latest_ && latest_->positions == positions) return latest_;
  auto point = std::make_shared<GridPoint>(GridPoint{positions});
  if (Compilation compiled = compile(positions); compiled.ok()) {
    point->problem = std::move(compiled.problem);
    try {
      if (request_.design) request_.design->apply(point->problem);
    } catch (const InputError& error) {
      point->error = error.what();
    }
    for (const std::string& name : plan.always_failed) fail_link_called(point->problem, name);
  } else {
    point->error = first_error_message(compiled.diagnostics);
  }
  const std::scoped_lock lock(latest_mutex_);
  return latest_ = std::move(point);
}

SweepRow Sweeper::solve_variant(const SweepPlan& plan, std::size_t index, unsigned threads) const {
  SweepRow row{.index = index};
  row.values.resize(plan.objectives.size());
  row.bounds.resize(plan.objectives.size());
  row.rates.resize(plan.demands.size());
  const auto without_answer = [&row](std::string_view status, std::string_view message) {
    row.status = status;
    row.message = message.substr(0, message.find('\n'));  // A solver's log may follow.
    return row;
  };
  const SweepVariant variant = plan.variant(index);
  try {
    const std::shared_ptr<const GridPoint> point = grid_point(plan, variant.positions);
    for (const Stage& stage : point->problem.stages) row.objectives.push_back(stage.text);
    if (!point->error.empty()) return without_answer(kInvalidVariant, point->error);
    RowRequest request{plan, request_.solving, request_.price_of_fairness};
    request.solving.threads = threads;
    if (variant.scenario) {
      const ScenarioId id =
          scenario_called(point->problem, plan.scenarios[*variant.scenario], *variant.scenario, plan.scenarios.size());
      solve_scenario_row(point->problem, id, request, row);
    } else {
      Problem problem = point->problem;
      if (variant.failure) fail_link_called(problem, plan.failures[*variant.failure]);
      solve_whole_row(problem, request, row);
    }
    return row;
  } catch (const InputError& error) {
    return without_answer(kInvalidVariant, error.what());
  } catch (const Failure& error) {
    return without_answer(kFailedVariant, error.what());
  }
}

void Sweeper::run(Sweep& sweep, unsigned jobs, const std::function<void(const SweepRow&)>& on_row) const {
  std::vector<bool> finished(sweep.plan.variant_count());
  for (const SweepRow& row : sweep.rows) finished[row.index] = true;
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < finished.size(); ++index) {
    if (sweep.shard.has(index) && !finished[index]) open.push_back(index);
  }
  if (open.empty()) return;

  const auto threads_each = static_cast<unsigned>(std::max<std::size_t>(1, thread_count(jobs) / open.size()));
  std::mutex one_at_a_time;
  parallel_for(open.size(), jobs, [&](std::size_t i, unsigned) {
    if (interrupt_requested()) return;
    SweepRow row = solve_variant(sweep.plan, open[i], threads_each);
    if (interrupt_requested()) return;
    const std::scoped_lock lock(one_at_a_time);
    sweep.rows.push_back(std::move(row));
    on_row(sweep.rows.back());
  });
  std::ranges::sort(sweep.rows, {}, &SweepRow::index);
}

}  // namespace fairc
