// The one place where files become text.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/location.hpp"

namespace fairc {

enum class Encoding : std::uint8_t { Utf8, Utf16, Utf32, Windows1252 };

struct DecodedText {
  std::string text;  ///< Valid UTF-8 with no BOM and no NUL, and "\n" for every line end
  Encoding encoding = Encoding::Utf8;
  bool verbatim = true;            ///< Whether the bytes were like that already
  std::string sheet;               ///< Its name, if the text is a workbook's sheet as CSV
  std::vector<std::string> notes;  ///< That sheet's comments and text boxes, and other sheets' texts about bits
};

/// Reads UTF-8, UTF-16 and UTF-32, and anything else as Windows-1252. Throws InputError with the reason, to follow
/// "cannot read FILE: ", if the bytes are not text.
DecodedText decode_text(std::string bytes);

/// Whether the bytes show what they are: by a byte-order mark, or as UTF-8 with more than ASCII in it.
bool is_evidently_unicode(std::string_view bytes);
/// Reads the bytes in the encoding that iconv knows by this name, or throws as decode_text does.
DecodedText decode_text_as(std::string bytes, const std::string& encoding);

enum class Pipes : std::uint8_t { Refused, Allowed };

/// The bytes of a regular file, or with Pipes::Allowed also of a pipe or of standard input ("-"). Throws InputError
/// with the reason, to follow "cannot read FILE: ", for anything else and beyond limits::kFileBytes.
std::string read_bytes(const std::string& path, Pipes pipes);
/// The same for a JSON result, which grows with the scenarios and may be far larger than any spec.
std::string read_result_bytes(const std::string& path);

class SourceFile {
 public:
  SourceFile(std::uint32_t id, std::string name, DecodedText content);

  /// Its Location::file.
  [[nodiscard]] std::uint32_t id() const { return id_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return content_.text; }
  [[nodiscard]] Encoding encoding() const { return content_.encoding; }
  [[nodiscard]] const std::string& sheet() const { return content_.sheet; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return content_.notes; }
  /// Without its line end; empty if there is no such line.
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

 private:
  std::uint32_t id_;
  std::string name_;
  DecodedText content_;
  std::vector<std::size_t> milestones_;  ///< Where every 64th line starts
};

/// Turns offsets into Locations, whose columns count characters. A call costs its distance from the call before.
class Locator {
 public:
  explicit Locator(const SourceFile& file) : text_(file.text()), location_{file.id(), 1, 1} {}
  Location at(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  Location location_;
};

/// The files that Locations refer to. Copies share the texts, which never move.
class Sources {
 public:
  const SourceFile& add(std::string name, DecodedText content);

  [[nodiscard]] std::size_t size() const { return files_.size(); }
  [[nodiscard]] const SourceFile& file(std::uint32_t id) const { return *files_.at(id); }
  /// The whole line; empty if the place is unknown.
  [[nodiscard]] std::string_view line(Location where) const;
  /// "net.fair:3:14" or "plan.xlsx[Links]:3:14", as far as it is known.
  [[nodiscard]] std::string describe(Location where) const;

 private:
  std::vector<std::shared_ptr<const SourceFile>> files_;
};

}  // namespace fairc
