#include "runtime/mip/design/design_cuts.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/mip/design/connectivity.hpp"
#include "runtime/mip/design/steiner_trees.hpp"
#include "runtime/mip/tree/rounding_cuts.hpp"

namespace fairc {
namespace {

tree::Cut metric_inequality(const Layer& layer, const Metric& metric, std::span<const double> point) {
  tree::Cut cut;
  for (const auto [r, multiplier] : metric.multipliers) {
    cut.least += multiplier * layer.rooms[r]->least;
    for (const auto [column, size] : layer.rooms[r]->terms) cut.terms.push_back({column, multiplier * size});
  }
  for (DemandId id = 0; id < layer.traffics.size(); ++id) {
    if (metric.prices[id] > 0) layer.traffics[id].charge(metric.prices[id], point, cut);
  }
  cut.merge_terms();
  return cut;
}

/// A cut for traffic that is tiny at the point has huge factors.
void scale_down(tree::Cut& cut) {
  constexpr double kMostNorm = 1000;
  const double excess = std::max(1.0, tree::norm_of(cut.terms) / kMostNorm);
  for (tree::Term& term : cut.terms) term.factor /= excess;
  cut.least /= excess;
}

}  // namespace

DesignCuts::DesignCuts(const DesignModel& design, std::span<const tree::Variable> variables, const Deadline& deadline)
    : design_(design),
      variables_(variables),
      deadline_(deadline),
      layers_(design.layers.size()),
      suspects_(layers_.size()) {
  std::iota(suspects_.begin(), suspects_.end(), 0);
}

std::vector<tree::Cut> DesignCuts::tighten(std::span<const double> point, bool thorough, std::size_t& work) {
  std::vector<tree::Cut> cuts;
  for (const SteinerTree& steiner : design_.trees) separate_tree_cuts(design_, steiner, point, cuts, work);
  const std::size_t count = std::min<std::size_t>(layers_.size(), thorough ? 64 : 3);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t number = k == 0 && count < layers_.size() ? suspects_.front() : next_layer_++ % layers_.size();
    std::optional<CutSetSearch>& search = layers_[number].cut_sets;
    if (!search) search.emplace(design_.layers[number], variables_);
    search->separate(point, thorough && k < 4, cuts, work);
    separate_partitions(design_, design_.layers[number], point, cuts, work);
  }
  return cuts;
}

Routability& DesignCuts::network_at(std::size_t number, std::span<const double> point) {
  const Layer& layer = design_.layers[number];
  const Program& program = *layer.program;
  std::optional<SolveContext>& context = layers_[number].context;
  if (!context)
    context.emplace(SolveContext{program.problem, program.goals, *layer.routes, options_, deadline_, program});
  std::vector<double> rooms;
  rooms.reserve(layer.rooms.size());
  for (const std::optional<tree::Cut>& room : layer.rooms) rooms.push_back(room ? room->slack(point) : kUnlimited);
  std::vector<double> traffics;
  traffics.reserve(layer.traffics.size());
  for (const Traffic& traffic : layer.traffics) traffics.push_back(traffic.at(point));
  std::optional<Routability>& network = layers_[number].network;
  if (!network) return network.emplace(*context, std::move(rooms), std::move(traffics));
  network->change(std::move(rooms), std::move(traffics));
  return *network;
}

Allocation DesignCuts::route(std::size_t layer, std::span<const double> point) {
  Allocation routing;
  network_at(layer, point).route(design_.layers[layer].traffics.size(), kSolveRounding, routing);
  return routing;
}

std::vector<tree::Cut> DesignCuts::check_layer(std::size_t number, std::span<const double> point, std::size_t& work) {
  const Layer& layer = design_.layers[number];
  const Problem& problem = layer.problem();
  Allocation& routing = layers_[number].routing;
  Routability& network = network_at(number, point);
  std::vector<double> rates(layer.traffics.size());
  for (DemandId id = 0; id < rates.size(); ++id)
    rates[id] = layer.traffics[id].at(point) / layer.program->connections[id];
  work += 50 * layer.rooms.size() + 15 * rates.size();
  if (network.carries(routing, rates)) return {};
  const std::vector<Metric> metrics = network.route(1, kSolveRounding, routing);
  work += 5000 + 150 * rates.size() + 20 * problem.nodes.size() * problem.links.size() +
          network.exchanges() * (2500 + 90 * problem.links.size());
  std::vector<tree::Cut> cuts;
  for (const Metric& metric : metrics) {
    tree::Cut cut = metric_inequality(layer, metric, point);
    if (!tree::tighten_factors(cut, variables_)) continue;
    scale_down(cut);
    const std::size_t known = cuts.size();
    tree::add_roundings(cut, variables_, point, cuts);
    if (cuts.size() == known || cuts[known].terms != cut.terms) cuts.push_back(std::move(cut));
  }
  return cuts;
}

std::optional<std::vector<tree::Cut>> DesignCuts::check(std::span<const double> point, std::size_t& work) {
  std::vector<tree::Cut> cuts;
  try {
    for (auto suspect = suspects_.begin(); suspect != suspects_.end() && !design_.has_flows; ++suspect) {
      cuts = check_layer(*suspect, point, work);
      if (cuts.empty()) continue;
      std::rotate(suspects_.begin(), suspect, suspect + 1);
      break;
    }
  } catch (const RoutingStalled&) {
    return std::nullopt;
  } catch (const OutOfTime&) {
    return std::nullopt;
  }
  return cuts;
}

}  // namespace fairc
