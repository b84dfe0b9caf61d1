#include <algorithm>
#include <cerrno>
#include <cmath>

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include "api/state.hpp"

namespace fairc::inline v1 {
namespace {

/// Lets the report writers, which stream to a descriptor, fill a string.
class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("fairc", MFD_CLOEXEC)) {
    if (descriptor_ < 0) fail();
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  [[nodiscard]] std::string path() const { return fmt::format("/dev/fd/{}", descriptor_); }

  [[nodiscard]] std::string content() const {
    std::string text(static_cast<std::size_t>(lseek(descriptor_, 0, SEEK_END)), '\0');
    for (std::size_t done = 0; done < text.size();) {
      const ssize_t count = pread(descriptor_, text.data() + done, text.size() - done, static_cast<off_t>(done));
      if (count <= 0) fail();
      done += static_cast<std::size_t>(count);
    }
    return text;
  }

 private:
  [[noreturn]] static void fail() { throw Error("cannot hold the report: " + std::generic_category().message(errno)); }

  int descriptor_;
};

void require_rates(const Allocation& allocation) {
  if (allocation.has_rates()) return;
  throw InputError(fmt::format("there is no allocation: the status is {}", status_name(allocation.status)));
}

std::size_t position_named(const Positions& positions, std::string_view kind, std::string_view name) {
  const auto found = positions.find(std::string(name));
  if (found == positions.end()) throw InputError(fmt::format("there is no {} {}", kind, in_quotes(name)));
  return found->second;
}

const StageResult& stage_numbered(const Allocation& allocation, std::size_t stage) {
  require_rates(allocation);
  const std::vector<StageResult>& stages = allocation.objectives;
  if (stage >= 1 && stage <= stages.size()) return stages[stage - 1];
  throw InputError(fmt::format("there is no stage {}: they run from 1 to {}", stage, stages.size()));
}

Path path_in_names(const Problem& problem, const Demand& demand, const PathFlow& route) {
  Path path{.nodes = {problem.nodes[demand.from].name}, .flow = route.flow};
  for (const ArcId arc : route.path) {
    path.links.push_back(problem.links[link_of(arc)].name);
    path.nodes.push_back(problem.nodes[problem.head(arc)].name);
  }
  return path;
}

std::vector<Path> paths_in_names(const Problem& problem, DemandId id, const DemandAllocation& given) {
  std::vector<Path> paths;
  paths.reserve(given.paths.size());
  for (const PathFlow& route : given.paths) paths.push_back(path_in_names(problem, problem.demands[id], route));
  return paths;
}

void require_scenarios(const Problem& problem, const Allocation& allocation) {
  require_rates(allocation);
  if (!problem.has_scenarios()) throw InputError("there are no scenarios: the spec has no failure, traffic or period");
}

/// Null if it is absent or cut off.
const DemandAllocation* given_in(const Problem& problem, const Allocation& allocation, ScenarioId id, DemandId demand) {
  if (std::ranges::binary_search(allocation.scenarios[id].cut_off, demand)) return nullptr;
  for (const ScenarioId source : {id, intact_scenario(problem, id)}) {
    const auto& listed = allocation.scenarios[source].demands;
    const auto found = std::ranges::lower_bound(listed, demand, {}, &std::pair<DemandId, DemandAllocation>::first);
    if (found != listed.end() && found->first == demand) return &found->second;
  }
  return nullptr;
}

}  // namespace

Result::Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Status Result::status() const {
  switch (state_->allocation.status) {
    case inner::Status::Optimal: return Status::Optimal;
    case inner::Status::Feasible: return Status::Feasible;
    case inner::Status::Infeasible: return Status::Infeasible;
    case inner::Status::Unbounded: return Status::Unbounded;
    case inner::Status::NoSolution: break;
  }
  return Status::NoSolution;
}

bool Result::has_allocation() const { return state_->allocation.has_rates(); }
double Result::objective(std::size_t stage) const { return stage_numbered(state_->allocation, stage).value; }
double Result::bound(std::size_t stage) const { return stage_numbered(state_->allocation, stage).bound; }

double Result::cost() const {
  require_rates(state_->allocation);
  return state_->allocation.cost;
}

double Result::rate(std::string_view demand) const {
  require_rates(state_->allocation);
  return state_->allocation.demands[position_named(state_->spec->demands, "demand", demand)].rate;
}

std::vector<Path> Result::paths(std::string_view demand) const {
  const Problem& problem = state_->spec->problem;
  const std::size_t position = position_named(state_->spec->demands, "demand", demand);
  require_rates(state_->allocation);
  return paths_in_names(problem, position, state_->allocation.demands[position]);
}

double Result::size(std::string_view link) const {
  require_rates(state_->allocation);
  return state_->allocation.links[position_named(state_->spec->links, "link", link)].size;
}

