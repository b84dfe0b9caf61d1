#pragma once

#include <cstring>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace fairc {

/// Buffered output to standard output or to a file. A regular file is replaced whole, at commit(), or not at all: the
/// text goes to a temporary file beside it, which the destructor removes. Symbolic links are followed. Devices, pipes
/// and descriptors (/dev/stdout) are written in place.
///
/// Every error is a Failure. The program must ignore SIGPIPE and SIGXFSZ for a closed pipe or a size limit to be one.
class OutputFile {
 public:
  /// "" and "-" are standard output.
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view text) {
    if (text.size() > kBufferSize - used_) return write_overflow(text);
    if (!text.empty()) std::memcpy(buffer_.get() + used_, text.data(), text.size());
    used_ += text.size();
  }
  void write(char letter) { write(std::string_view(&letter, 1)); }

  /// Writes out everything and closes the file, but leaves the old one in place. To replace several files together,
  /// finish them all and then commit them all.
  void finish();
  /// Finishes, and puts the file in place.
  void commit();

  /// Whether this is a regular file, as opposed to standard output, a device or a pipe.
  [[nodiscard]] bool is_regular() const { return !target_.empty(); }

 private:
  static constexpr std::size_t kBufferSize = std::size_t{1} << 16;

  void open_temporary(const std::filesystem::path& target);
  void write_overflow(std::string_view text);
  void write_through(std::string_view text);
  [[noreturn]] void fail(int error) const;

  std::string shown_name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
  std::unique_ptr<char[]> buffer_ = std::make_unique<char[]>(kBufferSize);
  std::size_t used_ = 0;
};

/// Writes and commits an OutputFile.
void write_file(const std::string& path, std::string_view text);

/// Removes the temporary files of all uncommitted OutputFiles. For a signal handler that ends the process.
void discard_unfinished_outputs();

}  // namespace fairc
