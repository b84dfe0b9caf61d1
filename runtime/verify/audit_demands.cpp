#include <algorithm>
#include <utility>

#include "runtime/verify/audit.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Sums of the spec's own decimals, such as a path's delay, differ by no more than this for rounding alone.
constexpr double kSpecRounding = kNegligible;

class DemandAudit {
 public:
  explicit DemandAudit(Audit& audit)
      : audit_(audit),
        problem_(audit.problem),
        loads_(problem_.arc_count()),
        ecmp_flows_(problem_.arc_count()),
        last_visit_(problem_.nodes.size()) {}

  std::vector<double> run(std::span<const DemandAllocation* const> demands) && {
    for (DemandId id = 0; id < demands.size(); ++id) {
      if (demands[id] == nullptr) continue;
      const DemandAllocation& given = *demands[id];
      check_rate(id, given.rate);
      const bool sound = check_paths(id, given);
      if (sound && problem_.routing.mode == RoutingMode::Single) check_connections(id, given);
      if (sound && problem_.routing.mode == RoutingMode::Ecmp) check_equal_split(id, given);
    }
    return std::move(loads_);
  }

  std::vector<double> run(std::span<const Reservation> reserved) && {
    double total = 0;
    for (const Reservation& held : reserved) check_path(held.demand, held.path, held.flow, total);
    return std::move(loads_);
  }

 private:
  struct ArcFlows {
    double stated = 0;
    double share = 0;
  };

  void check_rate(DemandId id, double rate) {
    const std::string& name = problem_.demands[id].name;
    const RateRange range = audit_.goals.ranges[id];
    if (!is_amount(rate)) {
      audit_.report("bad-number", "demand {} has the rate {}", name, rate);
    } else if (audit_.around(rate).high < range.lower) {
      audit_.report("below-minimum", "demand {} gets {:.9g}, below its minimum of {:.9g}", name, rate, range.lower);
    } else if (audit_.around(rate).low > range.upper) {
      const bool stated = range.upper == problem_.demands[id].maximum;
      audit_.report("above-maximum", "demand {} gets {:.9g}, above {} {:.9g}", name, rate,
                    stated ? "its maximum of" : "the most that the objective allows it,", range.upper);
    }
  }

  /// Adds the flow to the loads and to `total`. Returns whether the path is a path.
  bool check_path(DemandId id, const Path& path, double flow, double& total) {
    const Demand& demand = problem_.demands[id];
    if (!std::ranges::all_of(path, [&](ArcId arc) { return arc < loads_.size(); })) {
      audit_.report("unknown-link", "a path of demand {} has a link that the spec lacks", demand.name);
      return false;
    }
    if (!is_amount(flow)) {
      report_path("bad-number", demand, path, fmt::format("has the flow {}", flow));
      return false;
    }
    total += flow;
    for (const ArcId arc : path) loads_[arc] += flow;
    if (!check_walk(demand, path)) return false;
    check_admissible(id, path);
    return true;
  }

  /// Returns whether every path is a path.
  bool check_paths(DemandId id, const DemandAllocation& given) {
    const Demand& demand = problem_.demands[id];
    bool sound = true;
    double total = 0;
    for (const PathFlow& route : given.paths) sound = check_path(id, route.path, route.flow, total) && sound;
    if (is_amount(given.rate) && !audit_.agrees(total, audit_.around(given.rate * demand.connections))) {
      audit_.report("flow-mismatch", "the paths of demand {} carry {:.9g}, not {} x its rate of {:.9g}", demand.name,
                    total, demand.connections, given.rate);
    }
    return sound;
  }

  bool check_walk(const Demand& demand, const Path& path) {
    const auto fault = [&](const char* code, const std::string& what) {
      report_path(code, demand, path, what);
      return false;
    };
    NodeId at = demand.from;
    last_visit_[at] = ++walk_;
    for (const ArcId arc : path) {
      const Link& link = problem_.links[link_of(arc)];
      if (link.failed) return fault("failed-link", fmt::format("uses link {}, which has failed", link.name));
      if (!problem_.has_arc(arc)) {
        return fault("wrong-direction", fmt::format("runs against the one-way link {}", link.name));
      }
      if (problem_.tail(arc) != at) {
        return fault("broken-path", fmt::format("is at {}, where link {} does not start", node_name(at), link.name));
      }
      at = problem_.head(arc);
      if (last_visit_[at] == walk_) return fault("path-loop", fmt::format("visits {} twice", node_name(at)));
      last_visit_[at] = walk_;
    }
    return at == demand.to ||
           fault("broken-path", fmt::format("ends at {}, not at {}", node_name(at), node_name(demand.to)));
  }

