#include "grammar/import/values/contents.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

/// The first cell with each text. A column of units or directions has few, so a longer one is cut short.
std::vector<syntax::Name> distinct_cells(const std::vector<syntax::Name>& column) {
  constexpr std::size_t kMost = 50;
  std::unordered_set<std::string_view> seen;
  std::vector<syntax::Name> cells;
  for (const syntax::Name& cell : column) {
    if (seen.insert(cell.text).second && !is_missing_value(cell.text)) cells.push_back(cell);
    if (cells.size() == kMost) break;
  }
  return cells;
}

class ContentReader {
 public:
  ContentReader(std::span<Field> fields, std::size_t index, const std::vector<syntax::Name>& column, RecordKind kind,
                Reading& reading)
      : fields_(fields),
        field_(fields[index]),
        index_(index),
        cells_(distinct_cells(column)),
        kind_(kind),
        reading_(reading) {}

  void read() {
    if (cells_.empty()) return keep_if_sentence(field_.header);
    if (read_units() || read_directions()) return;
    for (const syntax::Name& cell : cells_) keep_if_sentence(cell);
    warn_of_way_back();
    warn_of_status();
    warn_of_count();
  }

 private:
  template <class Test>
  [[nodiscard]] bool all(const Test& test) const {
    return std::ranges::all_of(cells_, test, &syntax::Name::text);
  }
  template <class Test>
  [[nodiscard]] const syntax::Name* first(const Test& test) const {
    const auto found = std::ranges::find_if(cells_, test, &syntax::Name::text);
    return found == cells_.end() ? nullptr : &*found;
  }

  void warn(const syntax::Name& cell, std::string_view message, std::string_view advice) {
    reading_.diagnostics.add(
        Code::DoubtfulData, cell.where,
        fmt::format("{} says {}, {}", in_quotes(field_.header.text), in_quotes(cell.text), message),
        fmt::format("{}; 'columns = [(\"{}\", ignore)]' in the import ends this warning", advice, field_.header.text));
  }

  /// A note beside the data may state their unit.
  void keep_if_sentence(const syntax::Name& text) {
    if (text.text.find(' ') != std::string_view::npos) reading_.records.remarks.push_back(stray_remark(text));
  }

  /// The column whose name is a part of this one's, as "Capacity" is of "Capacity unit".
  [[nodiscard]] const Field* namesake() const {
    const std::string own = letters_of(field_.header.text);
    std::string rest;
    for (const std::string& word : words_of(field_.header.text))
      rest += mentions_unit(word) || word == "of" ? "" : word;
    const Meaning meant = header_meaning(rest, kind_, reading_.options);
    const Field* best = nullptr;
    for (const Field& other : fields_) {
      const std::string name = letters_of(other.header.text);
      if (&other == &field_ || name.size() < 2 || mentions_unit(name)) continue;
      if (name == rest) return &other;
      const bool is_end = other.meaning.role == Role::From || other.meaning.role == Role::To;
      if ((own.starts_with(name) && !is_end) || (meant.role == Role::Attribute && other.meaning.is(meant.key)))
        best = &other;
    }
    return best;
  }

  bool read_units() {
    static const WordSet kMeasures("measure measurement scale dimension magnitude prefix suffix multiplier");
    const bool named = mentions_unit(field_.header.text) || kMeasures.occurs_in(field_.header.text);
    const auto is_rate_unit = [&](std::string_view text) {
      return spelt_rate_unit(text) || is_byte_rate(text) || (named && line_speed_unit(text));
    };
    const auto is_time_unit = [](std::string_view text) { return spelt_time_unit(text).has_value(); };
    const bool rates = named ? first(is_rate_unit) != nullptr : all(is_rate_unit);
    if (!rates && !all(is_time_unit)) return false;
    // A spec without a unit can do without the one that all rows share.
    if (rates && cells_.size() == 1 && reading_.options.spec_unit == Unit::None) return true;

    const auto fits = [&](const Field& other) {
      return other.meaning.role == Role::Attribute &&
             measure_of(other.meaning.key) == (rates ? Measure::Rate : Measure::Time);
    };
    const Field* owner = namesake();
    if (owner == nullptr && index_ > 0 && fits(fields_[index_ - 1]) && fields_[index_ - 1].meaning.qualifier.empty())
      owner = &fields_[index_ - 1];
    if (owner != nullptr ? fits(*owner) : rates)
      field_.meaning = {Role::Unit, owner != nullptr ? owner->meaning.key : Key::At, Claim::Guess};
    return true;
  }

