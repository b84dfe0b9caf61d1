// Numbers as programs and as people write them.
#pragma once

#include <optional>
#include <string_view>

#include "grammar/import/import.hpp"

namespace fairc::importing {

/// A finite number as programs write it, and nothing else.
std::optional<double> plain_number(std::string_view text);
/// The same, or a DataError. `what` is "the setup cost" or the like.
double require_number(const syntax::Name& word, std::string_view what);

/// A number that may have a decimal comma and grouped digits, as each convention would read it.
struct SpeltNumber {
  std::optional<double> with_point;  ///< 1,234.5
  std::optional<double> with_comma;  ///< 1.234,5
  std::string_view suffix;           ///< What follows it, such as a unit
  std::string_view digits;
};

SpeltNumber read_spelt_number(std::string_view text);

/// Takes a sign or code such as "£" or "EUR" off either end of `text`, and returns it.
std::string_view take_currency(std::string_view& text);

/// Settles numbers such as 1,500 and 1.500 by the import's `decimal`, or else by the other numbers of their table.
class DecimalMark {
 public:
  enum class Source : std::uint8_t {
    Graph,       ///< 1.500 is 1.5
    CommaTable,  ///< The same, unless the table shows decimal commas
    OtherTable,
    Workbook,  ///< Its true numbers have a point whatever its language, and tell nothing about its texts
  };

  explicit DecimalMark(Source source, std::optional<Decimal> stated = {}) : source_(source), stated_(stated) {}

  void learn_from(std::string_view text);
  /// The value of a number that at least one convention can read, or nothing if it stays ambiguous.
  [[nodiscard]] std::optional<double> settled(const SpeltNumber& number) const;
  /// The same, or a DataError.
  [[nodiscard]] double value(const SpeltNumber& number, const syntax::Name& cell) const;
  [[nodiscard]] bool is_stated() const { return stated_.has_value(); }

 private:
  Source source_;
  std::optional<Decimal> stated_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
};

}  // namespace fairc::importing
