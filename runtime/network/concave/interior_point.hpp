// A primal-dual interior-point method over paths that come and go as it runs. See docs/methods-concave.md.
#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/first_guess.hpp"
#include "runtime/network/concave/market.hpp"

namespace fairc::concave {

class InteriorPoint {
 public:
  /// The market must outlive it.
  InteriorPoint(Market& market, const Guess& guess, unsigned threads);

  /// Renews the routes and takes one predictor-corrector step. False if the deadline passed, the prices
  /// show that the minimums cannot be met, or the numbers broke down.
  bool step(const Deadline& deadline);

  /// For each lane.
  [[nodiscard]] std::span<const double> prices() const { return prices_; }
  [[nodiscard]] double slack(std::size_t lane) const { return slacks_[lane].primal; }
  [[nodiscard]] double bought(std::size_t purchase) const { return purchases_[purchase].size.value(); }
  /// The largest relative change of a stream's flow or a lane's load that the last step called for; infinite if it
  /// found a cheaper path.
  [[nodiscard]] double unrest() const { return unrest_; }

 private:
  struct Buying {
    BoundedVariable size;
    double ease = 0;         ///< Size bought per unit of profit
    double free_change = 0;  ///< If prices stay
  };

  Undercutting renew_routes();
  /// No flows that fit the lanes pay more than this.
  [[nodiscard]] double most_revenue() const;
  bool factorize(const Deadline& deadline);
  /// Solves the Newton system, and returns how far its direction can be followed.
  StepLengths find_direction(Aim aim);
  StepLengths follow_prices(std::span<const double> price_changes);
  void advance(StepLengths lengths, double keep);

  Market& market_;
  const Lanes& lanes_;
  std::vector<BarrierPair> slacks_;  ///< For each lane; the dual is its price
  std::vector<double> prices_;
  std::vector<Buying> purchases_;
  std::vector<OuterProductSum> matrix_parts_;  ///< For each group
  NormalFactor factor_;
  double barrier_;
  double least_worth_ = 0;  ///< Of a unit of flow, to any stream: prices far below it matter to none
  double unrest_ = kUnlimited;
  int steps_ = 0;
};

}  // namespace fairc::concave
