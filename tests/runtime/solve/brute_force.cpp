#include "tests/runtime/solve/brute_force.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace fairc::testing {
namespace {

using RatePair = std::array<double, 2>;

/// per_rate · rates <= limit
struct HalfPlane {
  RatePair per_rate{};
  double limit = 0;
};
using Region = std::vector<HalfPlane>;

double through_points(const std::vector<Point>& points, double rate) {
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (rate > points[i].x) continue;
    return std::lerp(points[i - 1].y, points[i].y, (rate - points[i - 1].x) / (points[i].x - points[i - 1].x));
  }
  return points.back().y;
}

double textbook_achievement(const Demand& demand, double rate) {
  const auto mu = [](double x, double r, double a) { return std::log(x / r) / std::log(a / r); };
  const double throughput = mu(rate, *demand.reservation, *demand.aspiration);
  if (demand.delay_weight == 0) return throughput;
  return (1 - demand.delay_weight) * throughput +
         demand.delay_weight * mu(rate / *demand.volume, *demand.delay_reservation, *demand.delay_aspiration);
}

/// The points of the demand's broken line, if its outcome is one.
std::vector<Point> textbook_points(const Demand& demand, const Outcome& outcome) {
  if (outcome.kind == OutcomeKind::Utility) return demand.utility;
  if (outcome.kind != OutcomeKind::AchievementPieces) return {};
  std::vector<Point> points{
      {demand.minimum, outcome.penalty ? -*outcome.penalty : textbook_achievement(demand, demand.minimum)}};
  for (unsigned k = 0; k <= outcome.pieces; ++k) {
    const double rate = *demand.reservation + (*demand.aspiration - *demand.reservation) * k / outcome.pieces;
    points.push_back({rate, textbook_achievement(demand, rate)});
  }
  if (demand.maximum > *demand.aspiration)
    points.push_back({demand.maximum, textbook_achievement(demand, demand.maximum)});
  return points;
}

class TwoDemandOracle {
 public:
  explicit TwoDemandOracle(const Problem& problem) : problem_(problem), stage_(problem.stages.at(0)) {
    for (std::size_t d = 0; d < 2; ++d) points_[d] = textbook_points(problem.demands[d], stage_.outcome);
  }

  std::optional<std::vector<double>> run() {
    if (problem_.routing.mode == RoutingMode::Split) {
      search_region(cuts());
      return best_;
    }
    for (const std::vector<double>& first : routings(problem_.demands[0])) {
      for (const std::vector<double>& second : routings(problem_.demands[1])) {
        counts_ = {first, second};
        buy_from(0, {}, {{{0, 0}, problem_.spendable()}});
      }
    }
    return best_;
  }

 private:
  [[nodiscard]] Region cuts() const {
    Region region;
    for (unsigned beyond = 1; beyond < 1U << problem_.nodes.size(); ++beyond) {
      const auto is_beyond = [&](NodeId node) { return (beyond >> node & 1U) == 1; };
      if (is_beyond(problem_.demands[0].from)) continue;
      HalfPlane cut;
      for (std::size_t d = 0; d < 2; ++d)
        cut.per_rate[d] = is_beyond(problem_.demands[d].to) ? problem_.demands[d].connections : 0;
      for (ArcId arc = 0; arc < problem_.arc_count(); ++arc) {
        if (problem_.has_arc(arc) && !is_beyond(problem_.tail(arc)) && is_beyond(problem_.head(arc))) {
          cut.limit += problem_.links[link_of(arc)].capacity;
        }
      }
      region.push_back(cut);
    }
    return region;
  }

  void find_paths(const Demand& demand, NodeId node, unsigned visited, Path& path, std::vector<Path>& paths) const {
    if (node == demand.to) return paths.push_back(path);
    for (ArcId arc = 0; arc < problem_.arc_count(); ++arc) {
      if (!problem_.has_arc(arc) || problem_.tail(arc) != node || (visited >> problem_.head(arc) & 1U) == 1) continue;
      path.push_back(arc);
      find_paths(demand, problem_.head(arc), visited | 1U << problem_.head(arc), path, paths);
      path.pop_back();
    }
  }

  /// For each way to place the connections, their number on each arc.
  [[nodiscard]] std::vector<std::vector<double>> routings(const Demand& demand) const {
    std::vector<Path> paths;
    Path scratch;
    find_paths(demand, demand.from, 1U << demand.from, scratch, paths);
    std::vector<std::vector<double>> all;
    const std::function<void(std::size_t, std::int64_t, double, const std::vector<double>&)> place =
        [&](std::size_t first, std::int64_t left, double last_cost, const std::vector<double>& counts) {
          if (left == 0) return all.push_back(counts);
          for (std::size_t p = first; p < paths.size(); ++p) {
            std::vector<double> more = counts;
            double cost = 0;
            for (const ArcId arc : paths[p]) {
              ++more[arc];
              cost += problem_.links[link_of(arc)].cost;
            }
            if (!demand.same_cost || last_cost < 0 || cost == last_cost) place(p, left - 1, cost, more);
          }
        };
    place(0, demand.connections, -1, std::vector<double>(problem_.arc_count()));
    return all;
  }

