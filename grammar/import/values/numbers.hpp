// Numbers as programs and as people write them.
#pragma once

#include <optional>
#include <string_view>

#include "grammar/syntax/tree.hpp"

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
};

SpeltNumber read_spelt_number(std::string_view text);

/// Settles numbers such as 1,500 and 1.500 by the other numbers of their file.
class DecimalMark {
 public:
  /// `point_by_default`: whether 1.500 is 1.5 in a file with no sign of decimal commas.
  explicit DecimalMark(bool point_by_default) : point_by_default_(point_by_default) {}

  void learn_from(std::string_view text);
  /// The value of a number that at least one convention can read, or a DataError if it stays ambiguous.
  [[nodiscard]] double value(const SpeltNumber& number, const syntax::Name& cell) const;

 private:
  bool point_by_default_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
};

}  // namespace fairc::importing
