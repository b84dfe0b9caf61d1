// Links, the budget and the routing.
#include <array>

#include <fmt/core.h>

#include "compiler/frontend/link_lengths.hpp"
#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

LinkKind link_kind_of(syntax::Direction direction) {
  if (direction == syntax::Direction::OneWay) return LinkKind::OneWay;
  return direction == syntax::Direction::Duplex ? LinkKind::Duplex : LinkKind::Shared;
}

void declare_link(const syntax::Link& written, const PlacedStatement& placed, Lowering& lowering) {
  const NodeId from = node_named(written.from, lowering);
  const NodeId to = node_named(written.to, lowering);
  if (from == to) {
    lowering.diagnostics.add(Code::SameEnds, written.to.where,
                             fmt::format("this link leads from {} to itself", in_quotes(written.to.text)));
  }
  if (!written.name.text.empty())
    lowering.links.declare(written.name, static_cast<LinkId>(lowering.problem.links.size()));
  const auto direction = placed.file->is_data ? written.direction : placed.file->direction.value_or(written.direction);
  lowering.problem.links.push_back({.name = std::string(written.name.text),
                                    .from = from,
                                    .to = to,
                                    .kind = link_kind_of(direction),
                                    .where = placed.statement->where});
}

void apply_link_settings(const Layers& layers, Link& link, Lowering& lowering) {
  constexpr auto kNumbers =
      std::to_array<std::pair<Key, double Link::*>>({{Key::Capacity, &Link::capacity},
                                                     {Key::MaxUtilization, &Link::max_utilization},
                                                     {Key::Installed, &Link::installed},
                                                     {Key::Cost, &Link::cost},
                                                     {Key::Setup, &Link::setup},
                                                     {Key::UsageCost, &Link::usage_cost},
                                                     {Key::Metric, &Link::metric},
                                                     {Key::Delay, &Link::delay}});
  for (const auto& [key, member] : kNumbers) {
    if (const Setting* setting = layers[key]) link.*member = setting->amount.fixed;
  }
  if (const Setting* ceiling = layers[Key::FailureUtilization]) link.failure_utilization = ceiling->amount.fixed;
  LinkHazards& hazards = lowering.hazards.emplace_back();
  if (const Setting* probability = layers[Key::Probability]) hazards.probability = probability->amount.fixed;
  if (const Setting* risks = layers[Key::Risks]) hazards.risks = risks->names;
  if (const Setting* length = layers[Key::Length]) link.length = length->amount.fixed;
  if (const Setting* modules = layers[Key::Modules];
      modules != nullptr && lowering.has_room_for(modules->pairs.size(), modules->where)) {
    for (const PairSetting& pair : modules->pairs) link.modules.push_back({pair.first.fixed, pair.second});
  }
  if (link.installed > link.capacity) {
    lowering.diagnostics.add(Code::NoEffect, layers[Key::Installed]->where,
                             fmt::format("link {} has {} installed, but its capacity limits it to {}",
                                         in_quotes(link.name), link.installed, link.capacity));
  }
}

void report_missing_capacity(const LoadedFile& file, const std::vector<LinkId>& lacking, Lowering& lowering) {
  const Link& first = lowering.problem.links[lacking.front()];
  const std::string others =
      lacking.size() > 1 ? fmt::format(", nor have {} more in this file", lacking.size() - 1) : "";
  lowering.diagnostics.add(
      {Code::NoCapacity,
       first.where,
       fmt::format("link {} has no capacity and no way to buy any{}", in_quotes(first.name), others),
       "give the import a default, such as { capacity = 1000 }, { capacity = unlimited } or { cost = 1 }",
       {{file.import->where, "imported here"}}});
}

}  // namespace

void declare_network(Lowering& lowering) {
  for (const PlacedStatement& placed : lowering.spec.statements) {
    const auto* node = std::get_if<syntax::Node>(&placed.statement->head);
    if (node != nullptr && !node->name.text.empty()) node_named(node->name, lowering);
    if (const auto* link = std::get_if<syntax::Link>(&placed.statement->head)) declare_link(*link, placed, lowering);
  }

  // Generated names come last, so that they give way to those that are written.
  Problem& problem = lowering.problem;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    Link& link = problem.links[id];
    if (!link.name.empty()) continue;
    link.name = problem.nodes[link.from].name + '-' + problem.nodes[link.to].name;
    lowering.links.declare_unique(link.name, id, link.where);
  }
}

void lower_links(Lowering& lowering) {
  Amendments amendments;
  lowering.spec.for_each<syntax::LinkAmendment>([&](const auto& written, const PlacedStatement& placed) {
    amendments.add(written.name, placed, lowering.links, lowering);
  });

  std::vector<std::vector<LinkId>> without_capacity(lowering.spec.files.size());
  LinkLengths lengths(lowering);
  LinkId next = 0;
  lowering.spec.for_each<syntax::Link>([&](const syntax::Link& /*written*/, const PlacedStatement& placed) {
    const LinkId id = next++;
    const Settings own = read_settings(placed, lowering);
    Layers layers = amendments.of(id);
    layers.add_weaker(own);
    layers.add_defaults(*placed.file, lowering);
    Link& link = lowering.problem.links[id];
    const Settings measured = lengths.evaluate(layers, link);
    for (const Setting& setting : measured) layers.replace(setting);
    apply_link_settings(layers, link, lowering);
    const bool sized = layers[Key::Capacity] != nullptr || link.cost > 0 || !link.modules.empty();
    if (placed.file->is_data && layers.all_valid() && !sized) without_capacity[placed.file->index].push_back(id);
  });
  if (!lowering.spec.complete()) return;
  lengths.note_distances();
  for (const LoadedFile& file : lowering.spec.files) {
    if (!without_capacity[file.index].empty()) report_missing_capacity(file, without_capacity[file.index], lowering);
  }
}

void lower_budget_and_routing(Lowering& lowering) {
  Problem& problem = lowering.problem;
  if (const syntax::Statement* statement = lowering.only_statement<syntax::Budget>("the budget")) {
    const syntax::Value& value = std::get<syntax::Budget>(statement->head).value;
    problem.budget = lowering.evaluator.number(value, {.may_be_unlimited = true}, "the budget").value_or(kUnlimited);
    problem.budget_where = statement->where;
  }

  const syntax::Statement* statement = lowering.only_statement<syntax::Routing>("the routing");
  if (lowering.other_routing != nullptr) statement = lowering.other_routing;
  if (statement == nullptr) return;
  const auto& written = std::get<syntax::Routing>(statement->head);
  Routing& routing = problem.routing;
  routing.where = statement->where;
  routing.mode = choose<RoutingMode>(written.mode, "routing mode", kRoutingModeNames, lowering.diagnostics)
                     .value_or(RoutingMode::Single);
  for (const syntax::Value& value : written.path_limit) {
    const auto limit =
        lowering.evaluator.number(value, whole_number(limits::kPathsPerDemand, true), "the number of paths");
    if (!limit || *limit == kUnlimited) continue;
    routing.path_limit = static_cast<std::uint32_t>(*limit);
    if (routing.mode == RoutingMode::Ecmp) {
      lowering.diagnostics.add(
          Code::RoutingConflict, value.where, "'ecmp' cannot be combined with 'paths'",
          "ecmp uses every path of least metric; to choose among the best few, use 'split' or 'single'");
    } else if (routing.mode == RoutingMode::Shortest) {
      lowering.diagnostics.add(Code::NoEffect, value.where,
                               "'paths' has no effect under 'shortest', which takes the first");
    }
  }
}

}  // namespace fairc
