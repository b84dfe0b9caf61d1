#include "runtime/filling/progressive_filling.hpp"

#include <cmath>
#include <queue>

#include "runtime/master/fitting.hpp"
#include "runtime/master/levels.hpp"

namespace fairc {
namespace {

class ProgressiveFilling {
 public:
  ProgressiveFilling(const StageTask& task, const Master& master, Levels levels, const RouteCatalog& routes)
      : task_(task),
        master_(master),
        routes_(routes),
        levels_(std::move(levels)),
        rows_(master.rows.size()),
        level_is_exact_(rows_.size()),
        rates_(master.commodities.size()) {
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      rows_[r].room.add(master.rows[r].bound);
      rows_[r].size = master.rows[r].bound;
    }
    for (CommodityId id = 0; id < rates_.size(); ++id) enrol(id);
    for (std::size_t r = 0; r < rows_.size(); ++r) drop_held_terms(r);
  }

  [[nodiscard]] bool lower_bounds_fit() const {
    return std::ranges::all_of(rows_, [&](const LevelRow& row) { return row.spare(levels_) >= 0; });
  }

  StageSolution solve() {
    const double level = fill(task_.context.deadline, task_.goal().aggregate == Aggregate::Leximin);
    if (!proved_) return StageSolution::failed("a row that it took to be full is not");
    StageSolution solution = max_min_solution(task_, master_, levels_, flows_at(level), first_, complete_);
    solution.traffic_prices.resize(task_.secured.bounds.ranges.size());
    for (const CommodityId id : held_back_) solution.traffic_prices[id] = 1;
    return solution;
  }

  std::vector<DemandAllocation> all_flows() { return flows_at(fill({}, true)); }

 private:
  void enrol(CommodityId id) {
    const LevelCurve& own = levels_.commodities[id];
    if (!own.can_rise()) rates_[id] = own.lower;
    const auto enter = [&](const Column& column, double share) {
      for (const auto [row, factor] : column) {
        if (master_.rows[row].has_credit) continue;
        std::vector<LevelTerm>& terms = rows_[row].terms;
        if (terms.empty() || terms.back().commodity != id) terms.push_back({id});
        terms.back().factor += factor * share * own.connections;
      }
    };
    enter(master_.columns[master_.commodities[id].column], 1);
    if (id >= master_.demand_count) return;
    for (const PathShare& route : routes_.fixed(id)) {
      for (const ArcId arc : route.path) enter(master_.columns[arc], route.share);
    }
  }

  /// Returns whether there were any.
  bool drop_held_terms(std::size_t r) {
    LevelRow& row = rows_[r];
    return 0 < std::erase_if(row.terms, [&](const LevelTerm& term) {
             if (rates_[term.commodity]) row.room.add(-term.factor * *rates_[term.commodity]);
             return rates_[term.commodity].has_value();
           });
  }

  /// Returns the level that the commodities which no row holds have reached.
  double fill(const std::optional<Deadline>& deadline, bool every_level) {
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::size_t r = 0; r < rows_.size(); ++r) queue.emplace(rows_[r].safe_level(levels_), r);
    // Holding a commodity only raises the level at which a row fills, so an old level in the queue is a lower bound.
    for (std::size_t count = 1; !queue.empty() && queue.top().first < kUnlimited;) {
      const auto [level, r] = queue.top();
      queue.pop();
      if (drop_held_terms(r) || !level_is_exact_[r]) {
        queue.emplace(rows_[r].filling_level(levels_), r);
        level_is_exact_[r] = true;
        continue;
      }
      hold_terms(r, level);
      if (!deadline) continue;
      task_.report(fmt::format("level {}", count++), std::min(levels_.outcome.value(first_->level), levels_.worst_top));
      complete_ = !every_level || !deadline->passed();
      if (!every_level || !complete_) return level;
    }
    return kUnlimited;
  }

  /// That the row is full proves that none of its commodities can rise unless another falls.
  void hold_terms(std::size_t r, double level) {
    double growth = 0;
    for (const auto [id, factor] : rows_[r].terms) {
      const LevelCurve& own = levels_.commodities[id];
      const double rate = rates_[id].emplace(own.rate_at(level));
      held_back_.push_back(id);
      if (own.level_of(own.lower) <= level) growth += factor * own.growth_at(rate);
    }
    if (!first_) {
      first_ = {level, std::vector<double>(rows_.size())};
      first_->row_prices[r] = 1 / growth;
    }
    proved_ = proved_ && std::abs(rows_[r].room_at(levels_, level)) <= kSolveRounding * rows_[r].size;
  }

  [[nodiscard]] std::vector<DemandAllocation> flows_at(double level) const {
    std::vector<DemandAllocation> demands;
    demands.reserve(master_.demand_count);
    for (DemandId id = 0; id < master_.demand_count; ++id) {
      const LevelCurve& own = levels_.commodities[id];
      const double rate = rates_[id].value_or(level == kUnlimited ? own.upper : own.rate_at(level));
      demands.push_back(routed_whole(task_.context.program, routes_, id, rate, {}));
    }
    return demands;
  }

  const StageTask& task_;
  const Master& master_;
  const RouteCatalog& routes_;
  Levels levels_;
  std::vector<LevelRow> rows_;  ///< With the terms that were open when last seen
  std::vector<bool> level_is_exact_;
  std::vector<std::optional<double>> rates_;  ///< Of the commodities that are held
  std::vector<CommodityId> held_back_;        ///< By a row
  std::optional<Bottleneck> first_;
  bool proved_ = true;
  bool complete_ = true;
};

}  // namespace

StageSolution solve_by_filling(const StageTask& task, const Master& master) {
  ProgressiveFilling filling(task, master, levels_of(master, task.goal()), task.context.routes);
  return filling.lower_bounds_fit() ? filling.solve() : StageSolution{.status = Status::Infeasible};
}

std::optional<std::vector<DemandAllocation>> fill_routes(const StageTask& task, const Master& master, const Goal& goal,
                                                         const RouteCatalog& routes) {
  Levels levels = levels_of(master, goal);
  for (DemandId id = 0; id < master.demand_count; ++id) {
    const double most = task.reach.ceiling[id] < kUnlimited ? task.reach.alone[id] : task.reach.typical[id];
    LevelCurve& own = levels.commodities[id];
    own.upper = std::clamp(routes.fixed(id).empty() ? 0 : most, own.lower, own.upper);
  }
  ProgressiveFilling filling(task, master, std::move(levels), routes);
  return filling.lower_bounds_fit() ? std::optional(filling.all_flows()) : std::nullopt;
}

}  // namespace fairc
