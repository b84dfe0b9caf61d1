#include "support/deadline.hpp"

#include <algorithm>
#include <atomic>

namespace fairc {
namespace {

std::atomic<bool> interrupted{false};
std::atomic<int> interruptibles{0};
static_assert(std::atomic<int>::is_always_lock_free, "a signal handler uses them");

}  // namespace

void request_interrupt() { interrupted = true; }

bool interrupt_requested() { return interrupted; }

Interruptible::Interruptible() { ++interruptibles; }

Interruptible::~Interruptible() {
  if (--interruptibles == 0) interrupted = false;
}

bool Interruptible::is_active() { return interruptibles > 0; }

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