std::map<std::string, double> Result::outcomes(std::size_t stage) const {
  const StageResult& result = stage_numbered(state_->allocation, stage);
  const Problem& problem = state_->spec->problem;
  if (problem.has_scenarios()) return {result.outcomes.begin(), result.outcomes.end()};
  const Goals goals = goals_of(problem);
  const Goal& goal = goals.stages[stage - 1];
  const std::vector<double> values = goal.outcomes(state_->allocation.rates());
  std::map<std::string, double> by_name;
  for (std::size_t i = 0; i < values.size(); ++i) by_name[commodity_name(problem, goals, goal.parties[i])] = values[i];
  return by_name;
}

double Result::utilization() const {
  require_rates(state_->allocation);
  return state_->allocation.utilization;
}

std::vector<LimitUse> Result::limits() const {
  const Problem& problem = state_->spec->problem;
  const Allocation& allocation = state_->allocation;
  require_rates(allocation);
  const bool priced = allocation.prices && !allocation.prices->policies.empty();
  std::vector<LimitUse> uses;
  for (const PolicyState& state : policy_states(problem, allocation)) {
    uses.push_back({std::string(policy_kind_name(state.kind)), policy_owner(problem, state), state.bound, state.use,
                    priced ? allocation.prices->policies[uses.size()] : NAN});
  }
  return uses;
}

std::vector<ScenarioInfo> Result::scenarios() const {
  const Problem& problem = state_->spec->problem;
  require_rates(state_->allocation);
  std::vector<ScenarioInfo> all;
  for (ScenarioId id = 0; id < state_->allocation.scenarios.size(); ++id) {
    const auto [period, traffic, outage] = scenario_at(problem, id);
    ScenarioInfo& info = all.emplace_back(ScenarioInfo{scenario_name(problem, id)});
    if (!problem.periods.empty()) info.period = problem.periods[period].name;
    if (!problem.traffics.empty()) info.traffic = problem.traffics[traffic].name;
    if (!outage) continue;
    info.failure = problem.outages[*outage].name;
    for (const LinkId link : problem.outages[*outage].links) info.failed_links.push_back(problem.links[link].name);
    for (const DemandId demand : state_->allocation.scenarios[id].cut_off)
      info.cut_off.push_back(problem.demands[demand].name);
  }
  return all;
}

std::vector<PeriodPlan> Result::periods() const {
  const Problem& problem = state_->spec->problem;
  require_rates(state_->allocation);
  std::vector<PeriodPlan> all;
  for (const PeriodAllocation& period : state_->allocation.periods) {
    PeriodPlan plan{problem.periods.empty() ? "" : problem.periods[all.size()].name, period.cost};
    for (const PeriodLink& paid : period.links) {
      plan.links.push_back({problem.links[plan.links.size()].name,
                            paid.size,
                            paid.bought,
                            {paid.modules.begin(), paid.modules.end()},
                            paid.setup,
                            paid.cost});
    }
    for (const Reservation& held : period.reserved) {
      const Demand& demand = problem.demands[held.demand];
      plan.reserved.push_back(
          {demand.name, path_in_names(problem, demand, {held.path, held.flow}), held.connections, held.pair});
    }
    all.push_back(std::move(plan));
  }
  return all;
}

double Result::rate_in(std::string_view scenario, std::string_view demand) const {
  const auto& spec = *state_->spec;
  require_scenarios(spec.problem, state_->allocation);
  const DemandAllocation* given =
      given_in(spec.problem, state_->allocation, position_named(spec.scenarios, "scenario", scenario),
               position_named(spec.demands, "demand", demand));
  return given != nullptr ? given->rate : 0;
}

std::vector<Path> Result::paths_in(std::string_view scenario, std::string_view demand) const {
  const auto& spec = *state_->spec;
  require_scenarios(spec.problem, state_->allocation);
  const std::size_t position = position_named(spec.demands, "demand", demand);
  const DemandAllocation* given =
      given_in(spec.problem, state_->allocation, position_named(spec.scenarios, "scenario", scenario), position);
  return given != nullptr ? paths_in_names(spec.problem, position, *given) : std::vector<Path>();
}

std::string Result::peak_scenario(std::string_view link) const {
  const auto& spec = *state_->spec;
  require_scenarios(spec.problem, state_->allocation);
  return scenario_name(spec.problem, state_->allocation.links[position_named(spec.links, "link", link)].peak_scenario);
}

std::map<std::string, double> Result::availabilities() const {
  const Problem& problem = state_->spec->problem;
  require_scenarios(problem, state_->allocation);
  const Survival survival = measure_survival(problem, state_->allocation, state_->options.threads);
  std::map<std::string, double> by_name;
  for (DemandId id = 0; id < problem.demands.size(); ++id)
    by_name[problem.demands[id].name] = survival.demands[id].availability.value_or(NAN);
  return by_name;
}

std::string Result::json() const {
  return with_public_errors([&] {
    const Problem& problem = state_->spec->problem;
    const Findings findings = examine(problem, state_->allocation, state_->options, PriceProbing::IfCheap);
    const MemoryFile memory;
    OutputFile out(memory.path());
    write_json(out, inner::Result{problem, state_->allocation, findings, state_->options.gap});
    out.commit();
    return memory.content();
  });
}

}  // namespace fairc::inline v1
