#include "compiler/frontend/spec_text.hpp"

#include <iterator>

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

void write_group_statement(const Problem& /*problem*/, const Group& group, std::string& text) {
  text += "group " + spelled_name(group.name);
  BlockWriter block(text);
  block.add_unless(Key::Weight, group.weight, 1);
  block.add_unless(Key::Minimum, group.minimum, 0);
  block.add_unless(Key::Maximum, group.maximum, kUnlimited);
  block.add(Key::Reservation, group.reservation);
  block.add(Key::Aspiration, group.aspiration);
  block.add_list(Key::Utility, group.utility, point_text);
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
  block.add_unless(Key::Minimum, demand.minimum, 0);
  block.add_unless(Key::Maximum, demand.maximum, kUnlimited);
  block.add(Key::Reservation, demand.reservation);
  block.add(Key::Aspiration, demand.aspiration);
  block.add_unless(Key::DelayWeight, demand.delay_weight, 0);
  block.add(Key::DelayReservation, demand.delay_reservation);
  block.add(Key::DelayAspiration, demand.delay_aspiration);
  block.add_list(Key::Utility, demand.utility, point_text);
  block.add_unless(Key::Weight, demand.weight, 1);
  block.add(Key::MaxHops, demand.max_hops);
  block.add_unless(Key::MaxDelay, demand.max_delay, kUnlimited);
  block.add_list(Key::Via, demand.via, [&](const Path& path) {
    return BlockWriter::list_text(path, [&](ArcId arc) { return spelled_name(problem.links[link_of(arc)].name); });
  });
  if (demand.same_cost) block.add(Key::SameCost, true);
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

  if (problem.budget != kUnlimited) text += fmt::format("budget {}\n", problem.budget);
  text += fmt::format("routing {}", kRoutingModeNames[static_cast<std::size_t>(problem.routing.mode)]);
  if (problem.routing.path_limit) text += fmt::format(" paths {}", *problem.routing.path_limit);
  for (const Stage& stage : problem.stages) text += (&stage == problem.stages.data() ? "\n" : "\n  then ") + stage.text;
  return text + '\n';
}

}  // namespace fairc
