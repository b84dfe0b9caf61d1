#include "runtime/decoding/decode.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/decoding/flow_paths.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

// As parts of a demand's traffic: what counts as rounding on any path, and on one that can carry nothing.
constexpr double kDust = kSolveRounding;
constexpr double kDustOnClosedLink = kVerifyTolerance;

class Decoder {
 public:
  Decoder(const Problem& problem, const Goals& goals, const NetworkPlan& plan, const NetworkModel& network,
          std::span<const double> columns)
      : problem_(problem), goals_(goals), plan_(plan), network_(network), columns_(columns), graph_(problem) {}

  Allocation run() && {
    for (LinkId id = 0; id < problem_.links.size(); ++id) read_link(id);
    allocation_.demands.resize(problem_.demands.size());
    for (const SourceModel& source : network_.sources) read_source(source);
    for (DemandId id = 0; id < problem_.demands.size(); ++id) {
      DemandAllocation& demand = allocation_.demands[id];
      demand.rate = rate(id);
      read_paths(id, demand.paths);
      if (demand.paths.empty() || demand.paths.front().connections == 0) {
        settle_split(id, demand);
      } else {
        settle_whole(id, demand);
      }
    }
    allocation_.status = Status::Feasible;
    return std::move(allocation_);
  }

 private:
  [[nodiscard]] double connections(DemandId id) const { return static_cast<double>(problem_.demands[id].connections); }

  [[nodiscard]] double rate(DemandId id) const {
    const double value = columns_[network_.demands[id].rate];
    const auto [lower, upper] = goals_.ranges[id];
    const double dust = kDust * std::min(plan_.rate_sizes[id], upper);
    // However small, a rate that an earlier stage holds is no dust.
    if (value <= lower + dust) return std::max(lower, std::min(plan_.ranges[id].lower, upper));
    return value >= upper - dust ? upper : value;
  }

  void read_link(LinkId id) {
    const Link& link = problem_.links[id];
    LinkAllocation& use = allocation_.links.emplace_back();
    double room = link.modules.empty() ? kUnlimited : link.installed;
    for (std::size_t m = 0; m < link.modules.size(); ++m) {
      const double count = link.failed ? 0 : std::ceil(columns_[network_.links.first_module[id] + m] - kDust);
      use.modules.push_back(static_cast<std::int64_t>(count));
      room += count * link.modules[m].size;
    }
    const ColumnId open = network_.links.open[id];
    const bool shut = open != kAbsent && plan_.purchases.mode != PurchasePlan::Mode::Fractional && columns_[open] < 0.5;
    closed_.push_back(shut || room == 0 || network_.links.load_limits[forward_arc(id)] == 0);
    closed_.push_back(shut || room == 0 || network_.links.load_limits[reverse_arc(id)] == 0);
  }

  void read_source(const SourceModel& source) {
    std::vector<double> flows(source.flows.size());
    for (ArcId arc = 0; arc < flows.size(); ++arc) {
      if (source.flows[arc] != kAbsent) flows[arc] = columns_[source.flows[arc]];
    }
    // The small demands go first, so that the rounding of the large ones does not use up their flow.
    std::vector<DemandId> demands = source.demands;
    const auto traffic = [&](DemandId id) { return columns_[network_.demands[id].rate] * connections(id); };
    std::ranges::stable_sort(demands, {}, traffic);
    for (const DemandId id : demands) {
      allocation_.demands[id].paths = take_paths(graph_, source.source, problem_.demands[id].to, traffic(id), flows);
    }
  }

  void read_paths(DemandId id, std::vector<PathFlow>& paths) const {
    const RoutePlan& route = plan_.routes[id];
    const DemandModel& model = network_.demands[id];
    const bool single = problem_.routing.mode == RoutingMode::Single;
    switch (route.form) {
      case RoutePlan::Form::SourceFlow: break;
      case RoutePlan::Form::Shares:
        for (const auto& [path, share] : route.shares) {
          const double count = share * connections(id);
          paths.push_back({path, count * rate(id), single ? std::llround(count) : 0});
        }
        break;
      case RoutePlan::Form::Paths:
        for (std::size_t p = 0; p < route.paths.size(); ++p) {
          if (const double flow = columns_[model.first_path + p]; flow > 0) paths.push_back({route.paths[p], flow});
        }
        break;
      case RoutePlan::Form::WholePaths:
        for (std::size_t p = 0; p < route.paths.size(); ++p) {
          const std::int64_t count = std::llround(model.counts[p].value(columns_));
          if (count > 0) paths.push_back({route.paths[p], 0, count});
        }
        break;
      case RoutePlan::Form::WholeFlow: {
        std::vector<double> counts;
        counts.reserve(model.counts.size());
        for (const Expression& count : model.counts) counts.push_back(std::round(count.value(columns_)));
        paths = take_paths(graph_, problem_.demands[id].from, problem_.demands[id].to, connections(id), counts);
        for (PathFlow& path : paths) path.connections = std::llround(path.flow);
      }
    }
  }

