#include "support/deadline.hpp"

#include <algorithm>
#include <atomic>

namespace fairc {
namespace {

std::atomic<bool> interrupted{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler sets it");

}  // namespace

void request_interrupt() { interrupted = true; }

bool interrupt_requested() { return interrupted; }

Deadline Deadline::after(double seconds) {
  Deadline deadline;
  deadline.seconds_ = seconds;
  return deadline;
}

double Deadline::seconds_left() const {
  if (interrupt_requested()) return 0;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  return std::max(0.0, seconds_ - elapsed.count());
}

Deadline Deadline::within(double seconds) const { return after(std::min(seconds, seconds_left())); }

}  // namespace fairc
