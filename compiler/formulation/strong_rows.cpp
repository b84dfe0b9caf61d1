#include "compiler/formulation/strong_rows.hpp"

#include <algorithm>
#include <map>

#include "compiler/formulation/families.hpp"

namespace fairc {
namespace {

class StrongFormulation {
 public:
  StrongFormulation(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, const NetworkModel& network)
      : builder_(builder), program_(program), problem_(program.problem), plan_(plan), network_(network) {
    for (DemandId id = 0; id < problem_.demands.size(); ++id) all_traffic_ += most_traffic(id);
  }

  /// For a demand with columns of its own.
  void add_own_rows(DemandId id) {
    using Form = RoutePlan::Form;
    const RoutePlan& route = plan_.routes[id];
    const DemandModel& model = network_.demands[id];
    if (route.form == Form::SourceFlow || most_traffic(id) == 0 || most_traffic(id) == kUnlimited) return;
    std::map<LinkId, Expression> parts;  // Of the demand's most traffic, or of its connections if they must have some
    const auto add = [&](std::span<const ArcId> arcs, const Expression& amount, double whole) {
      for (const ArcId arc : arcs) parts[link_of(arc)].add(amount, 1 / whole);
    };
    const bool must_flow = plan_.ranges[id].lower > 0;
    for (const PathShare& share : route.shares) {
      for (const ArcId arc : share.path) parts[link_of(arc)] = presence(id);
    }
    for (std::size_t p = 0; route.form == Form::Paths && p < route.paths.size(); ++p)
      add(route.paths[p], Expression().add(model.first_path + static_cast<ColumnId>(p), 1), most_traffic(id));
    for (ArcId k = 0; k < model.counts.size(); ++k) {
      add(route.form == Form::WholeFlow ? std::span<const ArcId>(&k, 1) : route.paths[k],
          must_flow ? model.counts[k] : model.traffics[k], must_flow ? program_.connections[id] : most_traffic(id));
    }
    for (const auto& [link, part] : parts) {
      if (!part.terms.empty() || part.constant > 0)
        require_purchases(family::kOpenFor, family::kModuleFor, id, link, part, most_traffic(id));
    }
  }

  /// Whether a row of capacity says too little of the demand: on a link with a set-up, or beside a module in whose
  /// rounding it is lost.
  [[nodiscard]] bool needs_unit_flow(DemandId id) const {
    constexpr double kLostPart = 1e-5;  // The usual tolerance for a whole number
    const double traffic = most_traffic(id);
    const auto hides = [&](const Module& module) { return traffic < kLostPart * std::min(module.size, all_traffic_); };
    return traffic > 0 && traffic < kUnlimited &&
           std::ranges::any_of(
               problem_.links,
               [&](const Link& link) {
                 return !link.failed &&
                        (link.setup > 0 || (link.installed == 0 && std::ranges::any_of(link.modules, hides)));
               });
  }

  /// The paths from one source can be chosen to form a tree, which takes each link in one direction.
  void add_unit_flows(const SourceModel& source, std::span<const DemandId> demands) {
    std::vector<ColumnId> branches(problem_.arc_count(), kAbsent);
    for (LinkId link = 0; link < problem_.links.size(); ++link) {
      Expression taken;
      for (const ArcId arc : {forward_arc(link), reverse_arc(link)}) {
        if (source.flows[arc] == kAbsent || !is_lumpy(problem_.links[link])) continue;
        branches[arc] = builder_.count(at(family::kBranch, source.source, link, problem_.tail(arc)), 0, 1, false);
        taken.add(branches[arc], 1);
      }
      if (!taken.terms.empty())
        require_purchases(family::kOpenBranch, family::kModuleBranch, source.source, link, taken, 0);
    }
    for (const DemandId id : demands) {
      std::map<NodeId, Expression> arriving;
      arriving[problem_.demands[id].to].add(presence(id), -1);
      for (ArcId arc = 0; arc < branches.size(); ++arc) {
        if (source.flows[arc] == kAbsent || problem_.tail(arc) == problem_.demands[id].to) continue;
        const auto named = [&](const Family& family) { return at(family, id, link_of(arc), problem_.tail(arc)); };
        const ColumnId flow = builder_.count(named(family::kUnitFlow), 0, 1, false);
        arriving[problem_.head(arc)].add(flow, 1);
        arriving[problem_.tail(arc)].add(flow, -1);
        if (branches[arc] != kAbsent)
          builder_.constrain(named(family::kOnBranch), -kUnlimited, Expression().add(flow, 1).add(branches[arc], -1), 0,
                             1);
      }
      arriving.erase(source.source);
      for (auto& [node, sum] : arriving)
        builder_.constrain(at(family::kUnitBalance, id, node), 0, std::move(sum), 0, 1);
    }
  }

 private:
  [[nodiscard]] double most_traffic(DemandId id) const {
    return std::max(plan_.ranges[id].lower, std::min(plan_.ranges[id].upper, plan_.ceilings[id])) *
           program_.connections[id];
  }

  /// At most 1, and 0 only if the demand has no traffic.
  [[nodiscard]] Expression presence(DemandId id) const {
    if (plan_.ranges[id].lower > 0) return {.constant = 1};
    return Expression().add(network_.demands[id].rate, program_.connections[id] / most_traffic(id));
  }

  /// `part` is at most 1, and 0 unless the link carries some of `traffic`.
  void require_purchases(const Family& of_setup, const Family& of_modules, std::uint32_t owner, LinkId id,
                         const Expression& part, double traffic) {
    const Link& link = problem_.links[id];
    const LinkModel& links = network_.links;
    if (links.open[id] != kAbsent)
      builder_.constrain(at(of_setup, owner, id), -kUnlimited, Expression(part).add(links.open[id], -1), 0, 1);
    const auto holds_it = [&](const Module& module) { return module.size > traffic; };
    if (link.installed > 0 || std::ranges::none_of(link.modules, holds_it)) return;
    Expression lacking = part;
    for (ColumnId m = 0; m < link.modules.size(); ++m) lacking.add(links.first_module[id] + m, -1);
    builder_.constrain(at(of_modules, owner, id), -kUnlimited, std::move(lacking), 0, 1);
  }

  ModelBuilder& builder_;
  const Program& program_;
  const Problem& problem_;
  const NetworkPlan& plan_;
  const NetworkModel& network_;
  double all_traffic_ = 0;  ///< No module counts for more in a row
};

}  // namespace

void add_strong_rows(ModelBuilder& builder, const Program& program, const NetworkPlan& plan,
                     const NetworkModel& network, double most_columns) {
  const Problem& problem = program.problem;
  if (std::ranges::none_of(problem.links, is_lumpy)) return;
  StrongFormulation strong(builder, program, plan, network);
  const auto arcs = static_cast<double>(problem.arc_count());
  for (DemandId id = 0;
       id < problem.demands.size() && arcs * static_cast<double>(problem.demands.size()) <= 2 * most_columns; ++id)
    strong.add_own_rows(id);
  std::vector<std::vector<DemandId>> needing(network.sources.size());
  double columns = 0;
  for (std::size_t k = 0; k < needing.size(); ++k) {
    std::ranges::copy_if(network.sources[k].demands, std::back_inserter(needing[k]),
                         [&](DemandId id) { return strong.needs_unit_flow(id); });
    columns += arcs * static_cast<double>(needing[k].size());
  }
  for (std::size_t k = 0; k < needing.size() && columns <= most_columns; ++k) {
    if (!needing[k].empty()) strong.add_unit_flows(network.sources[k], needing[k]);
  }
}

}  // namespace fairc
