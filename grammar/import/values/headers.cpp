#include "grammar/import/values/headers.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "grammar/import/reading.hpp"
#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/qualifier.hpp"
#include "grammar/import/values/synonyms.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc::importing {
namespace {

constexpr std::size_t kLongestHeader = 100;
constexpr std::size_t kLongestUnit = 24;

/// Headers in their squashed form. The first of `words` claims exactly, and the others as synonyms.
struct HeaderWords {
  Role role;
  Key key;
  std::string_view words;
  std::string_view loose;
  std::string_view fallback;
};

constexpr std::string_view kFromWords = "from source src origin start orig ingress aend enda sitea nodea node1 von de";
constexpr std::string_view kToWords =
    "to target dst dest destination tgt end sink egress bend zend endb endz siteb sitez nodeb nodez node2 nach vers";

constexpr std::array<HeaderWords, 4> kNodeHeaders{{
    {Role::Name, Key::At, "name node nodename site nameid", "label"},
    {Role::Id, Key::At, "id nodeid", "siteid code sitecode"},
    {Role::X, Key::At, "longitude lon long lng", "x"},
    {Role::Y, Key::At, "latitude lat", "y"},
}};

constexpr std::array<HeaderWords, 14> kLinkHeaders{{
    {Role::Name, Key::At, "name linkname", "id linkid edgeid", "link label"},
    {Role::Unit, Key::At, "unit units"},
    {Role::LinkDirection, Key::At, "direction"},
    {Role::Attribute, Key::Capacity, "capacity bandwidth speed bw cap linkcapacity linkbandwidth linkspeed", "",
     "value amount rate"},
    {Role::Attribute, Key::Installed, "installed installedcapacity preinstalled"},
    {Role::Attribute, Key::Cost, "cost unitcost linkcost", "price"},
    {Role::Attribute, Key::Setup, "setup setupcost"},
    {Role::Attribute, Key::UsageCost, "usagecost routingcost"},
    {Role::Attribute, Key::Metric, "metric igpmetric ospfmetric isismetric linkmetric", "weight igpweight ospf"},
    {Role::Attribute, Key::Delay, "delay latency linkdelay"},
    {Role::Attribute, Key::Length, "length lengthkm lengthinkm linklength",
     "distance distancekm distanceinkm dist distkm km fibrelength fiberlength routelength"},
    {Role::Attribute, Key::Risks,
     "risks risk srlg srlgs srg srgs riskgroup riskgroups sharedrisk sharedrisks sharedriskgroup sharedriskgroups "
     "sharedrisklinkgroup sharedrisklinkgroups",
     "srlgid srlgids srlgname srlgnames"},
    {Role::Attribute, Key::Probability,
     "probability failureprobability probabilityoffailure failprobability failureprob failprob",
     "prob pfail unavailability"},
    {Role::Attribute, Key::FailureUtilization, "failureutilization failureutilisation"},
}};

constexpr std::array<HeaderWords, 17> kDemandHeaders{{
    {Role::Name, Key::At, "name demandname", "id demandid", "label"},
    {Role::Unit, Key::At, "unit units"},
    {Role::Attribute, Key::Volume, "volume traffic vol trafficvolume demandvalue offeredtraffic", "demand",
     "value amount rate bandwidth bw"},
    {Role::Attribute, Key::Class, "class trafficclass"},
    {Role::Attribute, Key::Group, "group groupname", "tenant tenantname", "customer customername groupid tenantid"},
    {Role::Attribute, Key::Connections, "connections"},
    {Role::Attribute, Key::Minimum, "minimum min minrate"},
    {Role::Attribute, Key::FailureMinimum, "failureminimum failuremin"},
    {Role::Attribute, Key::Maximum, "maximum max maxrate"},
    {Role::Attribute, Key::Reservation, "reservation"},
    {Role::Attribute, Key::Aspiration, "aspiration"},
    {Role::Attribute, Key::DelayWeight, "delayweight"},
    {Role::Attribute, Key::DelayReservation, "delayreservation"},
    {Role::Attribute, Key::DelayAspiration, "delayaspiration"},
    {Role::Attribute, Key::Weight, "weight"},
    {Role::Attribute, Key::MaxHops, "maxhops hoplimit"},
    {Role::Attribute, Key::MaxDelay, "maxdelay maxlatency"},
}};

struct HeaderParts {
  std::string word;  ///< Squashed
  std::string_view qualifier;
};

std::string_view without_preposition(std::string_view qualifier) {
  const std::string start = lower_case(qualifier.substr(0, 4));
  for (const std::string_view word : {"in ", "in_", "per ", "per_"}) {
    if (start.starts_with(word)) return trimmed(qualifier.substr(word.size()));
  }
  return qualifier;
}

/// "Cost per 10 Gbps (EUR)" and "cost_eur/gbps" have more after their name than one unit or one bracket.
std::optional<HeaderParts> split_price_header(std::string_view header) {
  for (std::size_t end = header.size(); end-- > 0;) {
    if (std::string_view(" _/").find(header[end]) == std::string_view::npos) continue;
    std::string word = squashed(header.substr(0, end));
    if (!is_one_of(word, "cost unitcost linkcost price usagecost routingcost")) continue;
    const std::string_view rest = header.substr(end);
    const std::string start = lower_case(trimmed(rest.substr(1)).substr(0, 4));
    const bool only_units = rest[0] == '/' || start.starts_with('/') ||
                            is_one_of(start.substr(0, 3), "per eur usd gbp") || start.starts_with("in ") ||
                            start.starts_with('$');
    if (only_units && read_qualifier(rest).rate != Unit::None) return HeaderParts{std::move(word), rest};
  }
  return {};
}

HeaderParts split_header(std::string_view header) {
  // Neo4j's bulk loader puts a type after the name: "metric:int".
  if (const std::size_t colon = header.rfind(':');
      colon != std::string_view::npos &&
      is_one_of(lower_case(header.substr(colon + 1)), "int long float double string")) {
    header = header.substr(0, colon);
  }
  if (const auto price = split_price_header(header)) return *price;
  using Brackets = std::pair<std::string_view, std::string_view>;
  for (const auto& [open, close] : {Brackets{"(", ")"}, Brackets{"[", "]"}, Brackets{"\uFF08", "\uFF09"}}) {
    const std::size_t start = header.find(open);
    if (start == std::string_view::npos || !header.ends_with(close)) continue;
    header.remove_suffix(close.size());
    const std::string_view inside = trimmed(header.substr(start + open.size()));
    return {squashed(header.substr(0, start)),
            looks_like_unit(without_preposition(inside)) ? without_preposition(inside) : inside};
  }
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool starts_word = i == 0 || std::string_view(" _-/,:").find(header[i - 1]) != std::string_view::npos ||
                             (is_lower(header[i - 1]) && is_upper(header[i]));
    const std::string_view rest = without_preposition(header.substr(i));
    if (starts_word && looks_like_unit(rest)) return {squashed(header.substr(0, i)), rest};
  }
  return {squashed(header), {}};
}

