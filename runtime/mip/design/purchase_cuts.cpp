#include "runtime/mip/design/purchase_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Traffic that passes a whole number of modules by this part of itself may still fit, to a solver.
constexpr double kTrafficDoubt = kVerifyTolerance;
/// Rounding gains next to nothing on a cut that asks for more units.
constexpr double kMaxCutUnits = 1e4;
constexpr std::size_t kMaxCutsPerRound = 60;

/// The distinct coefficients: of many, the three least and the largest.
std::vector<double> distinct_coefficients(const CountCut& cut) {
  std::vector<double> values;
  for (const Expression::Term& term : cut.terms) {
    if (std::ranges::find(values, term.coefficient) == values.end()) values.push_back(term.coefficient);
  }
  std::ranges::sort(values);
  if (values.size() > 4) values.erase(values.begin() + 3, values.end() - 1);
  return values;
}

/// The sizes, and for each the unit near the least that divides it: 155.5 for 155 and 622.
std::vector<double> cut_divisors(const CountCut& cut) {
  std::vector<double> divisors = distinct_coefficients(cut);
  for (std::size_t i = divisors.size(); i-- > 1;) {
    const double unit = divisors[i] / std::floor(divisors[i] / divisors.front());
    if (std::ranges::find(divisors, unit) == divisors.end()) divisors.push_back(unit);
  }
  return divisors;
}

double dot_product(const CountCut& a, const CountCut& b) {
  double sum = 0;
  auto other = b.terms.begin();
  for (const auto& [column, coefficient] : a.terms) {
    while (other != b.terms.end() && other->column < column) ++other;
    if (other != b.terms.end() && other->column == column) sum += coefficient * other->coefficient;
  }
  return sum;
}

/// The cuts that lie farthest from the point, without those that are nearly parallel to a better one.
std::vector<CountCut> deepest_cuts(std::vector<CountCut> cuts, std::span<const double> point) {
  std::vector<std::pair<double, std::size_t>> by_depth;
  std::vector<double> norms;
  for (const CountCut& cut : cuts) {
    norms.push_back(std::sqrt(dot_product(cut, cut)));
    const double depth = norms.back() > 0 ? -cut.slack(point) / norms.back() : 0;
    if (depth > 1e-3) by_depth.emplace_back(-depth, norms.size() - 1);
  }
  std::ranges::sort(by_depth);
  std::vector<std::size_t> chosen;
  for (const auto& entry : by_depth) {
    const std::size_t i = entry.second;
    const auto is_parallel = [&](std::size_t k) { return dot_product(cuts[i], cuts[k]) > 0.95 * norms[i] * norms[k]; };
    if (std::ranges::none_of(chosen, is_parallel)) chosen.push_back(i);
    if (chosen.size() == kMaxCutsPerRound) break;
  }
  std::vector<CountCut> result;
  result.reserve(chosen.size());
  for (const std::size_t i : chosen) result.push_back(std::move(cuts[i]));
  return result;
}

/// Sorts roundings into those that a point breaks and those, with whole numbers, that it nearly does.
struct CutHarvest {
  std::span<const double> point;
  std::vector<CountCut> broken;
  std::vector<CountCut> tight;

  void take(const CountCut& cut) {
    if (cut.least < 1 || cut.least > kMaxCutUnits) return;
    const double slack = cut.slack(point);
    if (slack < 0) broken.push_back(cut);
    if (slack < 1) tight.push_back(with_whole_coefficients(cut));
  }

  /// Takes the cut, and what it gives when rounded once more for each larger module.
  void take_in_two_steps(const CountCut& cut) {
    if (cut.least < 1 || cut.least > kMaxCutUnits) return;
    take(cut);
    const CountCut whole = with_whole_coefficients(cut);
    for (const double divisor : distinct_coefficients(whole)) {
      if (divisor > 1 && std::fmod(whole.least, divisor) != 0) take(round_cut(whole, divisor, 0));
    }
  }
};

}  // namespace

