// The steps of the method. What keeps them accurate is in key_path_upkeep.cpp.
#include "runtime/simplex/key_path_basis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fairc::simplex {
namespace {

/// A slope that is this small beside the terms that it came from is 0.
constexpr double kSlopeRounding = 1e-11;

}  // namespace

KeyPathBasis::KeyPathBasis(const Master& master, std::vector<Path> key_paths)
    : master_(master),
      rooms_(rows()),
      growths_(rows()),
      credits_(rows()),
      risers_(rows()),
      basis_(rows()),
      detours_(rows()),
      values_(rows()),
      slopes_(rows()),
      prices_{std::vector<double>(rows())},
      direction_{std::vector<double>(2 * rows() + 1)} {
  commodities_.reserve(key_paths.size());
  for (Path& path : key_paths) commodities_.push_back({std::move(path)});
  double least_limit = kUnlimited;
  for (Row row = 0; row < rows(); ++row) {
    rooms_[row].add(master.rows[row].bound);
    if (master.rows[row].reach > 0) least_limit = std::min(least_limit, master.rows[row].reach);
  }
  constexpr double kInfinitesimal = 1e-60;
  infinitesimal_unit_ = kInfinitesimal * (least_limit < kUnlimited ? least_limit : 1);
  refresh();
}

void KeyPathBasis::load_key_path(CommodityId id, int sign) {
  const Traffic& traffic = commodities_[id].traffic;
  if (!traffic.flows()) return;
  ColumnMask& mask = commodities_[id].key_mask.reset();
  for (const ArcId arc : key_path(id)) {
    mask.set(arc % mask.size());
    for (const auto [row, factor] : master_.columns[arc]) {
      rooms_[row].add(-sign * factor * traffic.constant);
      if (factor < 0) credits_[row] = std::max(credits_[row], -factor * traffic.constant);
      if (traffic.slope == 0) continue;
      growths_[row].add(sign * factor * traffic.slope);
      risers_[row] += sign;
    }
  }
}

void KeyPathBasis::set_traffic(CommodityId id, Traffic traffic) {
  load_key_path(id, -1);
  commodities_[id].traffic = traffic;
  load_key_path(id, 1);
}

void KeyPathBasis::set_limit(Row row, Traffic limit) {
  for (Row next = limits_.size(); next < rows(); ++next) limits_.push_back({master_.rows[next].bound, 0});
  const Traffic old = std::exchange(limits_[row], limit);
  rooms_[row].add(-old.constant);
  rooms_[row].add(limit.constant);
  growths_[row].add(old.slope);
  growths_[row].add(-limit.slope);
  risers_[row] += (limit.slope != 0 ? 1 : 0) - (old.slope != 0 ? 1 : 0);
}

void KeyPathBasis::bend_traffic(CommodityId id, Traffic traffic) {
  const double bend = traffic.slope - commodities_[id].traffic.slope;
  set_traffic(id, traffic);
  find_direction(column_of(master_, key_path(id)));
  if (commodities_[id].key_slot != kNoSlot) direction_.add(commodities_[id].key_slot, -1);
  shift_slopes(bend);
}

void KeyPathBasis::find_direction(const Column& column) {
  basis_.solve(column, direction_);
  const std::size_t row_entries = direction_.support.size();
  for (std::size_t i = 0; i < row_entries; ++i) {
    const Row slot = direction_.support[i];
    if (basis_.is_tight(slot)) direction_.add(key_slot_of_detour(slot), -direction_.values[slot]);
  }
}

void KeyPathBasis::shift_slopes(double amount) {
  for (const Row slot : direction_.support) {
    // A slot is listed again if its entry passed through 0.
    const double slope = slopes_[slot] - amount * std::exchange(direction_.values[slot], 0);
    slopes_[slot] = std::abs(slope) > kSlopeRounding * std::abs(slopes_[slot]) ? slope : 0;
  }
  slopes_are_fresh_ = false;
}

KeyPathBasis::Stop KeyPathBasis::raise_to(double target) {
  while (true) {
    double length = std::max(0.0, target - level_);
    Row blocker = kNoSlot;
    for (Row slot = 0; slot < values_.size(); ++slot) {
      // Multiplying is quicker than dividing. An infinite length times a slope of 0 compares false, as it should.
      if (values_[slot] < -slopes_[slot] * length) {
        length = values_[slot] / -slopes_[slot];
        blocker = slot;
      }
    }
    // An error in a slope is small beside the traffic at the level where it arose, but not at a far higher one.
    constexpr double kMostGrowth = 4;
    if (level_ + length > kMostGrowth * refreshed_level_) {
      if (!slopes_are_fresh_) {
        refresh();
        continue;
      }
      refreshed_level_ = level_ + length;
    }
    if (blocker == kNoSlot) {
      if (target < kUnlimited) step(length);
      level_ = target;
      return Stop::Reached;
    }
    if (confirm_block(blocker)) {
      step(length);
      values_[blocker_] = 0;
      return Stop::Blocked;
    }
  }
}

