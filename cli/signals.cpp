#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "runtime/backend/external/child_process.hpp"
#include "support/deadline.hpp"
#include "support/output_file.hpp"

namespace fairc {
namespace {

/// `timeout` and job schedulers signal a process and then its group. Signals this close together are one request.
constexpr std::int64_t kSameSignalMilliseconds = 200;

std::atomic<std::int64_t> first_signal_milliseconds{0};

void on_stop_signal(int number) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = std::int64_t{clock.tv_sec} * 1000 + clock.tv_nsec / 1'000'000 + 1;
  std::int64_t first = 0;
  const bool is_first = first_signal_milliseconds.compare_exchange_strong(first, now);
  if (!is_first && now - first <= kSameSignalMilliseconds) return;
  request_interrupt();
  if (is_first && Interruptible::is_active()) return;
  if (hurry_children()) return;  // Their folders must be removed first
  discard_unfinished_outputs();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void on_failed_write_signal(int /*number*/) {}

}  // namespace

void install_signal_handlers() {
  // A handler, because a solver that we start would inherit SIG_IGN.
  std::signal(SIGPIPE, on_failed_write_signal);
  std::signal(SIGXFSZ, on_failed_write_signal);
  std::signal(SIGINT, on_stop_signal);
  std::signal(SIGTERM, on_stop_signal);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) std::signal(SIGHUP, on_stop_signal);  // Unless under nohup
}

}  // namespace fairc
