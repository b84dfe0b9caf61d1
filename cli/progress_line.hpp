#pragma once

#include <chrono>
#include <string_view>

#include "runtime/solve_options.hpp"

namespace fairc {

/// One line on standard error that is rewritten as work goes on and wiped at the end. It appears only on a terminal,
/// and only once the work has taken a moment. For one thread at a time.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  /// Both are cheap enough to call often.
  void show(std::string_view text);
  void show(const Progress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool due() const { return on_terminal_ && Clock::now() >= next_; }

  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_;
};

}  // namespace fairc
