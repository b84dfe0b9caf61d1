#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "support/output_file.hpp"

namespace fairc {

/// Streams one JSON value, with no tree in memory. Numbers that are not finite are written as null.
class JsonWriter {
 public:
  enum class Layout : std::uint8_t { OneLine, LineEach };
  enum class Place : std::uint8_t { File, Script };

  /// In a Script, the text is compact and cannot end the element that holds it.
  explicit JsonWriter(OutputFile& out, Place place = Place::File) : out_(out), in_script_(place == Place::Script) {}

  JsonWriter& begin_object(Layout layout = Layout::OneLine) { return begin('{', '}', layout); }
  JsonWriter& begin_array(Layout layout = Layout::OneLine) { return begin('[', ']', layout); }
  /// Closes the innermost object or array, and after the outermost ends the line.
  void end();

  /// `name` must need no escapes.
  JsonWriter& key(std::string_view name) {
    separate();
    out_.write('"');
    out_.write(name);
    out_.write("\": ");
    after_key_ = true;
    return *this;
  }

  /// Any text.
  JsonWriter& text_key(std::string_view name);

  /// Text that is JSON already.
  void raw(std::string_view json) {
    separate();
    out_.write(json);
  }
  void null() { raw("null"); }
  void value(std::string_view text);
  void value(double number);
  template <std::integral Integer>
  void value(Integer number) {
    if constexpr (std::same_as<Integer, bool>) {
      raw(number ? "true" : "false");
    } else {
      value(static_cast<double>(number));
    }
  }
  template <typename Value>
  void value(const std::optional<Value>& optional) {
    optional ? value(*optional) : null();
  }
  template <typename Value>
  void value(const std::vector<Value>& values) {
    begin_array();
    for (const Value& each : values) value(each);
    end();
  }

  template <typename Value>
  void field(std::string_view name, const Value& content) {
    key(name).value(content);
  }
  /// Empty text is null.
  void text_or_null(std::string_view name, std::string_view text) {
    text.empty() ? key(name).null() : field(name, text);
  }

 private:
  struct Container {
    char closer;
    Layout layout;
    bool empty = true;
  };

  JsonWriter& begin(char opener, char closer, Layout layout);
  void separate();
  void new_line();

  OutputFile& out_;
  bool in_script_;
  bool after_key_ = false;
  std::vector<Container> open_;
};

}  // namespace fairc
