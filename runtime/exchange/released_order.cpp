#include "runtime/exchange/released_order.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "compiler/routing/graph.hpp"
#include "emitters/text/mathprog_blocks.hpp"
#include "runtime/exchange/column_reader.hpp"

namespace fairc {
namespace {

/// Where each column of a first stage from fairc 0.1.0 first appears.
class ReleasedPattern {
 public:
  ReleasedPattern(const Problem& problem, const Goals& goals, const RouteCatalog& routes, const LinearModel& model)
      : problem_(problem), goals_(goals), routes_(routes), model_(model), filled_(model.rows.size()) {
    for (std::uint32_t row = 0; row < model.rows.size(); ++row) {
      const auto& [family, index] = model.rows[row].origin;
      rows_.emplace(std::pair(family->name, index), row);
      if (family->name == "hop_cap") rows_.emplace(std::pair("first_hop_cap", Index{index[0]}), row);
      if (family->name == "above") rows_.emplace(std::pair("first_above", Index{index[2]}), row);
    }
    const Graph graph(problem);
    for (DemandId id = 0; id < problem.demands.size(); ++id) most_traffic_ += most_traffic(graph, id);
    for (const LinearModel::Column& column : model.columns) {
      first_.push_back({kNoRow, 0});
      in_objective_.push_back(false);
      place(column.origin.family->name, column.origin.index);
    }
  }

  /// First the objective with the columns that are in no row, then row by row.
  [[nodiscard]] std::vector<std::uint32_t> lp_columns() const {
    std::vector<std::tuple<bool, Place, std::uint32_t>> places;
    for (std::uint32_t column = 0; column < first_.size(); ++column) {
      const bool leads = in_objective_[column] || first_[column].first == kNoRow;
      places.emplace_back(!leads, leads ? Place{} : first_[column], column);
    }
    // The first column stands in for the terms of an empty objective or row.
    auto& [in_row, place, number] = places.front();
    if (std::ranges::all_of(places, [](const auto& each) { return std::get<0>(each); })) in_row = false;
    for (std::uint32_t row = 0; in_row && row < place.first; ++row) {
      const std::string_view family = model_.rows[row].origin.family->name;
      if (!filled_[row] && (family == "capacity" || family == "budget")) place = {row, 0};
    }
    std::ranges::sort(places);
    std::vector<std::uint32_t> columns(places.size());
    std::ranges::transform(places, columns.begin(), [](const auto& each) { return std::get<2>(each); });
    return columns;
  }

  [[nodiscard]] std::vector<std::uint32_t> mathprog_columns() const {
    std::vector<std::uint32_t> columns;
    for (const MathProgBlock& block : variable_blocks(model_)) {
      std::ranges::copy_if(block.members, std::back_inserter(columns), [&](std::uint32_t column) {
        return in_objective_[column] || first_[column].first != kNoRow;
      });
    }
    return columns;
  }

 private:
  using Index = std::array<std::uint32_t, Family::kMaxIndices>;
  /// A row, and a rank within it. Columns of one rank are in the model's order.
  using Place = std::pair<std::uint32_t, std::uint32_t>;
  static constexpr std::uint32_t kNoRow = UINT32_MAX;
  static constexpr std::uint32_t kLastInRow = UINT32_MAX;

  /// Puts the current column in a row, and returns whether the model has that row.
  bool enter(std::string_view family, const Index& index, std::uint32_t rank = 0) {
    const auto row = rows_.find({family, index});
    if (row == rows_.end()) return false;
    filled_[row->second] = true;
    first_.back() = std::min(first_.back(), Place{row->second, rank});
    return true;
  }

  /// A link's row lists the demands in turn, and then the sources' flows.
  void load(std::span<const ArcId> arcs, std::uint32_t rank) {
    for (const ArcId arc : arcs) {
      const Link& link = problem_.links[link_of(arc)];
      const Index direction{link_of(arc), link.kind == LinkKind::Shared ? link.from : problem_.tail(arc)};
      if (!enter("loading", direction, rank)) enter("capacity", direction, rank);
    }
  }

