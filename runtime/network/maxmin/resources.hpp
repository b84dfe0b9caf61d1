#pragma once

#include <span>
#include <vector>

#include "runtime/allocation.hpp"

namespace fairc::maxmin {

/// A limit on traffic: a lane of finite capacity, or the budget. A duplex link has two lanes and any other link one.
using Row = std::uint32_t;

/// Size that the budget can buy on a link whose cost is not proportional to its loads. It acts as a demand of constant
/// traffic with two paths: what is left unbought takes up the link's lanes, and the rest takes up the budget.
struct Purchase {
  LinkId link = 0;
  double amount = 0;
  Path unbought;
  Path bought;
};

/// What traffic uses up. The links must have no modules and no setup cost, and a budget must leave something to spend.
/// The paths of purchases are made of extra arcs, numbered after the Problem's.
class Resources {
 public:
  explicit Resources(const Problem& problem);

  [[nodiscard]] std::size_t size() const { return limits_.size(); }
  [[nodiscard]] double limit(Row row) const { return limits_[row]; }
  [[nodiscard]] bool is_lane(Row row) const { return row != budget_row_; }
  [[nodiscard]] std::span<const Purchase> purchases() const { return purchases_; }

  /// Calls `use(row, amount)` for what a unit of traffic takes on the path.
  template <typename Use>
  void for_each_use(std::span<const ArcId> path, Use use) const {
    double spend = 0;
    for (const ArcId arc : path) {
      if (arcs_[arc].lane != kNoRow) use(arcs_[arc].lane, 1.0);
      spend += arcs_[arc].spend;
    }
    if (spend > 0) use(budget_row_, spend);
  }

  /// What a unit of traffic pays on the path, given a price for each row.
  [[nodiscard]] double charge(std::span<const ArcId> path, std::span<const double> row_prices) const {
    double total = 0;
    for_each_use(path, [&](Row row, double amount) { total += amount * row_prices[row]; });
    return total;
  }

  /// The charge on each arc, the extra ones included.
  [[nodiscard]] std::vector<double> tolls(std::span<const double> row_prices) const;
  /// The same prices for each unit of `capacity` and of money.
  [[nodiscard]] Prices prices(std::span<const double> row_prices) const;

 private:
  static constexpr Row kNoRow = std::numeric_limits<Row>::max();

  struct ArcUse {
    Row lane = kNoRow;
    double spend = 0;  ///< In units of `money_unit_`
  };

  void add_link(LinkId id);
  Row add_row(double limit);
  ArcId add_arc(ArcUse use);

  const Problem& problem_;
  std::vector<double> limits_;
  std::vector<ArcUse> arcs_;
  std::vector<Purchase> purchases_;
  Row budget_row_ = kNoRow;
  double money_unit_ = 0;  ///< The dearest link's cost, which makes the budget's row as large as the others
};

}  // namespace fairc::maxmin
