#include "runtime/simplex/path_columns.hpp"

#include <algorithm>

namespace fairc::simplex {

Column column_of(const Master& master, std::span<const ArcId> path) {
  Column column;
  column.reserve(2 * path.size());
  for (const ArcId arc : path) column.insert(column.end(), master.columns[arc].begin(), master.columns[arc].end());
  merge_terms(column);
  return column;
}

Column column_difference(const Column& column, const Column& other) {
  Column difference;
  difference.reserve(column.size() + other.size());
  auto own = column.begin();
  for (const auto [row, taken] : other) {
    for (; own != column.end() && own->index < row; ++own) difference.push_back(*own);
    const double factor = (own != column.end() && own->index == row ? (own++)->factor : 0) - taken;
    if (factor != 0) difference.push_back({row, factor});
  }
  difference.insert(difference.end(), own, column.end());
  return difference;
}

}  // namespace fairc::simplex
