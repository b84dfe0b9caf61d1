#include "support/output_file.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <optional>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/errors.hpp"

namespace fairc {
namespace {

// A fixed table of atomics, since a signal handler reads it.
std::array<std::atomic<const char*>, 16> unfinished_outputs{};

void swap_unfinished_output(const char* from, const char* to) {
  for (std::atomic<const char*>& slot : unfinished_outputs) {
    const char* expected = from;
    if (slot.compare_exchange_strong(expected, to)) return;
  }
}

/// The N of /dev/fd/N, which /dev/stdout leads to. Opening it afresh would lose its position and `>>`.
std::optional<int> named_descriptor(const std::filesystem::path& path) {
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return std::nullopt;
  const std::string name = path.filename();
  int number = 0;
  if (std::from_chars(name.data(), name.data() + name.size(), number).ec != std::errc{}) return std::nullopt;
  return number;
}

/// The end of a chain of symbolic links, which need not exist yet.
std::filesystem::path behind_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int hop = 0; hop < kMostLinks && !named_descriptor(path); ++hop) {
    const std::filesystem::path next = std::filesystem::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / next;
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) {
  const bool standard = path.empty() || path == "-";
  shown_name_ = standard ? "standard output" : fmt::format("'{}'", path);
  const std::filesystem::path target = behind_links(path);
  struct stat old{};
  if (const std::optional<int> open_already = standard ? STDOUT_FILENO : named_descriptor(target)) {
    descriptor_ = fcntl(*open_already, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  } else if (stat(target.c_str(), &old) != 0) {
    if (errno == ENOENT) open_temporary(target);
  } else if (!S_ISREG(old.st_mode)) {
    descriptor_ = open(target.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (access(target.c_str(), W_OK) == 0) {
    open_temporary(target);
    fchmod(descriptor_, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  }
  if (descriptor_ < 0) fail(errno);
}

void OutputFile::open_temporary(const std::filesystem::path& target) {
  static std::atomic<unsigned> serial{0};
  std::filesystem::path candidate;
  do {
    candidate = target.parent_path() / fmt::format(".fairc-{}-{}.tmp", getpid(), serial++);
    descriptor_ = open(candidate.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) fail(errno);
  target_ = target;
  temporary_ = std::move(candidate);
  swap_unfinished_output(nullptr, temporary_.c_str());
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  swap_unfinished_output(temporary_.c_str(), nullptr);
}

void OutputFile::write_overflow(std::string_view text) {
  write_through({buffer_.get(), std::exchange(used_, 0)});
  if (text.size() > kBufferSize) return write_through(text);
  write(text);
}

void OutputFile::write_through(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // An inherited pipe may be non-blocking.
      pollfd writable{descriptor_, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::finish() {
  if (descriptor_ < 0) return;
  write_through({buffer_.get(), std::exchange(used_, 0)});
  if (close(std::exchange(descriptor_, -1)) != 0) fail(errno);
}

void OutputFile::commit() {
  finish();
  if (temporary_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  swap_unfinished_output(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void OutputFile::fail(int error) const {
  throw Failure(fmt::format("cannot write {}: {}", shown_name_, std::generic_category().message(error)));
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void discard_unfinished_outputs() {
  for (const std::atomic<const char*>& slot : unfinished_outputs) {
    if (const char* path = slot.load()) unlink(path);
  }
}

}  // namespace fairc
