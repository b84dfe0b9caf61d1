#include "grammar/import/statements/statements.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "grammar/import/statements/directions.hpp"
#include "grammar/import/statements/names.hpp"
#include "grammar/import/statements/remarks.hpp"
#include "grammar/import/values/fields.hpp"

namespace fairc::importing {
namespace {

template <class Predicate>
void drop_records(std::vector<Record>& records, std::string_view noun, std::string_view which, Reading& reading,
                  const Predicate& unwanted) {
  Tally dropped;
  std::erase_if(records, [&](const Record& record) {
    const bool drop = unwanted(record);
    if (drop) dropped.add(record.where);
    return drop;
  });
  if (dropped.count > 0) {
    reading.diagnostics.add(Code::Dropped, dropped.first,
                            fmt::format("dropped {}{}", counted(dropped.count, noun), which));
  }
}

void drop_unwanted_records(Reading& reading) {
  Records& records = reading.records;
  const auto always = [](const Record&) { return true; };
  if (reading.options.as == TableKind::Links)
    drop_records(records.demands, "demand", " for 'as = links'", reading, always);
  if (reading.options.as == TableKind::Demands)
    drop_records(records.links, "link", " for 'as = demands'", reading, always);

  const auto loops = [](const Record& record) { return record.from.text == record.to.text; };
  drop_records(records.links, "self-loop", "", reading, loops);
  drop_records(records.demands, "demand", " from a node to itself", reading, loops);
  drop_records(records.demands, "demand", " of volume 0", reading, [](const Record& demand) {
    return std::ranges::any_of(demand.attributes, [](const syntax::Attribute& attribute) {
      const syntax::Value& value = attribute.value;
      return attribute.key == Key::Volume && value.kind == syntax::Value::Kind::Number && value.number == 0;
    });
  });
}

void require_volumes_of_traffic(const Reading& reading) {
  const ImportOptions& options = reading.options;
  const std::vector<Record>& demands = reading.records.demands;
  const auto has_volume = [](const Record& demand) {
    return std::ranges::count(demand.attributes, Key::Volume, &syntax::Attribute::key) > 0;
  };
  if (options.traffic.text.empty() || options.defaults.contains(Key::Volume) || options.as == TableKind::Links ||
      demands.empty() || std::ranges::any_of(demands, has_volume)) {
    return;
  }
  reject(Code::BadColumns, demands.front().where, "a traffic needs volumes, and these demands have none",
         "name their column with 'columns = [(\"HEADER\", volume)]' in the import; a table of several traffics has "
         "a row for each time and pair of nodes");
}

/// Rows of several dates, say, add up to more traffic than there ever was.
void note_repeated_demands(Reading& reading) {
  std::set<std::array<std::string_view, 4>> seen;
  Tally repeats;
  for (const Record& demand : reading.records.demands) {
    if (!demand.name.text.empty()) continue;
    const auto word = [&](Key key) {
      const auto found = std::ranges::find(demand.attributes, key, &syntax::Attribute::key);
      return found == demand.attributes.end() ? "" : found->value.text;
    };
    if (!seen.insert({demand.from.text, demand.to.text, word(Key::Class), word(Key::Group)}).second)
      repeats.add(demand.where);
  }
  if (repeats.count == 0) return;
  reading.diagnostics.add(Code::Assumed, repeats.first,
                          fmt::format("kept {} with the ends of an earlier one", counted(repeats.count, "demand")),
                          "each is a demand of its own, so their volumes add up; if they are of different times, add "
                          "'traffic = each' to the import");
}

void note_cell_spellings(Reading& reading) {
  if (const Tally& missing = reading.missing; missing.count > 0) {
    reading.diagnostics.add(Code::Assumed, missing.first,
                            fmt::format("read {} such as this one as missing", counted(missing.count, "value")));
  }
  if (const Tally& speeds = reading.line_speeds; speeds.count > 0) {
    reading.diagnostics.add(Code::Assumed, speeds.first,
                            fmt::format("read {} such as this one as bits per second, so that 10G is 10 Gbps",
                                        counted(speeds.count, "rate")));
  }
}

/// Says so where the spec's unit stands in for one that the file lacks.
void note_rates_without_unit(Reading& reading) {
  if (reading.options.spec_unit == Unit::None) return;
  Tally bare;
  const Tally& costs = reading.bare_costs;
  bool has_units = false;
  for (const std::vector<Record>* list : {&reading.records.links, &reading.records.demands}) {
    for (const Record& record : *list) {
      for (const auto& [key, where, value] : record.attributes) {
        if (reading.options.ignored.contains(key) || value.kind == syntax::Value::Kind::Name) continue;
        has_units = has_units || is_rate(value.unit);
        if ((measure_of(key) == Measure::Rate || key == Key::Modules) && value.unit == Unit::None) bare.add(where);
      }
    }
  }
  const std::string_view unit = unit_name(reading.options.spec_unit);
  if (bare.count > 0) {
    reading.diagnostics.add(has_units ? Code::DoubtfulData : Code::Assumed,
                            has_units ? bare.first : reading.whole_file(),
                            fmt::format("read {} without a unit as {}", counted(bare.count, "rate"), unit),
                            "'unit' in the import says otherwise");
  }
  if (costs.count > 0 && has_units) {
    reading.diagnostics.add(Code::Assumed, costs.first,
                            fmt::format("read {} as per {}, the spec's unit", counted(costs.count, "cost"), unit),
                            "a header such as 'Cost per Gbps' says which unit the file's costs are per");
  }
}

/// An empty cell among capacities may mean "none yet", but a link with a cost and no capacity has no limit.
void note_open_capacities(Reading& reading) {
  const ImportOptions& options = reading.options;
  if (options.defaults.contains(Key::Capacity) || options.ignored.contains(Key::Capacity)) return;
  Tally open;
  bool some_stated = false;
  for (const Record& link : reading.records.links) {
    const auto has = [&](Key key) { return std::ranges::count(link.attributes, key, &syntax::Attribute::key) > 0; };
    some_stated = some_stated || has(Key::Capacity);
    const bool priced =
        has(Key::Cost) || options.defaults.contains(Key::Cost) || options.defaults.contains(Key::Modules);
    if (priced && !has(Key::Capacity) && !has(Key::Modules)) open.add(link.where);
  }
  if (open.count == 0 || !some_stated) return;
  reading.diagnostics.add(
      Code::Assumed, open.first,
      fmt::format("the file gives no capacity for {}, so any amount can be bought there", counted(open.count, "link")),
      "'capacity' in the import gives a default");
}

}  // namespace

void make_statements(Reading& reading) {
  Records& records = reading.records;
  name_nodes(reading);
  require_volumes_of_traffic(reading);
  drop_unwanted_records(reading);
  name_records(records.links, "link", reading);
  const bool is_traffic = !reading.options.traffic.text.empty();
  if (!is_traffic) name_records(records.demands, "demand", reading);
  tidy_scenario_names(reading);
  settle_directions(reading);
  apply_remarks(records.remarks, records.links, records.demands, reading);

  if (!is_traffic) note_repeated_demands(reading);
  note_cell_spellings(reading);
  note_open_capacities(reading);

  std::vector<syntax::Statement>& statements = reading.tree.statements;
  statements.reserve(1 + records.nodes.size() + records.links.size() + records.demands.size());
  if (const Unit unit = reading.options.unit.value_or(records.unit); unit != Unit::None) {
    statements.push_back({syntax::UnitStatement{unit}, reading.options.where});
  } else {
    note_rates_without_unit(reading);
  }
  for (const NodeRecord& node : records.nodes) {
    const Location where = node.id.where;
    statements.push_back({syntax::Node{{node.label, where}}, where});
    if (node.at) {
      statements.back().attributes.push_back(
          {Key::At, where, syntax::pair_value(node.at->first, node.at->second, where)});
    }
  }
  for (Record& link : records.links) {
    statements.push_back(
        {syntax::Link{link.name, link.from, link.to, *link.direction}, link.where, std::move(link.attributes)});
  }
  for (Record& demand : records.demands) {
    statements.push_back(
        {syntax::Demand{demand.name, demand.from, demand.to}, demand.where, std::move(demand.attributes)});
  }
}

}  // namespace fairc::importing
