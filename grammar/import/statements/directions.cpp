#include "grammar/import/statements/directions.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

using syntax::Direction;
using EndPair = std::pair<std::string_view, std::string_view>;

struct LinkListing {
  Tally both_ways;
  Tally one_way;
};

/// Of the links that do not state their own direction.
LinkListing count_link_listings(const std::vector<Record>& links) {
  std::vector<EndPair> pairs;
  for (const Record& link : links) {
    if (!link.direction) pairs.emplace_back(link.from.text, link.to.text);
  }
  std::ranges::sort(pairs);
  LinkListing listing;
  for (const Record& link : links) {
    if (link.direction) continue;
    const bool reversed = std::ranges::binary_search(pairs, std::pair(link.to.text, link.from.text));
    (reversed ? listing.both_ways : listing.one_way).add(link.where);
  }
  return listing;
}

/// For a title such as "Directed graph" or "All links are half duplex". It may be about something else, as "one-way
/// delay" is, and so is never applied.
void warn_of_other_direction(const Remark& title, Direction read_as, Reading& reading) {
  constexpr std::size_t kLongestTitle = 2000;
  if (title.is_stray) return;
  const std::vector<std::string> words = words_of(title.text.text.substr(0, kLongestTitle));
  const auto word = [&](std::size_t i) { return i < words.size() ? words[i] : std::string(); };
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool takes_two = i + 1 < words.size() && direction_in(words[i] + ' ' + words[i + 1]);
    const std::string phrase = takes_two ? words[i] + ' ' + words[i + 1] : words[i];
    i += takes_two ? 1 : 0;
    const std::optional<DirectionWord> said = direction_in(phrase);
    if (!said || !said->is_plain || is_one_of(word(i + 1), "delay delays latency latencies")) continue;
    // A two-way link is a one-way link each way.
    if (said->direction == read_as || said->direction == Direction::Duplex) continue;
    reading.diagnostics.add(Code::DoubtfulData, title.text.where,
                            fmt::format("this says {}, but the links are read as {}", in_quotes(phrase),
                                        read_as == Direction::Duplex ? "duplex" : "oneway"),
                            "'direction = oneway', 'duplex' or 'shared' in the import settles it");
    return;
  }
}

/// For a file that does not say.
Direction inferred_direction(Reading& reading) {
  const auto [both_ways, one_way] = count_link_listings(reading.records.links);
  if (both_ways.count > 0 && one_way.count > 0) {
    throw DataError{{Code::DirectionNeeded,
                     one_way.first,
                     fmt::format("cannot tell the direction of the links: {} listed both ways, and {} only one way",
                                 both_ways.count, one_way.count),
                     "add 'direction = oneway', 'duplex' or 'shared' to the import",
                     {{both_ways.first, "this link is listed both ways"}}}};
  }
  const bool two_way = one_way.count > 0;
  const Direction direction = two_way ? Direction::Duplex : Direction::OneWay;
  if (const Tally& links = two_way ? one_way : both_ways; links.count > 0) {
    reading.diagnostics.add(Code::Assumed, links.first,
                            fmt::format("read {} as {}, since {} is listed both ways", counted(links.count, "link"),
                                        two_way ? "duplex" : "oneway", two_way ? "none" : "each"),
                            "'direction = oneway', 'duplex' or 'shared' in the import says otherwise");
    for (const auto* titles : {&reading.records.link_titles, &reading.records.remarks}) {
      for (const Remark& title : *titles) warn_of_other_direction(title, direction, reading);
    }
  }
  return direction;
}

bool same_link_values(const Record& one, const Record& other) {
  return one.direction == other.direction &&
         std::ranges::is_permutation(one.attributes, other.attributes, [](const auto& left, const auto& right) {
           return left.key == right.key && left.value.number == right.value.number &&
                  left.value.unit == right.value.unit && left.value.text == right.value.text;
         });
}