bool KeyPathBasis::confirm_block(Row slot) {
  has_new_key_ = slot >= rows();
  blocker_ = has_new_key_ ? turn_key_into_detour(slot) : slot;
  basis_.inverse_row(blocker_, prices_);
  double growth = 0;
  double size = 0;
  for (const Row row : prices_.support) {
    const double term = prices_.values[row] * growth_of(row);
    growth += term;
    size += std::abs(term);
  }
  if (growth > kSlopeRounding * size) return true;
  slopes_[blocker_] = 0;
  return false;
}

void KeyPathBasis::step(double length) {
  level_ += length;
  for (Row slot = 0; slot < values_.size(); ++slot) {
    const double before = values_[slot];
    values_[slot] += length * slopes_[slot];
    constexpr double kTie = 1e-14;
    if (values_[slot] <= kTie * before) values_[slot] = infinitesimal();
  }
}

/// Variables at 0 hold a random amount far below any real one. It breaks the ties on which the method could cycle.
double KeyPathBasis::infinitesimal() {
  return infinitesimal_unit_ * (1 + static_cast<double>(random_()) / std::minstd_rand::max());
}

bool KeyPathBasis::is_infinitesimal(double value) const {
  constexpr double kMostUnits = 1e25;
  return value < kMostUnits * infinitesimal_unit_;
}

Row KeyPathBasis::turn_key_into_detour(Row key_slot) {
  const CommodityId id = splits_[key_slot - rows()].commodity;
  std::vector<Row> own;
  for (const Row slot : basis_.tight_rows()) {
    if (detours_[slot].commodity == id) own.push_back(slot);
  }
  const Row steepest = std::ranges::max(own, {}, [&](Row slot) { return slopes_[slot]; });
  basis_.rebase(steepest, own);
  load_key_path(id, -1);
  std::swap(commodities_[id].key_path, detours_[steepest].path);
  load_key_path(id, 1);
  std::swap(values_[key_slot], values_[steepest]);
  std::swap(slopes_[key_slot], slopes_[steepest]);
  return steepest;
}

double KeyPathBasis::edge_length(CommodityId id, const Path& path) const {
  return std::sqrt(1 +
                   basis_.squared_norm(column_difference(column_of(master_, path), column_of(master_, key_path(id)))));
}

void KeyPathBasis::add_detour(CommodityId id, Path path) {
  Column column = column_difference(column_of(master_, path), column_of(master_, key_path(id)));
  open_split(id);
  find_direction(column);
  direction_.add(commodities_[id].key_slot, 1);
  replace_blocker();
  basis_.exchange(blocker_, std::move(column));
  detours_[blocker_] = {id, std::move(path)};
  count_exchange(kFullExchange);
}

void KeyPathBasis::reverse_detour(CommodityId id, Path path) {
  const double fall = -slopes_[blocker_];
  direction_.clear();
  direction_.add(key_slot_of_detour(blocker_), 1);
  open_split(id);
  direction_.add(commodities_[id].key_slot, 1);
  shift_slopes(fall);
  slopes_[blocker_] = fall;
  drop_detour(blocker_);
  basis_.rebase(blocker_, {});
  detours_[blocker_] = {id, std::move(path)};
  count_exchange(1);
}

void KeyPathBasis::add_slack(Row row) {
  find_direction({{row, 1}});
  replace_blocker();
  basis_.exchange_for_slack(blocker_, row);
  std::swap(values_[row], values_[blocker_]);
  std::swap(slopes_[row], slopes_[blocker_]);
  std::swap(detours_[row], detours_[blocker_]);
  count_exchange(kFullExchange);
}

void KeyPathBasis::replace_blocker() {
  const double entering_slope = slopes_[blocker_] / direction_.values[blocker_];
  shift_slopes(entering_slope);
  slopes_[blocker_] = entering_slope;
  if (basis_.is_tight(blocker_)) drop_detour(blocker_);
}

void KeyPathBasis::open_split(CommodityId id) {
  Commodity& commodity = commodities_[id];
  if (commodity.key_slot == kNoSlot) {
    commodity.key_slot = values_.size();
    splits_.push_back({id});
    values_.push_back(std::max(commodity.traffic.at(level_), infinitesimal()));
    slopes_.push_back(commodity.traffic.slope);
  }
  ++splits_[commodity.key_slot - rows()].detours;
}

void KeyPathBasis::drop_detour(Row slot) {
  const Row key_slot = key_slot_of_detour(slot);
  Split& split = splits_[key_slot - rows()];
  if (--split.detours > 0) return;
  commodities_[splits_.back().commodity].key_slot = key_slot;
  commodities_[split.commodity].key_slot = kNoSlot;
  split = splits_.back();
  values_[key_slot] = values_.back();
  slopes_[key_slot] = slopes_.back();
  splits_.pop_back();
  values_.pop_back();
  slopes_.pop_back();
}

}  // namespace fairc::simplex
