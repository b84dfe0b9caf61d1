#pragma once

#include <chrono>
#include <exception>
#include <limits>

namespace fairc {

/// Makes every Deadline pass, until the present Interruptible ends. Safe to call from a signal handler.
void request_interrupt();
bool interrupt_requested();

/// The span of work that an interrupt is meant for. The outermost one forgets the interrupt when it ends.
class Interruptible {
 public:
  Interruptible();
  ~Interruptible();
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;

  /// Safe to call from a signal handler.
  static bool is_active();
};

/// Ends work that has nothing to show when its Deadline passes.
struct OutOfTime : std::exception {};

/// When to stop working: at a time limit, or at an interrupt.
class Deadline {
 public:
  /// No time limit.
  Deadline() = default;
  static Deadline after(double seconds);

  [[nodiscard]] bool passed() const { return seconds_left() <= 0; }
  /// Infinite without a limit, 0 once passed.
  [[nodiscard]] double seconds_left() const;
  /// This deadline, or `seconds` from now if that is sooner.
  [[nodiscard]] Deadline within(double seconds) const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_ = std::numeric_limits<double>::infinity();
};

}  // namespace fairc
