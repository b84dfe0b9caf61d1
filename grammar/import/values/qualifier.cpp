#include "grammar/import/values/qualifier.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

constexpr std::string_view kWordEnds = " \t\n()[],;:/_-*";
constexpr std::string_view kClauseEnds = "()[],;";
constexpr std::string_view kScaleWords =
    "k m t mm mn mio mio. mrd bn tsd tsd. ths hundred hundreds thousand thousands million millions billion billions "
    "lakh crore 000 '000 000s '000s 1000 1000s x1000 \u00D71000";
constexpr std::string_view kPeriodWords =
    "month months mo mo. mth monat year years yr yr. a annum jahr quarter week weeks day days hour hours h";
constexpr std::string_view kSizeWords = "kb mb gb tb kib mib gib tib g ge gbe gig gige bit bits byte bytes";

/// "keur" gives "k", and "$" nothing. Other words stay whole.
std::string_view without_currency_name(std::string_view word) {
  static constexpr std::array<std::string_view, 10> kNames{"$",   "\u20AC", "\u00A3", "\u00A5", "euro",
                                                           "eur", "usd",    "gbp",    "chf",    "jpy"};
  for (const std::string_view name : kNames) {
    if (word.starts_with(name)) return word.substr(name.size());
    if (word.ends_with(name)) return word.substr(0, word.size() - name.size());
  }
  return word;
}

class QualifierReader {
 public:
  explicit QualifierReader(std::string_view text) : rest_(text) {}

  Qualifier read() {
    while (!rest_.empty()) {
      if (kWordEnds.find(rest_[0]) != std::string_view::npos) {
        read_mark();
      } else if (is_digit(rest_[0])) {
        read_amount();
      } else {
        read_word(take_unit_or_word());
      }
    }
    settle_lone_amount();
    return result_;
  }

 private:
  struct Amount {
    std::string_view text;
    std::optional<double> value;  ///< Nothing if it is ambiguous
  };

  void read_mark() {
    const bool ends_clause = kClauseEnds.find(rest_[0]) != std::string_view::npos;
    if (ends_clause || rest_[0] == '/') {
      settle_lone_amount();
      dividing_ = !ends_clause;
    }
    rest_.remove_prefix(1);
  }

  void read_amount() {
    settle_lone_amount();
    const auto [point, comma, suffix, digits] = read_spelt_number(rest_);
    const std::string_view text = rest_.substr(0, static_cast<std::size_t>(suffix.data() - rest_.data()));
    amount_ = {trimmed(text), point && comma && point != comma ? std::nullopt : point ? point : comma};
    rest_.remove_prefix(text.size());
    if (amount_->text.ends_with(',')) settle_lone_amount();
  }

  std::string_view take_unit_or_word() {
    const auto word_end = [&](std::size_t from) {
      return std::min(rest_.find_first_of(kWordEnds, from), rest_.size());
    };
    std::string_view word = rest_.substr(0, word_end(0));
    if (rest_.substr(word.size()).starts_with('/')) {
      const std::string_view joined = rest_.substr(0, word_end(word.size() + 1));
      if (spelt_rate_unit(joined) || is_byte_rate(joined)) word = joined;
    }
    rest_.remove_prefix(word.size());
    return word;
  }

  void read_word(std::string_view word) {
    const std::string lower = lower_case(word);
    const std::string_view bare = without_currency_name(lower);
    if (const auto rate = spelt_rate_unit(word); rate && !is_one_of(lower, kSizeWords)) return read_rate(*rate, word);
    if (is_one_of(lower, kPeriodWords)) return amount_.reset();
    if (is_byte_rate(word) || is_one_of(lower, kSizeWords)) {
      const char* start = amount_ ? amount_->text.data() : word.data();
      result_.divisor = {start, word.data() + word.size()};
      return amount_.reset();
    }
    settle_lone_amount();
    if (is_one_of(lower, "per pro par in")) {
      dividing_ = lower != "in";
    } else if (is_one_of(bare, kScaleWords) && (!dividing_ || bare != lower)) {
      result_.scale = word;
    } else if (dividing_ && !bare.empty() && !is_one_of(lower, "unit and")) {
      result_.divisor = word;
    }
  }

  void read_rate(Unit rate, std::string_view word) {
    const Amount amount = std::exchange(amount_, {}).value_or(Amount{word, 1});
    if (result_.rate != Unit::None || !(amount.value > 0)) {
      result_.divisor = amount.text;
    } else {
      result_.rate = rate;
      result_.rate_multiple = *amount.value;
    }
  }

  /// One with no unit or period after it. It may be a year, as in "EUR 2026".
  void settle_lone_amount() {
    const std::optional<Amount> amount = std::exchange(amount_, {});
    if (!amount) return;
    const bool power_of_ten = amount->text.find_first_not_of("0,.' ", 1) == std::string_view::npos &&
                              amount->text.size() > 1 && amount->text[0] <= '1';
    if (dividing_) {
      result_.divisor = amount->text;
    } else if (power_of_ten || amount->text.find_first_of("eE") != std::string_view::npos) {
      result_.scale = amount->text;
    }
  }

  std::string_view rest_;
  bool dividing_ = false;         ///< After "/" or "per"
  std::optional<Amount> amount_;  ///< Waiting for what it counts
  Qualifier result_;
};

}  // namespace

Qualifier read_qualifier(std::string_view text) { return QualifierReader(text).read(); }

}  // namespace fairc::importing
