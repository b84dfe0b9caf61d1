#include "grammar/import/formats/sndlib.hpp"

#include <fmt/core.h>

#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

bool is_sndlib_unlimited(const syntax::Name& word) { return lower_case(word.text) == "unlimited"; }

/// XML leaves out what the native format writes as 0, so 0 counts as absent and an import's default applies.
void set_unless_zero(Record& record, Key key, const syntax::Name& word, std::string_view what) {
  if (word.text.empty()) return;
  const double number = require_number(word, what);
  if (number != 0) record.set(key, syntax::number_value(number, word.where));
}

}  // namespace

void SndlibNetwork::add_meta(std::string_view key, const syntax::Name& word) {
  if (squashed(key) != "unit") {
    if (!is_one_of(squashed(key), "granularity time origin")) reading_.ignore(key, word.where);
    return;
  }
  if (const auto unit = spelt_rate_unit(word.text)) {
    reading_.records.unit = reading_.rate_unit(*unit, word.where);
  } else if (!word.text.empty() && !reading_.options.unit) {
    reject(Code::UnknownUnit, word.where, fmt::format("{} is not a unit of rate", in_quotes(word.text)),
           "say what it is with 'unit = Mbps' or the like in the import");
  }
}

void SndlibNetwork::add_link(SndlibLink link) {
  Record& record = link.record;
  if (const auto [first, fresh] = link_ids_.emplace(record.name.text, record.where); !fresh && !first->first.empty()) {
    throw DataError{{Code::MalformedData,
                     record.where,
                     fmt::format("two links have the id {}", in_quotes(record.name.text)),
                     "give each link its own id",
                     {{first->second, "the first is here"}}}};
  }
  const KeySet ignored = reading_.options.ignored;
  std::vector<syntax::Value> modules;
  bool free_of_limit = false;
  if (ignored.contains(Key::Modules) && !link.modules.empty()) {
    link.modules.clear();
    reading_.facts.left_out.insert(Key::Modules);
  }
  if (ignored.contains(Key::Installed) && plain_number(link.installed.size.text).value_or(0) != 0)
    reading_.facts.left_out.insert(Key::Installed);
  for (const auto& [size, price] : link.modules) {
    const double money = require_number(price, "a module's cost");
    if (!is_sndlib_unlimited(size)) {
      modules.push_back(syntax::pair_value(require_number(size, "a module's capacity"), money, size.where));
    } else if (money == 0) {
      free_of_limit = true;
    } else {
      reject(Code::MalformedData, size.where, "a module of unlimited capacity is read only if it costs nothing",
             "give it a size, or make its price the link's setup cost");
    }
  }

  if (!ignored.contains(Key::Installed))
    set_unless_zero(record, Key::Installed, link.installed.size, "the installed capacity");
  if (free_of_limit) {
    record.set(Key::Capacity, syntax::name_value("unlimited", record.where));
  } else if (!modules.empty()) {
    record.set(Key::Modules, syntax::list_value(std::move(modules), link.modules.front().size.where));
  } else if (!record.attributes.empty() && !reading_.options.defaults.contains(Key::Modules)) {
    fixed_capacities_.add(link.installed.size.where);
    record.set(Key::Capacity, record.attributes.front().value);
  }
  if (!link.installed.price.text.empty() &&
      require_number(link.installed.price, "the installed capacity's cost") != 0) {
    installed_costs_.add(link.installed.price.where);
  }
  set_unless_zero(record, Key::UsageCost, link.routing_cost, "the routing cost");
  set_unless_zero(record, Key::Setup, link.setup_cost, "the setup cost");
  reading_.records.links.push_back(std::move(record));
}

void SndlibNetwork::add_demand(SndlibDemand demand) {
  const double unit = demand.routing_unit.text.empty() ? 1 : require_number(demand.routing_unit, "the routing unit");
  if (unit <= 0) reject(Code::OutOfRange, demand.routing_unit.where, "the routing unit must be positive");
  const double volume = unit * require_number(demand.value, "the demand value");
  demand.record.set(Key::Volume, syntax::number_value(volume, demand.value.where));
  if (const syntax::Name& hops = demand.max_hops; !hops.text.empty() && !is_sndlib_unlimited(hops)) {
    demand.record.set(Key::MaxHops, syntax::number_value(require_number(hops, "the path length"), hops.where));
  }
  reading_.records.demands.push_back(std::move(demand.record));
}

void SndlibNetwork::add_paths(std::size_t demand, const std::vector<SndlibPath>& paths, Location where) {
  if (paths.empty()) return;
  if (reading_.options.ignored.contains(Key::Via)) return reading_.facts.left_out.insert(Key::Via);
  std::vector<syntax::Value> via;
  for (const SndlibPath& path : paths) {
    std::vector<syntax::Value> links;
    links.reserve(path.size());
    for (const syntax::Name& link : path) links.push_back(syntax::name_value(link.text, link.where));
    via.push_back(syntax::list_value(std::move(links), path.empty() ? where : path.front().where));
  }
  reading_.records.demands[demand].set(Key::Via, syntax::list_value(std::move(via), where));
}

void SndlibNetwork::finish() {
  reading_.report_ignored("element");
  if (fixed_capacities_.count > 0) {
    reading_.diagnostics.add(Code::Assumed, fixed_capacities_.first,
                             fmt::format("the installed capacity is the capacity of {} without modules",
                                         counted(fixed_capacities_.count, "link")));
  }
  if (installed_costs_.count > 0) {
    reading_.diagnostics.add(
        Code::Ignored, installed_costs_.first,
        fmt::format("left out the constant cost of installed capacity on {}", counted(installed_costs_.count, "link")));
  }
}

}  // namespace fairc::importing
