#include "compiler/frontend/traffic_volumes.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"

namespace fairc {

ScenarioId intact_scenario_of(const Problem& problem, std::size_t period, std::size_t traffic) {
  return (period * traffic_count(problem) + traffic) * (problem.outages.size() + 1);
}

std::vector<std::size_t> extreme_periods(const Problem& problem) {
  if (problem.periods.empty()) return {0};
  const std::size_t least = std::ranges::min_element(problem.periods, {}, &Period::scale) - problem.periods.begin();
  const std::size_t most = std::ranges::max_element(problem.periods, {}, &Period::scale) - problem.periods.begin();
  if (least == most) return {least};
  return {least, most};
}

TrafficVolumes::TrafficVolumes(Lowering& lowering)
    : lowering_(lowering),
      problem_(lowering.problem),
      periods_(extreme_periods(problem_)),
      traffics_by_scale_(traffic_count(problem_)) {
  std::iota(traffics_by_scale_.begin(), traffics_by_scale_.end(), 0);
  std::ranges::stable_sort(traffics_by_scale_, {},
                           [&](std::size_t traffic) { return volume_scale(problem_, 0, traffic); });
}

void TrafficVolumes::read_statements() {
  if (!problem_.has_scenarios()) return;
  entries_.resize(problem_.demands.size());
  lowering_.volume_ranges.resize(problem_.demands.size());
  const std::size_t errors_before = lowering_.diagnostics.error_count();
  lowering_.spec.for_each<syntax::Traffic>([&](const syntax::Traffic& written, const PlacedStatement& placed) {
    valid_ = valid_ && !placed.statement->faulty;
    const syntax::Attribute* volumes = attribute_in_force(placed, Key::Volumes);
    if (volumes == nullptr) return;
    const std::size_t traffic = lowering_.traffics.at(std::string(written.name.text));
    for (const syntax::Value& pair : volumes->value.items) {
      if (!lowering_.diagnostics.full()) read_entry(traffic, pair, *placed.file);
    }
  });
  valid_ = valid_ && lowering_.diagnostics.error_count() == errors_before;
}

void TrafficVolumes::read_entry(std::size_t traffic, const syntax::Value& pair, const LoadedFile& file) {
  if (pair.items.size() > 2) {
    lowering_.diagnostics.add(Code::CommaInNumber, pair.items[2].where, "expected a demand and one rate, found more",
                              "a number cannot contain a comma: write 130_000 or 1.5");
    return;
  }
  const syntax::Name name = name_of(pair.items[0]);
  const NameTable::Entry* named = lowering_.demands.resolve(name);
  const Domain domain = domain_of(Key::Volumes);
  const auto amount = lowering_.evaluator.amount(pair.items[1], domain, "a volume", file.unit);
  if (named == nullptr || !amount || !lowering_.has_room_for(named->count, pair.where)) return;
  const double scale = lowering_.scales[file.index];
  const double volume = scale == 1 ? amount->fixed : nearest_decimal(amount->fixed * scale);
  if (scale != 1 && !lowering_.evaluator.check(volume, domain, "the scaled volume", pair.where)) return;
  for (DemandId id = named->id; id < named->id + named->count; ++id)
    add_entry(
        id,
        {traffic, volume, name.where, problem_.demands[id].name == name.text ? Source::Name : Source::NamedWildcard},
        name);
}

void TrafficVolumes::add_entry(DemandId id, const Entry& entry, const syntax::Name& name) {
  std::vector<Entry>& entries = entries_[id];
  const auto rival = std::ranges::lower_bound(entries, entry.traffic, {}, &Entry::traffic);
  if (rival == entries.end() || rival->traffic != entry.traffic) {
    entries.insert(rival, entry);
  } else if (rival->source == entry.source) {
    report_stated_twice(fmt::format("the volume of {} in traffic {}", in_quotes(name.text),
                                    in_quotes(problem_.traffics[entry.traffic].name)),
                        rival->where, entry.where, lowering_.diagnostics);
  } else if (entry.source < rival->source) {
    *rival = entry;
  }
}

void TrafficVolumes::add_imported(DemandId id, std::size_t traffic, double volume, Location where) {
  std::vector<Entry>& entries = entries_[id];
  const auto rival = std::ranges::lower_bound(entries, traffic, {}, &Entry::traffic);
  if (rival == entries.end() || rival->traffic != traffic) {
    entries.insert(rival, {traffic, volume, where, Source::Import});
  } else if (rival->source == Source::Import) {
    rival->volume = nearest_decimal(rival->volume + volume);
    lowering_.diagnostics.add(
        {Code::DoubtfulData,
         where,
         fmt::format("demand {} is listed again in traffic {}, so its volumes add up",
                     in_quotes(problem_.demands[id].name), in_quotes(problem_.traffics[traffic].name)),
         "demands are told apart by their ends, class and group, and traffics by their names; "
         "'columns = [(\"HEADER\", traffic)]' in the import names the columns that tell the time",
         {{rival->where, "first listed here"}}});
  }
}

void TrafficVolumes::include(double volume, std::size_t traffic, VolumeRange& range) const {
  if (volume == 0) return;
  for (const std::size_t period : periods_)
    range.include({volume * volume_scale(problem_, period, traffic), intact_scenario_of(problem_, period, traffic)});
}

void TrafficVolumes::include_own(double volume, const std::vector<Entry>& entries, VolumeRange& range) const {
  const auto is_unlisted = [&](std::size_t traffic) {
    return !std::ranges::binary_search(entries, traffic, {}, &Entry::traffic);
  };
  if (entries.size() == traffics_by_scale_.size()) return;
  include(volume, *std::ranges::find_if(traffics_by_scale_, is_unlisted), range);
  include(volume, *std::find_if(traffics_by_scale_.rbegin(), traffics_by_scale_.rend(), is_unlisted), range);
}

void TrafficVolumes::take_nominal(Demand& demand, std::vector<Entry>& entries, VolumeRange& range) {
  const std::size_t traffics = problem_.traffics.size();
  if (entries.size() < traffics && !demand.volume) {
    std::size_t lacking = 0;
    while (lacking < entries.size() && entries[lacking].traffic == lacking) ++lacking;
    range = {.lacking = lacking};
    return;
  }
  if (!lowering_.has_room_for(traffics - entries.size(), demand.where)) return;
  std::vector<Entry> all;
  all.reserve(traffics);
  for (std::size_t traffic = 0; traffic < traffics; ++traffic)
    all.push_back({traffic, 0, demand.where, Source::Import});
  for (const Entry& entry : entries) all[entry.traffic] = entry;
  entries = std::move(all);
  const auto first = std::ranges::find_if(entries, [](const Entry& entry) { return entry.volume > 0; });
  // The volume of a demand that is never present plays no part.
  demand.volume =
      first == entries.end() ? 1 : nearest_decimal(first->volume * volume_scale(problem_, 0, first->traffic));
  range.has_own = false;
}

VolumeRange TrafficVolumes::settle(DemandId id) {
  if (entries_.empty()) return {};
  Demand& demand = problem_.demands[id];
  std::vector<Entry>& entries = entries_[id];
  VolumeRange& range = lowering_.volume_ranges[id];
  for (const Entry& entry : entries) include(entry.volume, entry.traffic, range);
  if (demand.volume > 0.0) {
    include_own(*demand.volume, entries, range);
  } else if (!entries.empty()) {
    take_nominal(demand, entries, range);
  }
  return range;
}

void TrafficVolumes::finish() {
  for (DemandId id = 0; id < entries_.size(); ++id) {
    for (const Entry& entry : entries_[id]) problem_.traffics[entry.traffic].volumes.emplace_back(id, entry.volume);
  }
}

}  // namespace fairc
