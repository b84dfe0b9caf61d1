#include "runtime/scenarios/benders/separator.hpp"

#include <algorithm>
#include <numeric>

#include "support/parallel.hpp"

namespace fairc {

namespace {

/// Scenarios times demands, up to which each scenario keeps its Program: about half a kilobyte for each.
constexpr std::size_t kFewCommodities = 500'000;

/// The heaviest traffics first, since a plan that carries those carries most others.
std::vector<ScenarioId> by_falling_volume(const Problem& problem) {
  std::vector<ScenarioId> order(scenario_count(problem));
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> totals(order.size());
  for (ScenarioId id = 0; id < order.size(); id += problem.outages.size() + 1) {
    for (const std::optional<double> volume : scenario_volumes(problem, scenario_at(problem, id)))
      totals[id] += volume.value_or(0);
  }
  std::ranges::stable_sort(order, std::greater{}, [&](ScenarioId id) { return totals[intact_scenario(problem, id)]; });
  return order;
}

}  // namespace

Separator::Separator(const Problem& problem, const Guarantee& guarantee, const SolveOptions& options,
                     const Deadline& deadline)
    : problem_(problem),
      options_(options),
      deadline_(deadline),
      others_(by_falling_volume(problem)),
      has_failed_(others_.size()) {
  const bool is_small = others_.size() * problem.demands.size() <= kFewCommodities;
  const auto lighter = others_.begin() + std::ssize(problem.outages) + 1;
  routers_.reserve(others_.size());
  for (ScenarioId id = 0; id < others_.size(); ++id) routers_.emplace_back(problem, guarantee, id, is_small);
  suspects_.assign(others_.begin(), lighter);
  others_.erase(others_.begin(), lighter);
}

std::vector<MetricCut> Separator::check_in_turn(const TrialPlan& plan, std::vector<ScenarioId>& queue) {
  constexpr std::size_t kBatch = 16;
  constexpr std::size_t kEnoughFailed = 8;
  constexpr std::size_t kMostCuts = 8;
  std::vector<MetricCut> cuts;
  std::size_t done = 0;
  for (std::size_t failed = 0; done < queue.size() && failed < kEnoughFailed;) {
    // The first check has no hint, and its routing is the hint for the others.
    std::vector<std::vector<MetricCut>> found(std::min(hint_.demands.empty() ? 1 : kBatch, queue.size() - done));
    parallel_for(found.size(), options_.threads, [&](std::size_t i, unsigned) {
      found[i] = routers_[queue[done + i]].check(plan, kMostCuts, hint_, deadline_);
    });
    if (const Allocation& first = routers_[queue[done]].routing(); hint_.demands.empty()) {
      hint_ = first;
      hint_.demands.resize(problem_.demands.size());
    }
    for (std::vector<MetricCut>& own : found) {
      failed += own.empty() ? 0 : 1;
      if (!own.empty()) has_failed_[queue[done]] = true;
      for (MetricCut& cut : own) cuts.emplace_back(std::move(cut)).number = ++cuts_found_;
      ++done;
    }
  }
  checks_ += done;
  std::ranges::rotate(queue, queue.begin() + static_cast<std::ptrdiff_t>(done));
  return cuts;
}

std::vector<MetricCut> Separator::separate_suspects(const TrialPlan& plan) { return check_in_turn(plan, suspects_); }

std::vector<MetricCut> Separator::separate(const TrialPlan& plan) {
  std::vector<MetricCut> cuts = separate_suspects(plan);
  if (!cuts.empty()) return cuts;
  cuts = check_in_turn(plan, others_);
  std::ranges::copy_if(others_, std::back_inserter(suspects_), [&](ScenarioId id) { return has_failed_[id]; });
  std::erase_if(others_, [&](ScenarioId id) { return has_failed_[id]; });
  return cuts;
}

std::vector<ScenarioAllocation> Separator::take_scenarios(const TrialPlan& plan) {
  std::vector<ScenarioAllocation> scenarios(routers_.size());
  for (const bool of_failures : {false, true}) {
    parallel_for(scenarios.size(), options_.threads, [&](std::size_t id, unsigned) {
      const ScenarioId intact = intact_scenario(problem_, static_cast<ScenarioId>(id));
      if (of_failures == (intact != id))
        scenarios[id] = routers_[id].take(plan, of_failures ? &scenarios[intact] : nullptr);
    });
  }
  return scenarios;
}

}  // namespace fairc
