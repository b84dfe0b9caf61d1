#include "runtime/exchange/column_reader.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "runtime/decoding/flow_paths.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

// In a rate's own unit in the model: what counts as rounding, and what a solver may leave on a closed link.
constexpr double kColumnDust = kSolveRounding;
constexpr double kColumnSlack = kVerifyTolerance;
/// The part of a demand's traffic that may pass a closed link by a solver's integer tolerance.
constexpr double kIntegerLeak = 1e-4;

/// What the columns say of one demand.
struct DemandColumns {
  double rate = 0;
  double unit = 1;
  bool whole = false;           ///< The amounts are connections, not traffic
  std::vector<double> on_path;  ///< For each of numbered_paths
  std::vector<double> on_arc;
};

class ColumnReader {
 public:
  ColumnReader(const Problem& problem, const Goals& goals, const RouteCatalog& routes)
      : problem_(problem),
        goals_(goals),
        routes_(routes),
        graph_(problem),
        demands_(problem.demands.size()),
        closed_(problem.links.size()) {
    for (const Link& link : problem.links) allocation_.links.emplace_back().modules.resize(link.modules.size());
  }

  /// `value` is in the spec's units.
  void take(const LinearModel::Column& column, double value) {
    const std::string_view family = column.origin.family->name;
    const auto& index = column.origin.index;
    const auto connections = [&](std::uint32_t digit) { return std::ldexp(value, static_cast<int>(digit % 64) - 1); };
    if (family == "rate") {
      if (index[0] >= demands_.size() && index[0] < goals_.ranges.size())
        return;  // A party's follows from its demands'
      demands_.at(index[0]).rate = value;
      demands_[index[0]].unit = column.unit;
    } else if (family == "flow") {
      on_arc(source_flows_[index[0]], index[1], index[2]) = value;
    } else if (family == "path_flow") {
      on_path(index[0], index[1]) = value;
    } else if (family == "path_use") {
      on_path(index[0], index[1]) += connections(index[2]);
      demands_[index[0]].whole = true;
    } else if (family == "hop_use") {
      on_arc(demands_.at(index[0]).on_arc, index[1], index[2]) += connections(index[3]);
      demands_[index[0]].whole = true;
    } else if (family == "modules") {
      allocation_.links.at(index[0]).modules.at(index[1] - 1) = std::llround(value);
    } else if (family == "open") {
      closed_.at(index[0]) = value < 0.5;
    }
  }

  Allocation finish() && {
    for (LinkId id = 0; id < closed_.size(); ++id) {
      closed_[id] = closed_[id] || size_available(problem_.links[id], allocation_.links[id]) == 0;
    }
    allocation_.demands.resize(demands_.size());
    // The small demands go first, so that the rounding of the large ones does not use up a shared flow.
    std::vector<std::pair<double, DemandId>> by_traffic;
    by_traffic.reserve(demands_.size());
    for (DemandId id = 0; id < demands_.size(); ++id) by_traffic.emplace_back(demands_[id].rate * connections(id), id);
    std::ranges::sort(by_traffic);
    for (const auto& [traffic, id] : by_traffic) {
      DemandAllocation& given = allocation_.demands[id];
      given = {rate_in_range(id), paths_of(id, traffic)};
      !given.paths.empty() && given.paths.front().connections > 0 ? size_whole(id, given) : size_split(id, given);
    }
    allocation_.status = Status::Feasible;
    tally(problem_, goals_, allocation_);
    return std::move(allocation_);
  }

 private:
  double& on_arc(std::vector<double>& amounts, LinkId link, NodeId tail) const {
    amounts.resize(problem_.arc_count());
    return amounts[arc_from(problem_, link, tail)];
  }

  double& on_path(DemandId id, std::uint32_t number) {
    constexpr std::uint32_t kMostPaths = 10'000'000;
    std::vector<double>& amounts = demands_.at(id).on_path;
    amounts.resize(std::max<std::size_t>(amounts.size(), std::min(number, kMostPaths)));
    return amounts.at(number - 1);
  }

  [[nodiscard]] double connections(DemandId id) const { return static_cast<double>(problem_.demands[id].connections); }

  [[nodiscard]] double rate_in_range(DemandId id) const {
    const RateRange range = goals_.ranges[id];
    const double rate = demands_[id].rate;
    const double dust = kColumnDust * std::min(demands_[id].unit, range.upper);
    return rate <= range.lower + dust ? range.lower : rate >= range.upper - dust ? range.upper : rate;
  }

