// A primal-dual interior-point method over paths that come and go as it runs. See docs/methods-concave.md.
#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/barrier/first_guess.hpp"
#include "runtime/network/concave/barrier/market.hpp"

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
  /// The largest relative change of a stream's flow that the last step called for, or the part of all payments that
  /// cheaper paths would have saved, if that is more.
  [[nodiscard]] double unrest() const { return survey_.unrest; }
  /// Paths are compared to rounding only, so a dear stream may stray onto lanes that far cheaper ones need. The flows
  /// of streams with a price level below this are in doubt, and do not count in unrest().
  [[nodiscard]] double resolution() const { return resolution_; }
  /// The streams, other than held ones, that are not in doubt.
  [[nodiscard]] std::vector<const Stream*> resolved_streams() const;

 private:
  struct Buying {
    BoundedVariable size;
    double ease = 0;         ///< Size bought per unit of profit
    double free_change = 0;  ///< If prices stay
  };

  void start_lanes(std::span<const double> loads);
  Undercutting renew_routes();
  void set_resolution(const Undercutting& undercutting);
  /// The part of the barrier that the next step aims to keep, given how far a step towards none could go.
  [[nodiscard]] double centring(double predicted_length, const Undercutting& undercutting) const;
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
  double first_barrier_;
  double barrier_;
  Survey survey_{.unrest = kUnlimited, .least_level = 0, .least_spend = 0};
  double doubt_ = 1e-12;  ///< The ratio of two prices below which the lower is lost in the higher
  double resolution_ = 0;
};

}  // namespace fairc::concave
