#include "compiler/extensive/purchases.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/extensive/scenario_families.hpp"

namespace fairc {
namespace {

std::optional<Scope> scope_of(const Problem& problem, std::size_t period) {
  if (problem.periods.empty()) return std::nullopt;
  return Scope{IndexKind::Period, static_cast<std::uint32_t>(period)};
}

/// The traffic of all demands together that a scenario is expected to have at most.
double usual_traffic(const ExtensiveForm& form) {
  double most = 0;
  for (const std::unique_ptr<Block>& block : form.blocks) {
    double traffic = 0;
    for (DemandId id = 0; id < block->goals.demand_count(); ++id) {
      if (block->scenario.serves(id)) traffic += block->plan.rate_sizes[id] * block->program.connections[id];
    }
    most = std::max(most, traffic);
  }
  return most;
}

ColumnId add_design_column(ModelBuilder& builder, const ExtensiveForm& form, const DesignVariable& variable,
                           double traffic, double most) {
  if (variable.whole) return builder.count(variable.origin, 0, variable.upper, true);
  if (variable.origin.family == &family::kUtilization) {
    double widest = 0;
    for (const Link& link : form.problem.links)
      widest = std::max(widest, link.has_utilization() ? link.stated_capacity() : 0);
    return builder.column(variable.origin, 0, std::min(most, form.kept.utilization * (1 + form.kept.slack)),
                          std::min(1.0, traffic / widest));
  }
  const double capacity = form.problem.links[variable.origin.index[0]].capacity;
  const double size = capacity > 0 ? std::min(capacity, traffic) : traffic;
  return builder.column(variable.origin, 0, most, form.common_size > 0 ? form.common_size : size);
}

const Family& lasting_family(const Origin& origin) {
  if (origin.family == &family::kBought) return family::kBoughtLasts;
  return origin.family == &family::kModules ? family::kModulesLast : family::kOpenLasts;
}

/// What the period adds to a row of money.
Expression spent_in(const ExtensiveForm& form, const PurchaseModel& model, const ResourceRow& row, std::size_t period) {
  const double factor = price_factor(form.problem, period);
  Expression spent;
  for (const auto [v, price] : row.variables) {
    spent.add(model.columns[period][v], factor * price);
    if (period > 0 && lasts(form.catalog->program.variables[v]))
      spent.add(model.columns[period - 1][v], -factor * price);
  }
  return spent;
}

RowId limit_money(ModelBuilder& builder, const Origin& origin, const Expression& spent, double most) {
  if (most == kUnlimited) return kAbsent;
  return builder.constrain(origin, -kUnlimited, spent, most,
                           builder.scaling() == Scaling::Precise ? std::abs(most) : 0);
}

}  // namespace

bool lasts(const DesignVariable& variable) { return variable.whole || variable.origin.family == &family::kBought; }

PurchaseModel::PurchaseModel(ModelBuilder& builder, const ExtensiveForm& form) : columns(period_count(form.problem)) {
  const Problem& problem = form.problem;
  const Program& program = form.catalog->program;
  const Kept& kept = form.kept;
  const double traffic = usual_traffic(form);
  for (std::size_t period = 0; period < columns.size(); ++period) {
    for (std::size_t v = 0; v < program.variables.size(); ++v) {
      const DesignVariable& variable = program.variables[v];
      const bool spans_periods = variable.origin.family == &family::kUtilization;
      builder.enter(spans_periods ? std::nullopt : scope_of(problem, period));
      const bool is_held = kept.holdings && variable.origin.family == &family::kBought;
      const double most = is_held ? (*kept.holdings)[period][v] * (1 + kept.slack) : kUnlimited;
      const ColumnId column =
          spans_periods && period > 0 ? columns[0][v] : add_design_column(builder, form, variable, traffic, most);
      columns[period].push_back(column);
      if (spans_periods && period == 0) utilization.add(column, 1);
      if (period == 0 || !lasts(variable)) continue;
      builder.constrain({&lasting_family(variable.origin), variable.origin.index}, 0,
                        Expression().add(column, 1).add(columns[period - 1][v], -1), kUnlimited);
    }
  }
  for (std::size_t period = 0; period < problem.periods.size(); ++period) {
    builder.enter(scope_of(problem, period));
    period_budgets.push_back(limit_money(builder, at(family::kPeriodBudget),
                                         spent_in(form, *this, program.rows[program.cost_row], period),
                                         problem.periods[period].budget));
  }
  builder.enter(std::nullopt);
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    if (!program.is_of_money(r)) continue;
    const ResourceRow& row = program.rows[r];
    Expression spent;
    for (std::size_t period = 0; period < columns.size(); ++period) spent.add(spent_in(form, *this, row, period), 1);
    if (r == program.cost_row) {
      const double most = std::min(row.bound, kept.spendable * (1 + kept.slack));
      budget = limit_money(builder, at(family::kBudget), spent, most);
      cost = std::move(spent);
    } else {
      money_limits.emplace_back(row.origin,
                                limit_money(builder, {&family::kMoneyLimit, row.origin.index}, spent, row.bound));
    }
  }
}

void PurchaseModel::limit_counts(ModelBuilder& builder, const ExtensiveForm& form,
                                 std::span<const double> most_needed) const {
  for (const std::vector<ColumnId>& own : columns) {
    for (std::size_t v = 0; v < own.size(); ++v) {
      if (form.catalog->program.variables[v].whole) builder.rebound(own[v], 0, most_needed[v]);
    }
  }
}

Holdings PurchaseModel::holdings(std::span<const double> values) const {
  Holdings held(columns.size());
  for (std::size_t period = 0; period < columns.size(); ++period) {
    for (const ColumnId column : columns[period]) held[period].push_back(std::max(0.0, values[column]));
  }
  return held;
}

}  // namespace fairc
