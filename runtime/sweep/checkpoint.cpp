#include "runtime/sweep/checkpoint.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "runtime/sweep/shard_file.hpp"
#include "support/digest.hpp"
#include "support/errors.hpp"

namespace fairc {

Checkpoint::Checkpoint(const std::string& output_path, Sweep& sweep) {
  const std::string mark = Digest().add(sweep.plan.fingerprint, sweep.shard.index, sweep.shard.count).hex();
  path_ = fmt::format("{}.{}.partial", output_path, mark.substr(0, 8));
  descriptor_ = ::open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
  try {
    // Some cluster file systems have no locks, and the sweep goes on without one.
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw Failure(fmt::format("this sweep is already running: {} is in use", path_));
    }
    resume(sweep);
  } catch (...) {
    ::close(descriptor_);
    throw;
  }
}

Checkpoint::~Checkpoint() { ::close(descriptor_); }

void Checkpoint::resume(Sweep& sweep) {
  std::ifstream file(path_, std::ios::binary);
  std::string text(std::istreambuf_iterator<char>(file), {});
  text.resize(text.rfind('\n') + 1);  // Without a torn last line
  try {
    Sweep stored = parse_shard(text).sweep;
    if (stored.plan == sweep.plan && stored.shard == sweep.shard) sweep.rows = std::move(stored.rows);
  } catch (const InputError&) {
    sweep.rows.clear();  // The file is new, or was torn in its header.
  }
  if (::ftruncate(descriptor_, sweep.rows.empty() ? 0 : static_cast<off_t>(text.size())) != 0) fail();
  if (sweep.rows.empty()) append(shard_header_line(sweep));
}

void Checkpoint::add(const SweepRow& row) { append(shard_row_line(row)); }

void Checkpoint::remove() { ::unlink(path_.c_str()); }

void Checkpoint::append(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void Checkpoint::fail() const { throw Failure(fmt::format("cannot write {}: {}", path_, std::strerror(errno))); }

}  // namespace fairc
