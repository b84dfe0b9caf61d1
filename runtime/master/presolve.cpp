#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "runtime/master/fitting.hpp"
#include "runtime/master/master.hpp"

namespace fairc {
namespace {

/// The slope of a curve that is straight over the range.
std::optional<double> straight_slope(const Curve& curve, RateRange range) {
  const auto bends = [&](const Point& point) {
    return point.x > range.lower * (1 + kRateAccuracy) && point.x < range.upper * (1 - kRateAccuracy);
  };
  if (curve.smooth() || std::ranges::any_of(curve.points, bends)) return std::nullopt;
  return curve.slope(range.upper < kUnlimited ? (range.lower + range.upper) / 2 : 2 * range.lower);
}

bool has_credit(const std::vector<Term>& terms) {
  return std::ranges::any_of(terms, [](const Term& term) { return term.factor < 0; });
}

class Presolver {
 public:
  explicit Presolver(const StageTask& task)
      : task_(task),
        program_(task.context.program),
        bounds_(task.secured.bounds),
        arc_count_(program_.problem.arc_count()),
        variables_(program_.variables.size()) {
    master_.demand_count = program_.problem.demands.size();
    master_.arc_count = arc_count_;
    master_.program_rows = program_.rows.size();
    if (task.goal().minimizes()) master_.objective_row = program_.minimized_row(task.goal());
  }

  Master run() && {
    add_commodities();
    gather_rows();
    for (const Lock& lock : task_.secured.locks) add_secured_row(lock);
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      if (rows_[r].live && is_idle(r)) rows_[r].live = false;
    }
    reduce_variables();
    store_columns();
    return std::move(master_);
  }

 private:
  struct Row {
    const ResourceRow* terms = nullptr;
    double bound = kUnlimited;
    bool live = false;
    std::vector<Term> more_loads;  ///< From variables that were substituted
  };
  struct Variable {
    Master::Reduction entries;
    double upper = kUnlimited;
    bool stays = false;
  };

  void add_commodities() {
    master_.commodities.reserve(bounds_.ranges.size());
    for (CommodityId id = 0; id < bounds_.ranges.size(); ++id) {
      const double connections = program_.connections[id];
      const auto [lower, upper] = bounds_.ranges[id];
      const bool stranded = id < master_.demand_count && task_.context.routes.freedom(id) == Freedom::None;
      master_.has_crossed_bounds |= lower > upper || (stranded && lower > 0);
      // A ceiling is no bound of its own: it would take the price of the rows that it comes from.
      const double reach = stranded ? 0 : std::max(lower, task_.reach.ceiling[id]);
      master_.commodities.push_back(
          {lower * connections, (stranded ? 0 : upper) * connections, reach * connections, connections});
    }
    master_.count_outcomes(task_.goal());
  }

  /// The optimum of the earlier stages keeps every row by definition, even one that it passes by rounding.
  void gather_rows() {
    const std::optional<Allocation>& best = task_.secured.best;
    const std::vector<double> reached = best ? row_activities(program_, *best) : std::vector<double>{};
    for (std::size_t r = 0; r < program_.rows.size(); ++r) {
      const ResourceRow& row = program_.rows[r];
      double bound = bounds_.of_row(program_, r);
      if (best && !has_credit(row.variables)) bound = std::max(bound, reached[r]);
      rows_.push_back({&row, bound, bound < kUnlimited && r != master_.objective_row});
    }
  }

  void add_secured_row(const Lock& lock) {
    const Goal& goal = task_.secured.goals.stages[lock.criterion.stage];
    master_.keeps_all_locks &= goal.aggregate == Aggregate::Sum;
    const std::vector<double> rates = task_.secured.best->rates();
    ResourceRow row{.bound = 0};
    for (std::size_t i = 0; master_.keeps_all_locks && i < goal.parties.size(); ++i) {
      const RateRange range = bounds_.ranges[goal.parties[i]];
      if (!goal.counts(i) || range.lower == range.upper) continue;
      const std::optional<double> slope = straight_slope(goal.curves[i], range);
      master_.keeps_all_locks &= slope.has_value();
      if (slope.value_or(0) == 0) continue;
      row.rates.push_back({goal.parties[i], -goal.weights[i] * *slope});
      row.bound += row.rates.back().factor * goal.rate_of(i, rates);
    }
    if (row.rates.empty()) return;
    const ResourceRow& stored = *secured_rows_.emplace_back(std::make_unique<ResourceRow>(std::move(row)));
    rows_.push_back({&stored, stored.bound, true});
  }

