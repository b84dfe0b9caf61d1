#pragma once

#include <deque>

#include "runtime/context.hpp"
#include "runtime/mip/design/cut_sets.hpp"
#include "runtime/mip/tree/workshop.hpp"
#include "runtime/simplex/routability.hpp"

namespace fairc {

/// All cuts that come from the network. In a model without flows, metric inequalities stand in for those.
class DesignCuts final : public tree::CutSource {
 public:
  /// The design and the variables must outlive it.
  DesignCuts(const DesignModel& design, std::span<const tree::Variable> variables, const Deadline& deadline);

  std::vector<tree::Cut> tighten(std::span<const double> point, bool thorough, std::size_t& work) override;
  std::optional<std::vector<tree::Cut>> check(std::span<const double> point, std::size_t& work) override;

  /// As much of the layer's traffic as fits, with its rates. The flows are shares.
  Allocation route(std::size_t layer, std::span<const double> point);

 private:
  struct LayerState {
    std::optional<CutSetSearch> cut_sets;
    std::optional<SolveContext> context;
    std::optional<Routability> network;
    Allocation routing;
  };

  Routability& network_at(std::size_t number, std::span<const double> point);
  std::vector<tree::Cut> check_layer(std::size_t number, std::span<const double> point, std::size_t& work);

  const DesignModel& design_;
  std::span<const tree::Variable> variables_;
  Deadline deadline_;
  SolveOptions options_;
  std::deque<LayerState> layers_;
  std::vector<std::size_t> suspects_;  ///< All layers, those that failed last first
  std::size_t next_layer_ = 0;
};

}  // namespace fairc
