// Raises the level from bottleneck to bottleneck, re-routing traffic wherever that lets it rise further.
#include <cmath>
#include <numeric>

#include "runtime/network/maxmin/filling.hpp"
#include "runtime/network/maxmin/simplex/detour_search.hpp"
#include "runtime/network/maxmin/simplex/level_proof.hpp"
#include "runtime/network/maxmin/simplex/shorten_paths.hpp"

namespace fairc::maxmin {
namespace {

/// For each commodity, a path with the fewest hops, clear of links without capacity if it can be.
std::vector<Path> first_key_paths(const SolveContext& context, const Resources& resources) {
  const Problem& problem = context.problem;
  std::vector<double> lengths(problem.arc_count());
  for (ArcId arc = 0; arc < lengths.size(); ++arc) lengths[arc] = problem.links[link_of(arc)].capacity > 0 ? 0 : 1;
  std::vector<DemandId> demands(problem.demands.size());
  std::iota(demands.begin(), demands.end(), 0);
  std::vector<Path> paths(demands.size());
  context.routes.visit_cheapest(lengths, demands, [&](const CheapestRoute& route) {
    const std::span<const PathShare> fixed = context.routes.fixed(route.demand);
    paths[route.demand] = fixed.empty() ? Path(route.path.begin(), route.path.end()) : fixed.front().path;
  });
  for (const Purchase& purchase : resources.purchases()) paths.push_back(purchase.unbought);
  return paths;
}

class LevelRaiser {
 public:
  LevelRaiser(const SolveContext& context, const Claims& claims, const Resources& resources)
      : context_(context),
        claims_(claims),
        resources_(resources),
        basis_(resources, first_key_paths(context, resources)),
        paths_(context, resources),
        search_(resources, basis_, paths_),
        rates_(claims.demands.size()) {
    CommodityId id = rates_.size();
    for (const Purchase& purchase : resources.purchases()) basis_.set_traffic(id++, {purchase.amount, 0});
  }

  std::optional<Filling> run() {
    if (!route_minimums()) return std::nullopt;
    std::vector<Bend> bends = start_claims();
    for (bool first_climb = true; open_ > 0; first_climb = false) {
      if (!first_climb && context_.deadline.passed()) return finish_early();
      while (!bends.empty() && rates_[bends.back().demand]) bends.pop_back();
      switch (climb_to(bends.empty() ? kUnlimited : bends.back().level)) {
        case Climb::Reached:
          if (bends.empty()) return std::nullopt;
          take_bend(bends.back());
          bends.pop_back();
          break;
        case Climb::Bottleneck:
          if (!hold_payers()) return std::nullopt;
          break;
        case Climb::OutOfTime: return finish_early();
        case Climb::Stalled: return std::nullopt;
      }
    }
    return finish();
  }

 private:
  enum class Climb : std::uint8_t { Reached, Bottleneck, OutOfTime, Stalled };

  /// The level at which a demand leaves its minimum or reaches its maximum.
  struct Bend {
    double level = 0;
    bool at_top = false;
    DemandId demand = 0;
    auto operator<=>(const Bend&) const = default;
  };

  /// Raises all minimums together, from nothing at level 0 to the whole at level 1.
  bool route_minimums() {
    for (DemandId id = 0; id < rates_.size(); ++id) {
      const Claim& claim = claims_.demands[id];
      if (claim.lower > 0) basis_.set_traffic(id, {0, claim.connections * claim.lower});
    }
    basis_.restart_at(0);
    constexpr double kRounding = 1e-12;
    const Climb climb = climb_to(1);
    minimums_routed_ = climb == Climb::Reached || (climb == Climb::Bottleneck && proof_.level >= 1 - kRounding);
    return minimums_routed_;
  }

  /// Returns the bends, lowest last.
  std::vector<Bend> start_claims() {
    std::vector<Bend> bends;
    for (DemandId id = 0; id < rates_.size(); ++id) {
      const Claim& claim = claims_.demands[id];
      const bool waits = claim.lower > 0 || !claim.can_rise();
      basis_.set_traffic(id, {claim.connections * claim.lower, waits ? 0 : claim.connections * claim.pace});
      if (!claim.can_rise()) {
        rates_[id] = claim.lower;
        continue;
      }
      ++open_;
      if (waits) bends.push_back({claim.level_of(claim.lower), false, id});
      if (claim.upper < kUnlimited) bends.push_back({claim.level_of(claim.upper), true, id});
    }
    basis_.restart_at(0);
    std::ranges::sort(bends, std::greater{});
    return bends;
  }

  /// Fixes a demand's rate, and returns its traffic.
  Traffic hold(DemandId id, double rate) {
    rates_[id] = rate;
    --open_;
    return {claims_.demands[id].connections * rate, 0};
  }