  bool read_directions() {
    static const WordSet kHeaders(
        "direction directions directionality dir duplex richtung sens dirección sentido direzione richting kierunek "
        "направление 方向");
    const auto is_plain = [](std::string_view text) { return direction_in(text) && direction_in(text)->is_plain; };
    const auto is_direction = [](std::string_view text) { return direction_in(text).has_value(); };
    const std::optional<bool> flags_one_way = flagged_direction();
    const bool flags = flags_one_way && all([](std::string_view text) { return truth_in(text).has_value(); });
    const syntax::Name* telling = kHeaders.occurs_in(field_.header.text) ? first(is_direction) : first(is_plain);
    if (!flags && telling == nullptr) {
      if (kHeaders.has(field_.header.text) && kind_ == RecordKind::Link && !reading_.options.direction)
        warn(cells_.front(), "which is not read as a direction", "write oneway, duplex or shared");
      return false;
    }

    if (kind_ == RecordKind::Demand) {
      const syntax::Name* two_way = first([&](std::string_view text) {
        return flags ? truth_in(text) != flags_one_way
                     : is_direction(text) && direction_in(text)->direction != syntax::Direction::OneWay;
      });
      if (two_way != nullptr) warn(*two_way, "but a demand goes one way", "add a row for each way back");
    } else if (flags) {
      field_.meaning = {.role = *flags_one_way ? Role::OneWayFlag : Role::TwoWayFlag, .claim = Claim::Guess};
      if (all([](std::string_view text) { return *truth_in(text); }))
        field_.unmarked = *flags_one_way ? syntax::Direction::Duplex : syntax::Direction::OneWay;
    } else if (all(is_direction)) {
      field_.meaning = {.role = Role::LinkDirection, .claim = Claim::Guess};
    } else if (!reading_.options.direction) {
      warn(*telling, "but is not read as the links' direction, since it has other words too",
           "write oneway, duplex or shared throughout");
    }
    return true;
  }

  /// Whether "true" under this header means one-way; nothing if the header is no direction.
  [[nodiscard]] std::optional<bool> flagged_direction() const {
    std::string word = letters_of(field_.header.text);
    if (word.starts_with("is")) word.erase(0, 2);
    if (is_one_of(word, "direct directional"))
      return letters_of(field_.header.text) != "direct" ? std::optional(true) : std::nullopt;
    const auto said = direction_in(word);
    // What is not full duplex may be half duplex.
    if (!said || said->direction == syntax::Direction::Shared || word == "fullduplex") return {};
    if (!said->is_plain && !is_one_of(word, "symmetric bidi")) return {};
    return said->direction == syntax::Direction::OneWay;
  }

  void warn_of_way_back() {
    static const WordSet kWays("reverse rev return backward back uplink downlink upstream downstream upload download");
    const std::string_view header = field_.header.text;
    const bool is_capacity = std::ranges::any_of(words_of(header), [&](const std::string& word) {
      return header_meaning(word, RecordKind::Link, {}).is(Key::Capacity);
    });
    if (kind_ == RecordKind::Link && is_capacity && kWays.occurs_in(header))
      warn(cells_.front(), "but a link has one capacity", "list each way as a one-way link");
  }

  void warn_of_status() {
    static const WordSet kOut(
        "down admin_down inactive disabled offline shutdown failed planned proposed decommissioned retired cancelled "
        "ceased removed deleted out_of_service inaktiv geplant stillgelegt hors_service inactif prévu inactivo");
    static const WordSet kInUse("active is_active enabled is_enabled up is_up in_service aktiv");
    static const WordSet kNotInUse("disabled failed down deleted");
    const std::string_view header = field_.header.text;
    const std::optional<bool> out = kInUse.has(header) ? false : kNotInUse.has(header) ? true : std::optional<bool>();
    const syntax::Name* cell =
        first([&](std::string_view text) { return kOut.has(text) || (out && truth_in(text) == out); });
    if (cell == nullptr) return;
    warn(*cell, fmt::format("but every {} is read as in use", kind_ == RecordKind::Link ? "link" : "demand"),
         "delete those that are not");
  }

  void warn_of_count() {
    static const WordSet kCounts(
        "count quantity qty anzahl members circuits links number_of_links number_of_circuits num_links link_count "
        "multiplier factor");
    if (kind_ != RecordKind::Link || !kCounts.has(field_.header.text)) return;
    if (const syntax::Name* cell = first([](std::string_view text) { return plain_number(text).value_or(1) != 1; }))
      warn(*cell, "but each link is read once", "multiply the capacity if there are several");
  }

  std::span<Field> fields_;
  Field& field_;
  std::size_t index_;
  std::vector<syntax::Name> cells_;
  RecordKind kind_;
  Reading& reading_;
};

}  // namespace

void recognise_contents(std::span<Field> fields, std::span<const std::vector<syntax::Name>> columns, RecordKind kind,
                        Reading& reading) {
  // Finding the owner of a column of units takes time in proportion to the fields.
  constexpr std::size_t kMostFields = 500;
  for (std::size_t i = 0; i < std::min(fields.size(), kMostFields); ++i) {
    const Meaning& meaning = fields[i].meaning;
    if (meaning.role == Role::Ignored && meaning.claim != Claim::Mapped)
      ContentReader(fields, i, columns[i], kind, reading).read();
  }
}

}  // namespace fairc::importing
