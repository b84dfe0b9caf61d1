#pragma once

#include "compiler/formulation/network_model.hpp"
#include "runtime/backend/backend.hpp"

namespace fairc {

/// A model with whole purchases, and what it was built from.
struct DesignModel {
  const Problem& problem;
  const NetworkPlan& plan;
  const NetworkModel& network;
  LinearModel model;

  /// Those of the link's modules and set-up.
  [[nodiscard]] std::vector<ColumnId> purchase_columns(LinkId id) const;
};

/// Rules out purchases that others match at no more cost. The optimum stays as it is.
void drop_dominated_purchases(DesignModel& design);

/// Adds cuts until the LP's optimum breaks none or hardly moves, and keeps those that bind. Returns that optimum, or
/// the status of the first LP if it has none.
ModelSolution add_purchase_cuts(DesignModel& design, const Backend& backend, const ModelRequest& request);

/// Adds a whole column for the modules at each node. A branch on one link's modules only moves them to the next link;
/// a branch on their total moves the bound.
void add_module_totals(DesignModel& design, std::optional<Basis>& basis);

}  // namespace fairc
