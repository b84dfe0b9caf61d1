#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "support/deadline.hpp"

namespace fairc {
namespace {

/// `timeout` and job schedulers signal a process and then its group. Signals this close together are one request.
constexpr std::int64_t kSameSignalMilliseconds = 200;

std::atomic<std::int64_t> first_signal_milliseconds{0};

void on_stop_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t milliseconds = std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000 + 1;
  std::int64_t first = 0;
  if (first_signal_milliseconds.compare_exchange_strong(first, milliseconds)) {
    request_interrupt();
  } else if (milliseconds - first > kSameSignalMilliseconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

void on_failed_write_signal(int /*number*/) {}

}  // namespace

void survive_failed_writes() {
  // A handler, because a solver that we start would inherit SIG_IGN.
  std::signal(SIGPIPE, on_failed_write_signal);
  std::signal(SIGXFSZ, on_failed_write_signal);
}

GracefulInterrupt::GracefulInterrupt()
    : previous_interrupt_(std::signal(SIGINT, on_stop_signal)),
      previous_termination_(std::signal(SIGTERM, on_stop_signal)) {}

GracefulInterrupt::~GracefulInterrupt() {
  // After a request the handler stays, so that its echo does not cut the report short.
  if (interrupt_requested()) return;
  std::signal(SIGINT, previous_interrupt_);
  std::signal(SIGTERM, previous_termination_);
}

}  // namespace fairc
