#pragma once

namespace fairc {

/// A sum that keeps its rounding errors (Knuth's two-sum), so that small terms survive when large ones are taken out.
class ExactSum {
 public:
  void add(double term) {
    const double sum = high_ + term;
    const double taken = sum - high_;
    low_ += (high_ - (sum - taken)) + (term - taken);
    high_ = sum;
  }
  [[nodiscard]] double value() const { return high_ + low_; }

 private:
  double high_ = 0;
  double low_ = 0;
};

}  // namespace fairc
