// Simulated annealing over routings. A move takes traffic off a link or two, and puts it back where it costs least.
#include "runtime/mip/design/rerouting.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "compiler/formulation/plan.hpp"
#include "runtime/mip/design/link_loads.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Cost is flat between two modules. So that moves which free room count for something, traffic also pays this part
/// of its price in fractional modules.
constexpr double kWearShare = 0.4;
/// As parts of what a link's last module or set-up typically costs.
constexpr double kFirstTemperature = 0.15;
constexpr double kLastTemperature = 0.02;

/// From flows that are whole multiples of the rate, but for rounding.
void count_path_connections(DemandAllocation& demand) {
  if (demand.rate == 0) return;
  for (PathFlow& route : demand.paths) {
    route.connections = std::llround(route.flow / demand.rate);
    route.flow = demand.rate * static_cast<double>(route.connections);
  }
}

class PurchaseAnnealer {
 public:
  PurchaseAnnealer(const SolveContext& context, Allocation start)
      : context_(context),
        problem_(context.problem),
        single_(problem_.routing.mode == RoutingMode::Single),
        tariffs_(problem_),
        demands_(std::move(start.demands)),
        loads_(problem_, tariffs_),
        loads_before_(loads_),
        lengths_(problem_.arc_count()) {
    for (const Link& link : problem_.links) wear_rates_.push_back(kWearShare * least_unit_cost(link));
    for (const DemandAllocation& demand : demands_) {
      for (const PathFlow& route : demand.paths) load(route.path, route.flow);
    }
    const double usual_rate = central_value(wear_rates_);
    for (const double rate : wear_rates_) tie_rates_.push_back(rate + 0.01 * usual_rate);
    for (DemandId id = 0; id < demands_.size(); ++id) {
      const bool held = context.routes.freedom(id) == Freedom::Fixed || (single_ && same_cost_matters(problem_, id));
      if (!held) movable_.push_back(id);
    }
  }

  Allocation run(const ReroutingEffort& effort) && {
    Allocation best{.status = Status::Feasible, .demands = demands_};
    double least_cost = loads_.cost();
    const double step = typical_step();
    for (std::size_t moves = 0; static_cast<double>(moves) < effort.moves && !effort.deadline.passed(); ++moves) {
      const double done = std::max(static_cast<double>(moves) / effort.moves, arc_visits_ / effort.arc_visits);
      if (done >= 1 || least_cost <= effort.enough) break;
      const double temperature = step * kFirstTemperature * std::pow(kLastTemperature / kFirstTemperature, done);
      try_move(energy() - temperature * std::log(1 - chance()));
      if (loads_.cost() >= least_cost * (1 - kNegligible)) continue;
      least_cost = loads_.cost();
      best.demands = demands_;
      arc_visits_ += 4 * static_cast<double>(demands_.size());
    }
    if (single_) std::ranges::for_each(best.demands, count_path_connections);
    tally(problem_, context_.goals, best);
    for (LinkId id = 0; id < best.links.size(); ++id)
      best.links[id].modules = tariffs_.modules(id, best.links[id].size);
    tally(problem_, context_.goals, best);
    return best;
  }

 private:
  struct Piece {
    DemandId demand = 0;
    std::size_t path = 0;
    double flow = 0;
  };

  // The standard distributions differ between libraries.
  double chance() { return std::ldexp(static_cast<double>(random_()), -32); }
  std::size_t pick(std::size_t count) { return random_() % count; }
  [[nodiscard]] double energy() const { return loads_.cost() + wear_; }

