#pragma once

#include "compiler/formulation/network_model.hpp"
#include "runtime/mip/tree/rows.hpp"

namespace fairc {

/// A demand's traffic: the larger of `least` and factor * a column. Columns are scaled here, as in the model.
struct Traffic {
  double least = 0;
  ColumnId column = kAbsent;
  double factor = 0;
  std::vector<ColumnId> served;  ///< Columns that may be positive only if the demand has a path

  [[nodiscard]] double at(std::span<const double> point) const {
    return column == kAbsent ? least : std::max(least, factor * point[column]);
  }
  /// Subtracts `times` the traffic from the left of the cut, by whichever of its two terms is larger at the point.
  void charge(double times, std::span<const double> point, tree::Cut& cut) const {
    if (column == kAbsent || factor * point[column] < least * (1 - kSumRounding)) {
      cut.least += times * least;
    } else {
      cut.terms.push_back({column, -times * factor});
    }
  }
};

/// A network that the purchases must serve: the spec's own, or that of one scenario.
struct Layer {
  const Program* program = nullptr;
  const RouteCatalog* routes = nullptr;
  std::vector<ColumnId> variables;  ///< For each of the Program's
  std::vector<Traffic> traffics;    ///< For each demand
  ColumnId usage = kAbsent;         ///< As in LinkModel
  std::size_t period = 0;

  // These are filled by DesignModel::add_layer.

  /// For each of the Program's rows with loads and a limit: what it leaves to its loads and rates is the slack of this.
  std::vector<std::optional<tree::Cut>> rooms;
  double most_traffic = 0;  ///< Of all demands together

  [[nodiscard]] const Problem& problem() const { return program->problem; }
};

/// The columns of one link in one period.
struct LinkPurchases {
  std::vector<ColumnId> modules;
  ColumnId open = kAbsent;
  LinkId keeper = 0;  ///< A link beside it that takes its modules, or itself
};

/// A tree that joins `root` to every node that it exchanges traffic with, over links that are bought.
struct SteinerTree {
  std::size_t layer = 0;
  NodeId root = 0;
  std::vector<ColumnId> arcs;     ///< 1 if the arc is in the tree and leads away from the root. May be kAbsent
  std::vector<ColumnId> reached;  ///< For each node but the root
};

/// A model with whole purchases, and what its columns mean for the network.
struct DesignModel {
  LinearModel model;
  bool has_flows = true;  ///< Otherwise it is for its solver to see that the layers' traffic fits
  std::vector<Layer> layers;
  std::vector<std::vector<LinkPurchases>> purchases;  ///< For each period and link
  std::vector<SteinerTree> trees;
  bool has_scenarios = false;

  /// Periods must come in order. Without flows, a rate that gains nothing by rising is held at its least.
  void add_layer(Layer layer);
  /// The same for a part of the model that add_network made.
  void add_layer(const Program& program, const RouteCatalog& routes, const NetworkPlan& plan,
                 const NetworkModel& network, std::size_t period = 0);

  ColumnId add_column(const Origin& origin, double lower, double upper, bool whole);
  void add_row(const Origin& origin, const tree::Cut& cut, bool is_equality = false);

  /// Sums of columns, each of which is at least 1 if the link carries anything. None if it needs no purchase.
  [[nodiscard]] std::vector<std::vector<tree::Term>> signs_of_use(const Layer& layer, LinkId id) const;
  /// For the links' names and ends.
  [[nodiscard]] const Problem& problem() const { return layers.front().problem(); }

  std::vector<bool> may_gain;  ///< For each column, by rising. Filled with the first layer
};

/// No design variable need be larger than what lets a link carry all the traffic, or be there at all.
void bound_design_variables(DesignModel& design);

/// Rules out purchases that others match at no more cost. The optimum stays as it is.
void drop_dominated_purchases(DesignModel& design);

/// Adds a whole column for the modules at each node. A branch on one link's modules only moves them to the next link;
/// a branch on their total moves the bound.
void add_module_totals(DesignModel& design);

}  // namespace fairc
