// The network's part of the CountModel.
#include "runtime/mip/counts/count_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/routing/graph.hpp"
#include "runtime/decoding/flow_paths.hpp"

namespace fairc::counts {
namespace {

/// Beyond this, the dense tableau is slower than a sparse solver.
constexpr std::size_t kMostVariables = 1200;
constexpr std::size_t kMostDemands = 250;

}  // namespace

std::optional<CountModel> CountModel::of(const SolveContext& context, const Allocation& relaxed,
                                         const Incumbent& incumbent, std::size_t criterion) {
  const Problem& problem = context.problem;
  if (problem.demands.size() > kMostDemands) return std::nullopt;
  const Candidate& best = *incumbent.best();
  std::vector<double> least;
  for (std::size_t k = 0; k <= criterion; ++k) {
    least.push_back(best.values[k] - incumbent.resolution(k, best.values) / 10);
  }
  Reach reach = reach_of(context.program, context.routes, bounds_of(context.program));
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    reach.ceiling[id] = std::max(reach.ceiling[id], context.goals.ranges[id].lower);
  }
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!std::ranges::all_of(reach.ceiling, is_finite) || !std::ranges::all_of(least, is_finite)) return std::nullopt;
  const Promise promise = promise_of(context, relaxed, reach.ceiling, least);
  const std::vector<RateRange>& ranges = promise.ranges;

  CountModel model(context);
  for (DemandId id = 0; id < ranges.size(); ++id) {
    const double rate = best.allocation.demands[id].rate;
    const double unit = rate > 1e-6 * reach.typical[id] ? rate : reach.typical[id];
    model.demands_.push_back({.unit = unit});
    model.add_variable(ranges[id].lower / unit, ranges[id].upper / unit);
  }
  for (DemandId id = 0; id < ranges.size(); ++id) {
    if (!model.add_channels(id, promise)) return std::nullopt;
  }
  if (!model.add_resource_rows()) return std::nullopt;
  for (std::size_t k = 0; k <= criterion; ++k) {
    if (!model.add_criterion(incumbent.criteria()[k], least[k], incumbent.gap_scale(k, best.values), ranges)) {
      return std::nullopt;
    }
  }
  // The last criterion is cut off by the search, which is cheaper than proving the LP infeasible.
  Variable& objective = model.variables_.back();
  objective.lower -= 1;
  objective.gain = 1;
  return model;
}

Index CountModel::add_variable(double lower, double upper) {
  variables_.push_back({lower, std::max(lower, upper)});
  return variables_.size() - 1;
}

bool CountModel::add_channels(DemandId id, const Promise& promise) {
  const Problem& problem = context_->problem;
  const Demand& demand = problem.demands[id];
  const Freedom freedom = context_->routes.freedom(id);
  Channels& channels = demands_[id];
  std::optional<std::vector<Path>> paths;
  if (freedom != Freedom::None && freedom != Freedom::Fixed &&
      (freedom != Freedom::Any || same_cost_matters(problem, id) || !promise.tolls.empty()))
    paths = context_->routes.enumerate(id, kMostVariables);
  if (paths && !promise.tolls.empty())
    std::erase_if(*paths, [&](const Path& path) { return path_length(path, promise.tolls) > promise.most_tolls[id]; });
  channels.are_arcs =
      freedom == Freedom::Any && !same_cost_matters(problem, id) && (!paths || 4 * paths->size() > problem.arc_count());
  if (channels.are_arcs) {
    for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
      if (!problem.has_arc(arc) || problem.head(arc) == demand.from || problem.tail(arc) == demand.to) continue;
      if (problem.tail(arc) == demand.from || problem.nodes[problem.tail(arc)].transit) channels.paths.push_back({arc});
    }
  } else if (freedom == Freedom::Fixed) {
    channels.paths = {context_->routes.fixed(id).front().path};
  } else if (freedom != Freedom::None) {
    if (!paths) return false;
    channels.paths = std::move(*paths);
  }
  if (!channels.are_arcs && channels.paths.size() == 1 && demand.connections == 1) {
    channels.first_flow = id;  // Its rate is its flow
    return true;
  }
  channels.first_flow = variables_.size();
  for (const Path& path : channels.paths) {
    double most = variables_[id].upper * static_cast<double>(demand.connections);
    for (const ArcId arc : path) most = std::min(most, problem.links[link_of(arc)].capacity / channels.unit);
    add_variable(0, most);
  }
  add_conservation(id);
  return variables_.size() <= kMostVariables;
}

