// All that decides the network's part of a model. A strategy changes the plan and builds the model again.
#pragma once

#include <optional>
#include <vector>

#include "compiler/formulation/reach.hpp"

namespace fairc {

/// How one demand's traffic enters the model.
struct RoutePlan {
  enum class Form : std::uint8_t {
    Shares,      ///< In fixed `shares`; with none, the rate is 0
    Paths,       ///< Freely over `paths`
    SourceFlow,  ///< Over any path, in one flow with the other demands of its source
    WholePaths,  ///< Each connection on one of `paths`
    WholeFlow,   ///< Each connection on any one path
  };
  Form form = Form::Shares;
  std::vector<PathShare> shares;
  std::vector<Path> paths;
  bool complete = true;     ///< False if there are admissible paths beyond `paths`
  bool rate_known = false;  ///< Whole forms: the spec fixes the rate, so traffic is linear in the count
};

/// Modules and set-up.
struct PurchasePlan {
  enum class Mode : std::uint8_t { Whole, Fractional, Fixed };
  Mode mode = Mode::Whole;
  std::vector<std::vector<std::int64_t>> modules;  ///< Fixed: for each link
  std::vector<bool> open;                          ///< Fixed: for each link

  /// Whether the purchases are fixed, and let the link carry nothing.
  [[nodiscard]] bool leaves_closed(const Problem& problem, LinkId id) const;
};

struct NetworkPlan : Bounds {
  std::vector<RoutePlan> routes;  ///< For each demand
  PurchasePlan purchases;
  /// For each commodity, a rate that need not be exceeded. Finite wherever there are whole choices.
  std::vector<double> ceilings;
  /// For each commodity, the size that its rate is expected to have.
  std::vector<double> rate_sizes;
  /// If positive, the one size of all rates, flows and loads, which keeps a model readable.
  double common_size = 0;
  /// Without flows, a model has the rates and the purchases alone. Whoever solves it must see that the loads fit.
  bool has_flows = true;
  /// For a part of a model with scenarios: the column of each design variable, which is there already. The rows of
  /// money and of utilization are then left to whoever made them.
  std::optional<std::vector<std::uint32_t>> shared_variables;
};

enum class RouteStyle : std::uint8_t {
  Generated,  ///< Split traffic over no paths yet, to be added by their prices
  Compact,    ///< Split traffic, with all its choices in the model wherever that is possible
  Whole,      ///< As Compact, but with whole connections under `single`
};

/// The most paths that a model lists for one demand.
inline constexpr std::size_t kMaxListedPaths = 5000;

NetworkPlan plan_network(const Program& program, const RouteCatalog& routes, Bounds bounds, RouteStyle style);

/// Whether `same_cost` restricts the demand's connections.
bool same_cost_matters(const Problem& problem, DemandId demand);

/// The paths, by position, in groups with the same total `cost`.
std::vector<std::vector<std::size_t>> cost_groups(const Problem& problem, std::span<const Path> paths);

}  // namespace fairc
