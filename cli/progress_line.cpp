#include "cli/progress_line.hpp"

#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace fairc {
namespace {

constexpr std::chrono::milliseconds kQuietStart{500};
constexpr std::chrono::milliseconds kRedrawInterval{100};
constexpr const char* kWipeLine = "\r\033[K";

bool errors_go_to_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string progress_text(const Progress& progress) {
  std::string text = progress.activity;
  if (progress.value && std::isfinite(*progress.value)) text += fmt::format("  best {:.7g}", *progress.value);
  if (progress.bound && std::isfinite(*progress.bound)) text += fmt::format("  bound {:.7g}", *progress.bound);
  return text;
}

}  // namespace

ProgressLine::ProgressLine() {
  if (errors_go_to_terminal()) drawer_ = std::thread(&ProgressLine::draw_until_done, this);
}

ProgressLine::~ProgressLine() {
  if (!drawer_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  drawer_.join();
}

void ProgressLine::show(std::string_view text) { show(Progress{.activity = std::string(text)}); }

void ProgressLine::show(const Progress& progress) {
  if (!drawer_.joinable()) return;
  const std::scoped_lock lock(mutex_);
  latest_ = progress;
}

void ProgressLine::follow(SolveOptions& options) {
  if (!drawer_.joinable()) return;
  const std::scoped_lock lock(mutex_);
  silent_ = static_cast<bool>(options.on_log);
  if (!silent_) options.on_progress = [this](const Progress& progress) { show(progress); };
}

void log_to_standard_error(SolveOptions& options) {
  const auto seconds = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  options.on_log = [seconds](std::string_view line) { fmt::print(stderr, "[{:7.3f} s] {}\n", seconds(), line); };
  options.on_progress = [seconds, log = options.on_log,
                         due = std::make_shared<std::atomic<double>>(1)](const Progress& progress) {
    if (seconds() < *due) return;
    *due = seconds() + 1;
    log(progress_text(progress));
  };
}

void ProgressLine::draw_until_done() {
  const auto start = std::chrono::steady_clock::now();
  const auto done = [this] { return done_; };
  std::unique_lock lock(mutex_);
  if (wake_.wait_for(lock, kQuietStart, done)) return;
  do {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    // A line that wrapped could not be wiped.
    const std::string text =
        fmt::format("{:.1f} s  {}", taken.count(), progress_text(latest_)).substr(0, terminal_columns() - 1);
    if (!silent_) std::fprintf(stderr, "%s%s", kWipeLine, text.c_str());
  } while (!wake_.wait_for(lock, kRedrawInterval, done));
  std::fputs(kWipeLine, stderr);
}

}  // namespace fairc
