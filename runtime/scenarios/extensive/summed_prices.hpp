#pragma once

#include <unordered_map>

#include "runtime/allocation.hpp"
#include "runtime/lp_series/warm_start.hpp"

namespace fairc {

/// The prices of a Problem's limits, from those of their rows in all scenarios.
class SummedPrices {
 public:
  explicit SummedPrices(const Problem& problem);

  /// A row of a scenario's Program, by its origin. Rows that stand for no limit of the spec are passed over.
  /// `utilization` is what `minimize utilization` has reached.
  void add(const Origin& row, double price, double utilization = 0);
  /// Those of one scenario's own Problem.
  void add(const Problem& scenario, const Prices& own);

  Prices prices;

 private:
  const Problem& problem_;
  std::unordered_map<Origin, std::size_t, OriginHash> policies_;
};

}  // namespace fairc
