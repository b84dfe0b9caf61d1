#include "compiler/frontend/spec_text.hpp"

#include <iterator>
#include <string>

#include <fmt/core.h>

#include "compiler/frontend/words.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc {
namespace {

using syntax::spelled_name;

/// Writes a statement's `{ }`, if it gets any attributes, and its line end.
class BlockWriter {
 public:
  explicit BlockWriter(std::string& text) : text_(text) {}

  template <class Value>
  void add(Key key, const Value& value) {
    fmt::format_to(std::back_inserter(text_), "{}{} = {}", open_ ? ", " : " { ", key_name(key), value);
    open_ = true;
  }
  template <class Value>
  void add(Key key, const std::optional<Value>& value) {
    if (value) add(key, *value);
  }
  void add_unless(Key key, double value, double usual) {
    if (value != usual) add(key, value);
  }
  template <class Item, class Spell>
  void add_list(Key key, const std::vector<Item>& items, Spell spell) {
    if (!items.empty()) add(key, list_text(items, spell));
  }
  void finish() { text_ += open_ ? " }\n" : "\n"; }

  template <class Item, class Spell>
  static std::string list_text(const std::vector<Item>& items, Spell spell) {
    std::string text;
    for (const Item& item : items) text += (text.empty() ? "[" : ", ") + spell(item);
    return text + ']';
  }

 private:
  std::string& text_;
  bool open_ = false;
};

std::string point_text(const Point& point) { return fmt::format("({}, {})", point.x, point.y); }

/// Spells the rates of a demand or a group. Where scenarios move the volume, what follows it is written in %.
class RateSpelling {
 public:
  RateSpelling(const Problem& problem, double volume) : moves_(problem.has_scenarios()), volume_(volume) {}

  [[nodiscard]] std::string operator()(double rate, double part) const {
    if (!moves_ || part == 0) return fmt::format("{}", rate);
    const double percent = nearest_decimal(100 * part);
    std::string following = percent / 100 == part ? fmt::format("{}%", percent) : fmt::format("{} * 100%", part);
    const double followed = part == 1 ? volume_ : nearest_decimal(part * volume_);
    if (rate == followed) return following;
    const double rest = rate - followed;
    const double rounded = std::stod(fmt::format("{:.12g}", rest));
    return fmt::format("{} + {}", rounded + followed == rate ? rounded : rest, following);
  }

  template <class Owner>
  void add_bounds_and_levels(const Owner& owner, BlockWriter& block) const {
    const PerVolume& parts = owner.per_volume;
    const RateSpelling& spelt = *this;
    if (owner.minimum != 0 || (moves_ && parts.minimum != 0))
      block.add(Key::Minimum, spelt(owner.minimum, parts.minimum));
    if (owner.failure_minimum) block.add(Key::FailureMinimum, spelt(*owner.failure_minimum, parts.failure_minimum));
    if (owner.maximum != kUnlimited) block.add(Key::Maximum, spelt(owner.maximum, parts.maximum));
    if (owner.reservation) block.add(Key::Reservation, spelt(*owner.reservation, parts.reservation));
    if (owner.aspiration) block.add(Key::Aspiration, spelt(*owner.aspiration, parts.aspiration));
  }

  template <class Owner>
  void add_utility(const Owner& owner, BlockWriter& block) const {
    const std::vector<double>& parts = owner.per_volume.utility;
    block.add_list(Key::Utility, owner.utility, [&](const Point& point) {
      return fmt::format("({}, {})", (*this)(point.x, parts.empty() ? 0 : parts[&point - owner.utility.data()]),
                         point.y);
    });
  }

 private:
  bool moves_;
  double volume_;
};

void write_node_statement(const Problem& /*problem*/, const Node& node, std::string& text) {
  text += "node " + spelled_name(node.name);
  BlockWriter block(text);
  if (node.at) block.add(Key::At, point_text(*node.at));
  block.add_unless(Key::Capacity, node.capacity, kUnlimited);
  block.add_unless(Key::MaxSent, node.max_sent, kUnlimited);
  block.add_unless(Key::MaxReceived, node.max_received, kUnlimited);
  if (!node.transit) block.add(Key::Transit, false);
  block.finish();
}

void write_link_statement(const Problem& problem, const Link& link, std::string& text) {
  const char* arrow = link.kind == LinkKind::OneWay ? "->" : link.kind == LinkKind::Duplex ? "<->" : "--";
  fmt::format_to(std::back_inserter(text), "link {}: {} {} {}", spelled_name(link.name),
                 spelled_name(problem.nodes[link.from].name), arrow, spelled_name(problem.nodes[link.to].name));
  BlockWriter block(text);
  block.add_unless(Key::Capacity, link.stated_capacity(), kUnlimited);
  block.add_unless(Key::MaxUtilization, link.max_utilization, 1);
  block.add(Key::FailureUtilization, link.failure_utilization);
  block.add(Key::Length, link.length);
  block.add_unless(Key::Installed, link.installed, 0);
  block.add_unless(Key::Cost, link.cost, 0);
  block.add_list(Key::Modules, link.modules,
                 [](const Module& module) { return point_text({module.size, module.price}); });
  block.add_unless(Key::Setup, link.setup, 0);
  block.add_unless(Key::UsageCost, link.usage_cost, 0);
  block.add_unless(Key::Metric, link.metric, 1);
  block.add_unless(Key::Delay, link.delay, 0);
  block.finish();
}

void write_class_statement(const Problem& /*problem*/, const TrafficClass& traffic_class, std::string& text) {
  text += "class " + spelled_name(traffic_class.name);
  BlockWriter block(text);
  block.add_unless(Key::Reserve, traffic_class.reserve, 0);
  block.finish();
}

void write_group_statement(const Problem& problem, const Group& group, std::string& text) {
  text += "group " + spelled_name(group.name);
  BlockWriter block(text);
  block.add_unless(Key::Weight, group.weight, 1);
  const RateSpelling rates(problem, group.volume);
  rates.add_bounds_and_levels(group, block);
  rates.add_utility(group, block);
  block.finish();
}

void write_limit_statement(const Problem& problem, const Limit& limit, std::string& text) {
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "limit {}: ", spelled_name(limit.name));
  for (const Limit::Term& term : limit.terms) {
    if (&term != limit.terms.data()) text += " + ";
    if (term.factor != 1) fmt::format_to(out, "{} * ", term.factor);
    const bool of_demand = term.quantity == Limit::Term::Quantity::Throughput;
    fmt::format_to(out, "{}({})", kQuantityNames[static_cast<std::size_t>(term.quantity)],
                   spelled_name(of_demand ? problem.demands[term.id].name : problem.links[term.id].name));
  }
  text += limit.bound == kUnlimited ? " <= unlimited\n" : fmt::format(" <= {}\n", limit.bound);
}

