#include "runtime/mip/design/design_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/formulation/families.hpp"
#include "runtime/mip/incumbent/module_cover.hpp"

namespace fairc {
namespace {

constexpr Family kModulesIfOpen = define_family("modules_if_open", "Only an open link has modules.", family::kGroup);
constexpr Family kModuleTotal = define_family("module_total", "The modules of some links.", family::kGroup);
constexpr Family kModulesTotalled = define_family("modules_totalled", "A total is their sum.", family::kGroup);

/// No purchase need count for more than all the traffic.
std::optional<tree::Cut> room_of(const LinearModel& model, const Layer& layer, std::size_t r) {
  const ResourceRow& row = layer.program->rows[r];
  if (r == layer.program->cost_row && layer.usage != kAbsent)
    return tree::Cut{{{layer.usage, model.columns[layer.usage].unit}}};
  if (row.loads.empty() || row.bound == kUnlimited || r == layer.program->cost_row) return std::nullopt;
  const double most = layer.most_traffic * std::ranges::max(row.loads, {}, &Term::factor).factor;
  tree::Cut room{.least = -row.bound};
  for (const auto [v, factor] : row.variables) {
    const LinearModel::Column& column = model.columns[layer.variables[v]];
    const double gain = column.integer ? std::min(-factor, most) : -factor * column.unit;
    if (gain == kUnlimited) return std::nullopt;
    if (gain != 0) room.terms.push_back({layer.variables[v], gain});
  }
  return room;
}

std::vector<bool> columns_that_may_gain(const LinearModel& model) {
  std::vector<bool> gains;
  gains.reserve(model.columns.size());
  for (const LinearModel::Column& column : model.columns)
    gains.push_back(model.sense == Sense::Maximize ? column.objective > 0 : column.objective < 0);
  for (const auto& [row, column, value] : model.entries) {
    if (std::isfinite(value > 0 ? model.rows[row].lower : model.rows[row].upper)) gains[column] = true;
  }
  return gains;
}

/// Whether one link can take the modules of the other, and its traffic, at no more cost.
bool can_replace(const Link& keeper, const Link& twin) {
  const auto is_plain = [](const Link& link) {
    return !link.failed && !link.modules.empty() && link.setup == 0 && link.cost == 0 && link.installed == 0 &&
           link.stated_capacity() == kUnlimited;
  };
  const auto is_as_good = [](const Module& own, const Module& other) {
    return own.size == other.size && own.price <= other.price;
  };
  return is_plain(keeper) && is_plain(twin) && keeper.kind == twin.kind && keeper.usage_cost <= twin.usage_cost &&
         keeper.max_utilization == twin.max_utilization &&
         (keeper.kind != LinkKind::OneWay || keeper.from == twin.from) &&
         std::ranges::equal(keeper.modules, twin.modules, is_as_good);
}

void drop_twin_links(DesignModel& design) {
  const Problem& problem = design.problem();
  if (design.has_scenarios || !problem.limits.empty()) return;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (design.layers.front().routes->freedom(id) != Freedom::Any || same_cost_matters(problem, id)) return;
  }
  std::vector<LinkPurchases>& purchases = design.purchases.front();
  std::map<std::pair<NodeId, NodeId>, std::vector<LinkId>> by_ends;
  for (LinkId id = 0; id < problem.links.size(); ++id)
    by_ends[std::minmax(problem.links[id].from, problem.links[id].to)].push_back(id);
  for (const auto& [ends, links] : by_ends) {
    for (const LinkId twin : links) {
      const auto keeper = std::ranges::find_if(links, [&](LinkId id) {
        return id != twin && purchases[id].keeper == id && can_replace(problem.links[id], problem.links[twin]);
      });
      if (keeper == links.end()) continue;
      for (const LinkId id : links)
        purchases[id].keeper = purchases[id].keeper == twin ? *keeper : purchases[id].keeper;
      for (const ColumnId column : purchases[twin].modules) design.model.columns[column].upper = 0;
    }
  }
}

}  // namespace

void DesignModel::add_layer(Layer layer) {
  if (layers.empty()) may_gain = columns_that_may_gain(model);
  for (Traffic& traffic : layer.traffics) {
    if (traffic.column == kAbsent) {
      layer.most_traffic += traffic.least;
      continue;
    }
    LinearModel::Column& rate = model.columns[traffic.column];
    if (!has_flows && !may_gain[traffic.column]) rate.upper = rate.lower;
    traffic.least = std::max(traffic.least, traffic.factor * rate.lower);
    layer.most_traffic += std::max(traffic.least, traffic.factor * rate.upper);
    if (traffic.factor * rate.upper <= traffic.least) traffic.column = kAbsent;
  }
  const Program& program = *layer.program;
  for (std::size_t r = 0; r < program.rows.size(); ++r) layer.rooms.push_back(room_of(model, layer, r));
  if (layer.period == purchases.size()) {
    std::vector<LinkPurchases>& own = purchases.emplace_back(program.problem.links.size());
    for (LinkId id = 0; id < own.size(); ++id) own[id].keeper = id;
    for (std::size_t v = 0; v < program.variables.size(); ++v) {
      const auto& [kind, index] = program.variables[v].origin;
      if (kind == &family::kModules) own[index[0]].modules.push_back(layer.variables[v]);
      if (kind == &family::kOpen) own[index[0]].open = layer.variables[v];
    }
  }
  layers.push_back(std::move(layer));
}