  /// Whether a row of rates alone holds whatever they are. A set that nothing needs stays at its lower bound.
  [[nodiscard]] bool is_idle(std::size_t r) const {
    const ResourceRow& row = *rows_[r].terms;
    if (!row.loads.empty() || !row.variables.empty()) return false;
    const auto is_needed = [&](CommodityId id) {
      const auto secures = [id](const auto& other) { return std::ranges::count(other->rates, id, &Term::index) > 0; };
      return id < master_.demand_count || master_.commodities[id].curve != nullptr ||
             std::ranges::any_of(secured_rows_, secures);
    };
    double most = 0;
    for (const auto [id, factor] : row.rates)
      most += factor * (factor > 0 && is_needed(id) ? bounds_.ranges[id].upper : bounds_.ranges[id].lower);
    return most <= rows_[r].bound;
  }

  [[nodiscard]] bool counts(std::size_t r) const { return rows_[r].live || r == master_.objective_row; }

  void reduce_variables() {
    Row& peak = rows_[program_.utilization_row];
    for (std::size_t v = 0; v < variables_.size(); ++v) variables_[v].upper = program_.variables[v].upper;
    if (peak.live) variables_[peak.terms->variables.front().index].upper = peak.bound;
    peak.live = false;
    std::multimap<ArcId, std::size_t> load_rows;  // Those with nothing else, by their first arc
    for (std::uint32_t r = 0; r < rows_.size(); ++r) {
      if (!counts(r)) continue;
      const ResourceRow& row = *rows_[r].terms;
      for (const auto [v, factor] : row.variables) {
        Master::Reduction& entries = variables_[v].entries;
        (factor > 0 ? entries.charges : entries.covered).push_back({r, std::abs(factor)});
      }
      if (r < program_.cost_row && row.variables.empty()) load_rows.emplace(row.loads.front().index, r);
    }
    for (Variable& variable : variables_) {
      if (variable.entries.charges.empty()) {
        for (const auto [r, factor] : variable.entries.covered) rows_[r].bound += factor * variable.upper;
        for (const auto [r, factor] : variable.entries.covered) rows_[r].live = rows_[r].bound < kUnlimited;
      } else if (!substitute(variable)) {
        variable.stays = true;
        absorb_caps(variable, load_rows);
      }
    }
  }

  /// A variable that only has to cover one sum of loads equals that sum.
  bool substitute(const Variable& variable) {
    if (variable.entries.covered.size() != 1 || variable.upper < kUnlimited) return false;
    const auto [covered, factor] = variable.entries.covered.front();
    if (rows_[covered].bound != 0) return false;
    for (const auto [r, price] : variable.entries.charges) {
      for (const auto [arc, size] : rows_[covered].terms->loads)
        rows_[r].more_loads.push_back({arc, price * size / factor});
    }
    rows_[covered].live = false;
    master_.reductions.push_back(variable.entries);
    return true;
  }

  /// Where each row that a variable covers has a twin that caps the same loads, the twins become its upper bound.
  void absorb_caps(Variable& variable, const std::multimap<ArcId, std::size_t>& load_rows) {
    Master::Reduction reduction = variable.entries;
    std::vector<double> rooms;
    for (const auto [r, factor] : reduction.covered) {
      const std::vector<Term>& loads = rows_[r].terms->loads;
      const auto [first, end] = load_rows.equal_range(loads.front().index);
      const auto twin = std::find_if(first, end, [&](const auto& other) {
        return rows_[other.second].live && rows_[other.second].terms->loads == loads;
      });
      if (twin == end) return;
      reduction.caps.push_back(twin->second);
      rooms.push_back((rows_[twin->second].bound - rows_[r].bound) / factor);
    }
    if (rooms.empty()) return;
    const auto [least, most] = std::ranges::minmax(rooms);
    if (most <= 0) {
      for (const Term& covered : reduction.covered) rows_[covered.index].live = false;
      variable.stays = false;
    } else if (least >= most * (1 - kNegligible)) {
      for (const std::size_t cap : reduction.caps) rows_[cap].live = false;
      variable.upper = std::min(variable.upper, most);
      master_.reductions.push_back(std::move(reduction));
    }
  }

  /// Each row is scaled so that its largest entry for a unit of traffic is 1.
  void store_row(std::size_t r, ColumnBuilder& by_arc, std::vector<Column>& own) {
    const Row& row = rows_[r];
    by_arc.add(row.terms->loads, 1);
    by_arc.add(row.more_loads, 1);
    const Column& loads = by_arc.take();
    if (r == master_.objective_row) {
      for (const auto [arc, factor] : loads) master_.costs[arc] = factor;
      return;
    }
    double scale = 0;
    for (const Term& load : loads) scale = std::max(scale, load.factor);
    for (const auto [id, factor] : row.terms->rates)
      scale = std::max(scale, std::abs(factor) / program_.connections[id]);
    for (const auto [v, factor] : row.terms->variables) {
      if (factor > 0 && variables_[v].stays) scale = std::max(scale, factor / unit_of(variables_[v]));
    }
    if (scale == 0 && row.bound >= 0) return;
    if (scale == 0) scale = 1;

    const auto place = static_cast<std::uint32_t>(master_.rows.size());
    places_[r] = place;
    master_.sources.push_back({r < program_.rows.size() ? std::optional(r) : std::nullopt, scale});
    constexpr std::size_t kFewArcs = 2;
    master_.rows.push_back({.bound = row.bound / scale, .is_wide = loads.size() > std::max(kFewArcs, arc_count_ / 8)});
    for (const auto [arc, factor] : loads) master_.columns[arc].push_back({place, factor / scale});
    for (const auto [id, factor] : row.terms->rates) {
      own.resize(master_.commodities.size());
      own[id].push_back({place, factor / program_.connections[id] / scale});
    }
  }