  [[nodiscard]] double typical_step() const {
    std::vector<double> steps;
    steps.reserve(problem_.links.size());
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      steps.push_back(loads_.purchase(id).cost - tariffs_.purchase(id, tariffs_.size_below(id, loads_.size(id))).cost);
    }
    return central_value(steps);
  }

  void load(const Path& path, double flow) {
    loads_.add(path, flow);
    for (const ArcId arc : path) wear_ += wear_rates_[link_of(arc)] * flow;
  }

  /// Keeps the move if the energy stays within `allowed`.
  void try_move(double allowed) {
    loads_before_ = loads_;
    const double wear_before = wear_;
    lifted_.clear();
    demands_before_.clear();
    barred_.reset();
    favoured_.reset();
    lift_traffic();
    const auto fits = [&](const Piece& piece) { return place(piece.demand, piece.flow) && energy() <= allowed; };
    if (std::ranges::all_of(lifted_, fits)) {
      for (const Piece& piece : lifted_) {
        std::erase_if(demands_[piece.demand].paths, [](const PathFlow& route) { return route.flow == 0; });
      }
      return;
    }
    std::swap(loads_, loads_before_);
    wear_ = wear_before;
    for (; !demands_before_.empty(); demands_before_.pop_back()) {
      demands_[demands_before_.back().first] = std::move(demands_before_.back().second);
    }
  }

  /// Shrinks a link by a module or closes it. Or else lets traffic try a link, at the expense of two that it touches.
  void lift_traffic() {
    const auto id = static_cast<LinkId>(pick(problem_.links.size()));
    if (loads_.size(id) > 0 && chance() < 0.6) {
      barred_ = id;
      shrink(id);
    } else {
      favoured_ = id;
      for (const NodeId end : {problem_.links[id].from, problem_.links[id].to}) {
        if (const std::optional<LinkId> other = loaded_link_at(end)) shrink(*other);
      }
    }
    if (chance() < 0.5) std::ranges::stable_sort(lifted_, std::greater{}, &Piece::flow);
  }

  std::optional<LinkId> loaded_link_at(NodeId node) {
    std::optional<LinkId> chosen;
    std::size_t seen = 0;
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      const bool touches = problem_.links[id].from == node || problem_.links[id].to == node;
      if (touches && id != favoured_ && loads_.size(id) > 0 && pick(++seen) == 0) chosen = id;
    }
    return chosen;
  }

  /// Lifts random pieces of a link's traffic until it needs a module or two less.
  void shrink(LinkId id) {
    double target = tariffs_.size_below(id, loads_.size(id));
    while (target > 0 && chance() < 0.3) target = tariffs_.size_below(id, target);
    std::vector<std::pair<Piece, ArcId>> riders;
    for (const DemandId demand : movable_) {
      const std::vector<PathFlow>& paths = demands_[demand].paths;
      for (std::size_t p = 0; p < paths.size(); ++p) {
        const auto arc = std::ranges::find(paths[p].path, id, link_of);
        if (arc != paths[p].path.end() && paths[p].flow > 0) riders.push_back({{demand, p, paths[p].flow}, *arc});
      }
    }
    arc_visits_ += static_cast<double>(demands_.size() + lengths_.size());

    const bool splits = target > 0 && chance() < 0.5;
    for (; !riders.empty(); riders.pop_back()) {
      std::swap(riders[pick(riders.size())], riders.back());
      auto [piece, arc] = riders.back();
      const double excess = loads_.capacity_load(arc) - target;
      if (target > 0 && excess <= kSumRounding * target) continue;
      const double rate = demands_[piece.demand].rate;
      const double part = single_ ? std::ceil(excess / rate) * rate : excess;
      if (splits && part < 0.999 * piece.flow) piece.flow = part;
      demands_before_.emplace_back(piece.demand, demands_[piece.demand]);
      PathFlow& route = demands_[piece.demand].paths[piece.path];
      route.flow -= piece.flow;
      load(route.path, -piece.flow);
      lifted_.push_back(piece);
    }
  }

  /// Fills room that is paid for, and buys what the rest needs. Returns false if the capacities leave no path.
  bool place(DemandId demand, double flow) {
    constexpr int kMostParts = 4;
    for (int part = 0; part < kMostParts && !favoured_ && !single_; ++part) {
      const auto length = [&](ArcId arc) { return spare(arc) > flow / 8 ? tie_rates_[link_of(arc)] : kUnlimited; };
      if (!find_path(demand, length)) break;
      double fitting = flow;
      for (const ArcId arc : path_) fitting = std::min(fitting, spare(arc));
      const bool all_fits = fitting >= flow * (1 - kSumRounding);
      send(demand, all_fits ? flow : fitting);
      if (all_fits) return true;
      flow -= fitting;
    }
    if (!find_path(demand, [&](ArcId arc) { return added_cost(arc, flow); })) return false;
    send(demand, flow);
    return true;
  }

  [[nodiscard]] double spare(ArcId arc) const { return loads_.purchase(link_of(arc)).room - loads_.capacity_load(arc); }

  [[nodiscard]] double added_cost(ArcId arc, double flow) const {
    const LinkId id = link_of(arc);
    const Link& link = problem_.links[id];
    const double size = loads_.capacity_load(arc) + flow;
    if (size > link.capacity * (1 + kSumRounding)) return kUnlimited;
    const double running = (tie_rates_[id] + link.usage_cost) * flow;
    const LinkTariffs::Purchase& held = loads_.purchase(id);
    if (size <= held.room && link.cost == 0) return running;
    if (id == barred_ && size > held.room) return kUnlimited;
    return running + (id == favoured_ ? 0 : std::max(0.0, tariffs_.purchase(id, size).cost - held.cost));
  }

  template <typename Length>
  bool find_path(DemandId demand, Length length) {
    for (ArcId arc = 0; arc < lengths_.size(); ++arc) lengths_[arc] = length(arc);
    arc_visits_ += static_cast<double>(lengths_.size());
    context_.routes.visit_cheapest(lengths_, {&demand, 1}, [&](const CheapestRoute& route) {
      path_.assign(route.path.begin(), route.path.end());
    });
    return !path_.empty();
  }

  void send(DemandId demand, double flow) {
    std::vector<PathFlow>& paths = demands_[demand].paths;
    const auto known = std::ranges::find(paths, path_, &PathFlow::path);
    (known == paths.end() ? paths.emplace_back(PathFlow{path_}) : *known).flow += flow;
    load(path_, flow);
  }

  const SolveContext& context_;
  const Problem& problem_;
  bool single_;
  LinkTariffs tariffs_;
  std::vector<double> wear_rates_;  ///< For each link and unit of traffic
  std::vector<double> tie_rates_;   ///< The same, but positive
  std::vector<DemandId> movable_;
  std::mt19937 random_;
  double arc_visits_ = 0;

  std::vector<DemandAllocation> demands_;
  LinkLoads loads_;
  double wear_ = 0;

  // The move in hand.
  LinkLoads loads_before_;
  std::vector<std::pair<DemandId, DemandAllocation>> demands_before_;
  std::vector<Piece> lifted_;
  std::optional<LinkId> barred_;    ///< It may not grow again
  std::optional<LinkId> favoured_;  ///< Paths are chosen as if it grew for free
  std::vector<double> lengths_;
  Path path_;
};

}  // namespace

Allocation reroute_for_purchases(const SolveContext& context, Allocation start, const ReroutingEffort& effort) {
  return PurchaseAnnealer(context, std::move(start)).run(effort);
}

}  // namespace fairc
