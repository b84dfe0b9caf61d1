#include <algorithm>
#include <cctype>
#include <cerrno>
#include <memory>
#include <optional>

#include <fmt/core.h>
#include <iconv.h>

#include "grammar/source/source.hpp"
#include "grammar/source/utf8.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

struct WideEncoding {
  std::string_view mark;
  const char* iconv_name;
  Encoding encoding;
};

// UTF-32LE comes first because its mark starts with that of UTF-16LE.
constexpr WideEncoding kUtf32Little{{"\xFF\xFE\0\0", 4}, "UTF-32LE", Encoding::Utf32};
constexpr WideEncoding kUtf32Big{{"\0\0\xFE\xFF", 4}, "UTF-32BE", Encoding::Utf32};
constexpr WideEncoding kUtf16Little{"\xFF\xFE", "UTF-16LE", Encoding::Utf16};
constexpr WideEncoding kUtf16Big{"\xFE\xFF", "UTF-16BE", Encoding::Utf16};

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding& wide : {kUtf32Little, kUtf32Big, kUtf16Little, kUtf16Big}) {
    if (bytes.starts_with(wide.mark)) return wide;
  }
  // Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 512);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
    big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
  }
  if (4 * std::max(little, big) <= pairs) return std::nullopt;
  return little > big ? kUtf16Little : kUtf16Big;
}

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw InputError(fmt::format("its encoding, {}, is unknown here; save it as UTF-8", encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    char chunk[1 << 14];
    char* out = chunk;
    std::size_t out_left = sizeof chunk;
    if (iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG) return {};
    text.append(chunk, out);
  }
  return text;
}

/// Throws if the text is mostly UTF-8 with a few stray bytes: reading it as Windows-1252 would garble the rest.
bool is_utf8(std::string_view text) {
  std::size_t wide_characters = 0;
  std::size_t strays = 0;
  std::size_t first_stray = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t bytes = first_character(text.substr(at)).bytes;
    if (bytes == 0 && strays++ == 0) first_stray = at;
    if (bytes > 1) ++wide_characters;
    at += std::max<std::size_t>(bytes, 1);
  }
  if (strays == 0 || strays > wide_characters) return strays == 0;
  throw InputError(fmt::format("it is UTF-8 but for a byte on line {}; retype that character",
                               std::ranges::count(text.substr(0, first_stray), '\n') + 1));
}

/// The code page that an XML declaration names, if Windows-1252 does not cover it.
std::optional<std::string> declared_code_page(std::string_view text) {
  if (!text.starts_with("<?xml")) return std::nullopt;
  const std::string_view declaration = text.substr(0, std::min<std::size_t>(text.find('>'), 200));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return std::nullopt;
  std::string name;
  for (const char letter : declaration.substr(quote + 1)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '-' && letter != '_') break;
    name += static_cast<char>(std::toupper(letter));
  }
  if (name.empty() || name.starts_with("UTF") || name == "ISO-8859-1" || name == "US-ASCII") return std::nullopt;
  return name;
}

DecodedText from_code_page(std::string& bytes) {
  const std::optional<std::string> declared = declared_code_page(bytes);
  auto text = to_utf8(bytes, declared ? declared->c_str() : "WINDOWS-1252");
  if (!text) {
    throw InputError(fmt::format("it is not UTF-8, UTF-16 or {}; save it as UTF-8", declared.value_or("Windows-1252")));
  }
  // Encoding::Windows1252 tells the user of a guess, and a declaration is none.
  return {*std::move(text), declared ? Encoding::Utf8 : Encoding::Windows1252};
}

void refuse_archives(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("it is a workbook or a zip archive, not text; save the sheet as CSV, or unpack the archive");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError("it is compressed with gzip; unpack it first");
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

DecodedText decode_text(std::string bytes) {
  constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
  constexpr const char* kBinary = "it holds binary data, not text";
  refuse_archives(bytes);
  const std::size_t size = bytes.size();
  const bool has_returns = bytes.find('\r') != std::string::npos;

  DecodedText result;
  if (const auto wide = wide_encoding_of(bytes)) {
    const bool marked = bytes.starts_with(wide->mark);
    auto text = to_utf8(bytes, wide->iconv_name);
    if (!text) throw InputError(marked ? fmt::format("it is cut short or damaged {}", wide->iconv_name) : kBinary);
    result = {*std::move(text), wide->encoding};
  } else {
    result.text = std::move(bytes);
  }
  if (result.text.find('\0') != std::string::npos) throw InputError(kBinary);
  while (result.text.starts_with(kUtf8Mark)) result.text.erase(0, kUtf8Mark.size());
  if (!is_utf8(result.text)) result = from_code_page(result.text);
  if (result.text.ends_with('\x1A')) result.text.pop_back();  // The end-of-file mark of DOS
  unify_line_ends(result.text);
  result.verbatim = result.encoding == Encoding::Utf8 && !has_returns && result.text.size() == size;
  return result;
}

}  // namespace fairc
