#include "grammar/files/data_file.hpp"

#include <fmt/core.h>

#include "grammar/files/archive.hpp"
#include "grammar/files/workbook.hpp"
#include "grammar/limits.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

std::string only_file_in(ZipArchive& archive) {
  if (archive.has("xl/workbook.bin") || (archive.has("mimetype") && archive.has("content.xml")))
    throw InputError("it is an .ods or .xlsb workbook; save it as .xlsx, or the sheet as CSV");
  std::vector<std::string> names = archive.names();
  std::erase_if(names, [](const std::string& name) { return name.starts_with("__MACOSX/"); });
  if (names.size() != 1) throw InputError(fmt::format("it is a zip archive of {} files; unpack it", names.size()));
  return archive.read(names.front(), limits::kFileBytes);
}

}  // namespace

DataFile open_data_file(std::string bytes, const std::string& sheet, const std::string& encoding) {
  if (is_gzip(bytes)) bytes = gunzip(bytes, limits::kFileBytes);
  if (is_zip(bytes)) {
    const std::string packed = std::move(bytes);
    ZipArchive archive(packed);
    const auto part = [&](const std::string& name) {
      return archive.has(name) ? std::optional(archive.read(name, limits::kWorkbookBytes)) : std::nullopt;
    };
    if (archive.has(kWorkbookPart)) return read_sheet(part, sheet);
    bytes = only_file_in(archive);
  }
  if (encoding.empty()) return {decode_text(std::move(bytes))};
  if (!is_evidently_unicode(bytes)) return {decode_text_as(std::move(bytes), encoding)};
  DataFile file{decode_text(std::move(bytes))};
  if (!encoding.starts_with("utf") && !encoding.starts_with("UTF")) {
    file.doubts.push_back({Code::NoEffect,
                           {},
                           fmt::format("'encoding' has no effect, since this file is in Unicode and not {}", encoding),
                           "remove it from the import"});
  }
  return file;
}

}  // namespace fairc
