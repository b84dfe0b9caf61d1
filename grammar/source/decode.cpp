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

struct Utf8Survey {
  std::size_t strays = 0;  ///< Bytes that are no part of a character
  std::size_t first_stray = 0;
  std::size_t wide_characters = 0;
  bool has_latin_letter = false;  ///< One of À to ÿ. Windows-1252 shows these as Ã and a sign, which no real text has
};

Utf8Survey survey_utf8(std::string_view text) {
  Utf8Survey survey;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t bytes = first_character(text.substr(at)).bytes;
    if (bytes == 0 && survey.strays++ == 0) survey.first_stray = at;
    if (bytes > 1) {
      ++survey.wide_characters;
      if (text[at] == '\xC3') survey.has_latin_letter = true;
    }
    at += std::max<std::size_t>(bytes, 1);
  }
  return survey;
}

/// The encoding that an XML declaration names, in capitals; empty if there is none.
std::string declared_encoding(std::string_view text) {
  if (!text.starts_with("<?xml")) return {};
  const std::string_view declaration = text.substr(0, std::min<std::size_t>(text.find('>'), 200));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return {};
  std::string name;
  for (const char letter : declaration.substr(quote + 1)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '-' && letter != '_') break;
    name += static_cast<char>(std::toupper(letter));
  }
  return name;
}

/// Text that is not valid UTF-8. Throws if a part of it is, since any code page would garble that part.
DecodedText from_code_page(std::string& bytes, const Utf8Survey& survey, bool marked_utf8) {
  const std::string declared = declared_encoding(bytes);
  // Editors save in their own code page under a declaration of UTF-8 or ASCII, so those say nothing.
  const bool is_declared = !declared.empty() && !declared.starts_with("UTF") && declared != "US-ASCII";
  if (marked_utf8 || survey.strays <= survey.wide_characters || (survey.has_latin_letter && !is_declared)) {
    throw InputError(fmt::format("it is UTF-8 but for a byte on line {}; retype that character",
                                 std::ranges::count(std::string_view(bytes).substr(0, survey.first_stray), '\n') + 1));
  }
  // Windows-1252 has letters and signs where ISO-8859-1 has only control codes.
  const std::string code_page = is_declared && declared != "ISO-8859-1" ? declared : "Windows-1252";
  auto text = to_utf8(bytes, code_page.c_str());
  // A code page in which the declaration itself cannot be read is not the file's.
  if (!text || (is_declared && !text->starts_with("<?xml")) || text->find('\0') != std::string::npos ||
      survey_utf8(*text).strays > 0) {
    throw InputError(fmt::format("it is not UTF-8, UTF-16 or {}; save it as UTF-8", code_page));
  }
  // Encoding::Windows1252 tells the user of a guess, and a declaration is none.
  return {*std::move(text), is_declared ? Encoding::Utf8 : Encoding::Windows1252};
}

void refuse_archives(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4")) throw InputError("it is a workbook or a zip archive, which only an import can read");
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("it is an .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV");
  if (bytes.starts_with("\x1F\x8B")) throw InputError("it is compressed with gzip; unpack it first");
  const bool is_bzip2 = bytes.starts_with("BZh") && bytes.find("1AY&SY") == 4;
  if (is_bzip2 || bytes.starts_with("\xFD\x37zXZ") || bytes.starts_with("\x28\xB5\x2F\xFD"))
    throw InputError("it is compressed with bzip2, xz or zstd; unpack it first");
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
  const bool marked_utf8 = result.text.starts_with(kUtf8Mark);
  while (result.text.starts_with(kUtf8Mark)) result.text.erase(0, kUtf8Mark.size());
  const Utf8Survey survey = survey_utf8(result.text);
  if (survey.strays > 0) result = from_code_page(result.text, survey, marked_utf8);
  if (result.text.ends_with('\x1A')) result.text.pop_back();  // The end-of-file mark of DOS
  unify_line_ends(result.text);
  result.verbatim =
      result.encoding == Encoding::Utf8 && survey.strays == 0 && !has_returns && result.text.size() == size;
  return result;
}

bool is_evidently_unicode(std::string_view bytes) {
  if (const auto wide = wide_encoding_of(bytes); wide && bytes.starts_with(wide->mark)) return true;
  const Utf8Survey survey = survey_utf8(bytes);
  return survey.strays == 0 && survey.wide_characters > 0;
}

DecodedText decode_text_as(std::string bytes, const std::string& encoding) {
  refuse_archives(bytes);
  // After a slash iconv takes orders, such as to drop what it cannot convert.
  if (encoding.find('/') != std::string::npos) throw InputError(fmt::format("{} is not an encoding", encoding));
  auto text = to_utf8(bytes, encoding.c_str());
  if (!text || text->find('\0') != std::string::npos || survey_utf8(*text).strays > 0)
    throw InputError(fmt::format("it is not in {}, the import's encoding", encoding));
  return decode_text(*std::move(text));
}

}  // namespace fairc
