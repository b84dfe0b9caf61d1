#include "report/writers/json_writer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {

JsonWriter& JsonWriter::begin(char opener, char closer, Layout layout) {
  separate();
  out_.write(opener);
  open_.push_back({closer, layout});
  return *this;
}

void JsonWriter::end() {
  const Container closed = open_.back();
  open_.pop_back();
  if (closed.layout == Layout::LineEach && !closed.empty) new_line();
  out_.write(closed.closer);
  if (open_.empty()) out_.write('\n');
}

void JsonWriter::value(std::string_view text) {
  const auto plain = [](unsigned char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<'; };
  if (!std::ranges::all_of(text, plain)) return raw(json_string(text, in_script_));
  raw("\"");
  out_.write(text);
  out_.write('"');
}

JsonWriter& JsonWriter::text_key(std::string_view name) {
  value(name);
  out_.write(": ");
  after_key_ = true;
  return *this;
}

void JsonWriter::value(double number) { std::isfinite(number) ? raw(ExactNumber(number).text()) : null(); }

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || open_.empty()) return;
  const bool first = std::exchange(open_.back().empty, false);
  if (!first) out_.write(',');
  if (open_.back().layout == Layout::LineEach) {
    new_line();
  } else if (!first && !in_script_) {
    out_.write(' ');
  }
}

void JsonWriter::new_line() {
  out_.write('\n');
  for (std::size_t depth = 0; depth < open_.size(); ++depth) out_.write("  ");
}

}  // namespace fairc