  /// The cost is the largest of several linear functions of the rates, each of which is one of the `budgets`.
  void buy_from(LinkId id, const Region& limits, Region budgets) {
    if (id == problem_.links.size()) {
      budgets.insert(budgets.end(), limits.begin(), limits.end());
      return search_region(budgets);
    }
    const Link& link = problem_.links[id];
    std::vector<RatePair> lanes{{counts_[0][forward_arc(id)], counts_[1][forward_arc(id)]},
                                {counts_[0][reverse_arc(id)], counts_[1][reverse_arc(id)]}};
    const RatePair both{lanes[0][0] + lanes[1][0], lanes[0][1] + lanes[1][1]};
    if (both == RatePair{}) return buy_from(id + 1, limits, budgets);
    if (link.kind != LinkKind::Duplex) lanes = {both};

    const auto go_on = [&](double room, double paid) {
      Region narrower = limits;
      Region spent;
      for (const RatePair& lane : lanes) {
        narrower.push_back({lane, std::min(room, link.capacity)});
        for (const HalfPlane& before : budgets) {
          spent.push_back({{before.per_rate[0] + link.cost * lane[0], before.per_rate[1] + link.cost * lane[1]},
                           before.limit - paid});
        }
      }
      buy_from(id + 1, narrower, spent);
    };
    if (link.setup > 0) go_on(0, 0);
    if (link.modules.empty()) return go_on(kUnlimited, link.setup);
    const Module& small = link.modules[0];
    const Module& large = link.modules[1];
    // Four small modules cost more than the large one that replaces them.
    for (int larges = 0; (larges - 1) * large.size < link.capacity; ++larges) {
      for (int smalls = 0; smalls < 3; ++smalls) {
        go_on(smalls * small.size + larges * large.size, link.setup + smalls * small.price + larges * large.price);
      }
    }
  }

  [[nodiscard]] double outcome(std::size_t d, double rate) const {
    const Demand& demand = problem_.demands[d];
    switch (stage_.outcome.kind) {
      case OutcomeKind::Rate: return rate;
      case OutcomeKind::Throughput: return rate * demand.connections;
      case OutcomeKind::Share: return rate / *demand.volume;
      case OutcomeKind::Log: return std::log(rate);
      case OutcomeKind::Alpha: return std::pow(rate, 1 - stage_.outcome.alpha) / (1 - stage_.outcome.alpha);
      case OutcomeKind::Achievement: return textbook_achievement(demand, rate);
      default: return through_points(points_[d], rate);
    }
  }

  [[nodiscard]] double value(RatePair rates) const {
    const double first = outcome(0, rates[0]);
    const double second = outcome(1, rates[1]);
    if (stage_.aggregate == Aggregate::Sum)
      return problem_.demands[0].weight * first + problem_.demands[1].weight * second;
    const std::vector<double>& weights = stage_.order_weights;
    return weights[0] * std::min(first, second) + (weights.size() > 1 ? weights[1] * std::max(first, second) : 0);
  }

  /// The largest rate of demand d, given the other's; minus infinity if the other's does not fit.
  [[nodiscard]] double most(const Region& region, std::size_t d, double other) const {
    double rate = problem_.demands[d].maximum;
    for (const auto& [per_rate, limit] : region) {
      const double left = limit - per_rate[1 - d] * other;
      if (left < -1e-11) return -kUnlimited;
      if (per_rate[d] > 0) rate = std::min(rate, std::max(0.0, left) / per_rate[d]);
    }
    return rate;
  }

  /// Along the frontier the value is concave between the corners of the demands' lines.
  void search_region(const Region& region) {
    const double low = problem_.demands[0].minimum;
    const double high = most(region, 0, problem_.demands[1].minimum);
    if (high < low - 1e-11 || most(region, 1, low) < problem_.demands[1].minimum - 1e-11) return;
    if (best_ && value({high, most(region, 1, low)}) < best_->front() - 1e-9) return;
    std::vector<double> ends{low, std::max(low, high)};
    for (const Point& corner : points_[0]) ends.push_back(corner.x);
    for (const Point& corner : points_[1]) ends.push_back(most(region, 0, corner.x));
    for (double& end : ends) end = std::clamp(end, low, std::max(low, high));
    std::sort(ends.begin(), ends.end());
    const auto along = [&](double rate) { return RatePair{rate, most(region, 1, rate)}; };
    for (std::size_t i = 1; i < ends.size(); ++i) {
      double left = ends[i - 1];
      double right = ends[i];
      while (right - left > 1e-12) {
        const double inner_left = std::lerp(left, right, 0.45);
        const double inner_right = std::lerp(left, right, 0.55);
        if (value(along(inner_left)) < value(along(inner_right))) {
          left = inner_left;
        } else {
          right = inner_right;
        }
      }
      record(region, along(left));
    }
  }

  [[nodiscard]] double least_rate_for(std::size_t d, double level, double enough) const {
    double low = problem_.demands[d].minimum;
    for (int i = 0; i < 60; ++i) (outcome(d, (low + enough) / 2) >= level ? enough : low) = (low + enough) / 2;
    return enough;
  }

  void record(const Region& region, RatePair rates) {
    std::vector<double> found{value(rates)};
    if (!std::isfinite(found[0])) return;
    if (stage_.aggregate == Aggregate::Leximin) {
      found.push_back(std::max(outcome(0, most(region, 0, least_rate_for(1, found[0], rates[1]))),
                               outcome(1, most(region, 1, least_rate_for(0, found[0], rates[0])))));
    }
    const bool ties = best_ && std::abs(found[0] - best_->front()) < 1e-9;
    if (!best_ || (ties ? found.back() > best_->back() : found[0] > best_->front())) best_ = found;
  }

  const Problem& problem_;
  const Stage& stage_;
  std::array<std::vector<Point>, 2> points_;
  std::array<std::vector<double>, 2> counts_;
  std::optional<std::vector<double>> best_;
};

}  // namespace

std::optional<std::vector<double>> brute_force(const Problem& problem) { return TwoDemandOracle(problem).run(); }

}  // namespace fairc::testing
