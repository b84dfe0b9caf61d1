#include "compiler/extensive/reservations.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/extensive/scenario_families.hpp"

namespace fairc {
namespace {

/// Options grow with the square of this.
constexpr std::size_t kMostPairedPaths = 80;
/// Beyond so many for a demand, generating paths is quicker.
constexpr std::size_t kManyReservablePaths = 40;
/// Of those with the least metric, where not all can be listed.
constexpr std::uint32_t kCandidatePaths = 8;

using OutageSet = std::vector<bool>;

class ReservationPlanner {
 public:
  ReservationPlanner(const Problem& problem, std::span<const std::unique_ptr<Block>> scenarios, Block& reserved)
      : problem_(problem), reserved_(reserved), outages_of_(problem.links.size()) {
    for (const std::unique_ptr<Block>& block : scenarios) {
      if (block->period == reserved.period) scenarios_.push_back(block.get());
    }
    for (std::size_t o = 0; o < problem.outages.size(); ++o) {
      for (const LinkId link : problem.outages[o].links) outages_of_[link].push_back(o);
    }
  }

  void plan(DemandId id, bool lists_paths) {
    RateRange& range = reserved_.goals.ranges[id] = {0, 0};
    for (const Block* block : scenarios_) {
      const RateRange own = block->goals.ranges[id];
      range = {std::max(range.lower, own.lower), std::max(range.upper, own.upper * most_reservations(problem_))};
    }
    const bool single = problem_.routing.mode == RoutingMode::Single;
    if (single && same_cost_matters(problem_, id)) {
      throw InputError(fmt::format("demand '{}' has same_cost, which does not go with 'recovery dedicated'",
                                   problem_.demands[id].name));
    }
    RoutePlan& route = reserved_.plan.routes.emplace_back();
    const Freedom freedom = reserved_.routes.freedom(id);
    if (freedom == Freedom::None) return;
    route.form = RoutePlan::Form::Paths;
    const bool generates = !lists_paths && std::ranges::none_of(problem_.links, is_lumpy);
    const std::size_t most = single ? kMostPairedPaths : generates ? kManyReservablePaths : kMaxListedPaths;
    if (freedom == Freedom::Fixed) {
      route.paths = {reserved_.routes.fixed(id).front().path};
    } else if (auto all = reserved_.routes.enumerate(id, freedom == Freedom::Listed ? SIZE_MAX : most)) {
      route.paths = std::move(*all);
    } else {
      route.paths = candidates(id, single);
      route.complete = false;
    }
    std::ranges::stable_sort(route.paths, {}, &Path::size);
    if (single) reserved_.options[id] = options_of(id, route.paths);
  }

 private:
  [[nodiscard]] OutageSet outages_on(const Path& path) const {
    OutageSet hits(problem_.outages.size());
    for (const ArcId arc : path) {
      for (const std::size_t outage : outages_of_[link_of(arc)]) hits[outage] = true;
    }
    return hits;
  }

  /// Adds the demand's path that meets the fewest links of these outages.
  void add_detour(DemandId id, const OutageSet& avoided, std::vector<Path>& paths) const {
    std::vector<double> lengths(problem_.arc_count(), 1);
    for (ArcId arc = 0; arc < lengths.size(); ++arc) {
      for (const std::size_t outage : outages_of_[link_of(arc)])
        lengths[arc] += avoided[outage] ? static_cast<double>(lengths.size()) : 0;
    }
    reserved_.routes.visit_cheapest(lengths, {&id, 1}, [&](const CheapestRoute& route) {
      Path path(route.path.begin(), route.path.end());
      if (std::ranges::find(paths, path) == paths.end()) paths.push_back(std::move(path));
    });
  }