  [[nodiscard]] bool is_closed(const PathFlow& route) const {
    return std::ranges::any_of(route.path, [&](ArcId arc) { return closed_[arc]; });
  }

  /// With its width: for traffic so small that the solver gave it no flow, or a closed path. Null if none is open.
  [[nodiscard]] std::pair<const Path*, double> widest_route(DemandId id) const {
    const Path* best = nullptr;
    double widest = 0;
    for (const Path& path : plan_.routes[id].paths) {
      double width = kUnlimited;
      for (const ArcId arc : path) width = std::min(width, closed_[arc] ? 0 : problem_.links[link_of(arc)].capacity);
      if (width > widest) best = &path;
      widest = std::max(widest, width);
    }
    return {best, widest};
  }

  [[nodiscard]] bool is_dust_on_widest_route(DemandId id, double traffic) const {
    const auto [widest, width] = widest_route(id);
    return widest != nullptr && width < kUnlimited && traffic <= kDust * width;
  }

  void settle_whole(DemandId id, DemandAllocation& demand) const {
    const bool is_dust = demand.rate <= kDustOnClosedLink * plan_.rate_sizes[id] && goals_.ranges[id].lower == 0;
    if (is_dust && std::ranges::any_of(demand.paths, [&](const PathFlow& route) { return is_closed(route); })) {
      demand.rate = 0;
    }
    for (PathFlow& route : demand.paths) route.flow = demand.rate * static_cast<double>(route.connections);
  }

  void settle_split(DemandId id, DemandAllocation& demand) const {
    const double traffic = demand.rate * connections(id);
    const double expected = std::max(traffic, plan_.rate_sizes[id] * connections(id));
    const bool shares_are_given = plan_.routes[id].form == RoutePlan::Form::Shares;
    std::erase_if(demand.paths, [&](const PathFlow& route) {
      if (is_closed(route)) return route.flow <= kDustOnClosedLink * expected || is_dust_on_widest_route(id, traffic);
      return traffic == 0 || (route.flow <= kDust * traffic && !shares_are_given);
    });
    double carried = 0;
    for (const PathFlow& route : demand.paths) carried += route.flow;
    for (PathFlow& route : demand.paths) route.flow = route.flow / carried * traffic;
    if (demand.paths.empty() && traffic > 0) {
      const bool must_flow = plan_.ranges[id].lower > 0 ||
                             (traffic > kDustOnClosedLink * expected && is_dust_on_widest_route(id, traffic));
      const Path* widest = must_flow ? widest_route(id).first : nullptr;
      if (widest != nullptr) demand.paths = {{*widest, traffic}};
    }
    if (demand.paths.empty() && traffic <= kDustOnClosedLink * expected) demand.rate = goals_.ranges[id].lower;
    std::ranges::stable_sort(demand.paths, std::greater{}, &PathFlow::flow);
  }

  const Problem& problem_;
  const Goals& goals_;
  const NetworkPlan& plan_;
  const NetworkModel& network_;
  std::span<const double> columns_;
  Graph graph_;
  std::vector<bool> closed_;  ///< For each arc: whether it can carry nothing
  Allocation allocation_;
};

}  // namespace

std::vector<double> unscaled_columns(const LinearModel& model, std::span<const double> columns) {
  std::vector<double> values(columns.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = model.columns[j].integer ? std::round(columns[j]) : columns[j] * model.columns[j].unit;
  }
  return values;
}

Allocation decode(const Problem& problem, const Goals& goals, const NetworkPlan& plan, const NetworkModel& network,
                  std::span<const double> columns) {
  return Decoder(problem, goals, plan, network, columns).run();
}

}  // namespace fairc
