#include "runtime/interior_point/column_tree.hpp"

#include <utility>

namespace fairc::ipm {

ColumnTree::Id ColumnTree::insert(const Column& column) {
  Id at = 0;
  for (const Term& use : column) {
    Id& first = at == 0 ? first_uses_[use.index] : links_[at].first_child;
    Id child = first;
    while (child != 0 && (nodes_[child].row != use.index || nodes_[child].factor != use.factor)) {
      child = links_[child].next_sibling;
    }
    if (child == 0) {
      child = static_cast<Id>(nodes_.size());
      const Id sibling = std::exchange(first, child);
      nodes_.push_back({at, use.index, use.factor});
      links_.push_back({0, sibling});
    }
    at = child;
  }
  return at;
}

void ColumnTree::add_difference(Id column, Id other, ColumnBuilder& builder) const {
  while (column != other) {
    const bool own = column > other;  // The later node cannot be an ancestor of the earlier
    const Node& node = nodes_[own ? column : other];
    builder.add(node.row, own ? node.factor : -node.factor);
    (own ? column : other) = node.parent;
  }
}

void ColumnTree::price_all(std::span<const double> row_prices, std::vector<double>& prices) const {
  prices.resize(nodes_.size());
  prices.front() = 0;
  for (std::size_t id = 1; id < nodes_.size(); ++id) {
    const Node& node = nodes_[id];
    prices[id] = prices[node.parent] + node.factor * row_prices[node.row];
  }
}

void ColumnTree::add_loads(std::span<double> factors, std::span<double> row_loads) const {
  for (std::size_t id = nodes_.size() - 1; id > 0; --id) {
    const Node& node = nodes_[id];
    factors[node.parent] += factors[id];
    row_loads[node.row] += factors[id] * node.factor;
  }
}

void ColumnTree::add_outer_products(std::span<double> weights, OuterProductSum& matrix) const {
  for (std::size_t id = nodes_.size() - 1; id > 0; --id) {
    if (weights[id] == 0) continue;
    const Node& node = nodes_[id];
    weights[node.parent] += weights[id];
    const double scaled = weights[id] * node.factor;
    const std::span<double> row = matrix.half_row(node.row);
    row[node.row] += scaled * node.factor / 2;
    for (Id above = node.parent; above != 0; above = nodes_[above].parent) {
      row[nodes_[above].row] += scaled * nodes_[above].factor;
    }
  }
}

}  // namespace fairc::ipm