void write_demand_statement(const Problem& problem, const Demand& demand, std::string& text) {
  fmt::format_to(std::back_inserter(text), "demand {}: {} -> {}", spelled_name(demand.name),
                 spelled_name(problem.nodes[demand.from].name), spelled_name(problem.nodes[demand.to].name));
  BlockWriter block(text);
  if (demand.traffic_class) block.add(Key::Class, spelled_name(problem.classes[*demand.traffic_class].name));
  if (demand.group) block.add(Key::Group, spelled_name(problem.groups[*demand.group].name));
  if (demand.connections != 1) block.add(Key::Connections, demand.connections);
  block.add(Key::Volume, demand.volume);
  const RateSpelling rates(problem, demand.volume.value_or(0));
  rates.add_bounds_and_levels(demand, block);
  block.add_unless(Key::DelayWeight, demand.delay_weight, 0);
  block.add(Key::DelayReservation, demand.delay_reservation);
  block.add(Key::DelayAspiration, demand.delay_aspiration);
  rates.add_utility(demand, block);
  block.add_unless(Key::Weight, demand.weight, 1);
  block.add(Key::MaxHops, demand.max_hops);
  block.add_unless(Key::MaxDelay, demand.max_delay, kUnlimited);
  block.add_list(Key::Via, demand.via, [&](const Path& path) {
    return BlockWriter::list_text(path, [&](ArcId arc) { return spelled_name(problem.links[link_of(arc)].name); });
  });
  if (demand.same_cost) block.add(Key::SameCost, true);
  block.finish();
}

void write_period_statement(const Problem& /*problem*/, const Period& period, std::string& text) {
  text += "period " + spelled_name(period.name);
  BlockWriter block(text);
  block.add_unless(Key::Scale, period.scale, 1);
  block.add_unless(Key::Budget, period.budget, kUnlimited);
  block.add_unless(Key::PriceFactor, period.price_factor, 1);
  block.finish();
}

void write_traffic_statement(const Problem& problem, const TrafficMatrix& traffic, std::string& text) {
  text += "traffic " + spelled_name(traffic.name);
  BlockWriter block(text);
  block.add_unless(Key::Scale, traffic.scale, 1);
  block.add_unless(Key::Weight, traffic.weight, 1);
  block.add_list(Key::Volumes, traffic.volumes, [&](const auto& entry) {
    return fmt::format("({}, {})", spelled_name(problem.demands[entry.first].name), entry.second);
  });
  block.finish();
}

void write_failure_statement(const Problem& problem, const Outage& outage, std::string& text) {
  text += "failure " + spelled_name(outage.name);
  BlockWriter block(text);
  block.add_list(Key::Links, outage.links, [&](LinkId link) { return spelled_name(problem.links[link].name); });
  block.add(Key::Probability, outage.probability);
  block.finish();
}

}  // namespace

std::string spec_text(const Problem& problem) {
  std::string text = problem.unit.empty() ? "" : fmt::format("unit {}\n\n", problem.unit);
  const auto write_all = [&](const auto& items, auto write) {
    for (const auto& item : items) write(problem, item, text);
    if (!items.empty()) text += '\n';
  };
  write_all(problem.nodes, write_node_statement);
  write_all(problem.links, write_link_statement);
  write_all(problem.classes, write_class_statement);
  write_all(problem.groups, write_group_statement);
  write_all(problem.demands, write_demand_statement);
  write_all(problem.limits, write_limit_statement);
  write_all(problem.periods, write_period_statement);
  write_all(problem.traffics, write_traffic_statement);
  write_all(problem.outages, write_failure_statement);

  if (problem.recovery == Recovery::Dedicated) text += "recovery dedicated\n";
  if (problem.budget != kUnlimited) text += fmt::format("budget {}\n", problem.budget);
  text += fmt::format("routing {}", kRoutingModeNames[static_cast<std::size_t>(problem.routing.mode)]);
  if (problem.routing.path_limit) text += fmt::format(" paths {}", *problem.routing.path_limit);
  for (const Stage& stage : problem.stages) text += (&stage == problem.stages.data() ? "\n" : "\n  then ") + stage.text;
  return text + '\n';
}

}  // namespace fairc
