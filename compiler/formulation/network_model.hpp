// The rows and columns that say what the network can carry. They come first in every model, and which columns there
// are depends on the plan's routes alone.
#pragma once

#include <vector>

#include "compiler/formulation/plan.hpp"
#include "compiler/model/model_builder.hpp"

namespace fairc {

/// The Program's design variables and resource rows.
struct LinkModel {
  std::vector<RowId> arc_rows;      ///< For each arc: the row that its flows enter, or kAbsent if nothing limits them
  std::vector<double> load_limits;  ///< For each arc
  std::vector<RowId> rows;          ///< For each of the Program's; kAbsent if it limits nothing
  std::vector<ColumnId> first_module;  ///< For each link; its other modules follow
  std::vector<ColumnId> open;          ///< For each link
  std::vector<double> most_needed;     ///< For each design variable that is whole
  std::vector<ColumnId> variables;     ///< For each design variable
  ColumnId usage = kAbsent;            ///< Without flows: what the loads cost, if anything
  Expression cost;
  Expression utilization;
};

struct DemandModel {
  ColumnId rate = kAbsent;
  ColumnId first_path = kAbsent;     ///< Paths: the flows of the others follow
  RowId carried = kAbsent;           ///< Paths
  std::vector<Expression> counts;    ///< WholePaths: the connections on each path. WholeFlow: on each arc
  std::vector<Expression> traffics;  ///< Of those connections
};

struct SourceModel {
  NodeId source = 0;
  std::vector<DemandId> demands;
  std::vector<ColumnId> flows;  ///< For each arc
};

struct NetworkModel {
  LinkModel links;
  std::vector<DemandModel> demands;  ///< For each commodity
  std::vector<SourceModel> sources;
};

NetworkModel add_network(ModelBuilder& builder, const Program& program, const NetworkPlan& plan);

/// On all links together, of the traffic that may divide.
Expression total_load(const NetworkPlan& plan, const NetworkModel& network);

/// The size that a demand's whole traffic is expected to have.
double traffic_size(const Program& program, const NetworkPlan& plan, DemandId demand);

}  // namespace fairc
