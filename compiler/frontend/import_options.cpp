#include "compiler/frontend/import_options.hpp"

#include <algorithm>

#include "compiler/frontend/words.hpp"

namespace fairc {
namespace {

bool is_plain_word(const syntax::Value& value) { return value.kind == syntax::Value::Kind::Name; }

template <class Enum, std::size_t N>
std::optional<Enum> read_option_word(const syntax::Attribute& option, std::string_view what,
                                     const std::string_view (&choices)[N], Diagnostics& diagnostics) {
  if (is_plain_word(option.value)) return choose<Enum>(name_of(option.value), what, choices, diagnostics);
  report_shape(option.key, option.value.where, choices[0], diagnostics);
  return std::nullopt;
}

std::optional<Decimal> read_decimal_mark(const syntax::Attribute& option, Diagnostics& diagnostics) {
  if (is_plain_word(option.value) && option.value.text == ".") return Decimal::Point;
  if (is_plain_word(option.value) && option.value.text == ",") return Decimal::Comma;
  return read_option_word<Decimal>(option, "decimal mark", {"point", "comma"}, diagnostics);
}

syntax::Name read_option_name(const syntax::Attribute& option, std::string_view example, Diagnostics& diagnostics) {
  if (is_plain_word(option.value)) return name_of(option.value);
  report_shape(option.key, option.value.where, example, diagnostics);
  return {};
}

KeySet read_ignored(const syntax::Value& list, Diagnostics& diagnostics) {
  if (list.kind != syntax::Value::Kind::List || !std::ranges::all_of(list.items, is_plain_word)) {
    report_shape(Key::Ignore, list.where, "[setup, via]", diagnostics);
    return {};
  }
  std::vector<std::string_view> attributes;
  for (std::size_t i = 0; !is_import_option(static_cast<Key>(i)); ++i)
    attributes.push_back(key_name(static_cast<Key>(i)));
  KeySet ignored;
  for (const syntax::Value& item : list.items) {
    const std::optional<Key> spelt = find_key(item.text);
    const syntax::Name name{spelt ? key_name(*spelt) : item.text, item.where};
    if (const auto key = choose<Key>(name, "attribute", attributes, diagnostics)) ignored.insert(*key);
  }
  return ignored;
}

std::vector<ColumnMapping> read_column_mappings(const syntax::Value& list, Diagnostics& diagnostics) {
  const auto is_mapping = [](const syntax::Value& item) {
    return item.kind == syntax::Value::Kind::Tuple && item.items.size() == 2 &&
           std::ranges::all_of(item.items, is_plain_word);
  };
  if (list.kind != syntax::Value::Kind::List || !std::ranges::all_of(list.items, is_mapping)) {
    report_shape(Key::Columns, list.where, R"([("HEADER", ATTRIBUTE), ...])", diagnostics);
    return {};
  }
  std::vector<ColumnMapping> mappings;
  mappings.reserve(list.items.size());
  for (const syntax::Value& item : list.items) mappings.push_back({name_of(item.items[0]), name_of(item.items[1])});
  return mappings;
}

}  // namespace

ImportOptions read_import_options(const syntax::Statement& import, Diagnostics& diagnostics) {
  ImportOptions options{.where = import.where};
  for (const syntax::Attribute& option : import.attributes) {
    switch (option.key) {
      case Key::Direction:
        options.direction =
            read_option_word<syntax::Direction>(option, "direction", {"oneway", "duplex", "shared"}, diagnostics);
        break;
      case Key::As:
        options.as = read_option_word<TableKind>(option, "kind of table", {"links", "demands", "matrix"}, diagnostics);
        break;
      case Key::Decimal: options.decimal = read_decimal_mark(option, diagnostics); break;
      case Key::Sheet: options.sheet = read_option_name(option, R"("Links")", diagnostics).text; break;
      case Key::Encoding: options.encoding = read_option_name(option, R"("windows-1250")", diagnostics).text; break;
      case Key::From: options.from = read_option_name(option, "NODE", diagnostics); break;
      case Key::To: options.to = read_option_name(option, "NODE", diagnostics); break;
      case Key::Traffic: options.traffic = read_option_name(option, "each", diagnostics); break;
      case Key::Unit: options.unit = option.value.unit; break;
      case Key::Ignore: options.ignored = read_ignored(option.value, diagnostics); break;
      case Key::Columns: options.columns = read_column_mappings(option.value, diagnostics); break;
      case Key::Scale: break;
      default: options.defaults.insert(option.key);
    }
  }
  return options;
}

}  // namespace fairc
