// Checks a JSON result, from fairc or from anywhere else, against a spec.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/verify/verifier.hpp"

namespace fairc {

/// The most that a result may ask to be forgiven for its own rounding.
inline constexpr double kLoosestStatedTolerance = 1e-3;

/// Each is taken from the result if it is absent here.
struct ResultCheckOptions {
  std::optional<double> tolerance;
  std::optional<double> integer_gap;
};

struct ResultCheck {
  std::vector<Violation> violations;
  double tolerance = kVerifyTolerance;
  std::vector<LinkId> failed_links;  ///< Those that the result marks as failed
  std::size_t scenarios = 0;         ///< That the spec has without those links
  bool claims_optimal = false;
  bool bound_proved = false;  ///< The first objective's, by the prices
};

/// Only `status` and each demand's `name`, `rate` and `paths` are required, in each of the `scenarios` if the spec has
/// any; every other field is checked if it is there. Throws InputError with the reason if the text is not a result at
/// all.
ResultCheck check_result(Problem problem, std::string_view json, const ResultCheckOptions& options = {});

}  // namespace fairc
