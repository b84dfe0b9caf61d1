#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/formulation/program.hpp"

namespace fairc {

/// What a unit of some variable puts in each row. It names no row twice.
using Column = std::vector<Term>;

inline double column_price(const Column& column, std::span<const double> row_prices) {
  double price = 0;
  for (const auto [row, factor] : column) price += factor * row_prices[row];
  return price;
}

inline void add_column(const Column& column, double amount, std::span<double> activities) {
  for (const auto [row, factor] : column) activities[row] += amount * factor;
}

/// Adds up entries into a column, with the rows in the order of their first entry.
class ColumnBuilder {
 public:
  explicit ColumnBuilder(std::size_t rows) : places_(rows, kNowhere) {}

  void add(std::uint32_t row, double factor) {
    if (places_[row] == kNowhere) {
      places_[row] = static_cast<std::uint32_t>(pending_.size());
      pending_.push_back({row, factor});
    } else {
      pending_[places_[row]].factor += factor;
    }
  }
  void add(const Column& column, double amount) {
    for (const auto [row, factor] : column) add(row, amount * factor);
  }

  /// The sum without its zeros, valid until the next call. The builder is then empty.
  const Column& take() {
    for (const Term& entry : pending_) places_[entry.index] = kNowhere;
    std::erase_if(pending_, [](const Term& entry) { return entry.factor == 0; });
    taken_.swap(pending_);
    pending_.clear();
    return taken_;
  }

 private:
  static constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

  std::vector<std::uint32_t> places_;  ///< For each row, in `pending_`
  Column pending_;
  Column taken_;
};

}  // namespace fairc
