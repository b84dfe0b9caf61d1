#include "compiler/formulation/plan.hpp"

#include <algorithm>

namespace fairc {
namespace {

constexpr std::size_t kMaxPathsInAll = 1'000'000;

class RoutePlanner {
 public:
  RoutePlanner(const Problem& problem, const RouteCatalog& routes, RouteStyle style)
      : problem_(problem),
        routes_(routes),
        style_(style),
        whole_(style == RouteStyle::Whole && problem.routing.mode == RoutingMode::Single) {}

  RoutePlan plan(DemandId id) {
    using Form = RoutePlan::Form;
    const Form listed_form = whole_ ? Form::WholePaths : Form::Paths;
    const Freedom freedom = routes_.freedom(id);
    if (freedom == Freedom::None) return {};
    if (freedom == Freedom::Fixed) return {.shares = {routes_.fixed(id).begin(), routes_.fixed(id).end()}};
    if (freedom == Freedom::Listed) {
      return {.form = listed_form, .paths = {routes_.listed(id).begin(), routes_.listed(id).end()}};
    }
    if (style_ == RouteStyle::Generated) return {.form = Form::Paths, .complete = false};
    if (freedom == Freedom::Any && !whole_) return {.form = Form::SourceFlow};

    // Where a flow would do, paths are still the tighter model as long as they are no more than the arcs.
    const bool needs_paths = freedom == Freedom::Constrained || same_cost_matters(problem_, id);
    if (auto paths = list_paths(id, needs_paths ? kMaxListedPaths : std::max<std::size_t>(32, problem_.arc_count()))) {
      return {.form = listed_form, .paths = std::move(*paths)};
    }
    return needs_paths ? RoutePlan{.form = listed_form, .complete = false} : RoutePlan{.form = Form::WholeFlow};
  }

 private:
  std::optional<std::vector<Path>> list_paths(DemandId id, std::size_t limit) {
    if (paths_seen_ > kMaxPathsInAll) return std::nullopt;
    auto paths = routes_.enumerate(id, limit);
    paths_seen_ += paths ? paths->size() : limit;
    return paths;
  }

  const Problem& problem_;
  const RouteCatalog& routes_;
  RouteStyle style_;
  bool whole_;
  std::size_t paths_seen_ = 0;
};

}  // namespace

bool PurchasePlan::leaves_closed(const Problem& problem, LinkId id) const {
  const Link& link = problem.links[id];
  if (mode != Mode::Fixed) return false;
  if (link.setup > 0 && !open[id]) return true;
  return !link.modules.empty() && link.installed == 0 && std::ranges::max(modules[id]) == 0;
}

NetworkPlan plan_network(const Program& program, const RouteCatalog& routes, Bounds bounds, RouteStyle style) {
  const Problem& problem = program.problem;
  const Reach reach = reach_of(program, routes, bounds);
  NetworkPlan plan{std::move(bounds)};
  plan.ceilings = reach.ceiling;
  plan.rate_sizes = reach.typical;
  RoutePlanner planner(problem, routes, style);
  plan.routes.reserve(problem.demands.size());
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    plan.routes.push_back(planner.plan(id));
    plan.routes.back().rate_known = plan.ranges[id].lower == plan.ranges[id].upper;
  }
  if (style == RouteStyle::Whole) {
    plan.ceilings = finite_ceilings(program, plan, reach);
  } else {
    plan.purchases.mode = PurchasePlan::Mode::Fractional;
  }
  return plan;
}

bool same_cost_matters(const Problem& problem, DemandId demand) {
  return problem.demands[demand].same_cost && problem.demands[demand].connections > 1 &&
         std::ranges::any_of(problem.links, [](const Link& link) { return link.cost > 0; });
}

std::vector<std::vector<std::size_t>> cost_groups(const Problem& problem, std::span<const Path> paths) {
  std::vector<std::pair<double, std::size_t>> by_cost;
  for (std::size_t p = 0; p < paths.size(); ++p) {
    double cost = 0;
    for (const ArcId arc : paths[p]) cost += problem.links[link_of(arc)].cost;
    by_cost.emplace_back(cost, p);
  }
  std::ranges::sort(by_cost);
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < by_cost.size(); ++i) {
    if (i == 0 || by_cost[i].first > by_cost[i - 1].first * (1 + kSumRounding)) groups.emplace_back();
    groups.back().push_back(by_cost[i].second);
  }
  return groups;
}

}  // namespace fairc
