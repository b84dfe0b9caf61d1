#include "report/html/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

#include "report/html/bounds.hpp"

namespace fairc {
namespace {

using Neighbours = std::vector<std::vector<NodeId>>;

constexpr std::size_t kMostSprings = 150'000;
constexpr int kRelaxations = 40;

Neighbours neighbours_of(const Problem& problem) {
  Neighbours neighbours(problem.nodes.size());
  for (const Link& link : problem.links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  return neighbours;
}

/// The i-th of many points that fill a disc evenly, about 1 apart, as a sunflower's seeds do.
Point sunflower(std::size_t i) {
  const double angle = static_cast<double>(i) * std::numbers::pi * (3 - std::sqrt(5.0));
  const double radius = 0.6 * std::sqrt(static_cast<double>(i));
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// Hops from the nearest of `sources`, or -1; and the nodes reached, nearest first.
struct Reach {
  std::vector<int> hops;
  std::vector<NodeId> order;
};

Reach reach_from(const Neighbours& neighbours, std::vector<NodeId> sources) {
  Reach reach{std::vector<int>(neighbours.size(), -1), std::move(sources)};
  for (const NodeId source : reach.order) reach.hops[source] = 0;
  for (std::size_t next = 0; next < reach.order.size(); ++next) {
    const NodeId node = reach.order[next];
    for (const NodeId other : neighbours[node]) {
      if (reach.hops[other] >= 0) continue;
      reach.hops[other] = reach.hops[node] + 1;
      reach.order.push_back(other);
    }
  }
  return reach;
}

struct Spring {
  NodeId first;
  NodeId second;
  double length;
};

/// One for each pair of nodes; in a big network, for each link and from a sample of the nodes to all.
std::vector<Spring> springs_of(const Neighbours& neighbours) {
  const std::size_t count = neighbours.size();
  const std::size_t pivots = std::min(count, std::max<std::size_t>(8, 2 * kMostSprings / count));
  std::vector<Spring> springs;
  for (std::size_t p = 0; p < pivots; ++p) {
    const auto pivot = static_cast<NodeId>(p * count / pivots);
    const std::vector<int> hops = reach_from(neighbours, {pivot}).hops;
    const double apart = std::max<double>(std::ranges::max(hops) + 1, std::sqrt(count) / 2);  // Separate parts
    for (NodeId node = pivots == count ? pivot + 1 : 0; node < count; ++node) {
      if (node != pivot) springs.push_back({pivot, node, hops[node] < 0 ? apart : hops[node]});
    }
  }
  for (NodeId node = 0; pivots < count && node < count; ++node) {
    for (const NodeId other : neighbours[node]) springs.push_back({node, other, 1});
  }
  return springs;
}

/// Turns the places so that their longest extent lies across the page.
void turn_landscape(std::vector<Point>& places) {
  Point mean;
  for (const Point& place : places) mean = {mean.x + place.x / places.size(), mean.y + place.y / places.size()};
  double excess = 0;
  double covariance = 0;
  for (const Point& place : places) {
    excess += std::pow(place.x - mean.x, 2) - std::pow(place.y - mean.y, 2);
    covariance += (place.x - mean.x) * (place.y - mean.y);
  }
  const double angle = std::atan2(2 * covariance, excess) / 2;
  for (Point& place : places) {
    place = {place.x * std::cos(angle) + place.y * std::sin(angle),
             place.y * std::cos(angle) - place.x * std::sin(angle)};
  }
  // The first node is usually a source, and reads best on the left.
  if (places.front().x <= mean.x * std::cos(angle) + mean.y * std::sin(angle)) return;
  for (Point& place : places) place.x = -place.x;
}

/// Minimises the stress Σ (distance - length)² / length² by relaxing one spring at a time, in random order and ever
/// more gently.
std::vector<Point> spring_layout(const Neighbours& neighbours) {
  std::vector<Point> places(neighbours.size());
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = sunflower(i);
  std::vector<Spring> springs = springs_of(neighbours);
  if (springs.empty()) return places;
  const double longest = std::ranges::max(springs, {}, &Spring::length).length;
  std::mt19937 random;  // Its sequence is the same everywhere, which std::shuffle's is not
  for (int round = 0; round < kRelaxations; ++round) {
    const double step = std::exp(std::lerp(2 * std::log(longest), std::log(0.02), round / (kRelaxations - 1.0)));
    for (std::size_t i = springs.size(); i > 1; --i) std::swap(springs[i - 1], springs[random() % i]);
    for (const Spring& spring : springs) {
      Point& a = places[spring.first];
      Point& b = places[spring.second];
      const Point apart{a.x - b.x, a.y - b.y};
      const double distance = std::max(1e-9, std::sqrt(apart.x * apart.x + apart.y * apart.y));
      const double pull = std::min(1.0, step / (spring.length * spring.length)) * (1 - spring.length / distance) / 2;
      a = {a.x - pull * apart.x, a.y - pull * apart.y};
      b = {b.x + pull * apart.x, b.y + pull * apart.y};
    }
  }
  turn_landscape(places);
  return places;
}

/// The known coordinates, in a unit square, or nothing if they are too few or all the same.
std::optional<std::vector<Point>> known_places(const Problem& problem, const std::vector<NodeId>& known) {
  if (2 * known.size() < problem.nodes.size()) return std::nullopt;
  std::vector<Point> places(known.size());
  std::ranges::transform(known, places.begin(), [&](NodeId node) { return *problem.nodes[node].at; });
  const Bounds bounds = bounds_of(places);
  const double extent = std::max(bounds.width(), bounds.height());
  if (extent == 0 || !std::isfinite(extent)) return std::nullopt;
  places.assign(problem.nodes.size(), {});
  for (const NodeId node : known) {
    const Point& at = *problem.nodes[node].at;
    places[node] = {(at.x - bounds.low.x) / extent, (at.y - bounds.low.y) / extent};
  }
  return places;
}

/// Fans out the nodes that share a place, so that each can be seen.
void separate_twins(std::vector<Point>& places, const std::vector<NodeId>& first_served) {
  constexpr double kTwinGap = 0.025;
  std::map<std::pair<long, long>, std::size_t> occupants;
  for (const NodeId node : first_served) {
    Point& place = places[node];
    const Point shift = sunflower(occupants[{std::lround(place.x * 1e4), std::lround(place.y * 1e4)}]++);
    place = {place.x + kTwinGap * shift.x, place.y + kTwinGap * shift.y};
  }
}

}  // namespace

std::vector<Point> lay_out_nodes(const Problem& problem) {
  if (problem.nodes.empty()) return {};
  const Neighbours neighbours = neighbours_of(problem);
  std::vector<NodeId> known;
  for (NodeId node = 0; node < problem.nodes.size(); ++node) {
    if (problem.nodes[node].at) known.push_back(node);
  }
  std::optional<std::vector<Point>> places = known_places(problem, known);
  if (!places) return spring_layout(neighbours);

  Reach reach = reach_from(neighbours, known);
  for (const NodeId node : std::span(reach.order).subspan(known.size())) {
    Point sum;
    double nearer = 0;
    for (const NodeId other : neighbours[node]) {
      if (reach.hops[other] >= reach.hops[node]) continue;
      sum = {sum.x + (*places)[other].x, sum.y + (*places)[other].y};
      ++nearer;
    }
    (*places)[node] = {sum.x / nearer, sum.y / nearer};
  }
  for (NodeId node = 0; node < problem.nodes.size(); ++node) {
    if (reach.hops[node] < 0) reach.order.push_back(node);
  }
  separate_twins(*places, reach.order);
  return *places;
}

}  // namespace fairc
