#pragma once

#include <optional>

#include "compiler/routing/graph.hpp"
#include "runtime/mip/design/cut_sets.hpp"
#include "runtime/mip/design/design_model.hpp"
#include "runtime/mip/design/rounding_cuts.hpp"

namespace fairc {

/// Finds inequalities over modules and set-ups that hold for all whole purchases that carry the plan's lowest rates.
class PurchaseCuts {
 public:
  explicit PurchaseCuts(const DesignModel& design);

  /// Those that the point breaks most, and that differ. `known` are earlier results, which may be combined.
  std::vector<CountCut> separate(std::span<const double> point, std::span<const CountCut> known);

 private:
  /// A limit on a link's size: constant + Σ terms.
  [[nodiscard]] Expression tightest_supply(LinkId id, double traffic, std::span<const double> point) const;
  [[nodiscard]] std::optional<CountCut> covering(std::span<const LinkId> links, double traffic,
                                                 std::span<const double> point) const;
  [[nodiscard]] std::vector<CountCut> connectivity_cuts(std::span<const double> point) const;
  [[nodiscard]] std::vector<CountCut> flow_cuts(std::span<const double> point) const;
  /// For the source's `traffic` to a set of nodes, which it enters by `arcs`.
  void add_flow_cuts(const SourceModel& source, std::span<const ArcId> arcs, double traffic,
                     std::span<const double> point, std::vector<CountCut>& cuts) const;

  const DesignModel& design_;
  const Problem& problem_;
  const LinkModel& links_;
  std::vector<double> limits_;  ///< For each link's size
  Graph graph_;
  CutSetPool pool_;
};

}  // namespace fairc
