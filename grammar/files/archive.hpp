// Compressed files. Each function throws InputError with the reason, to follow "cannot read FILE: ".
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace fairc {

constexpr bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
constexpr bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

/// Content of more than `limit` bytes is refused before any memory is taken for it.
std::string gunzip(std::string_view bytes, std::size_t limit);

class ZipArchive {
 public:
  /// The bytes must outlive the archive.
  explicit ZipArchive(std::string_view bytes);

  /// Of its files, without the folders.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has(const std::string& name) const;
  /// Refuses, before it takes memory for them, bytes that bring all that was read to more than `limit`.
  std::string read(const std::string& name, std::size_t limit);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace fairc
