#pragma once

#include <string>

#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// A file beside a sweep's output to which each row is added as it is finished, so that not even SIGKILL loses it.
/// Its name has a hash of the plan and the shard, so another sweep neither reads nor overwrites it.
class Checkpoint {
 public:
  /// Gives `sweep` the rows that an earlier run finished. Throws Failure if the file cannot be written or is in use.
  Checkpoint(const std::string& output_path, Sweep& sweep);
  ~Checkpoint();
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }
  void add(const SweepRow& row);
  /// Once the whole output is in place.
  void remove();

 private:
  void resume(Sweep& sweep);
  void append(std::string_view text);
  [[noreturn]] void fail() const;

  std::string path_;
  int descriptor_ = -1;
};

}  // namespace fairc