PurchaseCuts::PurchaseCuts(const DesignModel& design)
    : design_(design),
      problem_(design.problem),
      links_(design.network.links),
      graph_(problem_),
      pool_(problem_, design.plan.ranges) {
  for (const Link& link : problem_.links) limits_.push_back(size_limit(link, design.plan.spendable));
}

std::vector<CountCut> PurchaseCuts::separate(std::span<const double> point, std::span<const CountCut> known) {
  std::vector<double> sizes;
  sizes.reserve(limits_.size());
  for (LinkId id = 0; id < limits_.size(); ++id) {
    sizes.push_back(tightest_supply(id, pool_.total_traffic(), point).value(point));
  }
  pool_.grow_sets(sizes);

  CutHarvest harvest{point, connectivity_cuts(point)};
  for (const auto& [links, traffic] : pool_.cuts()) {
    const std::optional<CountCut> cut = covering(links, traffic, point);
    if (!cut) continue;
    for (const double divisor : cut_divisors(*cut)) {
      harvest.take_in_two_steps(round_cut(*cut, divisor, kTrafficDoubt * traffic));
    }
  }
  for (const CountCut& cut : known) {
    if (!cut.has_flows) harvest.take_in_two_steps(cut);
  }
  for (const CountCut& cut : half_sum_cuts(std::exchange(harvest.tight, {}), point)) harvest.take_in_two_steps(cut);
  std::vector<CountCut> cuts = deepest_cuts(std::move(harvest.broken), point);
  std::ranges::move(deepest_cuts(flow_cuts(point), point), std::back_inserter(cuts));
  return cuts;
}

// No link need count for more than all the traffic: with that, it satisfies the cut alone.
Expression PurchaseCuts::tightest_supply(LinkId id, double traffic, std::span<const double> point) const {
  const Link& link = problem_.links[id];
  const double most = std::min(limits_[id], traffic);
  if (most == 0) return {};
  Expression best{.constant = most};
  if (links_.open[id] != kAbsent) best = Expression().add(links_.open[id], most);
  if (link.modules.empty() || link.installed >= most) return best;
  Expression modular{.constant = link.installed};
  for (ColumnId m = 0; m < link.modules.size(); ++m) {
    modular.add(links_.first_module[id] + m, std::min(link.modules[m].size, traffic));
  }
  const bool has_choice = !best.terms.empty() || most < traffic;
  return has_choice && best.value(point) < modular.value(point) ? best : modular;
}

std::optional<CountCut> PurchaseCuts::covering(std::span<const LinkId> links, double traffic,
                                               std::span<const double> point) const {
  CountCut cut{.least = traffic};
  for (std::size_t i = 0; i < links.size(); ++i) {
    const bool twice = i + 1 < links.size() && links[i + 1] == links[i];
    if (twice) ++i;
    const double directions = twice ? 2 : 1;
    const Expression supply = tightest_supply(links[i], traffic, point);
    cut.least -= directions * supply.constant;
    for (const auto& [column, size] : supply.terms) cut.terms.push_back({column, directions * size});
  }
  if (cut.least <= kTrafficDoubt * traffic || cut.terms.empty()) return std::nullopt;
  return cut;
}

/// Merges the nodes along the links that the point uses most. At each step, enough links must join the groups.
std::vector<CountCut> PurchaseCuts::connectivity_cuts(std::span<const double> point) const {
  // For each link, a sum of counts that is at least 1 if it carries anything; just 1 if it needs no purchase.
  std::vector<Expression> uses;
  std::vector<LinkId> order;
  for (LinkId id = 0; id < limits_.size(); ++id) {
    const Link& link = problem_.links[id];
    Expression& use = uses.emplace_back(Expression{.constant = 1});
    if (link.failed) continue;
    order.push_back(id);
    if (links_.open[id] != kAbsent) use = Expression().add(links_.open[id], 1);
    if (link.modules.empty() || link.installed > 0) continue;
    Expression modules;
    for (ColumnId m = 0; m < link.modules.size(); ++m) modules.add(links_.first_module[id] + m, 1);
    if (use.terms.empty() || modules.value(point) < use.value(point)) use = modules;
  }
  std::ranges::stable_sort(order, std::greater{},
                           [&](LinkId id) { return uses[id].terms.empty() ? kUnlimited : uses[id].value(point); });

  std::vector<CountCut> cuts;
  std::vector<NodeId> groups(problem_.nodes.size());
  std::iota(groups.begin(), groups.end(), 0);
  const auto joins = [&](LinkId id) { return groups[problem_.links[id].from] != groups[problem_.links[id].to]; };
  for (const LinkId next : order) {
    if (!joins(next)) continue;
    // The links that need no purchase come first, so none of them joins two groups any more.
    if (!uses[next].terms.empty()) {
      CountCut& cut = cuts.emplace_back(CountCut{.least = static_cast<double>(pool_.links_to_join(groups))});
      for (LinkId id = 0; id < uses.size(); ++id) {
        if (joins(id)) cut.terms.insert(cut.terms.end(), uses[id].terms.begin(), uses[id].terms.end());
      }
    }
    join_groups(groups, problem_.links[next].from, problem_.links[next].to);
  }
  return cuts;
}

