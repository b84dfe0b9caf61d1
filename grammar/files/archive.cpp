#include "grammar/files/archive.hpp"

#include <new>

#include <fmt/core.h>
#include <zip.h>
#define ZLIB_CONST
#include <zlib.h>

#include "support/errors.hpp"

namespace fairc {
namespace {

[[noreturn]] void refuse_unpacked_size(std::size_t limit) {
  throw InputError(fmt::format("it unpacks to more than the limit of {} MiB", limit >> 20));
}

[[noreturn]] void refuse_zip(const char* reason) {
  throw InputError(fmt::format("it is a workbook or a zip archive that cannot be unpacked ({})", reason));
}

/// Hands the content to `take` piece by piece. A file may be several gzip members in a row.
template <class Take>
void inflate_members(std::string_view bytes, const Take& take) {
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  for (char chunk[1 << 16];;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk);
    stream.avail_out = sizeof chunk;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("it is a gzip file that is cut short or damaged");
    take(std::string_view(chunk, sizeof chunk - stream.avail_out));
    if (status == Z_OK) continue;
    if (bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

/// The size that an archive states may be false, so a first pass only counts.
template <class Unpack>
std::string unpack_within(std::size_t limit, std::size_t used, const Unpack& unpack) {
  std::size_t size = 0;
  unpack([&](std::string_view piece) {
    size += piece.size();
    if (used + size > limit) refuse_unpacked_size(limit);
  });
  std::string content;
  content.reserve(size);
  unpack([&](std::string_view piece) { content += piece; });
  return content;
}

}  // namespace

std::string gunzip(std::string_view bytes, std::size_t limit) {
  return unpack_within(limit, 0, [&](const auto& take) { inflate_members(bytes, take); });
}

ZipArchive::ZipArchive(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> closer(&error, zip_error_fini);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  if (archive_) return;
  zip_source_free(source);
  refuse_zip(zip_error_code_zip(&error) == ZIP_ER_NOZIP ? "it may be cut short" : zip_error_strerror(&error));
}

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    const char* name = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(i), 0);
    if (name != nullptr && !std::string_view(name).ends_with('/')) names.emplace_back(name);
  }
  return names;
}

bool ZipArchive::has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string ZipArchive::read(const std::string& name, std::size_t limit) {
  std::string content = unpack_within(limit, unpacked_, [&](const auto& take) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE),
                                                                 zip_fclose);
    if (!file) refuse_zip(zip_strerror(archive_.get()));
    for (char chunk[1 << 16];;) {
      const zip_int64_t count = zip_fread(file.get(), chunk, sizeof chunk);
      if (count < 0) refuse_zip(zip_file_strerror(file.get()));
      if (count == 0) return;
      take(std::string_view(chunk, static_cast<std::size_t>(count)));
    }
  });
  unpacked_ += content.size();
  return content;
}

}  // namespace fairc
