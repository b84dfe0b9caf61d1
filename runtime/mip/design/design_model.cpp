#include "runtime/mip/design/design_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"
#include "runtime/mip/design/module_cover.hpp"
#include "runtime/mip/design/purchase_cuts.hpp"

namespace fairc {
namespace {

constexpr Family kPurchaseCut =
    define_family("purchase_cut", "Whole purchases carry the minimums across a cut.", family::kGroup);
constexpr Family kModulesIfOpen =
    define_family("modules_if_open", "Only an open link has modules.", family::kLink, family::kModule);
constexpr Family kModuleTotal = define_family("module_total", "The modules of some links.", family::kGroup);
constexpr Family kModulesTotalled = define_family("modules_totalled", "A total is their sum.", family::kGroup);

/// The coefficients are for the columns as the model scales them.
void append_count_row(LinearModel& model, const LinearModel::Row& row, std::span<const Expression::Term> terms) {
  const auto id = static_cast<RowId>(model.rows.size());
  model.rows.push_back(row);
  for (const auto& [column, coefficient] : terms) model.entries.push_back({id, column, coefficient});
}

LinearModel with_count_cuts(LinearModel model, std::span<const CountCut> cuts) {
  for (std::size_t k = 0; k < cuts.size(); ++k) {
    append_count_row(model, {.origin = at(kPurchaseCut, k + 1), .lower = cuts[k].least}, cuts[k].terms);
  }
  return model;
}

/// The cuts are the last rows of the LP that `optimum` solves. Its basis follows.
void drop_slack_cuts(std::vector<CountCut>& cuts, ModelSolution& optimum, double allowed) {
  std::vector<Standing>* standings = optimum.basis ? &optimum.basis->rows : nullptr;
  const std::size_t first = standings != nullptr ? standings->size() - cuts.size() : 0;
  for (std::size_t k = cuts.size(); k-- > 0;) {
    if (cuts[k].slack(optimum.columns) <= allowed) continue;
    cuts.erase(cuts.begin() + static_cast<std::ptrdiff_t>(k));
    if (standings != nullptr) standings->erase(standings->begin() + static_cast<std::ptrdiff_t>(first + k));
  }
}

}  // namespace

std::vector<ColumnId> DesignModel::purchase_columns(LinkId id) const {
  std::vector<ColumnId> columns;
  if (problem.links[id].failed) return columns;
  for (ColumnId m = 0; m < problem.links[id].modules.size(); ++m) columns.push_back(network.links.first_module[id] + m);
  if (network.links.open[id] != kAbsent) columns.push_back(network.links.open[id]);
  return columns;
}

void drop_dominated_purchases(DesignModel& design) {
  // A row with a larger factor would hardly bind.
  constexpr double kMaxLinkedCount = 20;
  for (LinkId id = 0; id < design.problem.links.size(); ++id) {
    if (design.problem.links[id].failed) continue;
    const std::vector<double> useful = useful_module_counts(design.problem.links[id].modules);
    for (ColumnId m = 0; m < useful.size(); ++m) {
      const ColumnId column = design.network.links.first_module[id] + m;
      double& most = design.model.columns[column].upper;
      most = std::min(most, useful[m]);
      if (design.network.links.open[id] == kAbsent || most == 0 || most > kMaxLinkedCount) continue;
      append_count_row(design.model, {.origin = at(kModulesIfOpen, id, m + 1), .upper = 0},
                       Expression().add(column, 1).add(design.network.links.open[id], -most).terms);
    }
  }
}

ModelSolution add_purchase_cuts(DesignModel& design, const Backend& backend, const ModelRequest& request) {
  constexpr int kMaxCutRounds = 50;
  constexpr int kMaxIdleRounds = 3;
  LinearModel relaxation = design.model;
  for (LinearModel::Column& column : relaxation.columns) column.integer = false;
  ModelSolution optimum = backend.solve(relaxation, {.deadline = request.deadline});
  if (optimum.status != ModelStatus::Optimal) return optimum;

  const Deadline deadline = request.deadline.within(request.deadline.seconds_left() / 2);
  const double first_bound = relaxation.objective_value(optimum.columns);
  double gain = 0;
  PurchaseCuts separator(design);
  std::vector<CountCut> cuts;
  for (int round = 0, idle = 0; round < kMaxCutRounds && idle < kMaxIdleRounds && !deadline.passed(); ++round) {
    std::vector<CountCut> more = separator.separate(optimum.columns, cuts);
    if (more.empty()) break;
    more.insert(more.begin(), cuts.begin(), cuts.end());
    ModelRequest again{.deadline = deadline, .basis = optimum.basis};
    if (again.basis) again.basis->rows.resize(relaxation.rows.size() + more.size(), Standing::Basic);
    ModelSolution next = backend.solve(with_count_cuts(relaxation, more), again);
    if (next.status != ModelStatus::Optimal) break;
    cuts = std::move(more);
    optimum = std::move(next);
    drop_slack_cuts(cuts, optimum, 0.5);
    const double bound = relaxation.objective_value(optimum.columns);
    if (request.on_progress) request.on_progress(std::nullopt, bound);
    idle = std::abs(bound - first_bound) > 1.002 * gain ? 0 : idle + 1;
    gain = std::abs(bound - first_bound);
  }
  drop_slack_cuts(cuts, optimum, 1e-3);
  design.model = with_count_cuts(std::move(design.model), cuts);
  return optimum;
}

void add_module_totals(DesignModel& design, std::optional<Basis>& basis) {
  const Problem& problem = design.problem;
  LinearModel& model = design.model;
  std::size_t count = 0;
  const auto add_total = [&](Expression total) {
    if (total.terms.size() < 2) return;
    total.add(static_cast<ColumnId>(model.columns.size()), -1);
    model.columns.push_back({.origin = at(kModuleTotal, ++count), .integer = true});
    append_count_row(model, {.origin = at(kModulesTotalled, count), .lower = 0, .upper = 0}, total.terms);
    if (!basis) return;
    basis->columns.push_back(Standing::Basic);
    basis->rows.push_back(Standing::AtLower);
  };
  // In units of each link's least module, and of its largest alone.
  std::vector<Expression> units(problem.nodes.size());
  std::vector<Expression> largest(problem.nodes.size());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    if (link.failed || link.modules.empty()) continue;
    const auto [least, most] = std::ranges::minmax(link.modules, {}, &Module::size);
    for (ColumnId m = 0; m < link.modules.size(); ++m) {
      constexpr double kMaxUnits = 100;
      const ColumnId column = design.network.links.first_module[id] + m;
      for (const NodeId end : {link.from, link.to}) {
        units[end].add(column, std::min(kMaxUnits, std::round(link.modules[m].size / least.size)));
        if (link.modules[m].size == most.size && most.size > least.size) largest[end].add(column, 1);
      }
    }
  }
  std::ranges::for_each(units, add_total);
  std::ranges::for_each(largest, add_total);
}

}  // namespace fairc
