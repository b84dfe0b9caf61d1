#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/backend/backend.hpp"
#include "support/deadline.hpp"
#include "support/tolerances.hpp"

namespace fairc {

struct Progress {
  std::string activity;  ///< "stage 2, level 5"
  std::optional<double> value;
  std::optional<double> bound;
};

struct SolveOptions {
  /// Solves every LP and MIP. If null, fairc picks a method of its own where one fits, and GLPK otherwise.
  std::shared_ptr<const Backend> backend;
  /// Seconds. If absent: 60 with integer choices, and no limit without.
  std::optional<double> time_limit;
  double gap = kIntegerGap;  ///< With integer choices
  unsigned threads = 0;      ///< 0 uses every core. The answer is the same for any number
  /// Called often, on the calling thread. May be empty.
  std::function<void(const Progress&)> on_progress;
  /// Told, line by line, which methods are tried and why, and how they fare. May be empty.
  std::function<void(std::string_view)> on_log;
  /// The only methods to try, by their names in the table for scenarios or else in that for stages. Empty allows all.
  std::vector<std::string_view> methods;

  /// Starts the clock.
  [[nodiscard]] Deadline deadline(bool has_integer_choices) const {
    constexpr double kIntegerTimeLimit = 60;
    return time_limit || has_integer_choices ? Deadline::after(time_limit.value_or(kIntegerTimeLimit)) : Deadline();
  }
};

/// What a stopped solve still needs to list a demand's paths and fill them.
inline constexpr double kSecondsForEachDemand = 8e-6;

}  // namespace fairc
