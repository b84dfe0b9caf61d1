#include "compiler/formulation/link_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"

namespace fairc {
namespace {

class LinkFormulation {
 public:
  LinkFormulation(ModelBuilder& builder, const Problem& problem, const NetworkPlan& plan)
      : builder_(builder), problem_(problem), plan_(plan) {
    for (DemandId id = 0; id < problem.demands.size(); ++id) {
      const double size = traffic_size(problem, plan, id);
      least_traffic_ = std::min(least_traffic_, size);
      usual_traffic_ += size;
      most_traffic_ += plan.ceilings[id] * static_cast<double>(problem.demands[id].connections);
    }
    model_.lane_rows.assign(problem.arc_count(), kAbsent);
    model_.capacity_rows.assign(problem.arc_count(), kAbsent);
    model_.lane_sizes.assign(problem.arc_count(), 1);
    model_.first_module.assign(problem.links.size(), kAbsent);
    model_.open.assign(problem.links.size(), kAbsent);
  }

  LinkModel build() && {
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      if (!problem_.links[id].failed) add_link(id);
    }
    if (plan_.spendable < kUnlimited) {
      model_.budget = builder_.constrain(at(family::kBudget), -kUnlimited, model_.cost, plan_.spendable,
                                         builder_.scaling() == Scaling::Precise ? plan_.spendable : 0);
    }
    return std::move(model_);
  }

 private:
  /// What a link's lanes share.
  struct Supply {
    double size = 0;  ///< Expected of the load
    double peak = 0;  ///< The load need never pass it
    bool closed = false;
    ColumnId bought = kAbsent;
    Expression modules;  ///< Their total size
  };

  [[nodiscard]] bool fixed() const { return plan_.purchases.mode == PurchasePlan::Mode::Fixed; }
  [[nodiscard]] bool whole() const { return plan_.purchases.mode == PurchasePlan::Mode::Whole; }

  /// Such a purchase stays out of the budget's row, where a count just below 0 would earn real money.
  [[nodiscard]] bool unaffordable(double price) const {
    return whole() && price > std::max(0.0, plan_.spendable) * (1 + 1e-9);
  }

  void add_link(LinkId id) {
    const Link& link = problem_.links[id];
    const double limit = size_limit(link, plan_.spendable);
    // What little money is left for a link must not set its scale.
    const double room = std::min(link.capacity, std::max(limit, least_traffic_));
    Supply supply{.size = room > 0 ? std::min(room, usual_traffic_) : least_traffic_,
                  .peak = std::min(limit, most_traffic_)};
    if (plan_.common_size > 0) supply.size = plan_.common_size;
    if (link.cost > 0) {
      supply.bought = builder_.column(at(family::kBought, id), 0, kUnlimited, supply.size);
      model_.cost.add(supply.bought, link.cost);
    }
    add_modules(id, supply);
    if (link.setup > 0) {
      supply.closed = fixed() && !plan_.purchases.open[id];
      const double most = supply.closed || unaffordable(link.setup) ? 0 : 1;
      model_.open[id] = builder_.count(at(family::kOpen, id), fixed() ? most : 0, most, whole());
      if (!unaffordable(link.setup)) model_.cost.add(model_.open[id], link.setup);
    }

    add_lane(forward_arc(id), supply);
    if (link.kind == LinkKind::Duplex) add_lane(reverse_arc(id), supply);
    if (link.kind == LinkKind::Shared) model_.lane_rows[reverse_arc(id)] = model_.lane_rows[forward_arc(id)];
    model_.lane_sizes[forward_arc(id)] = model_.lane_sizes[reverse_arc(id)] = supply.size;
  }

  void add_modules(LinkId id, Supply& supply) {
    const Link& link = problem_.links[id];
    const double needed = std::max(0.0, supply.peak - link.installed);
    for (std::size_t m = 0; m < link.modules.size(); ++m) {
      const Module& module = link.modules[m];
      double most = unaffordable(module.price) ? 0 : std::ceil(needed / module.size);
      if (fixed()) most = static_cast<double>(plan_.purchases.modules[id][m]);
      const ColumnId count = builder_.count(at(family::kModules, id, m + 1), fixed() ? most : 0, most, whole());
      if (m == 0) model_.first_module[id] = count;
      // A module that is larger than any need covers no more than that need, and the relaxation is tighter for it.
      supply.modules.add(count, fixed() ? module.size : std::min(module.size, needed));
      if (!unaffordable(module.price)) model_.cost.add(count, module.price);
    }
  }

  void add_lane(ArcId arc, const Supply& supply) {
    const LinkId id = link_of(arc);
    const Link& link = problem_.links[id];
    const auto named = [&](const Family& family) { return at(family, id, problem_.tail(arc)); };
    if (link.capacity < kUnlimited) {
      model_.capacity_rows[arc] = builder_.row(named(family::kCapacity), -kUnlimited, link.capacity, supply.size);
    }
    if (link.cost == 0 && link.usage_cost == 0 && link.setup == 0 && link.modules.empty()) {
      model_.lane_rows[arc] = model_.capacity_rows[arc];
      return;
    }

    const ColumnId load = builder_.column(named(family::kLoad), 0, supply.closed ? 0 : kUnlimited, supply.size);
    model_.lane_rows[arc] = builder_.row(named(family::kLoading), -kUnlimited, 0, supply.size);
    builder_.set(model_.lane_rows[arc], load, -1);
    builder_.set(model_.capacity_rows[arc], load, 1);
    model_.cost.add(load, link.usage_cost);
    const auto limit_load = [&](const Family& family, const Expression& supplied, double free) {
      builder_.constrain(named(family), -kUnlimited, Expression().add(load, 1).add(supplied, -1), free, supply.size);
    };
    if (link.cost > 0) limit_load(family::kPaidFor, Expression().add(supply.bought, 1), link.installed);
    if (!link.modules.empty()) limit_load(family::kCovered, supply.modules, link.installed);
    if (link.setup > 0 && !fixed() && supply.peak < kUnlimited) {
      limit_load(family::kOpened, Expression().add(model_.open[id], supply.peak), 0);
    }
  }

  ModelBuilder& builder_;
  const Problem& problem_;
  const NetworkPlan& plan_;
  double least_traffic_ = kUnlimited;
  double usual_traffic_ = 0;
  double most_traffic_ = 0;
  LinkModel model_;
};

}  // namespace

LinkModel add_links(ModelBuilder& builder, const Problem& problem, const NetworkPlan& plan) {
  return LinkFormulation(builder, problem, plan).build();
}

}  // namespace fairc