void CountModel::add_conservation(DemandId id) {
  const Problem& problem = context_->problem;
  const Demand& demand = problem.demands[id];
  const Channels& channels = demands_[id];
  std::vector<std::vector<Term>> arriving(problem.nodes.size());
  arriving[demand.to].push_back({id, -static_cast<double>(demand.connections)});
  for (Index c = 0; c < channels.paths.size(); ++c) {
    arriving[problem.tail(channels.paths[c].front())].push_back({channels.first_flow + c, -1});
    arriving[problem.head(channels.paths[c].back())].push_back({channels.first_flow + c, 1});
  }
  for (NodeId node = 0; node < arriving.size(); ++node) {
    if (node != demand.from && !arriving[node].empty()) rows_.add(arriving[node], 0, true);
  }
}

void CountModel::add_scaled_row(std::vector<Term> terms, double limit) {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, std::abs(term.factor));
  const double unit = limit > 0 ? std::min(limit, largest) : largest;
  for (Term& term : terms) term.factor /= unit;
  rows_.add(terms, limit / unit);
}

/// The left side of one of the Program's rows, given the flows on each arc and the design variables so far.
std::vector<Term> CountModel::terms_of(const ResourceRow& row, std::span<const std::vector<Term>> loads,
                                       std::span<const std::vector<Term>> amounts) const {
  std::map<Index, double> factors;
  const auto add = [&](const std::vector<Term>& terms, double times) {
    for (const Term& term : terms) factors[term.variable] += times * term.factor;
  };
  for (const auto [arc, factor] : row.loads) add(loads[arc], factor);
  for (const auto [id, factor] : row.rates) factors[id] += factor * rate_unit(id);
  for (const auto [variable, factor] : row.variables) add(amounts[variable], factor);
  std::vector<Term> terms;
  for (const auto& [variable, factor] : factors) {
    if (factor != 0) terms.push_back({variable, factor});
  }
  return terms;
}

/// A design variable that only has to cover one sum of loads equals that sum, and that row then comes to nothing.
std::vector<std::vector<Term>> CountModel::add_design_variables(std::span<const std::vector<Term>> loads) {
  const Program& program = context_->program;
  std::vector<std::vector<const ResourceRow*>> covered(program.variables.size());
  for (const ResourceRow& row : program.rows) {
    if (!row.variables.empty() && row.variables.front().factor < 0)
      covered[row.variables.front().index].push_back(&row);
  }
  std::vector<std::vector<Term>> amounts(covered.size());
  for (std::size_t v = 0; v < covered.size(); ++v) {
    std::vector<Term> needs;
    for (const ResourceRow* row : covered[v]) {
      for (const Term& term : terms_of(*row, loads, amounts))
        needs.push_back({term.variable, term.factor / -row->variables.front().factor});
    }
    if (needs.empty() || (covered[v].size() == 1 && covered[v].front()->bound == 0)) {
      amounts[v] = std::move(needs);
      continue;
    }
    double most = 0;
    for (const Term& term : needs) most += term.factor * variables_[term.variable].upper;
    amounts[v] = {{add_variable(0, most / needs.front().factor), needs.front().factor}};
  }
  return amounts;
}