Meaning end_meaning(std::string_view word) {
  // PyNTM's interface tables
  if (word == "nodeobjectname") return {Role::From};
  if (word == "remotenodeobjectname") return {Role::To};
  for (const std::string_view tail :
       {"", "node", "site", "router", "city", "pop", "name", "id", "nodeid", "nodename"}) {
    if (!word.ends_with(tail)) continue;
    const std::string_view stem = word.substr(0, word.size() - tail.size());
    const bool usual = tail.empty() && is_one_of(stem, "from to source target");
    const Claim claim = usual ? Claim::Exact : tail.ends_with("id") ? Claim::Loose : Claim::Synonym;
    if (is_one_of(stem, kFromWords)) return {.role = Role::From, .claim = claim};
    if (is_one_of(stem, kToWords)) return {.role = Role::To, .claim = claim};
  }
  return {};
}

template <std::size_t N>
Meaning listed_meaning(std::string_view word, const std::array<HeaderWords, N>& headers) {
  for (const auto& [role, key, words, loose, fallback] : headers) {
    if (words.substr(0, words.find(' ')) == word) return {role, key, Claim::Exact};
    if (is_one_of(word, words)) return {role, key, Claim::Synonym};
    if (is_one_of(word, loose)) return {role, key, Claim::Loose};
    if (is_one_of(word, fallback)) return {role, key, Claim::Fallback};
  }
  return {};
}

Meaning usual_meaning(const HeaderParts& header, RecordKind kind) {
  if (kind == RecordKind::Node) return listed_meaning(header.word, kNodeHeaders);
  // OSPF calls its metric a cost.
  if (header.word == "cost" && is_one_of(squashed(header.qualifier), "ospf igp isis metric igpmetric"))
    return {Role::Attribute, Key::Metric, Claim::Guess};
  const bool is_link = kind == RecordKind::Link;
  if (header.word.empty()) {
    if (!spelt_rate_unit(header.qualifier)) return {};
    return {Role::Attribute, is_link ? Key::Capacity : Key::Volume, Claim::Fallback};
  }
  if (const Meaning end = end_meaning(header.word); end.role != Role::Ignored) return end;
  return is_link ? listed_meaning(header.word, kLinkHeaders) : listed_meaning(header.word, kDemandHeaders);
}