/// Tries each target of a source, alone and with each neighbour.
std::vector<CountCut> PurchaseCuts::flow_cuts(std::span<const double> point) const {
  std::vector<CountCut> cuts;
  for (const SourceModel& source : design_.network.sources) {
    std::vector<double> wanted(problem_.nodes.size());
    for (const DemandId id : source.demands) {
      const Demand& demand = problem_.demands[id];
      wanted[demand.to] += design_.plan.ranges[id].lower * static_cast<double>(demand.connections);
    }
    const auto try_targets = [&](std::initializer_list<NodeId> targets) {
      std::vector<ArcId> arcs;
      double traffic = 0;
      for (const NodeId target : targets) {
        traffic += wanted[target];
        std::ranges::copy_if(graph_.in(target), std::back_inserter(arcs), [&](ArcId arc) {
          return source.flows[arc] != kAbsent && std::ranges::count(targets, graph_.tail(arc)) == 0;
        });
      }
      add_flow_cuts(source, arcs, traffic, point, cuts);
    };
    for (NodeId target = 0; target < wanted.size(); ++target) {
      if (wanted[target] == 0) continue;
      try_targets({target});
      for (const ArcId arc : graph_.in(target)) {
        const ColumnId flow = source.flows[arc];
        const NodeId other = graph_.tail(arc);
        if (flow != kAbsent && point[flow] > 0 && other != source.source) try_targets({target, other});
      }
    }
  }
  return cuts;
}

/// Each arc counts by its flow or by its rounded purchases, whichever is less at the point. So a tenth of a large
/// module no longer carries all of a small demand.
void PurchaseCuts::add_flow_cuts(const SourceModel& source, std::span<const ArcId> arcs, double traffic,
                                 std::span<const double> point, std::vector<CountCut>& cuts) const {
  std::vector<Expression> supplies;
  CountCut all;
  for (const ArcId arc : arcs) {
    const Expression& supply = supplies.emplace_back(tightest_supply(link_of(arc), traffic, point));
    all.terms.insert(all.terms.end(), supply.terms.begin(), supply.terms.end());
  }
  const double doubt = kTrafficDoubt * traffic;
  for (const double divisor : distinct_coefficients(all)) {
    CountCut cut{.least = std::ceil((traffic - doubt) / divisor), .has_flows = true};
    const double remainder = std::min(divisor, traffic - (cut.least - 1) * divisor);
    if (remainder < 0.01 * traffic) continue;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const ColumnId flow = source.flows[arcs[i]];
      const Expression carried = Expression().add(flow, design_.model.columns[flow].unit / remainder);
      const Expression bought{round_cut({supplies[i].terms, traffic}, divisor, doubt).terms};
      const bool by_purchases = supplies[i].constant == 0 && bought.value(point) < carried.value(point);
      std::ranges::copy((by_purchases ? bought : carried).terms, std::back_inserter(cut.terms));
    }
    std::ranges::sort(cut.terms, {}, &Expression::Term::column);
    if (cut.slack(point) < -0.02) cuts.push_back(std::move(cut));
  }
}

}  // namespace fairc
