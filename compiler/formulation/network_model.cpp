#include "compiler/formulation/network_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"
#include "compiler/formulation/link_model.hpp"
#include "compiler/formulation/whole_connections.hpp"
#include "compiler/routing/graph.hpp"

namespace fairc {
namespace {

class SplitFormulation {
 public:
  SplitFormulation(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, NetworkModel& model)
      : builder_(builder), program_(program), problem_(program.problem), plan_(plan), model_(model) {}

  /// The rate itself loads the arcs.
  void add_shares(DemandId id) {
    std::vector<std::pair<RowId, double>> loads;
    for (const PathShare& route : plan_.routes[id].shares) {
      for (const ArcId arc : route.path) loads.emplace_back(model_.links.arc_rows[arc], route.share);
    }
    std::ranges::sort(loads);
    double share = 0;
    for (std::size_t i = 0; i < loads.size(); ++i) {
      share += loads[i].second;
      if (i + 1 < loads.size() && loads[i + 1].first == loads[i].first) continue;
      builder_.set(loads[i].first, model_.demands[id].rate, share * connections(id));
      share = 0;
    }
  }

  void add_paths(DemandId id) {
    DemandModel& demand = model_.demands[id];
    const double size = traffic_size(program_, plan_, id);
    demand.carried = builder_.row(at(family::kCarried, id), 0, 0, size);
    builder_.set(demand.carried, demand.rate, -connections(id));
    const std::vector<Path>& paths = plan_.routes[id].paths;
    for (std::size_t p = 0; p < paths.size(); ++p) {
      const ColumnId flow = builder_.column(at(family::kPathFlow, id, p + 1), 0, kUnlimited, size);
      if (p == 0) demand.first_path = flow;
      builder_.set(demand.carried, flow, 1);
      for (const ArcId arc : paths[p]) builder_.set(model_.links.arc_rows[arc], flow, 1);
    }
  }

  /// One flow serves all demands of a source: it splits into their paths whatever its shape.
  void add_source_flow(const Graph& graph, SourceModel& source) {
    double least = kUnlimited;
    double most = 0;
    for (const DemandId id : source.demands) {
      least = std::min(least, traffic_size(program_, plan_, id));
      most = std::max(most, traffic_size(program_, plan_, id));
    }
    const double size = std::sqrt(least) * std::sqrt(most);

    // Nodes get their rows as the search reaches them, so the rest of the network adds nothing.
    std::vector<RowId> balance(problem_.nodes.size(), kAbsent);
    std::vector<NodeId> reached{source.source};
    source.flows.assign(problem_.arc_count(), kAbsent);
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const NodeId tail = reached[next];
      if (tail != source.source && !problem_.nodes[tail].transit) continue;
      for (const ArcId arc : graph.out(tail)) {
        const NodeId head = graph.head(arc);
        if (head == source.source) continue;
        if (balance[head] == kAbsent) {
          balance[head] = builder_.row(at(family::kBalance, source.source, head), 0, 0, size);
          reached.push_back(head);
        }
        const ColumnId flow =
            builder_.column(at(family::kFlow, source.source, link_of(arc), tail), 0, kUnlimited, size);
        source.flows[arc] = flow;
        builder_.set(balance[head], flow, 1);
        builder_.set(balance[tail], flow, -1);
        builder_.set(model_.links.arc_rows[arc], flow, 1);
      }
    }
    for (const DemandId id : source.demands) {
      builder_.set(balance[problem_.demands[id].to], model_.demands[id].rate, -connections(id));
    }
  }

 private:
  [[nodiscard]] double connections(DemandId id) const { return program_.connections[id]; }

  ModelBuilder& builder_;
  const Program& program_;
  const Problem& problem_;
  const NetworkPlan& plan_;
  NetworkModel& model_;
};

double path_entries(const NetworkPlan& plan) {
  double count = 0;
  for (const RoutePlan& route : plan.routes) {
    for (const Path& path : route.paths) count += static_cast<double>(path.size());
  }
  return count;
}

ColumnId add_rate(ModelBuilder& builder, const NetworkPlan& plan, CommodityId id) {
  const bool stranded =
      id < plan.routes.size() && plan.routes[id].form == RoutePlan::Form::Shares && plan.routes[id].shares.empty();
  const double size = plan.common_size > 0 ? plan.common_size : plan.rate_sizes[id];
  const auto [lower, upper] = plan.ranges[id];
  const ColumnId rate = builder.column(at(family::kRate, id), lower, std::max(lower, upper), size);
  // As a row, so that a minimum that cannot be met makes the model infeasible and not malformed.
  if (stranded || upper < lower) {
    builder.set(builder.row(at(family::kPossible, id), -kUnlimited, stranded ? 0 : upper, size), rate, 1);
  }
  return rate;
}

}  // namespace

NetworkModel add_network(ModelBuilder& builder, const Program& program, const NetworkPlan& plan) {
  const Problem& problem = program.problem;
  if (plan.has_flows) builder.expect_entries(path_entries(plan));
  NetworkModel model;
  model.demands.resize(plan.ranges.size());
  for (CommodityId id = 0; id < plan.ranges.size(); ++id) model.demands[id].rate = add_rate(builder, plan, id);
  model.links = add_resource_rows(builder, program, plan, model.demands);
  if (!plan.has_flows) return model;

  const Graph graph(problem);
  SplitFormulation split(builder, program, plan, model);
  std::vector<std::vector<DemandId>> by_source(problem.nodes.size());
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    switch (plan.routes[id].form) {
      case RoutePlan::Form::Shares: split.add_shares(id); break;
      case RoutePlan::Form::Paths: split.add_paths(id); break;
      case RoutePlan::Form::SourceFlow: by_source[problem.demands[id].from].push_back(id); break;
      case RoutePlan::Form::WholePaths: add_whole_paths(builder, program, plan, id, model); break;
      case RoutePlan::Form::WholeFlow: add_whole_flow(builder, program, plan, id, model); break;
    }
  }
  for (NodeId node = 0; node < by_source.size(); ++node) {
    if (by_source[node].empty()) continue;
    model.sources.push_back({node, std::move(by_source[node])});
    split.add_source_flow(graph, model.sources.back());
  }
  return model;
}

Expression total_load(const NetworkPlan& plan, const NetworkModel& network) {
  Expression load;
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    if (plan.routes[id].form != RoutePlan::Form::Paths) continue;
    const std::vector<Path>& paths = plan.routes[id].paths;
    for (std::size_t p = 0; p < paths.size(); ++p) {
      load.add(network.demands[id].first_path + static_cast<ColumnId>(p), static_cast<double>(paths[p].size()));
    }
  }
  for (const SourceModel& source : network.sources) {
    for (const ColumnId flow : source.flows) {
      if (flow != kAbsent) load.add(flow, 1);
    }
  }
  return load;
}

double traffic_size(const Program& program, const NetworkPlan& plan, DemandId demand) {
  if (plan.common_size > 0) return plan.common_size;
  return plan.rate_sizes[demand] * program.connections[demand];
}

}  // namespace fairc