  /// With their connections under `single`, and otherwise with flows in the right proportions.
  std::vector<PathFlow> paths_of(DemandId id, double traffic) {
    const Demand& demand = problem_.demands[id];
    DemandColumns& own = demands_[id];
    std::vector<PathFlow> paths;
    if (!own.on_path.empty()) {
      std::vector<Path> listed = numbered_paths(problem_, routes_, id, own.on_path.size());
      for (std::size_t p = 0; p < own.on_path.size(); ++p) {
        if (own.on_path[p] > 0) paths.push_back({std::move(listed[p]), own.on_path[p]});
      }
    } else if (!own.on_arc.empty()) {
      paths = take_paths(graph_, demand.from, demand.to, connections(id), own.on_arc);
    } else if (routes_.freedom(id) == Freedom::Fixed) {
      own.whole = problem_.routing.mode == RoutingMode::Single;
      for (const PathShare& part : routes_.fixed(id)) {
        paths.push_back({part.path, part.share * (own.whole ? connections(id) : traffic)});
      }
    } else if (const auto shared = source_flows_.find(demand.from); shared != source_flows_.end()) {
      paths = take_paths(graph_, demand.from, demand.to, traffic, shared->second);
    }
    for (PathFlow& route : paths) route.connections = own.whole ? std::llround(route.flow) : 0;
    return paths;
  }

  [[nodiscard]] bool crosses_closed(const PathFlow& route) const {
    return std::ranges::any_of(route.path, [&](ArcId arc) { return closed_[link_of(arc)]; });
  }

  void size_whole(DemandId id, DemandAllocation& given) const {
    const bool blocked = std::ranges::any_of(given.paths, [&](const PathFlow& route) { return crosses_closed(route); });
    if (blocked && given.rate <= kColumnSlack * demands_[id].unit) given.rate = goals_.ranges[id].lower;
    for (PathFlow& route : given.paths) route.flow = given.rate * static_cast<double>(route.connections);
  }

  void size_split(DemandId id, DemandAllocation& given) const {
    const double traffic = given.rate * connections(id);
    const double slack = kColumnSlack * std::max(traffic, demands_[id].unit * connections(id));
    const double leak = std::max(slack, kIntegerLeak * traffic);
    const double dust = routes_.freedom(id) == Freedom::Fixed ? 0 : kColumnDust * traffic;
    std::erase_if(given.paths, [&](const PathFlow& route) {
      return traffic == 0 || route.flow <= (crosses_closed(route) ? leak : dust);
    });
    if (given.paths.empty() && traffic <= slack) {
      given.rate = goals_.ranges[id].lower;
      if (given.rate > 0) given.paths = any_open_route(id);
    }
    std::ranges::stable_sort(given.paths, std::greater{}, &PathFlow::flow);
    double total = 0;
    for (const PathFlow& route : given.paths) total += route.flow;
    for (PathFlow& route : given.paths) route.flow *= given.rate * connections(id) / total;
  }

  /// For a minimum so small that the solver gave it no flow. Wide links are preferred.
  [[nodiscard]] std::vector<PathFlow> any_open_route(DemandId id) const {
    std::vector<PathFlow> paths;
    for (const PathShare& part : routes_.fixed(id)) paths.push_back({part.path, part.share});
    std::vector<double> lengths(problem_.arc_count());
    for (ArcId arc = 0; arc < lengths.size(); ++arc) {
      lengths[arc] = closed_[link_of(arc)] ? kUnlimited : 1 / problem_.links[link_of(arc)].capacity;
    }
    routes_.visit_cheapest(lengths, {&id, 1}, [&](const CheapestRoute& route) {
      if (!route.path.empty()) paths.push_back({Path(route.path.begin(), route.path.end()), 1});
    });
    return paths;
  }

  const Problem& problem_;
  const Goals& goals_;
  const RouteCatalog& routes_;
  Graph graph_;
  std::vector<DemandColumns> demands_;
  std::map<NodeId, std::vector<double>> source_flows_;  ///< For each arc
  std::vector<bool> closed_;                            ///< For each link: whether it can carry nothing
  Allocation allocation_;
};

}  // namespace

std::vector<Path> numbered_paths(const Problem& problem, const RouteCatalog& routes, DemandId demand,
                                 std::size_t count) {
  // The limit also bounds the length of the search, so it is no lower than any with which a model was written.
  constexpr std::size_t kLeastLimit = 5000;
  const Freedom freedom = routes.freedom(demand);
  std::optional<std::vector<Path>> paths;
  if (freedom != Freedom::None && freedom != Freedom::Fixed) {
    paths = routes.enumerate(demand, std::max({count, kLeastLimit, problem.arc_count()}));
  }
  if (!paths || paths->size() < count) throw std::out_of_range("a path that the demand lacks");
  return std::move(*paths);
}

Allocation read_columns(const Problem& problem, const Goals& goals, const RouteCatalog& routes,
                        const LinearModel& model, std::span<const double> values) {
  ColumnReader reader(problem, goals, routes);
  for (std::size_t j = 0; j < values.size(); ++j) {
    const LinearModel::Column& column = model.columns[j];
    reader.take(column, column.integer ? std::round(values[j]) : values[j] * column.unit);
  }
  return std::move(reader).finish();
}

}  // namespace fairc
