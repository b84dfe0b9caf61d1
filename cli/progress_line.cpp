#include "cli/progress_line.hpp"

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

}  // namespace

ProgressLine::ProgressLine() : on_terminal_(errors_go_to_terminal()), next_(start_ + kQuietStart) {}

ProgressLine::~ProgressLine() {
  if (drawn_) std::fputs(kWipeLine, stderr);
}

void ProgressLine::show(std::string_view text) {
  if (!due()) return;
  const Clock::time_point now = Clock::now();
  next_ = now + kRedrawInterval;
  const std::string line = fmt::format("{:.1f} s  {}", std::chrono::duration<double>(now - start_).count(), text);
  // A line that wrapped could not be wiped.
  std::fputs((kWipeLine + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
  drawn_ = true;
}

void ProgressLine::show(const Progress& progress) {
  if (!due()) return;
  std::string text = progress.activity;
  if (progress.value && std::isfinite(*progress.value)) text += fmt::format("  best {:.7g}", *progress.value);
  if (progress.bound && std::isfinite(*progress.bound)) text += fmt::format("  bound {:.7g}", *progress.bound);
  show(text);
}

}  // namespace fairc