  std::vector<Path> candidates(DemandId id, bool single) {
    std::vector<Path> paths;
    if (single) {
      if (!few_) few_.emplace(reserved_.problem()).routing.path_limit = kCandidatePaths;
      const RouteCatalog best(*few_, std::span(&id, 1));
      paths.assign(best.listed(id).begin(), best.listed(id).end());
    }
    if (paths.empty()) add_detour(id, OutageSet(problem_.outages.size()), paths);
    for (std::size_t p = paths.size(); p-- > 0;) add_detour(id, outages_on(paths[p]), paths);
    for (std::size_t o = 0; o < problem_.outages.size(); ++o) {
      OutageSet one(problem_.outages.size());
      one[o] = true;
      if (std::ranges::all_of(paths, [&](const Path& path) { return outages_on(path)[o]; })) add_detour(id, one, paths);
    }
    return paths;
  }

  /// Without those that miss a minimum, and without pairs that survive no more than one of their paths does.
  [[nodiscard]] std::vector<PathPair> options_of(DemandId id, const std::vector<Path>& paths) const {
    OutageSet wanted(problem_.outages.size());
    OutageSet needed = wanted;
    for (const Block* block : scenarios_) {
      const std::optional<std::size_t> outage = scenario_at(problem_, block->id).outage;
      if (outage && block->goals.ranges[id].upper > 0) wanted[*outage] = true;
      if (outage && block->goals.ranges[id].lower > 0) needed[*outage] = true;
    }
    std::vector<OutageSet> hits(paths.size());
    std::ranges::transform(paths, hits.begin(), [&](const Path& path) { return outages_on(path); });
    std::vector<PathPair> options;
    for (std::size_t p = 0; p < paths.size(); ++p) {
      for (std::size_t q = p; q < paths.size(); ++q) {
        bool misses = false;
        bool helps_p = false;
        bool helps_q = false;
        for (std::size_t o = 0; o < wanted.size() && !misses; ++o) {
          misses = needed[o] && hits[p][o] && hits[q][o];
          helps_p = helps_p || (wanted[o] && hits[p][o] && !hits[q][o]);
          helps_q = helps_q || (wanted[o] && hits[q][o] && !hits[p][o]);
        }
        if (!misses && p == q) options.push_back({p});
        if (!misses && helps_p && helps_q) options.push_back({p, q});
      }
    }
    if (options.empty()) options.emplace_back();  // The rows then say that the minimum cannot be met
    return options;
  }

