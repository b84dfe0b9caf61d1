#include "runtime/sweep/sweeper.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>
#include <set>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/compare/most_throughput.hpp"
#include "runtime/explain/failures.hpp"
#include "runtime/explain/utilization.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/saturation.hpp"
#include "runtime/solve/solve.hpp"
#include "support/deadline.hpp"
#include "support/digest.hpp"
#include "support/errors.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

SweepFigure sweep_figure(double value) { return std::isfinite(value) ? SweepFigure(value + 0.0) : std::nullopt; }

/// By name, since a parameter can add or drop imported demands.
void record_rates(const SweepPlan& plan, const Problem& problem, const Allocation& allocation, SweepRow& row) {
  if (plan.demands.empty()) return;
  std::unordered_map<std::string_view, SweepFigure> rates;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    rates[problem.demands[id].name] = sweep_figure(allocation.demands[id].rate);
  }
  for (std::size_t i = 0; i < plan.demands.size(); ++i) row.rates[i] = rates[plan.demands[i]];
}

void record_figures(const Problem& problem, const Allocation& allocation, SweepRow& row) {
  for (std::size_t s = 0; s < row.values.size(); ++s) {
    row.values[s] = sweep_figure(allocation.objectives.at(s).value);
    row.bounds[s] = sweep_figure(allocation.objectives.at(s).bound);
  }
  const Fairness fairness = measure_fairness(problem, allocation.rates());
  row.cost = sweep_figure(allocation.cost);
  const Goals goals = goals_of(problem);
  // With integer choices, a slope of 0 would read as if more money were of no use.
  if (allocation.prices && problem.budget < kUnlimited &&
      (allocation.prices->budget > 0 || !has_integer_choices(problem, goals))) {
    row.budget_price = sweep_figure(allocation.prices->budget);
  }
  row.throughput = sweep_figure(fairness.throughput);
  row.least_rate = sweep_figure(fairness.least_rate);
  row.jain = sweep_figure(fairness.jain);
  row.gini = sweep_figure(fairness.gini);
  row.unserved = fairness.unserved;
  const std::vector<OutcomeFairness> outcomes = measure_outcomes(goals, allocation.rates());
  if (!outcomes.empty() && ranks_unlike_rate(problem.stages[outcomes.front().stage])) {
    row.least_outcome = sweep_figure(outcomes.front().least);
    row.outcome_jain = sweep_figure(outcomes.front().jain);
    row.outcome_gini = sweep_figure(outcomes.front().gini);
  }
  if (problem.minimizes_utilization()) row.utilization = sweep_figure(allocation.utilization);
  row.bottlenecks = 0;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (is_bottleneck(problem.links[id], allocation.links[id])) ++*row.bottlenecks;
  }
}

/// Whether a second solve goes unnoticed.
bool is_cheap_to_solve_again(const Problem& problem, const SolveOptions& options) {
  constexpr std::size_t kDemandsTimesLinks = 5000;
  return !options.backend && problem.demands.size() * problem.links.size() <= kDemandsTimesLinks &&
         !has_integer_choices(problem, goals_of(problem));
}

SweepFigure price_of_fairness(const Problem& problem, const Allocation& allocation, double throughput,
                              const SolveOptions& options) {
  if (std::ranges::all_of(problem.stages, &Stage::minimizes) || ceiling_warning(problem, allocation))
    return std::nullopt;
  if (allocation.status == Status::Optimal && maximizes_throughput(problem)) return 0;
  const Allocation best = solve_for_most_throughput(problem, options);
  if (best.status != Status::Optimal) return std::nullopt;
  const double most = best.objectives.front().value;
  return most > 0 ? throughput_given_up(throughput, most) / most : 0;
}

double count_cut_off(Problem problem) {
  problem.routing = {};  // Whether a demand has a path does not depend on it, and under `split` none is listed
  const RouteCatalog routes(problem);
  double count = 0;
  for (DemandId id = 0; id < problem.demands.size(); ++id) count += routes.freedom(id) == Freedom::None ? 1 : 0;
  return count;
}

/// Without its place, since each machine may keep the spec somewhere else.
std::string first_error_message(const Diagnostics& diagnostics) {
  const auto is_error = [](const Diagnostic& each) { return severity_of(each.code) == Severity::Error; };
  const Diagnostic& first = *std::ranges::find_if(diagnostics.list(), is_error);
  return fmt::format("{} [{}]", first.message, code_name(first.code));
}

}  // namespace

Sweeper::Sweeper(Spec spec, SweepRequest request) : spec_(std::move(spec)), request_(std::move(request)) {
  if (request_.axes.empty() && !request_.failures) throw InputError("nothing to sweep: give --over or --failures");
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
  if (request_.design) digest.add(request_.design->fingerprint());
  return digest.add(solving.backend ? solving.backend->name() : "", solving.time_limit, solving.gap).hex();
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
  Compilation compiled = compile(variant.positions);
  if (!compiled.ok()) return without_answer(kInvalidVariant, first_error_message(compiled.diagnostics));
  Problem& problem = compiled.problem;
  for (Link& link : problem.links) {
    link.failed = (variant.failure && link.name == plan.failures[*variant.failure]) ||
                  std::ranges::count(plan.always_failed, link.name) > 0;
  }

  for (const Stage& stage : problem.stages) row.objectives.push_back(stage.text);

  SolveOptions options = request_.solving;
  options.threads = threads;
  try {
    if (request_.design) request_.design->apply(problem);
    row.bought_anew = buys_around_failures(problem);
    const Allocation allocation = solve(problem, options);
    row.status = status_name(allocation.status);
    if (allocation.has_rates()) {
      record_figures(problem, allocation, row);
      record_rates(plan, problem, allocation, row);
      if (row.throughput && (request_.price_of_fairness || is_cheap_to_solve_again(problem, options)))
        row.price_of_fairness = price_of_fairness(problem, allocation, *row.throughput, options);
    }
    row.cut_off = row.least_rate > 0.0 ? 0 : count_cut_off(problem);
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