void DesignModel::add_layer(const Program& program, const RouteCatalog& routes, const NetworkPlan& plan,
                            const NetworkModel& network, std::size_t period) {
  for (CommodityId id = 0; id < network.demands.size(); ++id) {
    LinearModel::Column& rate = model.columns[network.demands[id].rate];
    rate.upper = std::clamp(plan.ceilings[id] / rate.unit, rate.lower, rate.upper);
  }
  Layer layer{.program = &program,
              .routes = &routes,
              .variables = network.links.variables,
              .usage = network.links.usage,
              .period = period};
  for (DemandId id = 0; id < program.problem.demands.size(); ++id) {
    const ColumnId rate = network.demands[id].rate;
    layer.traffics.push_back({0, rate, program.connections[id] * model.columns[rate].unit});
  }
  add_layer(std::move(layer));
  // No optimum needs a flow that goes round in circles.
  for (const SourceModel& source : network.sources) {
    for (const ColumnId flow : source.flows) {
      if (flow != kAbsent) model.columns[flow].upper = layers.back().most_traffic / model.columns[flow].unit;
    }
  }
}

ColumnId DesignModel::add_column(const Origin& origin, double lower, double upper, bool whole) {
  model.columns.push_back({.origin = origin, .lower = lower, .upper = upper, .integer = whole});
  return static_cast<ColumnId>(model.columns.size() - 1);
}

void DesignModel::add_row(const Origin& origin, const tree::Cut& cut, bool is_equality) {
  const auto id = static_cast<RowId>(model.rows.size());
  model.rows.push_back({origin, cut.least, is_equality ? cut.least : LinearModel::kNoBound});
  for (const auto [column, factor] : cut.terms) model.entries.push_back({id, column, factor});
}

std::vector<std::vector<tree::Term>> DesignModel::signs_of_use(const Layer& layer, LinkId id) const {
  const LinkPurchases& own = purchases[layer.period][id];
  std::vector<std::vector<tree::Term>> signs;
  if (own.open != kAbsent) signs.push_back({{own.open, 1}});
  if (own.modules.empty() || layer.problem().links[id].installed > 0) return signs;
  signs.emplace_back();
  for (const ColumnId column : own.modules) {
    if (model.columns[column].upper > 0) signs.back().push_back({column, 1});
  }
  return signs;
}

void bound_design_variables(DesignModel& design) {
  std::vector<LinearModel::Column>& columns = design.model.columns;
  std::vector<double> needs(design.layers.front().variables.size(), -1);
  for (const Layer& layer : design.layers) {
    for (std::size_t r = 0; r < layer.rooms.size(); ++r) {
      if (!layer.rooms[r]) continue;
      const ResourceRow& row = layer.program->rows[r];
      const double most = layer.most_traffic * std::ranges::max(row.loads, {}, &Term::factor).factor;
      for (const auto [v, factor] : row.variables) {
        if (factor < 0) needs[v] = std::max({needs[v], 0.0, (most - row.bound) / -factor});
      }
    }
  }
  for (const Layer& layer : design.layers) {
    for (std::size_t v = 0; v < needs.size(); ++v) {
      LinearModel::Column& column = columns[layer.variables[v]];
      if (needs[v] < 0 || layer.program->variables[v].origin.family == &family::kOpen) continue;
      column.upper = std::clamp(column.integer ? std::max(1.0, std::ceil(needs[v])) : needs[v] / column.unit,
                                column.lower, column.upper);
    }
  }
}

void drop_dominated_purchases(DesignModel& design) {
  // A row with a larger factor would hardly bind.
  constexpr double kMaxLinkedCount = 20;
  drop_twin_links(design);
  for (LinkId id = 0; id < design.problem().links.size(); ++id) {
    const std::vector<double> useful = useful_module_counts(design.problem().links[id].modules);
    for (const std::vector<LinkPurchases>& in_period : design.purchases) {
      const LinkPurchases& own = in_period[id];
      for (std::size_t m = 0; m < own.modules.size(); ++m) {
        double& most = design.model.columns[own.modules[m]].upper;
        // Small modules that are bought over the years may add up to any number.
        if (design.purchases.size() == 1 || useful[m] == 0) most = std::min(most, useful[m]);
        if (own.open == kAbsent || most == 0 || most > kMaxLinkedCount) continue;
        design.add_row(at(kModulesIfOpen, design.model.rows.size()), {{{own.modules[m], -1}, {own.open, most}}});
      }
    }
  }
}

void add_module_totals(DesignModel& design) {
  const Problem& problem = design.problem();
  const auto add_total = [&](tree::Cut total) {
    if (total.terms.size() < 2) return;
    double most = 0;
    for (const auto [column, factor] : total.terms) most += factor * design.model.columns[column].upper;
    const std::size_t number = design.model.columns.size();
    total.terms.push_back({design.add_column(at(kModuleTotal, number), 0, most, true), -1});
    design.add_row(at(kModulesTotalled, number), total, true);
  };
  // In units of each link's least module, and of its largest alone.
  std::vector<tree::Cut> units(problem.nodes.size());
  std::vector<tree::Cut> largest(problem.nodes.size());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    std::vector<std::pair<double, ColumnId>> by_size;
    for (std::size_t m = 0; m < design.purchases.back()[id].modules.size(); ++m) {
      const ColumnId column = design.purchases.back()[id].modules[m];
      if (design.model.columns[column].upper > 0) by_size.emplace_back(link.modules[m].size, column);
    }
    std::ranges::sort(by_size);
    for (const auto& [size, column] : by_size) {
      constexpr double kMaxUnits = 100;
      for (const NodeId end : {link.from, link.to}) {
        units[end].terms.push_back({column, std::min(kMaxUnits, std::round(size / by_size.front().first))});
        if (by_size.size() > 1 && column == by_size.back().second) largest[end].terms.push_back({column, 1});
      }
    }
  }
  std::ranges::for_each(units, add_total);
  std::ranges::for_each(largest, add_total);
}

}  // namespace fairc
