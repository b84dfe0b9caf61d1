#include "cli/progress_line.hpp"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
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

std::string progress_text(const Progress& progress, std::chrono::duration<double> taken) {
  std::string text = fmt::format("{:.1f} s  {}", taken.count(), progress.activity);
  if (progress.value && std::isfinite(*progress.value)) text += fmt::format("  best {:.7g}", *progress.value);
  if (progress.bound && std::isfinite(*progress.bound)) text += fmt::format("  bound {:.7g}", *progress.bound);
  return text.substr(0, terminal_columns() - 1);  // A line that wrapped could not be wiped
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

void ProgressLine::draw_until_done() {
  const auto start = std::chrono::steady_clock::now();
  const auto done = [this] { return done_; };
  std::unique_lock lock(mutex_);
  if (wake_.wait_for(lock, kQuietStart, done)) return;
  do {
    std::fprintf(stderr, "%s%s", kWipeLine, progress_text(latest_, std::chrono::steady_clock::now() - start).c_str());
  } while (!wake_.wait_for(lock, kRedrawInterval, done));
  std::fputs(kWipeLine, stderr);
}

}  // namespace fairc
