#include "grammar/import/statements/remarks.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

enum class Subject : std::uint8_t { Any, Links, Demands, Prices, Delays };

struct UnitMention {
  syntax::Name word;
  Subject subject = Subject::Any;
  Unit unit = Unit::None;  ///< None for bytes, packets, thousands and the like
  bool is_stated = false;  ///< "in Gbps", as against "the 10 Gbps upgrade"
  bool is_aside = false;   ///< Stated, but perhaps for some records only
  bool is_stray = false;
};

Subject subject_of(std::string_view clause) {
  static const WordSet kLinks("link links edge edges circuit circuits");
  static const WordSet kPrices("cost costs price prices kosten preise");
  static const WordSet kDelays("delay delays latency latencies latenz latence");
  const bool links = mentions_capacity(clause) || kLinks.occurs_in(clause);
  if (kDelays.occurs_in(clause) && !mentions_capacity(clause)) return Subject::Delays;
  if (links != mentions_traffic(clause)) return links ? Subject::Links : Subject::Demands;
  return !links && kPrices.occurs_in(clause) ? Subject::Prices : Subject::Any;
}

/// The bytes of the space or mark between words that starts the text; 0 if none does.
std::size_t gap_size(std::string_view text) {
  if (text.empty()) return 0;
  if (std::string_view(" \t()[]{}:=_\"#*").find(text[0]) != std::string_view::npos) return 1;
  for (const std::string_view mark : {"\uFF08", "\uFF09", "\uFF1A"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return wide_space_size(text);
}

class RemarkReader {
 public:
  RemarkReader(const Remark& remark, std::vector<UnitMention>& mentions) : remark_(remark), mentions_(mentions) {}

  /// In "capacity in Gbps, delay in us" each clause has its subject; in "Capacity, Gbps" the second has the first's.
  void read() {
    constexpr std::size_t kLongestRemark = 2000;
    for (std::string_view rest = remark_.text.text.substr(0, kLongestRemark); !rest.empty();) {
      std::size_t end = std::min(rest.find_first_of(",;\n"), rest.size());
      const std::size_t conjunction = rest.substr(0, end).find(" and ");
      if (conjunction != std::string_view::npos && mentioned_rate_unit(rest.substr(0, conjunction))) end = conjunction;
      const std::size_t before = mentions_.size();
      if (const Subject own = subject_of(rest.substr(0, end)); own != Subject::Any) subject_ = own;
      read_clause(rest.substr(0, end));
      if (mentions_.size() > before) subject_ = Subject::Any;
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }

 private:
  void read_clause(std::string_view clause) {
    static const WordSet kLeads("in en em are is as of values figures rates bandwidth bandwidths links");
    std::string_view before;
    std::string_view lead;  // The word before that
    while (!clause.empty()) {
      std::size_t start = 0;
      while (const std::size_t size = gap_size(clause.substr(start))) start += size;
      std::size_t end = start;
      while (end < clause.size() && gap_size(clause.substr(end)) == 0) ++end;
      const std::string_view gap = clause.substr(0, start);
      std::string_view word = clause.substr(start, end - start);
      clause.remove_prefix(gap.size());
      clause.remove_prefix(word.size());
      if (word.ends_with('.')) word.remove_suffix(1);
      const bool set_apart = before.empty() || before == "-" || gap.find_first_of("([:=_") != std::string_view::npos ||
                             gap.find("\uFF08") != std::string_view::npos ||
                             gap.find("\uFF1A") != std::string_view::npos;
      const bool counted_before = !set_apart && is_digit(before.front());
      const bool led = set_apart || kLeads.has(before) || mentions_unit(before) || mentions_capacity(before) ||
                       mentions_traffic(before);
      const bool is_stated = !counted_before && (led || remark_.is_label);
      const bool starts_comment = word == "%" && before.empty() && !clause.empty();
      // "Speeds in G" states a unit, and "Region G" does not.
      if (is_stated && is_one_of(word, "G GE GbE") &&
          (mentions_unit(before) || is_one_of(lower_case(before), "in values"))) {
        mention(word, subject_, Unit::Gbps, true);
      } else if (counted_before && is_one_of(lead, "in x \u00D7") && before != "1" && spelt_rate_unit(word)) {
        mention({lead.begin(), word.end()}, subject_, Unit::None, false);  // "in 1000 Mbps"
      } else if (!word.empty() && !starts_comment) {
        read_word(word, is_one_of(lower_case(before), "per pro par /"), is_stated);
      }
      lead = std::exchange(before, word);
    }
  }

  void mention(std::string_view word, Subject subject, Unit unit, bool stated) {
    if (remark_.is_stray && (!stated || !is_rate(unit))) return;
    mentions_.push_back({{word, remark_.text.where},
                         subject,
                         unit,
                         stated && !remark_.is_aside,
                         stated && remark_.is_aside,
                         remark_.is_stray});
  }

  void read_word(std::string_view word, bool after_per, bool is_stated) {
    static const WordSet kOtherMeasures(
        "byte bytes octets erlang erlangs erl packets pkts pps kpps mpps thousands millions tausend 000s percent");
    const std::size_t slash = std::min(word.find('/'), word.size());
    const std::string_view numerator = word.substr(0, slash);
    const std::string_view after_digits = word.substr(std::min(word.find_first_not_of("0123456789."), word.size()));
    if (is_one_of(lower_case(word), "bit bits")) return;
    if (const auto unit = spelt_rate_unit(after_digits)) {
      const Subject subject = after_per ? Subject::Prices : subject_ == Subject::Delays ? Subject::Any : subject_;
      mention(word, subject, *unit, is_stated && after_digits == word);
    } else if (const auto per = spelt_rate_unit(word.substr(std::min(slash + 1, word.size())))) {
      mention(word, Subject::Prices, *per, false);
    } else if (const auto time = spelt_time_unit(word); time && word != "US" && word != "S") {
      if (subject_ == Subject::Delays || time == Unit::Microseconds)
        mention(word, Subject::Delays, *time, is_stated && subject_ == Subject::Delays);
    } else if (is_byte_rate(word)) {
      mention(word, subject_, Unit::None, is_stated);
    } else if (is_stated && (kOtherMeasures.has(numerator) ||
                             is_one_of(numerator, "kB KB MB GB TB PB MiB GiB TiB Mb Gb Tb Gbit Mbit %"))) {
      mention(word, subject_, Unit::None, false);
    }
  }

  const Remark& remark_;
  std::vector<UnitMention>& mentions_;
  Subject subject_ = Subject::Any;
};

std::vector<syntax::Value*> bare_values(std::span<Record> records, Measure measure) {
  std::vector<syntax::Value*> values;
  for (Record& record : records) {
    for (auto& [key, where, value] : record.attributes) {
      if (measure_of(key) == measure && value.kind == syntax::Value::Kind::Number && value.unit == Unit::None)
        values.push_back(&value);
    }
  }
  return values;
}

/// The one unit that is stated for the subject, or else for all; null if there is none, or several.
const UnitMention* stated_for(Subject subject, const std::vector<UnitMention>& mentions) {
  for (const Subject wanted : {subject, Subject::Any}) {
    const UnitMention* found = nullptr;
    for (const UnitMention& mention : mentions) {
      if (mention.subject != wanted || !mention.is_stated) continue;
      if (found != nullptr && found->unit != mention.unit) return nullptr;
      found = &mention;
    }
    if (found != nullptr || subject == Subject::Delays) return found;
  }
  return nullptr;
}

void give_unit(const std::vector<syntax::Value*>& values, const UnitMention& stated, Reading& reading) {
  for (syntax::Value* value : values) value->unit = stated.unit;
  reading.diagnostics.add(
      Code::Assumed, stated.word.where,
      fmt::format("read {} as {}, the unit that is stated here",
                  counted(values.size(), is_rate(stated.unit) ? "rate" : "delay"), unit_name(stated.unit)),
      is_rate(stated.unit) ? "'unit' in the import says otherwise" : "");
}

void settle_bare_rates(std::span<Record> records, Subject subject, const std::vector<UnitMention>& mentions,
                       Reading& reading) {
  const std::vector<syntax::Value*> bare = bare_values(records, Measure::Rate);
  if (bare.empty()) return;
  const ImportOptions& options = reading.options;
  const UnitMention* stated = stated_for(subject, mentions);
  if (options.unit) {
    if (stated != nullptr && stated->unit != Unit::None) reading.rate_unit(stated->unit, stated->word.where);
    return;
  }
  const bool applies = stated != nullptr && options.spec_unit != Unit::None;
  if (applies && stated->unit == Unit::None) refuse_bytes(stated->word);
  if (applies) give_unit(bare, *stated, reading);
  const std::string_view read_as =
      options.spec_unit == Unit::None ? "they stand" : unit_name(applies ? stated->unit : options.spec_unit);
  for (const UnitMention& mention : mentions) {
    if (mention.subject == Subject::Prices || mention.subject == Subject::Delays) continue;
    if (mention.unit != Unit::None && mention.unit == (applies ? stated->unit : options.spec_unit)) continue;
    if (mention.unit != Unit::None && applies && !mention.is_aside) continue;
    if ((applies || mention.is_stray) && mention.subject != subject && mention.subject != Subject::Any) continue;
    if (mention.is_stray && options.spec_unit == Unit::None) continue;
    const bool is_in_sheet = mention.word.where.line > 0 || !mention.is_stray;
    reading.diagnostics.add(
        Code::DoubtfulData, mention.word.where,
        fmt::format("{} mentions {}, but the rates without a unit are read as {}",
                    is_in_sheet ? "this" : "a comment, a text box or another sheet", in_quotes(mention.word.text),
                    read_as),
        mention.unit == Unit::None
            ? "rates are in bits per second; convert them if they are not, and say so with 'unit' in the import"
            : fmt::format("if they are in it, state a unit in the spec and add 'unit = {}' to the import",
                          unit_name(mention.unit)));
  }
}

void settle_bare_delays(std::span<Record> records, const std::vector<UnitMention>& mentions, Reading& reading) {
  const std::vector<syntax::Value*> bare = bare_values(records, Measure::Time);
  if (bare.empty()) return;
  if (const UnitMention* stated = stated_for(Subject::Delays, mentions)) return give_unit(bare, *stated, reading);
  for (const UnitMention& mention : mentions) {
    if (!is_time(mention.unit) || mention.unit == Unit::Milliseconds || mention.word.text == "us") continue;
    reading.diagnostics.add(
        Code::DoubtfulData, mention.word.where,
        fmt::format("this mentions {}, but the delays without a unit are read as ms", in_quotes(mention.word.text)),
        "put the unit into the name of their column or field");
  }
}

void warn_of_stated_prices(const std::vector<UnitMention>& mentions, Reading& reading) {
  const Unit unit = reading.options.unit.value_or(reading.options.spec_unit);
  if (reading.bare_costs.count == 0 || unit == Unit::None) return;
  for (const UnitMention& mention : mentions) {
    if (mention.subject != Subject::Prices || !is_rate(mention.unit) || mention.unit == unit) continue;
    reading.diagnostics.add(Code::DoubtfulData, mention.word.where,
                            fmt::format("this mentions a price per {}, but the costs are read as per {}",
                                        unit_name(mention.unit), unit_name(unit)),
                            fmt::format("name their column or field 'cost per {}'", unit_name(mention.unit)));
  }
}

}  // namespace

void apply_remarks(std::span<const Remark> remarks, std::span<Record> links, std::span<Record> demands,
                   Reading& reading) {
  std::vector<UnitMention> mentions;
  for (const Remark& remark : remarks) RemarkReader(remark, mentions).read();
  if (mentions.empty()) return;
  settle_bare_rates(links, Subject::Links, mentions, reading);
  settle_bare_rates(demands, Subject::Demands, mentions, reading);
  settle_bare_delays(links, mentions, reading);
  settle_bare_delays(demands, mentions, reading);
  warn_of_stated_prices(mentions, reading);
}

}  // namespace fairc::importing
