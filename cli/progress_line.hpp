#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

#include "runtime/solve_options.hpp"

namespace fairc {

/// One line on standard error with the time taken and the latest news, wiped at the end. It appears only on a terminal,
/// and only once the work has taken a moment. A thread of its own draws it, so the clock runs while a solver is silent.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  /// Both are cheap enough to call often, from any thread.
  void show(std::string_view text);
  /// Shows the progress of solves with these options, unless they are logged.
  void follow(SolveOptions& options);

 private:
  void show(const Progress& progress);
  void draw_until_done();

  std::mutex mutex_;
  std::condition_variable wake_;
  Progress latest_;
  bool done_ = false;
  bool silent_ = false;
  std::thread drawer_;
};

/// Makes solves with these options write their log, and their progress about once a second.
void log_to_standard_error(SolveOptions& options);

}  // namespace fairc
