// A primal-dual interior-point method over columns that come and go as it runs. See docs/methods-concave.md.
#pragma once

#include <span>
#include <vector>

#include "runtime/interior_point/first_guess.hpp"

namespace fairc::ipm {

/// Smooth outcomes whose prices lie further than this below the highest are left to a later run.
inline constexpr double kPriceSpan = 1e-7;

class CentralPath {
 public:
  /// The restricted master must outlive it.
  CentralPath(RestrictedMaster& restricted, const Guess& guess, bool is_smooth);

  /// Generates columns and takes one step of Mehrotra's method. False if the deadline passed or the numbers broke down.
  bool step(const Deadline& deadline);

  /// For each row.
  [[nodiscard]] std::span<const double> prices() const { return prices_; }
  [[nodiscard]] double slack(std::size_t row) const { return slacks_[row].primal; }
  /// What the row's slack is measured against.
  [[nodiscard]] double size(std::size_t row) const { return sizes_[row]; }
  /// Of a unit of the demands' traffic, at the start.
  [[nodiscard]] double mean_price() const { return mean_price_; }
  /// As a part of what each block spent at the start.
  [[nodiscard]] double barrier() const { return barrier_; }
  /// The largest relative change of a smooth outcome's flow that the last step called for, or the part of all payments
  /// that cheaper paths would have saved, if that is more.
  [[nodiscard]] double unrest() const { return survey_.unrest; }
  /// Smooth outcomes with a price level below this do not count in unrest().
  [[nodiscard]] double resolution() const { return resolution_; }
  /// What the flows pay, over what they did at the start.
  [[nodiscard]] double inflation() const { return pricing_.paid / total_weight_; }
  /// The most by which a row passes its bound, as a part of its size.
  [[nodiscard]] double violation() const;
  /// Whether some smooth outcome lies below the resolution.
  [[nodiscard]] bool has_unresolved() const { return survey_.least_level < resolution_; }
  /// Whether the rows give way while the barrier is large.
  [[nodiscard]] bool relaxes() const { return relaxes_; }
  /// The last step, for a log.
  [[nodiscard]] std::string summary() const;

 private:
  struct Precision {
    double least_barrier = 0;
    double least_saving = 0;  ///< Of a new path, as a part of its price
    /// A proximal term, relative to each flow's price, that keeps the normal matrix within double precision as the
    /// barrier vanishes. It damps a step but does not move the optimum.
    double damping = 0;
  };
  /// Smooth outcomes need exact prices, even where those are many orders below the rest.
  static constexpr Precision kSmooth{1e-40, kPathRounding, kSumRounding};
  static constexpr Precision kLinear{kPathRounding, kSolveRounding, kNegligible};

  /// The part of the barrier that the next step aims to keep, given how far a step towards none could go.
  [[nodiscard]] double centring(double predicted_length) const;
  /// The row's bound at this barrier.
  [[nodiscard]] double relaxed_bound(std::size_t row, double barrier) const;
  bool factorize(const Deadline& deadline);
  /// Solves the Newton system, and returns how far its direction can be followed.
  StepLengths find_direction(Aim aim);
  StepLengths follow(std::span<const double> price_changes);
  void advance(StepLengths lengths, double keep);

  RestrictedMaster& restricted_;
  const Master& master_;
  Precision precision_;
  double total_weight_;
  double mean_price_;
  double row_weight_;  ///< The rows together weigh as much as the blocks
  bool relaxes_ = false;
  std::vector<BarrierPair> slacks_;  ///< For each row; the dual is its price
  std::vector<double> prices_;
  std::vector<double> sizes_;
  std::vector<double> first_sizes_;
  NormalEquations equations_;
  double barrier_ = kFirstBarrier;
  Pricing pricing_;
  Survey survey_{.unrest = kUnlimited, .least_level = 0};
  StepLengths lengths_;
  double resolution_ = 0;
};

}  // namespace fairc::ipm