  void place(std::string_view family, const Index& index) {
    if (family == "rate") {
      place_rate(index[0]);
    } else if (family == "flow") {
      const ArcId arc = arc_from(problem_, index[1], index[2]);
      load({&arc, 1}, kLastInRow);
      for (const NodeId node : {problem_.tail(arc), problem_.head(arc)}) enter("balance", {index[0], node});
    } else if (family.starts_with("path_") || family.starts_with("hop_")) {
      place_route(family, index);
    } else if (family == "cost_group") {
      enter("same_cost", index);
    } else if (family == "load" || family == "bought" || family == "modules" || family == "open") {
      place_supply(family, index);
    } else {
      place_outcome(family, index);
    }
  }

  void place_rate(DemandId id) {
    const Demand& demand = problem_.demands.at(id);
    for (const PathShare& part : routes_.fixed(id)) load(part.path, 1 + id);
    enter("possible", {id});
    enter("path_cap", {id, 1, 1});
    enter("first_hop_cap", {id});
    if (!enter("carried", {id}) && routes_.freedom(id) == Freedom::Any) {
      enter("balance", {demand.from, demand.to}, kLastInRow);
    }
    if (enter("pieces", {1, id})) return;
    enter("first_above", {id});
    in_objective_.back() = counts_directly(id);
  }

  void place_route(std::string_view family, const Index& index) {
    const DemandId id = index[0];
    const bool hop = family.starts_with("hop_");
    if (!hop && (id != paths_of_ || index[1] > paths_.size())) {
      paths_ = numbered_paths(problem_, routes_, paths_of_ = id, index[1]);
    }
    const Path arcs = hop ? Path{arc_from(problem_, index[1], index[2])} : paths_.at(index[1] - 1);
    const std::string_view off = hop ? "hop_off" : "path_off";
    if (!family.ends_with("_use")) {
      load(arcs, 1 + id);
      enter(off, index);
      enter("carried", {id});
      return;
    }
    const RateRange range = goals_.ranges.at(id);
    if (range.lower == range.upper && range.lower > 0) load(arcs, 1 + id);
    if (std::ranges::all_of(arcs, [&](ArcId arc) { return most_size(link_of(arc)) > 0; })) enter(off, index);
    enter(hop ? "hop_least" : "path_least", index);
    enter(hop ? "hop_on" : "path_on", index);
    enter("routed", {id});
    if (!hop) return;
    for (const NodeId node : {problem_.tail(arcs[0]), problem_.head(arcs[0])}) enter("through", {id, node});
  }

  void place_supply(std::string_view family, const Index& index) {
    const Link& link = problem_.links.at(index[0]);
    const Index direction{index[0], link.from};
    const double peak = std::min(most_size(index[0]), most_traffic_);
    double price = link.cost;
    if (family == "load") {
      if (!enter("capacity", index)) enter("loading", index);
      price = link.usage_cost;
    } else if (family == "bought") {
      enter("paid_for", direction);
    } else {
      if (peak > (family == "open" ? 0 : link.installed)) enter(family == "open" ? "opened" : "covered", direction);
      price = family == "open" ? link.setup : link.modules.at(index[1] - 1).price;
      if (price > std::max(0.0, problem_.spendable()) * (1 + 1e-9)) price = 0;
    }
    if (price > 0) enter("budget", {});
    in_objective_.back() = price > 0 && goals_.stages.front().minimizes_cost;
  }

  void place_outcome(std::string_view family, const Index& index) {
    if (family == "gain" || family == "loss") {
      const Curve& curve = goals_.stages.front().curves.at(position_in_stage(index[1]));
      const bool slopes = curve.smooth() || curve.slope(curve.points.at(index[2] - 1).x) != 0;
      enter("pieces", {1, index[1]});
      in_objective_.back() = slopes && !rows_.contains({"valued", {1, index[1]}}) && counts_directly(index[1]);
    } else if (family == "outcome") {
      enter("valued", index);
      in_objective_.back() = counts_directly(index[1]);
    } else if (family == "reached") {
      enter("run_open", index);
    } else if (family == "model_stamp") {
      enter("keep_columns", {});
    } else {
      in_objective_.back() = true;  // A level, a shortfall or the constant
    }
  }