/// The two-way links of a file, each paired with a later one that goes back, if there is one.
struct Mirrors {
  explicit Mirrors(std::vector<Record>& links) {
    std::multimap<EndPair, Record*> waiting;
    for (Record& link : links) {
      if (link.direction == Direction::OneWay) continue;
      const EndPair back(link.to.text, link.from.text);
      if (const auto earlier = waiting.lower_bound(back); earlier != waiting.end() && earlier->first == back) {
        pairs.emplace_back(earlier->second, &link);
        waiting.erase(earlier);
      } else {
        waiting.emplace(EndPair(link.from.text, link.to.text), &link);
      }
    }
    unpaired = waiting.size();
  }

  std::vector<std::pair<Record*, Record*>> pairs;
  std::size_t unpaired = 0;
};

void settle_mirrored_links(Reading& reading) {
  Records& records = reading.records;
  const Mirrors mirrors(records.links);
  if (mirrors.pairs.empty() || (records.has_parallel_links == true && mirrors.unpaired > 0)) return;
  const Location where = mirrors.pairs.front().first->where;
  const std::string links = counted(mirrors.pairs.size(), "link");
  const bool is_simple = records.has_parallel_links == false;
  // A single pair is as likely a ring of two nodes.
  const bool throughout = mirrors.unpaired == 0 && mirrors.pairs.size() > 1 && !records.has_parallel_links;
  const bool alike =
      std::ranges::all_of(mirrors.pairs, [](const auto& pair) { return same_link_values(*pair.first, *pair.second); });
  const bool duplex = std::ranges::all_of(mirrors.pairs, [](const auto& pair) {
    return pair.first->direction == Direction::Duplex && pair.second->direction == Direction::Duplex;
  });
  const bool is_read_once = is_simple || (throughout && !reading.options.direction);
  // Rows of a table stay links of their own, so that each keeps its name.
  const bool splits = duplex && (!alike || (!records.direction && !is_simple));
  if (!is_read_once || (!alike && !splits)) {
    reading.diagnostics.add(
        Code::DoubtfulData, where,
        fmt::format("{} listed both ways, and each listing becomes a two-way link of its own",
                    mirrors.unpaired == 0 ? "every link is" : links + (mirrors.pairs.size() == 1 ? " is" : " are")),
        "write 'direction = oneway' if a listing is one direction of a link, or else keep one listing of each link");
    return;
  }
  for (const auto& [first, second] : mirrors.pairs) {
    if (splits) first->direction = Direction::OneWay;
    second->direction = splits ? std::optional(Direction::OneWay) : std::nullopt;
  }
  std::erase_if(records.links, [](const Record& link) { return !link.direction; });
  reading.diagnostics.add(
      is_simple && alike ? Code::Assumed : Code::DoubtfulData, where,
      fmt::format("read {} listed from both ends {}", links, splits ? "as a one-way link each way" : "only once"),
      is_simple ? "" : "'direction = duplex' in the import makes each listing a two-way link of its own");
}

/// A graph that says that it has no parallel links may repeat one by mistake.
void warn_of_repeated_links(Reading& reading) {
  if (reading.records.has_parallel_links != false) return;
  std::set<EndPair> seen;
  Tally repeats;
  for (const Record& link : reading.records.links) {
    if (!seen.emplace(link.from.text, link.to.text).second) repeats.add(link.where);
  }
  if (repeats.count == 0) return;
  reading.diagnostics.add(Code::DoubtfulData, repeats.first,
                          fmt::format("the graph is no multigraph, but repeats {}", counted(repeats.count, "link")),
                          "each listing is a link of its own; remove those that are not");
}

}  // namespace

void settle_directions(Reading& reading) {
  const std::optional<Direction> given = reading.options.direction;
  const std::optional<Direction> stated = given ? given : reading.records.direction;
  const Direction usual = stated ? *stated : inferred_direction(reading);
  for (Record& link : reading.records.links) link.direction = given.value_or(link.direction.value_or(usual));
  settle_mirrored_links(reading);
  warn_of_repeated_links(reading);
}

}  // namespace fairc::importing
