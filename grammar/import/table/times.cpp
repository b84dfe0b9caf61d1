#include "grammar/import/table/times.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

bool names_a_time(std::string_view header) {
  static const WordSet kTimes(
      "time timestamp datetime date day weekday hour minute week month quarter year period interval slot timeslot "
      "timestep step epoch ts t snapshot scenario matrix tm traffic zeit uhrzeit zeitpunkt zeitstempel datum tag "
      "stunde "
      "heure jour horodatage fecha hora ora tijd czas время дата 时间 時刻 日時");
  static const WordSet kFillers(
      "of the id name no nr number index stamp start begin utc gmt local unix iso sample measurement measured at");
  const std::vector<std::string> words = words_of(header.substr(0, header.find_first_of("([")));
  const auto is_time = [](const std::string& word) { return kTimes.has(word); };
  return std::ranges::any_of(words, is_time) &&
         std::ranges::all_of(words, [&](const std::string& word) { return is_time(word) || kFillers.has(word); });
}

/// A column called "traffic" names the traffics if another holds the volumes.
bool tells_time(const Field& field, const std::vector<Field>& fields) {
  const Meaning& meaning = field.meaning;
  if (meaning.claim == Claim::Mapped || !names_a_time(field.header.text)) return false;
  if (!meaning.is(Key::Volume)) return meaning.role == Role::Ignored;
  return meaning.qualifier.empty() &&
         std::ranges::count_if(fields, [](const Field& other) { return other.meaning.is(Key::Volume); }) > 1;
}

}  // namespace

TimeColumns::TimeColumns(std::vector<Field>& fields, std::vector<std::size_t>& columns,
                         std::vector<std::vector<syntax::Name>>& cells) {
  const auto is_mapped = [](const Field& field) { return field.meaning.role == Role::Traffic; };
  const bool any_mapped = std::ranges::any_of(fields, is_mapped);
  for (std::size_t i = fields.size(); i-- > 0;) {
    if (any_mapped ? !is_mapped(fields[i]) : !tells_time(fields[i], fields)) continue;
    headers_.insert(headers_.begin(), fields[i].header);
    columns_.insert(columns_.begin(), columns[i]);
    fields.erase(fields.begin() + i);
    columns.erase(columns.begin() + i);
    cells.erase(cells.begin() + i);
  }
}

void TimeColumns::fill(Record& record, const Row& row, Reading& reading) {
  if (columns_.empty()) return;
  std::string time;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string_view text = row.at(columns_[i]).text;
    if (is_missing_value(text)) {
      reject(Code::MalformedData, row.where(), fmt::format("this row has no {}", in_quotes(headers_[i].text)),
             "fill it in, since it says which traffic the row is part of");
    }
    time.append(time.empty() ? "" : " ").append(text);
  }
  const Location where = row.at(columns_.front()).where;
  const auto [entry, fresh] = kept_.try_emplace(time);
  if (fresh) {
    entry->second = reading.keep(std::move(time));
    reading.facts.traffics.push_back({entry->second, where});
  }
  record.set(Key::Traffic, syntax::name_value(entry->second, where));
}

void TimeColumns::note(Reading& reading) const {
  if (headers_.empty()) return;
  std::string names;
  for (const syntax::Name& header : headers_) names += (names.empty() ? "" : " and ") + in_quotes(header.text);
  reading.diagnostics.add(Code::Assumed, headers_.front().where,
                          fmt::format("made {} of the values of {}", counted(kept_.size(), "traffic"), names));
}

}  // namespace fairc::importing