/// In lower-case Latin letters, with the prefix as its symbol: "Gigabit/s" and "Гбит/с" both give "gbits".
std::string unit_letters(std::string_view text) {
  using Respelling = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Respelling, 8> kPrefixes{{{"kilo", "k"},
                                                        {"mega", "m"},
                                                        {"giga", "g"},
                                                        {"tera", "t"},
                                                        {"кбитс", "kbits"},
                                                        {"мбитс", "mbits"},
                                                        {"гбитс", "gbits"},
                                                        {"тбитс", "tbits"}}};
  std::string letters = letters_of(text);
  for (const auto& [word, symbol] : kPrefixes) {
    if (letters.starts_with(word)) return letters.replace(0, word.size(), symbol);
  }
  return letters;
}

/// Programs rewrite "Capacity (Mbit/s)" as "Capacity..Mbit.s." or "capacityMbits", and leave no mark before the unit.
Meaning run_together_meaning(std::string_view word, RecordKind kind) {
  for (std::size_t size = std::min(word.size(), kLongestUnit); size >= 2; --size) {
    const std::string_view tail = word.substr(word.size() - size);
    const std::optional<Unit> unit = spelt_rate_unit(tail) ? spelt_rate_unit(tail) : spelt_time_unit(tail);
    if (!unit || size == word.size()) continue;
    const HeaderParts parts{std::string(word.substr(0, word.size() - size))};
    Meaning meaning = usual_meaning(parts, kind);
    if (meaning.role == Role::Ignored) meaning = guessed_meaning(parts.word, kind);
    if (meaning.role != Role::Attribute || measure_of(meaning.key) != (is_rate(*unit) ? Measure::Rate : Measure::Time))
      continue;
    return {Role::Attribute, meaning.key, std::max(meaning.claim, Claim::Guess), unit_name(*unit)};
  }
  return {};
}

Meaning unmapped_meaning(std::string_view header, const HeaderParts& parts, RecordKind kind) {
  Meaning meaning = usual_meaning(parts, kind);
  if (meaning.role == Role::Ignored) meaning = guessed_meaning(parts.word, kind);
  meaning.qualifier = parts.qualifier;
  const bool counts_bytes =
      header.find("Bps") != std::string_view::npos || header.find("B.s") != std::string_view::npos;
  if (meaning.role != Role::Ignored || !parts.qualifier.empty() || counts_bytes) return meaning;
  return run_together_meaning(parts.word, kind);
}

}  // namespace

Meaning header_meaning(std::string_view header, RecordKind kind, const ImportOptions& options) {
  const HeaderParts parts = header.size() > kLongestHeader ? HeaderParts{} : split_header(header);
  const auto mapping =
      std::ranges::find_if(options.columns, [&](const auto& entry) { return mapping_matches(entry, header); });
  Meaning meaning = mapping == options.columns.end() ? unmapped_meaning(header, parts, kind) : mapping_target(*mapping);
  if (meaning.claim == Claim::Mapped) meaning.qualifier = parts.qualifier;
  const bool fits = meaning.role == Role::Attribute
                        ? kind == (is_link_key(meaning.key) ? RecordKind::Link : RecordKind::Demand)
                        : meaning.role < Role::Id || meaning.role > Role::Population || kind == RecordKind::Node;
  const bool unwanted = meaning.role == Role::Attribute && std::ranges::count(kOptionalColumns, meaning.key) > 0 &&
                        meaning.claim != Claim::Mapped && !options.wanted.contains(meaning.key);
  if (meaning.role == Role::Traffic && !options.makes_each_traffic()) {
    reject(Code::BadImportOption, mapping->target.where, "a column of traffics needs 'traffic = each' in the import");
  }
  if (!fits || unwanted) meaning.role = Role::Ignored;
  return meaning;
}

bool mapping_matches(const ColumnMapping& mapping, std::string_view header) {
  if (mapping.header.text == header) return true;
  const std::string wanted = squashed(mapping.header.text);
  if (wanted.empty() || header.size() > kLongestHeader) return false;
  return wanted == squashed(header) || wanted == split_header(header).word;
}

