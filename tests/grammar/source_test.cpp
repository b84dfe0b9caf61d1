#include "grammar/source/source.hpp"

#include <filesystem>
#include <functional>

#include <sys/stat.h>

#include "grammar/limits.hpp"
#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/units.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

using namespace std::string_literals;

bool refuses_input_with(const std::function<void()>& action, std::string_view reason) {
  try {
    action();
  } catch (const InputError& error) {
    return std::string_view(error.what()).find(reason) != std::string_view::npos;
  }
  return false;
}

}  // namespace

TEST_CASE("text reads alike however it was saved", "[source]") {
  const std::string bytes = GENERATE(
      "K\xC3\xB6ln\nx\n"s, "\xEF\xBB\xBFK\xC3\xB6ln\r\nx\r\n"s, "K\xC3\xB6ln\rx\r"s, "K\xF6ln\r\nx\n\x1A"s,
      "\xFF\xFEK\0\xF6\0l\0n\0\r\0\n\0x\0\n\0"s, "\xFE\xFF\0K\0\xF6\0l\0n\0\n\0x\0\n"s, "K\0\xF6\0l\0n\0\n\0x\0\n\0"s,
      "\0K\0\xF6\0l\0n\0\n\0x\0\n"s, "\xFF\xFE\0\0K\0\0\0\xF6\0\0\0l\0\0\0n\0\0\0\n\0\0\0x\0\0\0\n\0\0\0"s);
  const DecodedText decoded = decode_text(bytes);
  CHECK(decoded.text == "Köln\nx\n");
  CHECK(decoded.verbatim == (bytes == "Köln\nx\n"));
}

TEST_CASE("a code page is the one that XML declares, or else Windows-1252", "[source]") {
  CHECK(decode_text("\x80").text == "€");
  CHECK(decode_text("<?xml version='1.0' encoding='iso-8859-2'?>Plze\xF2").text.ends_with("Plzeň"));
  CHECK(decode_text("<?xml version='1.0'?>Plze\xF2").text.ends_with("Plzeò"));
  CHECK(decode_text("<?xml version='1.0' encoding='ISO-8859-1'?>K\xF6ln").encoding != Encoding::Windows1252);
  CHECK(decode_text("Gie\xDF\xA0K\xF6ln M\xFCnchen").text == "Gieß\u00A0Köln München");
  CHECK(refuses_input_with([] { decode_text("<?xml version='1.0' encoding='IBM037'?>K\xF6ln"); }, "IBM037"));
}

TEST_CASE("what is not text is refused with its cause", "[source]") {
  CHECK(refuses_input_with([] { decode_text("PK\3\4rest"); }, "workbook"));
  CHECK(refuses_input_with([] { decode_text("\x1F\x8B\x08"); }, "gzip"));
  CHECK(refuses_input_with([] { decode_text("a longer text\0 with a zero"s); }, "binary"));
  CHECK(refuses_input_with([] { decode_text("\xFF\xFEx\0y"s); }, "cut short"));
  CHECK(refuses_input_with([] { decode_text("M\x81nchen"); }, "save it as UTF-8"));
  CHECK(refuses_input_with([] { decode_text("Köln\nM\xFCnchen"); }, "line 2"));
  CHECK(refuses_input_with([] { decode_text("Köln\nM\xFCnchen\nZ\xFCrich"); }, "line 2"));
  CHECK(refuses_input_with([] { decode_text("\xEF\xBB\xBFUlm\nM\xFCnchen"); }, "line 2"));
}

TEST_CASE("special and huge files are refused unread", "[source]") {
  const testing::Scratch scratch;
  const std::string huge = scratch.write("huge", "");
  std::filesystem::resize_file(huge, limits::kFileBytes + 1);
  REQUIRE(mkfifo(scratch.path("pipe").c_str(), 0600) == 0);
  CHECK(refuses_input_with([&] { read_bytes(huge, Pipes::Allowed); }, "256 MiB"));
  CHECK(refuses_input_with([&] { read_bytes(scratch.path(), Pipes::Allowed); }, "folder"));
  CHECK(refuses_input_with([&] { read_bytes(scratch.path("pipe"), Pipes::Refused); }, "not a regular file"));
  CHECK(refuses_input_with([&] { read_bytes("/dev/zero", Pipes::Allowed); }, "not a regular file"));
}

TEST_CASE("lines and places are found in any order", "[source]") {
  std::string text;
  for (int line = 1; line <= 200; ++line) text += "ö" + std::to_string(line) + "\n";
  const SourceFile file(0, "f", {text});
  Locator locator(file);
  for (const std::uint32_t line : {200U, 1U, 129U, 128U, 64U, 65U}) {
    const std::string wanted = "ö" + std::to_string(line);
    CHECK(file.line(line) == wanted);
    const Location where = locator.at(text.find(wanted + "\n") + 2);
    CHECK(where.line == line);
    CHECK(where.column == 2);
  }
  CHECK(file.line(202).empty());
}

TEST_CASE("a long line is clipped around its caret", "[source]") {
  Sources sources;
  sources.add("f", {std::string(5000, 'a') + "!" + std::string(5000, 'b')});
  CHECK(render(Diagnostic{Code::Syntax, {0, 1, 5001}, "bad"}, sources) ==
        "f:1:5001: error: bad [E102]\n  ..." + std::string(80, 'a') + "!" + std::string(59, 'b') + "...\n" +
            std::string(85, ' ') + "^\n");
}

TEST_CASE("suggestions forgive slips and case, not other words", "[source]") {
  const std::vector<std::string> words{"capacity", "cost", "Köln", "a"};
  CHECK(Suggestion("capactiy", words).hint() == "did you mean 'capacity'?");
  CHECK(Suggestion("COST", words).hint() == "did you mean 'cost'?");
  CHECK(Suggestion("Koln", words).hint() == "did you mean 'Köln'?");
  CHECK(Suggestion("b", words).hint("none") == "none");
  CHECK(Suggestion("bandwidth", words).hint().empty());
}

TEST_CASE("bits are told from bytes", "[source]") {
  for (const char* text : {"Mbps", "mbps", "MBPS", "Mbit/s", "MBit/s", "Mb/s"})
    CHECK(parse_rate_unit(text) == Unit::Mbps);
  for (const char* text : {"MB/s", "MBps", "Bps", "kByte/s"}) {
    CHECK(!parse_rate_unit(text));
    CHECK(is_byte_rate(text));
  }
  CHECK(convert(1.1, Unit::Gbps, Unit::Mbps) == 1100);
  CHECK(convert(250, Unit::Microseconds, Unit::Milliseconds) == 0.25);
}

}  // namespace fairc
