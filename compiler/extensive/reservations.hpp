// `recovery dedicated`: the paths on which a period reserves, and the rows that hold rates to what survives.
#pragma once

#include <memory>
#include <span>

#include "compiler/extensive/block.hpp"

namespace fairc {

/// No demand needs to reserve more than so many times its highest rate.
double most_reservations(const Problem& problem);

/// Gives the period's block its ranges, its paths and, under `single`, its options. Where the paths are too many to
/// list, it has some that survive each outage. `scenarios` are the blocks of all periods.
void plan_reservations(const Problem& problem, std::span<const std::unique_ptr<Block>> scenarios, bool lists_paths,
                       Block& reserved);

/// A period's reservations in a model.
class ReservationModel {
 public:
  /// The builder must be in the block's scope.
  ReservationModel(ModelBuilder& builder, const Block& reserved);

  /// For each demand, its first such row, or kAbsent if an earlier scenario's implies it.
  /// The builder must be in the scenario's scope.
  std::vector<RowId> hold_to_survivors(ModelBuilder& builder, const Block& scenario, const NetworkModel& rates);
  /// The option that one connection takes.
  [[nodiscard]] PathPair option_of(DemandId id, std::size_t connection, std::span<const double> columns) const;

  NetworkModel network;

 private:
  /// The paths that are up in some scenario, and the least rate that they must carry there.
  struct Survivors {
    std::vector<bool> up;
    double rate = 0;
  };

  bool is_implied(DemandId id, const std::vector<bool>& up, RateRange range);
  void add_options(ModelBuilder& builder, DemandId id);
  /// Its amount is the next column.
  [[nodiscard]] ColumnId use_of(DemandId id, std::size_t connection, std::size_t option) const {
    return first_use_[id] + static_cast<ColumnId>(2 * (connection * reserved_->options[id].size() + option));
  }

  const Block* reserved_;
  std::vector<std::vector<Survivors>> held_;  ///< For each demand
  std::vector<ColumnId> first_use_;           ///< For each demand that has options
};

}  // namespace fairc