  /// The number of the stage's demands if it is not among them.
  [[nodiscard]] std::size_t position_in_stage(DemandId id) const {
    const std::vector<DemandId>& demands = goals_.stages.front().parties;
    const auto found = std::ranges::lower_bound(demands, id);
    return found != demands.end() && *found == id ? found - demands.begin() : demands.size();
  }

  /// Whether the objective has the demand's outcome as a term, and not only through a level.
  [[nodiscard]] bool counts_directly(DemandId id) const {
    const Goal& goal = goals_.stages.front();
    const std::size_t position = position_in_stage(id);
    if (position == goal.parties.size()) return false;
    if (goal.curves[position].smooth() && !rows_.contains({"pieces", {1, id}})) return false;
    return goal.aggregate == Aggregate::Sum ? goal.weights[position] > 0
                                            : problem_.stages.front().order_weights.size() == goal.parties.size();
  }

  /// What the link's capacity and the whole budget allow.
  [[nodiscard]] double most_size(LinkId id) const {
    const Link& link = problem_.links[id];
    if (link.setup * (1 - 1e-12) > std::max(0.0, problem_.spendable())) return 0;
    const double money = std::max(0.0, problem_.spendable() - link.setup);
    double by_module = link.modules.empty() ? 0 : kUnlimited;
    for (const Module& module : link.modules) by_module = std::min(by_module, module.price / module.size);
    const auto affordable = [money](double price) { return price > 0 ? money / price : kUnlimited; };
    return std::min({link.capacity, link.installed + affordable(link.cost + by_module), affordable(link.usage_cost)});
  }

  /// The release gave a link's modules no row if all traffic fits what is installed. It knew some tighter limits too;
  /// where only those decide that, the order here is wrong, and the solution fails its check.
  [[nodiscard]] double most_traffic(const Graph& graph, DemandId id) const {
    const Demand& demand = problem_.demands[id];
    const auto connections = static_cast<double>(demand.connections);
    double most = routes_.freedom(id) == Freedom::None ? 0 : goals_.ranges[id].upper * connections;
    for (const PathShare& part : routes_.fixed(id)) {
      for (const ArcId arc : part.path) most = std::min(most, most_size(link_of(arc)) / part.share);
    }
    if (routes_.freedom(id) == Freedom::Any || routes_.freedom(id) == Freedom::Constrained) {
      for (const std::span<const ArcId> cut : {graph.out(demand.from), graph.in(demand.to)}) {
        double total = 0;
        for (const ArcId arc : cut) total += most_size(link_of(arc));
        most = std::min(most, total);
      }
    }
    return std::max(most, goals_.ranges[id].lower * connections);
  }

  const Problem& problem_;
  const Goals& goals_;
  const RouteCatalog& routes_;
  const LinearModel& model_;
  std::map<std::pair<std::string_view, Index>, std::uint32_t> rows_;
  std::vector<bool> filled_;  ///< For each row: whether a column has entered it
  double most_traffic_ = 0;
  std::vector<Path> paths_;
  DemandId paths_of_ = 0;
  // For each column so far.
  std::vector<Place> first_;
  std::vector<bool> in_objective_;
};

}  // namespace

std::vector<std::uint32_t> released_solver_columns(const Problem& problem, const Goals& goals,
                                                   const RouteCatalog& routes, const NameMap& map) {
  const ReleasedPattern pattern(problem, goals, routes, map.model);
  return map.facts.format == ModelFormat::Lp ? pattern.lp_columns() : pattern.mathprog_columns();
}

}  // namespace fairc
