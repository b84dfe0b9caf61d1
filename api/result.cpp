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
  std::vector<Path> paths;
  require_rates(state_->allocation);
  for (const PathFlow& route : state_->allocation.demands[position].paths) {
    paths.push_back(path_in_names(problem, problem.demands[position], route));
  }
  return paths;
}

double Result::size(std::string_view link) const {
  require_rates(state_->allocation);
  return state_->allocation.links[position_named(state_->spec->links, "link", link)].size;
}

std::map<std::string, double> Result::outcomes(std::size_t stage) const {
  stage_numbered(state_->allocation, stage);
  const Problem& problem = state_->spec->problem;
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