  void check_admissible(DemandId id, const Path& path) {
    const Demand& demand = problem_.demands[id];
    const Routing& routing = problem_.routing;
    const auto leaves_barred_node = [&](ArcId arc) {
      return has_barred_nodes_ && !problem_.nodes[problem_.tail(arc)].transit;
    };
    std::string fault;
    if (!demand.via.empty() && std::ranges::find(demand.via, path) == demand.via.end()) {
      fault = "is not listed under its via";
    } else if (const auto barred = std::find_if(path.begin() + 1, path.end(), leaves_barred_node);
               barred != path.end()) {
      fault = fmt::format("passes through {}, which has no transit", node_name(problem_.tail(*barred)));
    } else if (demand.max_hops && path.size() > *demand.max_hops) {
      fault = fmt::format("has {} hops, more than its max_hops of {}", path.size(), *demand.max_hops);
    } else if (demand.max_delay < kUnlimited && total_of(path, &Link::delay) > demand.max_delay * (1 + kSpecRounding)) {
      fault = fmt::format("takes {:.9g} ms, more than its max_delay of {:.9g} ms", total_of(path, &Link::delay),
                          demand.max_delay);
    } else if (routing.mode == RoutingMode::Shortest && !is_catalogued(id, path)) {
      fault = "is not its shortest";
    } else if (routing.path_limit && !is_catalogued(id, path)) {
      fault = fmt::format("is not among its {} shortest", *routing.path_limit);
    }
    if (!fault.empty()) report_path("inadmissible-path", demand, path, fault);
  }

  bool is_catalogued(DemandId id, const Path& path) {
    const RouteCatalog& routes = audit_.routes();
    if (routes.freedom(id) == Freedom::Fixed) return routes.fixed(id).front().path == path;
    return routes.freedom(id) == Freedom::Listed && std::ranges::count(routes.listed(id), path) > 0;
  }

  void check_connections(DemandId id, const DemandAllocation& given) {
    const Demand& demand = problem_.demands[id];
    if (given.rate == 0) return;
    double routed = 0;
    Interval costs{kUnlimited, 0};
    for (const PathFlow& route : given.paths) {
      routed += static_cast<double>(route.connections);
      if (!audit_.agrees(route.flow, audit_.around(given.rate * route.connections))) {
        report_path("split-connection", demand, route.path,
                    fmt::format("carries {:.9g}, not {} whole connections of {:.9g}", route.flow, route.connections,
                                given.rate));
      }
      if (route.connections == 0) continue;
      const double cost = total_of(route.path, &Link::cost);
      costs = {std::min(costs.low, cost), std::max(costs.high, cost)};
    }
    if (routed != static_cast<double>(demand.connections)) {
      audit_.report("connection-count", "demand {} has {} connections, but its paths have {}", demand.name,
                    demand.connections, routed);
    }
    if (demand.same_cost && costs.high > costs.low * (1 + kSpecRounding)) {
      audit_.report("unequal-cost", "demand {} has same_cost, but its paths cost from {:.9g} to {:.9g}", demand.name,
                    costs.low, costs.high);
    }
  }

  /// Arc by arc, since one flow has many decompositions into paths.
  void check_equal_split(DemandId id, const DemandAllocation& given) {
    const Demand& demand = problem_.demands[id];
    if (given.paths.empty()) return;
    touched_.clear();
    const auto add = [&](const Path& path, double ArcFlows::* field, double amount) {
      for (const ArcId arc : path) ecmp_flows_[arc].*field += amount;
      touched_.insert(touched_.end(), path.begin(), path.end());
    };
    for (const PathFlow& route : given.paths) add(route.path, &ArcFlows::stated, route.flow);
    for (const PathShare& route : audit_.routes().fixed(id)) add(route.path, &ArcFlows::share, route.share);
    for (const ArcId arc : touched_) {
      const ArcFlows flows = std::exchange(ecmp_flows_[arc], {});
      const double expected = flows.share * given.rate * demand.connections;
      if (is_amount(given.rate) && !audit_.agrees(flows.stated, audit_.around(expected))) {
        audit_.report("unequal-split", "demand {} sends {:.9g} over link {}, where ecmp sends {:.9g}", demand.name,
                      flows.stated, problem_.links[link_of(arc)].name, expected);
      }
    }
  }

  [[nodiscard]] double total_of(const Path& path, double Link::* attribute) const {
    double total = 0;
    for (const ArcId arc : path) total += problem_.links[link_of(arc)].*attribute;
    return total;
  }

  [[nodiscard]] const std::string& node_name(NodeId node) const { return problem_.nodes[node].name; }

  void report_path(const char* code, const Demand& demand, const Path& path, const std::string& what) {
    audit_.report(code, "the path [{}] of demand {} {}", path_text(problem_, path), demand.name, what);
  }

  Audit& audit_;
  const Problem& problem_;
  std::vector<double> loads_;
  std::vector<ArcFlows> ecmp_flows_;     ///< For each arc; all zero between demands
  std::vector<ArcId> touched_;           ///< The entries of `ecmp_flows_` in use
  std::vector<std::size_t> last_visit_;  ///< For each node, the number of the last walk through it
  std::size_t walk_ = 0;
  bool has_barred_nodes_ = !std::ranges::all_of(problem_.nodes, &Node::transit);
};

}  // namespace

std::string path_text(const Problem& problem, const Path& path) {
  std::string links;
  for (const ArcId arc : path)
    links += (links.empty() ? "" : ", ") + (arc < problem.arc_count() ? problem.links[link_of(arc)].name : "?");
  return links;
}

std::vector<double> audit_demands(Audit& audit, std::span<const DemandAllocation* const> demands) {
  return DemandAudit(audit).run(demands);
}

std::vector<double> audit_reserved_paths(Audit& audit, std::span<const Reservation> reserved) {
  return DemandAudit(audit).run(reserved);
}

}  // namespace fairc
