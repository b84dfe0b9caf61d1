#include "runtime/explain/conflict/enough.hpp"

#include <cmath>

namespace fairc {
namespace {

constexpr int kInDecade = 9000;

/// The positive numbers of four significant digits, in order: 1 is at 0, and 1.001 at 1.
double four_digit_number(int position) {
  const int decade = static_cast<int>(std::floor(static_cast<double>(position) / kInDecade));
  const double digits = 1000 + (position - decade * kInDecade);
  return decade >= 3 ? digits * std::pow(10.0, decade - 3) : digits / std::pow(10.0, 3 - decade);
}

}  // namespace

double sufficient(double amount) {
  if (amount <= 0) return 0;
  const double step = std::pow(10.0, std::floor(std::log10(amount)) - 8);
  return step * std::ceil(amount / step * (1 - 1e-11));
}

std::optional<double> nearest_feasible_bound(double bound, bool is_floor, const std::function<Verdict(double)>& judge) {
  constexpr int kDecades = 6;
  const int decade = bound > 0 ? static_cast<int>(std::floor(std::log10(bound))) : -kDecades;
  int failing = (is_floor ? decade + 1 : decade) * kInDecade;
  int holding = failing + (is_floor ? -kDecades : bound > 0 ? kDecades : 3 * kDecades) * kInDecade;
  if (judge(four_digit_number(holding)) != Verdict::Feasible) return std::nullopt;
  while (std::abs(holding - failing) > 1) {
    const int middle = failing + (holding - failing) / 2;
    const Verdict verdict = judge(four_digit_number(middle));
    if (verdict == Verdict::Unknown) return std::nullopt;
    (verdict == Verdict::Feasible ? holding : failing) = middle;
  }
  return four_digit_number(holding);
}

}  // namespace fairc