bool CountModel::add_resource_rows() {
  const Program& program = context_->program;
  std::vector<std::vector<Term>> loads(program.problem.arc_count());
  for (const Channels& channels : demands_) {
    for (Index c = 0; c < channels.paths.size(); ++c) {
      for (const ArcId arc : channels.paths[c]) loads[arc].push_back({channels.first_flow + c, channels.unit});
    }
  }
  const std::vector<std::vector<Term>> amounts = add_design_variables(loads);
  cost_ = terms_of(program.rows[program.cost_row], loads, amounts);
  std::vector<std::optional<Index>> capacity_rows(loads.size());
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    const ResourceRow& row = program.rows[r];
    if (row.bound == kUnlimited) continue;
    std::vector<Term> terms = terms_of(row, loads, amounts);
    if (terms.empty() && row.bound < 0) return false;
    if (terms.empty()) continue;
    if (r < program.cost_row && row.variables.empty()) {
      for (const auto [arc, factor] : row.loads) capacity_rows[arc] = rows_.size();
    }
    add_scaled_row(std::move(terms), row.bound);
  }
  for (DemandId id = 0; id < demands_.size(); ++id) add_tallies(id, capacity_rows);
  return true;
}

void CountModel::add_tallies(DemandId id, std::span<const std::optional<Index>> capacity_rows) {
  const Problem& problem = context_->problem;
  const Channels& channels = demands_[id];
  if (channels.paths.size() < 2) return;
  if (same_cost_matters(problem, id)) {
    for (const std::vector<std::size_t>& group : cost_groups(problem, channels.paths)) {
      Tally tally{.demand = id, .step = static_cast<double>(problem.demands[id].connections)};
      for (const std::size_t c : group) tally.flows.push_back(channels.first_flow + c);
      tallies_.push_back(std::move(tally));
    }
  }
  std::vector<std::vector<Index>> on_arc(problem.arc_count());
  for (Index c = 0; c < channels.paths.size(); ++c) {
    for (const ArcId arc : channels.paths[c]) on_arc[arc].push_back(channels.first_flow + c);
  }
  for (ArcId arc = 0; arc < on_arc.size(); ++arc) {
    if (on_arc[arc].empty()) continue;
    const std::optional<Index> row = capacity_rows[arc];
    const double share = row ? std::ranges::find(rows_.terms(*row), on_arc[arc].front(), &Term::variable)->factor : 0;
    tallies_.push_back({id, std::move(on_arc[arc]), 1, row, share});
  }
  for (Index c = 0; !channels.are_arcs && c < channels.paths.size(); ++c) {
    tallies_.push_back({id, {channels.first_flow + c}});
  }
}

std::vector<double> CountModel::counts_of(const WholeRouting& routing) const {
  std::vector<double> on_channel(variables_.size());
  for (DemandId id = 0; id < demands_.size(); ++id) {
    const Channels& channels = demands_[id];
    for (const PathFlow& route : routing[id].paths) {
      for (Index c = 0; c < channels.paths.size(); ++c) {
        const Path& path = channels.paths[c];
        const bool uses = channels.are_arcs ? std::ranges::count(route.path, path.front()) > 0 : route.path == path;
        if (uses) on_channel[channels.first_flow + c] += static_cast<double>(route.connections);
      }
    }
  }
  std::vector<double> counts(tallies_.size());
  for (std::size_t t = 0; t < counts.size(); ++t) {
    for (const Index flow : tallies_[t].flows) counts[t] += on_channel[flow];
  }
  return counts;
}

WholeRouting CountModel::routing_at(std::span<const double> values) const {
  const Problem& problem = context_->problem;
  const Graph graph(problem);
  WholeRouting routing(demands_.size());
  for (DemandId id = 0; id < demands_.size(); ++id) {
    const Channels& channels = demands_[id];
    DemandAllocation& demand = routing[id];
    demand.rate = std::max(0.0, values[id]) * channels.unit;
    std::vector<double> arc_counts(problem.arc_count());
    for (Index c = 0; c < channels.paths.size() && values[id] > 0; ++c) {
      const double count = std::round(values[channels.first_flow + c] / values[id]);
      if (count < 1) continue;
      if (channels.are_arcs) {
        arc_counts[channels.paths[c].front()] = count;
      } else {
        demand.paths.push_back({channels.paths[c], count});
      }
    }
    const Demand& ends = problem.demands[id];
    if (channels.are_arcs) demand.paths = take_paths(graph, ends.from, ends.to, ends.connections, arc_counts);
  }
  make_whole(*context_, routing);
  return routing;
}

}  // namespace fairc::counts