  void take_bend(const Bend& bend) {
    const Claim& claim = claims_.demands[bend.demand];
    basis_.bend_traffic(bend.demand,
                        bend.at_top ? hold(bend.demand, claim.upper) : Traffic{0, claim.connections * claim.pace});
  }

  Climb climb_to(double target) {
    // Far more exchanges than any climb has been seen to need.
    const std::size_t patience = 1000 * (rates_.size() + resources_.size());
    for (std::size_t exchanges = 0; exchanges < patience; ++exchanges) {
      if (basis_.raise_to(target) == KeyPathBasis::Stop::Reached) return Climb::Reached;
      if (context_.deadline.passed()) return Climb::OutOfTime;
      constexpr std::size_t kBlocksPerReport = 1024;
      if (blocks_++ % kBlocksPerReport == 0) report();
      if (!lift_block()) return Climb::Bottleneck;
    }
    return Climb::Stalled;
  }

  /// If nothing can lift it, leaves the proof in `proof_`.
  bool lift_block() {
    const IndexedVector& prices = basis_.prices();
    const auto price_of_slack = [&](Row row) { return paths_.is_locked(row) ? 0 : prices.values[row]; };
    const Row cheapest = std::ranges::min(prices.support, {}, price_of_slack);
    // With many priced rows, as in a mesh, the first choice that helps is often a poor one, and so are most slacks:
    // choosing with care takes up to thirty times fewer exchanges.
    constexpr std::size_t kManyPrices = 20;
    constexpr double kMeritOfSlack = 0.1;
    std::optional<Candidate> detour;
    if (prices.support.size() > kManyPrices) detour = search_.best(-kMeritOfSlack * price_of_slack(cheapest));
    if (!detour && price_of_slack(cheapest) < -least_saving(basis_)) {
      basis_.add_slack(cheapest);
      return true;
    }
    if (!detour) detour = search_.next();
    if (!detour) {
      proof_ = prove_level(resources_, basis_, paths_, basis_.settle_block());
      if (proof_.cheaper.empty()) return false;
      detour = std::move(proof_.cheaper.back());
      proof_.cheaper.pop_back();
      search_.remember(std::move(proof_.cheaper));
    }
    basis_.add_detour(detour->commodity, std::move(detour->path));
    return true;
  }

  void note_first_bottleneck(double level) {
    if (filling_.first || proof_.growth <= 0) return;
    filling_.first = {level + proof_.headroom(), proof_.row_prices};
    for (double& price : filling_.first->row_prices) price /= proof_.growth;
  }

  /// Returns whether the proof holds.
  bool hold_payers() {
    constexpr double kLevelAccuracy = 1e-8;
    const double level = proof_.level;
    if (proof_.growth <= 0 || proof_.headroom() > kLevelAccuracy * level) return false;
    note_first_bottleneck(level);
    for (const CommodityId id : proof_.payers) {
      if (id < rates_.size() && !rates_[id]) basis_.set_traffic(id, hold(id, claims_.demands[id].rate_at(level)));
    }
    basis_.restart_at(basis_.level());
    paths_.narrow(proof_.row_prices, proof_.noise);
    search_.remember({});
    ++levels_;
    report();
    return true;
  }

  void report() const {
    if (minimums_routed_) {
      report_level(context_, claims_, levels_ + 1, filling_.first ? filling_.first->level : basis_.level());
    } else if (context_.options.on_progress) {
      context_.options.on_progress({"routing the minimums"});
    }
  }

  Filling finish_early() {
    filling_.complete = false;
    if (!filling_.first) {
      proof_ = prove_level(resources_, basis_, paths_, basis_.level());
      note_first_bottleneck(basis_.level());
    }
    return finish();
  }

  Filling finish() {
    std::vector<std::vector<PathFlow>> flows = basis_.flows();
    shorten_paths(context_, resources_, flows);
    filling_.demands.reserve(rates_.size());
    for (DemandId id = 0; id < rates_.size(); ++id) {
      filling_.demands.push_back(
          {rates_[id] ? *rates_[id] : claims_.demands[id].rate_at(basis_.level()), std::move(flows[id])});
    }
    return std::move(filling_);
  }

  const SolveContext& context_;
  const Claims& claims_;
  const Resources& resources_;
  KeyPathBasis basis_;
  OpenPaths paths_;
  DetourSearch search_;
  LevelProof proof_;
  std::vector<std::optional<double>> rates_;  ///< Of the demands that are held
  std::size_t open_ = 0;                      ///< How many are not
  bool minimums_routed_ = false;
  std::size_t levels_ = 0;
  std::size_t blocks_ = 0;
  Filling filling_;
};

}  // namespace

std::optional<Filling> fill_free_routes(const SolveContext& context, const Claims& claims, const Resources& resources) {
  return LevelRaiser(context, claims, resources).run();
}

}  // namespace fairc::maxmin