  const Problem& problem_;
  Block& reserved_;
  std::vector<const Block*> scenarios_;
  std::vector<std::vector<std::size_t>> outages_of_;  ///< For each link
  std::optional<Problem> few_;
};

}  // namespace

double most_reservations(const Problem& problem) {
  return problem.routing.mode == RoutingMode::Single ? 2 : static_cast<double>(problem.outages.size() + 1);
}

void plan_reservations(const Problem& problem, std::span<const std::unique_ptr<Block>> scenarios, bool lists_paths,
                       Block& reserved) {
  ReservationPlanner planner(problem, scenarios, reserved);
  reserved.options.resize(problem.demands.size());
  for (DemandId id = 0; id < problem.demands.size(); ++id) planner.plan(id, lists_paths);
}

ReservationModel::ReservationModel(ModelBuilder& builder, const Block& reserved)
    : network(add_network(builder, reserved.program, reserved.plan)),
      reserved_(&reserved),
      held_(reserved.options.size()),
      first_use_(reserved.options.size(), kAbsent) {
  for (DemandId id = 0; id < reserved.options.size(); ++id) {
    if (!reserved.options[id].empty()) add_options(builder, id);
  }
}

void ReservationModel::add_options(ModelBuilder& builder, DemandId id) {
  const NetworkPlan& plan = reserved_->plan;
  const std::vector<PathPair>& options = reserved_->options[id];
  const auto connections = static_cast<std::size_t>(reserved_->problem().demands[id].connections);
  builder.expect_entries(8 * static_cast<double>(connections) * static_cast<double>(options.size()));
  const double size = plan.common_size > 0 ? plan.common_size : plan.rate_sizes[id];
  const double most = plan.ceilings[id] / 2;
  std::vector<Expression> on_path(plan.routes[id].paths.size());
  for (std::size_t c = 0; c < connections; ++c) {
    Expression taken;
    Expression order;
    for (std::size_t k = 0; k < options.size(); ++k) {
      const auto named = [&](const Family& family) { return at(family, id, c + 1, k + 1); };
      const ColumnId use = builder.count(named(family::kOptionUse), 0, 1, true);
      const ColumnId amount = builder.column(named(family::kOptionAmount), 0, kUnlimited, size);
      first_use_[id] = std::min(first_use_[id], use);
      builder.constrain(named(family::kOptionOff), -kUnlimited, Expression().add(amount, 1).add(use, -most), 0, size);
      taken.add(use, 1);
      if (c > 0) order.add(use, static_cast<double>(k)).add(use_of(id, c - 1, k), -static_cast<double>(k));
      on_path[options[k].working].add(amount, 1);
      if (options[k].backup) on_path[*options[k].backup].add(amount, 1);
    }
    builder.constrain(at(family::kOneOption, id, c + 1), 1, std::move(taken), 1, 1);
    if (c > 0) builder.constrain(at(family::kOptionOrder, id, c + 1), 0, std::move(order), kUnlimited, 1);
  }
  for (std::size_t p = 0; p < on_path.size(); ++p) {
    on_path[p].add(network.demands[id].first_path + static_cast<ColumnId>(p), -1);
    builder.constrain(at(family::kOptionsOnPath, id, p + 1), 0, std::move(on_path[p]), 0, size);
  }
}

bool ReservationModel::is_implied(DemandId id, const std::vector<bool>& up, RateRange range) {
  const auto implies = [&](const Survivors& other) {
    return other.rate >= range.upper && std::ranges::equal(other.up, up, std::less_equal{});
  };
  if (std::ranges::any_of(held_[id], implies)) return true;
  if (range.lower > 0) held_[id].push_back({up, range.lower});
  return false;
}

std::vector<RowId> ReservationModel::hold_to_survivors(ModelBuilder& builder, const Block& scenario,
                                                       const NetworkModel& rates) {
  std::vector<RowId> rows(first_use_.size(), kAbsent);
  for (DemandId id = 0; id < rows.size(); ++id) {
    if (scenario.goals.ranges[id].upper == 0) continue;
    const std::vector<Path>& paths = reserved_->plan.routes[id].paths;
    const std::vector<PathPair>& options = reserved_->options[id];
    std::vector<bool> up(paths.size());
    for (std::size_t p = 0; p < paths.size(); ++p) up[p] = scenario.is_up(paths[p]);
    if (is_implied(id, up, scenario.plan.ranges[id])) continue;
    const double connections = scenario.program.connections[id];
    const double size = traffic_size(scenario.program, scenario.plan, id);
    if (options.empty()) {
      Expression spare = Expression().add(rates.demands[id].rate, -connections);
      for (ColumnId p = 0; p < paths.size(); ++p) spare.add(network.demands[id].first_path + p, up[p] ? 1 : 0);
      rows[id] = builder.constrain(at(family::kSurvives, id, 1), 0, std::move(spare), kUnlimited, size);
      continue;
    }
    for (auto c = static_cast<std::size_t>(connections); c-- > 0;) {
      Expression spare = Expression().add(rates.demands[id].rate, -1);
      for (std::size_t k = 0; k < options.size(); ++k) {
        if (up[options[k].working] || (options[k].backup && up[*options[k].backup])) spare.add(use_of(id, c, k) + 1, 1);
      }
      rows[id] =
          builder.constrain(at(family::kSurvives, id, c + 1), 0, std::move(spare), kUnlimited, size / connections);
    }
  }
  return rows;
}

PathPair ReservationModel::option_of(DemandId id, std::size_t connection, std::span<const double> columns) const {
  std::size_t taken = 0;
  for (std::size_t k = 1; k < reserved_->options[id].size(); ++k) {
    if (columns[use_of(id, connection, k)] > columns[use_of(id, connection, taken)]) taken = k;
  }
  return reserved_->options[id][taken];
}

}  // namespace fairc
