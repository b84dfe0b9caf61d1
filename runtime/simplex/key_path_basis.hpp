#pragma once

#include <bitset>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "runtime/master/exact_sum.hpp"
#include "runtime/simplex/working_basis.hpp"

namespace fairc::simplex {

/// Traffic as a function of the level.
struct Traffic {
  double constant = 0;
  double slope = 0;

  [[nodiscard]] double at(double level) const { return constant + slope * level; }
  [[nodiscard]] bool flows() const { return constant > 0 || slope != 0; }
};

/// A set of the master's columns that may name some more: those with the same remainder.
using ColumnMask = std::bitset<256>;

/// A basic routing of all commodities at a level, and how it moves as the level rises.
///
/// Each commodity's *key path* carries what its *detours* do not, which removes its row from the problem. The basic
/// variables are the slacks of the rows that are not tight and one detour for each row that is. The level is a
/// parameter and stays out of the basis, so no pivot depends on the sizes of capacities or demands.
class KeyPathBasis {
 public:
  struct Detour {
    CommodityId commodity = 0;
    Path path;
  };

  /// Starts at level 0 without traffic.
  KeyPathBasis(const Master& master, std::vector<Path> key_paths);

  [[nodiscard]] std::size_t commodity_count() const { return commodities_.size(); }
  [[nodiscard]] double level() const { return level_; }
  [[nodiscard]] const Path& key_path(CommodityId id) const { return commodities_[id].key_path; }
  /// Of the key path, while the commodity has traffic.
  [[nodiscard]] const ColumnMask& key_mask(CommodityId id) const { return commodities_[id].key_mask; }
  [[nodiscard]] bool is_split(CommodityId id) const { return commodities_[id].key_slot != kNoSlot; }
  [[nodiscard]] const Traffic& traffic(CommodityId id) const { return commodities_[id].traffic; }
  [[nodiscard]] std::size_t exchanges() const { return exchanges_; }
  /// The part of a row's limit that is unused.
  [[nodiscard]] double slack(Row row) const { return basis_.is_tight(row) ? 0 : values_[row]; }

  /// Of the numbers that make up a row's room, to which its rounding error is proportional.
  [[nodiscard]] double size_of(Row row) const {
    const Master::Row& own = master_.rows[row];
    return own.has_credit ? own.bound + std::abs(rooms_[row].value()) + credits_[row] : own.bound;
  }

  /// Changes a commodity's traffic, but not its amount at the present level.
  void bend_traffic(CommodityId id, Traffic traffic);
  /// Changes a commodity's traffic. Call `restart_at` after a batch of these.
  void set_traffic(CommodityId id, Traffic traffic);
  /// Lets a row's limit move with the level, in place of the master's bound. Call `restart_at` after these too.
  void set_limit(Row row, Traffic limit);
  /// Works out the flows afresh at a level where the basis is feasible.
  void restart_at(double level);

  enum class Stop : std::uint8_t { Reached, Blocked };
  /// Raises the level to `target`, or until a variable would fall below 0.
  Stop raise_to(double target);

  // These apply while blocked.

  /// Row prices under which each commodity's basic paths cost the same. The block is lifted by a path that costs
  /// less than its key path, or by slack on a row whose price is negative.
  [[nodiscard]] const IndexedVector& prices() const { return prices_; }
  /// Null if a row is what blocks.
  [[nodiscard]] const Detour* blocking_detour() const {
    return basis_.is_tight(blocker_) ? &detours_[blocker_] : nullptr;
  }
  /// Whether that detour was the key path until it ran empty.
  [[nodiscard]] bool has_new_key() const { return has_new_key_; }
  /// Refines the prices to the last digit and returns the level of the block, free of the errors of the steps to it.
  double settle_block();
  /// How far the basic flows move for a unit of traffic on a new detour.
  [[nodiscard]] double edge_length(CommodityId id, const Path& path) const;
  void add_detour(CommodityId id, Path path);
  /// The same for a commodity that is not split, if the new detour's column is minus that of the one that blocks.
  void reverse_detour(CommodityId id, Path path);
  void add_slack(Row row);

  /// Each commodity's paths, whose flows add up to its traffic at the level. Mere rounding is left out.
  [[nodiscard]] std::vector<std::vector<PathFlow>> flows();

 private:
  static constexpr Row kNoSlot = std::numeric_limits<Row>::max();

  static constexpr std::size_t kFullExchange = 16;

  struct Commodity {
    Path key_path;
    Traffic traffic;
    ColumnMask key_mask;
    Row key_slot = kNoSlot;  ///< While it has detours, its key path's flow has a slot after those of the rows
  };
  struct Split {
    CommodityId commodity = 0;
    std::uint32_t detours = 0;
  };

  [[nodiscard]] double growth_of(Row row) const { return risers_[row] > 0 ? growths_[row].value() : 0; }
  [[nodiscard]] std::size_t rows() const { return master_.rows.size(); }
  [[nodiscard]] Row key_slot_of_detour(Row slot) const { return commodities_[detours_[slot].commodity].key_slot; }

  void load_key_path(CommodityId id, int sign);
  /// Sets `direction_` to the fall in every slot for a unit of the column.
  void find_direction(const Column& column);
  void shift_slopes(double amount);
  void replace_blocker();
  void open_split(CommodityId id);
  void drop_detour(Row slot);
  Row turn_key_into_detour(Row key_slot);
  bool confirm_block(Row slot);
  void step(double length);
  double infinitesimal();
  [[nodiscard]] bool is_infinitesimal(double value) const;

  /// The value in every slot for the given right-hand side, with key paths carrying no traffic of their own.
  [[nodiscard]] std::vector<SizedSum> solve_slots(std::span<const SizedSum> column) const;
  void refresh();
  /// `work` is 1 for an exchange that leaves the inverse exact, and kFullExchange otherwise.
  void count_exchange(std::size_t work);

  const Master& master_;
  std::vector<Commodity> commodities_;
  std::vector<Traffic> limits_;    ///< For each row, or empty while all are the master's
  std::vector<ExactSum> rooms_;    ///< For each row: its bound less the constant traffic on key paths
  std::vector<ExactSum> growths_;  ///< For each row: the slope of the traffic on key paths
  std::vector<double> credits_;    ///< For each row: the most that one key path has added to its room
  std::vector<int> risers_;        ///< For each row: how many key paths add to that slope
  WorkingBasis basis_;
  std::vector<Detour> detours_;  ///< In the slots of tight rows
  std::vector<Split> splits_;    ///< In the order of their key slots

  double level_ = 0;
  std::vector<double> values_;  ///< For each slot
  std::vector<double> slopes_;
  Row blocker_ = kNoSlot;
  bool has_new_key_ = false;
  IndexedVector prices_;
  IndexedVector direction_;

  double infinitesimal_unit_ = 1;
  std::minstd_rand random_;
  double refreshed_level_ = 0;
  bool slopes_are_fresh_ = true;
  std::size_t exchanges_ = 0;
  std::size_t work_ = 0;  ///< Since the last refresh
};

}  // namespace fairc::simplex
