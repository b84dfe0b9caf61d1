// The network's part of the CountModel.
#include "runtime/solve/search/counts/count_model.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/solve/flow_paths.hpp"

namespace fairc::counts {
namespace {

/// Beyond this, the dense tableau is slower than a sparse solver.
constexpr std::size_t kMostVariables = 1200;
constexpr std::size_t kMostDemands = 120;

/// Each rate's range among the allocations that reach `least` in the first criteria.
std::vector<RateRange> promising_ranges(const SolveContext& context, std::vector<double> ceilings,
                                        std::span<const double> least) {
  std::vector<RateRange> ranges = context.goals.ranges;
  for (DemandId id = 0; id < ranges.size(); ++id) {
    const double ceiling = ranges[id].upper = ceilings[id];
    for (double enough = ceiling; enough - ranges[id].lower > 1e-3 * enough && enough > 1e-30 * ceiling;) {
      ceilings[id] = (ranges[id].lower + enough) / 2;
      const std::vector<double> best = criterion_values(context.goals, ceilings, {});
      const bool reaches = std::equal(least.begin(), least.end(), best.begin(), std::less_equal{});
      (reaches ? enough : ranges[id].lower) = ceilings[id];
    }
    ceilings[id] = ceiling;
  }
  return ranges;
}

}  // namespace

std::optional<CountModel> CountModel::of(const SolveContext& context, const Incumbent& incumbent,
                                         std::size_t criterion) {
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
  const std::vector<RateRange> ranges = promising_ranges(context, reach.ceiling, least);

  CountModel model(context);
  for (DemandId id = 0; id < ranges.size(); ++id) {
    const double rate = best.allocation.demands[id].rate;
    const double unit = rate > 1e-6 * reach.typical[id] ? rate : reach.typical[id];
    model.demands_.push_back({.unit = unit});
    model.add_variable(ranges[id].lower / unit, ranges[id].upper / unit);
  }
  for (DemandId id = 0; id < ranges.size(); ++id) {
    if (!model.add_channels(id)) return std::nullopt;
  }
  model.add_links();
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

bool CountModel::add_channels(DemandId id) {
  const Problem& problem = context_->problem;
  const Demand& demand = problem.demands[id];
  const Freedom freedom = context_->routes.freedom(id);
  Channels& channels = demands_[id];
  channels.are_arcs = freedom == Freedom::Any && !same_cost_matters(problem, id);
  if (channels.are_arcs) {
    for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
      if (problem.has_arc(arc) && problem.head(arc) != demand.from && problem.tail(arc) != demand.to) {
        channels.paths.push_back({arc});
      }
    }
  } else if (freedom == Freedom::Fixed) {
    channels.paths = {context_->routes.fixed(id).front().path};
  } else if (freedom != Freedom::None) {
    std::optional<std::vector<Path>> paths = context_->routes.enumerate(id, kMostVariables);
    if (!paths) return false;
    channels.paths = std::move(*paths);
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

void CountModel::add_links() {
  const Problem& problem = context_->problem;
  std::vector<std::vector<Term>> loads(problem.arc_count());
  std::vector<double> cost_factors(variables_.size());
  const auto buys_size = [](const Link& link) { return link.installed > 0 || link.kind == LinkKind::Duplex; };
  for (const Channels& channels : demands_) {
    for (Index c = 0; c < channels.paths.size(); ++c) {
      for (const ArcId arc : channels.paths[c]) {
        const Link& link = problem.links[link_of(arc)];
        loads[lane_of(problem, arc)].push_back({channels.first_flow + c, channels.unit});
        cost_factors[channels.first_flow + c] += channels.unit * (link.usage_cost + (buys_size(link) ? 0 : link.cost));
      }
    }
  }
  for (Index j = 0; j < cost_factors.size(); ++j) {
    if (cost_factors[j] > 0) cost_.push_back({j, cost_factors[j]});
  }

  std::vector<std::optional<Index>> lane_rows(problem.arc_count());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    std::optional<Term> bought;
    for (const ArcId lane : {forward_arc(id), reverse_arc(id)}) {
      if (loads[lane].empty()) continue;
      if (link.capacity < kUnlimited) {
        lane_rows[lane] = rows_.size();
        add_scaled_row(loads[lane], link.capacity);
      }
      if (link.cost == 0 || !buys_size(link)) continue;
      if (!bought) {
        bought = {add_variable(0, 0), -loads[lane].front().factor};
        cost_.push_back({bought->variable, -link.cost * bought->factor});
      }
      for (const Term& term : loads[lane]) {
        variables_[bought->variable].upper -= term.factor * variables_[term.variable].upper / bought->factor;
      }
      loads[lane].push_back(*bought);
      add_scaled_row(loads[lane], link.installed);
    }
  }
  if (problem.budget < kUnlimited && !cost_.empty()) add_scaled_row(cost_, problem.spendable());
  for (DemandId id = 0; id < demands_.size(); ++id) add_tallies(id, lane_rows);
}

void CountModel::add_tallies(DemandId id, std::span<const std::optional<Index>> lane_rows) {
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
    const std::optional<Index> row = lane_rows[lane_of(problem, arc)];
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