  /// The room that the variable makes for each unit of itself, where that is most. Its traffic is measured so.
  [[nodiscard]] static double unit_of(const Variable& variable) {
    return std::ranges::max(variable.entries.covered, {}, &Term::factor).factor;
  }

  void add_commodity_column(std::size_t id, Column column, double cost) {
    Master::Commodity& commodity = master_.commodities[id];
    for (const auto [row, factor] : column) {
      if (factor > 0 || commodity.upper == 0) continue;
      master_.rows[row].has_credit = commodity.gives_credit = true;
      master_.rows[row].reach -= factor * std::min(commodity.reach, total_reach_);
    }
    std::vector<double> key{cost};
    for (const auto [row, factor] : column) key.insert(key.end(), {static_cast<double>(row), factor});
    const auto [known, is_new] = own_columns_.try_emplace(std::move(key), master_.columns.size());
    commodity.column = known->second;
    if (!is_new) return;
    master_.columns.push_back(std::move(column));
    master_.costs.push_back(cost);
  }

  void store_variable(const Variable& variable) {
    const double unit = unit_of(variable);
    Column column;
    double cost = 0;
    double needed = 0;
    for (const auto [r, factor] : variable.entries.covered) {
      column.push_back({places_[r], -factor / unit / master_.sources[places_[r]].scale});
      needed = std::max(needed, total_reach_ / -column.back().factor);
    }
    double reach = std::min(needed, variable.upper * unit);
    for (const auto [r, factor] : variable.entries.charges) {
      if (r == master_.objective_row) {
        cost = factor / unit;
        continue;
      }
      column.push_back({places_[r], factor / unit / master_.sources[places_[r]].scale});
      reach = std::min(reach, std::max(0.0, master_.rows[places_[r]].bound) / column.back().factor);
    }
    master_.commodities.push_back({0, variable.upper * unit, reach});
    master_.has_variables = true;
    add_commodity_column(master_.commodities.size() - 1, std::move(column), cost);
  }

  void store_columns() {
    master_.columns.resize(arc_count_ + 1);
    master_.costs.resize(arc_count_ + 1);
    places_.resize(rows_.size());
    std::vector<Column> own;
    ColumnBuilder by_arc(arc_count_);
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      if (counts(r)) store_row(r, by_arc, own);
    }
    for (std::size_t id = 0; id < master_.commodities.size(); ++id) {
      Master::Commodity& commodity = master_.commodities[id];
      commodity.column = static_cast<std::uint32_t>(arc_count_);
      if (id < master_.demand_count) total_reach_ += commodity.reach < kUnlimited ? commodity.reach : commodity.lower;
    }
    for (std::size_t id = 0; id < own.size(); ++id) {
      if (!own[id].empty()) add_commodity_column(id, std::move(own[id]), 0);
    }
    for (const Variable& variable : variables_) {
      if (variable.stays && !variable.entries.covered.empty()) store_variable(variable);
    }
    for (std::uint32_t r = 0; r < master_.rows.size(); ++r) {
      const double owed = -master_.rows[r].bound;
      if (owed > 0) {
        master_.commodities.push_back({owed, owed, owed});
        add_commodity_column(master_.commodities.size() - 1, {{r, 1}}, 0);
        master_.rows[r].bound = 0;
      }
      master_.rows[r].reach += master_.rows[r].bound;
    }
  }

  const StageTask& task_;
  const Program& program_;
  const Bounds& bounds_;
  std::size_t arc_count_;
  std::vector<Row> rows_;  ///< The Program's, then those of secured values
  std::vector<std::unique_ptr<ResourceRow>> secured_rows_;
  std::vector<Variable> variables_;
  std::vector<std::uint32_t> places_;  ///< For each live row, in the master
  std::map<std::vector<double>, std::uint32_t> own_columns_;
  double total_reach_ = 0;  ///< Of the demands: no arc's load need pass it
  Master master_;
};

}  // namespace

Master presolve(const StageTask& task) { return Presolver(task).run(); }

}  // namespace fairc
