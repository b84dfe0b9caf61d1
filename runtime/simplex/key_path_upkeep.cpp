// Works out KeyPathBasis's numbers afresh from the basis itself, so that the errors of its steps do not gather.
#include "runtime/simplex/key_path_basis.hpp"

namespace fairc::simplex {

void KeyPathBasis::restart_at(double level) {
  level_ = level;
  refresh();
}

std::vector<SizedSum> KeyPathBasis::solve_slots(std::span<const SizedSum> column) const {
  std::vector<SizedSum> sums = basis_.solve_precisely(column);
  sums.resize(values_.size());
  for (const Row slot : basis_.tight_rows()) {
    SizedSum& key = sums[key_slot_of_detour(slot)];
    key = {key.value - sums[slot].value, key.size + sums[slot].size};
  }
  return sums;
}

void KeyPathBasis::refresh() {
  basis_.keep_accurate();
  std::vector<SizedSum> rooms(rows());
  std::vector<SizedSum> falls(rows());
  for (Row row = 0; row < rows(); ++row) {
    const double growth = growth_of(row);
    rooms[row] = {rooms_[row].value() - growth * level_, size_of(row)};
    falls[row] = {-growth, std::abs(growth)};
  }
  const std::vector<SizedSum> values = solve_slots(rooms);
  const std::vector<SizedSum> slopes = solve_slots(falls);
  for (Row slot = 0; slot < values_.size(); ++slot) {
    const Traffic own = slot < rows() ? Traffic{} : traffic(splits_[slot - rows()].commodity);
    const double value = own.at(level_) + values[slot].value;
    if (value > kLastDigits * (own.at(level_) + values[slot].size) && !is_infinitesimal(value)) {
      values_[slot] = value;
    } else if (values_[slot] == 0 || !is_infinitesimal(values_[slot])) {
      values_[slot] = infinitesimal();
    }
    const double slope = own.slope + slopes[slot].value;
    slopes_[slot] = std::abs(slope) > kLastDigits * (std::abs(own.slope) + slopes[slot].size) ? slope : 0;
  }
  refreshed_level_ = level_;
  slopes_are_fresh_ = true;
  work_ = 0;
}

void KeyPathBasis::count_exchange(std::size_t work) {
  constexpr std::size_t kExchangesPerRefresh = 128;
  ++exchanges_;
  work_ += work;
  if (work_ >= kExchangesPerRefresh * kFullExchange) refresh();
}

double KeyPathBasis::settle_block() {
  basis_.inverse_row_precisely(blocker_, prices_);
  ExactSum room;
  ExactSum growth;
  double size = 0;
  for (const Row row : prices_.support) {
    room.add(prices_.values[row] * rooms_[row].value());
    growth.add(prices_.values[row] * growth_of(row));
    size += std::abs(prices_.values[row]) * size_of(row);
  }
  return room.value() > kLastDigits * size ? room.value() / growth.value() : 0;
}

std::vector<std::vector<PathFlow>> KeyPathBasis::flows() {
  refresh();
  std::vector<std::vector<PathFlow>> result(commodities_.size());
  for (const Row slot : basis_.tight_rows()) {
    if (!is_infinitesimal(values_[slot]))
      result[detours_[slot].commodity].push_back({detours_[slot].path, values_[slot]});
  }
  for (CommodityId id = 0; id < result.size(); ++id) {
    const Row slot = commodities_[id].key_slot;
    const double total = traffic(id).at(level_);
    std::vector<PathFlow>& routes = result[id];
    if (routes.empty()) {
      routes.push_back({key_path(id), total});
    } else if (!is_infinitesimal(values_[slot])) {
      routes.push_back({key_path(id), values_[slot]});
    }
    if (total <= 0) routes.clear();
    double sum = 0;
    for (const PathFlow& route : routes) sum += route.flow;
    for (PathFlow& route : routes) route.flow = route.flow / sum * total;
  }
  return result;
}

}  // namespace fairc::simplex