Meaning mapping_target(const ColumnMapping& mapping) {
  static constexpr std::array<std::pair<std::string_view, Role>, 14> kRoles{{{"from", Role::From},
                                                                             {"source", Role::From},
                                                                             {"to", Role::To},
                                                                             {"target", Role::To},
                                                                             {"name", Role::Name},
                                                                             {"traffic", Role::Traffic},
                                                                             {"time", Role::Traffic},
                                                                             {"id", Role::Id},
                                                                             {"population", Role::Population},
                                                                             {"x", Role::X},
                                                                             {"y", Role::Y},
                                                                             {"unit", Role::Unit},
                                                                             {"direction", Role::LinkDirection},
                                                                             {"ignore", Role::Ignored}}};
  Suggestion suggestion(mapping.target.text);
  for (const auto& [name, role] : kRoles) {
    if (name == mapping.target.text) return {.role = role, .claim = Claim::Mapped};
    suggestion.consider(name);
  }
  for (std::size_t index = 0; index < kKeyCount; ++index) {
    const auto key = static_cast<Key>(index);
    if (measure_of(key) == Measure::None) continue;
    if (key_name(key) == mapping.target.text) return {Role::Attribute, key, Claim::Mapped};
    suggestion.consider(key_name(key));
  }
  reject(Code::BadImportOption, mapping.target.where,
         fmt::format("a column cannot be read as {}", in_quotes(mapping.target.text)),
         suggestion.hint("write from, to, name, ignore, or a link or demand attribute that holds one value"));
}

std::optional<Unit> spelt_rate_unit(std::string_view text) {
  if (text.empty() || text.size() > kLongestUnit || is_byte_rate(text)) return {};
  if (const auto unit = parse_rate_unit(text)) return unit;
  if (text.find("B/") != std::string_view::npos) return {};
  const std::string letters = unit_letters(text);
  if (letters.empty() || letters_of(text.substr(0, first_character(text).bytes)).empty()) return {};
  constexpr std::string_view kPrefixes = "kmgt";
  const std::size_t prefix = kPrefixes.find(letters[0]);
  const std::size_t power = prefix == std::string_view::npos ? 0 : prefix + 1;
  const std::string_view stem = std::string_view(letters).substr(power > 0 ? 1 : 0);
  const bool per_second =
      is_one_of(stem, "bps bit bits bitss bitsec bitssec bitps bitpersec bitspersec bitpersecond bitspersecond") ||
      (stem == "bs" && text.find("b/") != std::string_view::npos);
  if (!per_second) return {};
  return static_cast<Unit>(static_cast<std::size_t>(Unit::Bps) + power);
}

std::optional<Unit> line_speed_unit(std::string_view text) {
  if (text.size() == 2 && text[1] == 'B') return {};
  const std::string word = lower_case(text);
  // Ethernet's interfaces, such as 10GBASE-LR.
  if (word.starts_with("gbase")) return Unit::Gbps;
  if (is_one_of(word, "k kb")) return Unit::Kbps;
  if (is_one_of(word, "m mb meg")) return Unit::Mbps;
  if (is_one_of(word, "g gb ge gbe gig gige")) return Unit::Gbps;
  return is_one_of(word, "t tb tbe") ? std::optional(Unit::Tbps) : std::nullopt;
}

std::optional<Unit> spelt_time_unit(std::string_view text) {
  const std::string word = lower_case(text);
  if (is_one_of(word, "usec \u00B5sec microsecond microseconds")) return Unit::Microseconds;
  if (is_one_of(word, "msec millisecond milliseconds")) return Unit::Milliseconds;
  return is_one_of(word, "sec secs second seconds") ? Unit::Seconds : parse_time_unit(word);
}

std::optional<Unit> mentioned_rate_unit(std::string_view text) {
  std::optional<Unit> last;
  std::string words(text);
  std::ranges::replace_if(
      words, [](char c) { return std::string_view("()[],;:.").find(c) != std::string_view::npos; }, ' ');
  for (std::string_view rest = words; !rest.empty();) {
    const std::string_view word = take_word(rest);
    const std::string_view denominator = word.substr(std::min(word.find('/'), word.size()));
    if (lower_case(word) == "bit" || lower_case(word) == "bits") continue;
    if (const auto unit = spelt_rate_unit(word)) {
      last = unit;
    } else if (const auto per = spelt_rate_unit(denominator.substr(denominator.empty() ? 0 : 1))) {
      last = per;
    }
  }
  return last;
}

bool looks_like_unit(std::string_view text) {
  if (text.size() > kLongestUnit) return false;
  return text == "%" || spelt_rate_unit(text) || is_byte_rate(text) || spelt_time_unit(text);
}

}  // namespace fairc::importing
