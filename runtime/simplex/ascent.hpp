#pragma once

#include <functional>

#include "runtime/simplex/detour_search.hpp"
#include "runtime/simplex/level_proof.hpp"
#include "runtime/simplex/segment_swaps.hpp"

namespace fairc::simplex {

/// The simplex method's main loop. The master's commodities have traffic that is linear in a level, and the level
/// rises for as long as some exchange of paths makes room.
class Ascent {
 public:
  enum class End : std::uint8_t { Reached, Blocked, OutOfTime, Stalled };

  /// Starts without traffic, on the main paths of `start` where it has any. The context and the master must outlive it.
  Ascent(const SolveContext& context, Master& master, const Allocation& start);

  [[nodiscard]] double level() const { return basis_.level(); }
  [[nodiscard]] std::size_t exchanges() const { return basis_.exchanges(); }
  [[nodiscard]] double traffic_at(CommodityId id, double level) const { return basis_.traffic(id).at(level); }
  [[nodiscard]] double traffic(CommodityId id) const { return traffic_at(id, level()); }
  /// No more may be asked of the commodity. Unless it is the commodity's upper bound, it is out of reach.
  [[nodiscard]] double most_traffic(CommodityId id) const;

  /// As in KeyPathBasis.
  void set_traffic(CommodityId id, Traffic traffic);
  void bend_traffic(CommodityId id, Traffic traffic);
  /// After this a proof has the prices and the level of a block, but no more.
  void set_limit(Row row, Traffic limit) { basis_.set_limit(row, limit); }
  void restart(double level = 0) { basis_.restart_at(level); }

  End rise_to(double target);
  /// After a block.
  [[nodiscard]] const LevelProof& proof() const { return proof_; }
  /// What the latest prices prove, block or not.
  const LevelProof& prove() { return proof_ = prove_level(master_, basis_, paths_, level()); }
  /// Takes the block for a bottleneck, whose payers will not give way.
  void keep_to_face();

  /// For each of the master's commodities.
  std::vector<std::vector<PathFlow>> flows();

  std::function<void()> on_work;  ///< Called now and then

 private:
  [[nodiscard]] Traffic rest_of(CommodityId id, Traffic traffic) const {
    return {most_traffic(id) - traffic.constant, -traffic.slope};
  }
  bool lift_block();

  const SolveContext& context_;
  const Master& master_;
  OpenPaths paths_;
  KeyPathBasis basis_;
  DetourSearch search_;
  SegmentSwaps swaps_;
  LevelProof proof_;
  std::size_t blocks_ = 0;
};

}  // namespace fairc::simplex
