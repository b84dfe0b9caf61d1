#include "compiler/frontend/link_lengths.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

namespace fairc {
namespace {

bool is_on_the_globe(const Point& at) { return std::abs(at.x) <= 180 && std::abs(at.y) <= 90; }

/// In km, by the haversine formula, between points that are (longitude, latitude) in degrees.
double great_circle_distance(const Point& one, const Point& other) {
  constexpr double kEarthRadius = 6371;
  constexpr double kDegree = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kDegree / 2), 2); };
  const double of_arc =
      haversine(other.y - one.y) + std::cos(one.y * kDegree) * std::cos(other.y * kDegree) * haversine(other.x - one.x);
  return 2 * kEarthRadius * std::asin(std::sqrt(std::min(1.0, of_arc)));
}

}  // namespace

std::optional<double> LinkLengths::distance(const Link& link, Location use, bool may_report) {
  const std::vector<Node>& nodes = lowering_.problem.nodes;
  const auto refuse = [&](const std::string& reason) {
    if (may_report) {
      lowering_.diagnostics.add({Code::NoLength,
                                 use,
                                 fmt::format("link {} has no length, and {}", in_quotes(link.name), reason),
                                 "give the link a 'length' in km, or each of its ends { at = (LONGITUDE, LATITUDE) }",
                                 {{link.where, "the link is stated here"}}});
    }
    return std::nullopt;
  };
  for (const NodeId end : {link.from, link.to}) {
    if (!nodes[end].at) return refuse(fmt::format("node {} has no coordinates", in_quotes(nodes[end].name)));
  }
  // One point off the globe shows that the others are not degrees either.
  if (distances_ == 0) {
    const auto off =
        std::ranges::find_if(nodes, [](const Node& node) { return node.at && !is_on_the_globe(*node.at); });
    if (off != nodes.end()) {
      return refuse(fmt::format("the coordinates of node {} are not a longitude and a latitude", in_quotes(off->name)));
    }
    first_use_ = use;
  }
  ++distances_;
  const double length = great_circle_distance(*nodes[link.from].at, *nodes[link.to].at);
  if (length == 0) {
    lowering_.diagnostics.add(
        Code::DoubtfulData, link.where,
        fmt::format("both ends of link {} are at one place, so its length is 0", in_quotes(link.name)),
        "give the link a 'length' in km");
  }
  return length;
}

Settings LinkLengths::evaluate(const Layers& layers, const Link& link) {
  Settings evaluated;
  std::optional<double> length;
  for (std::size_t key = 0; key < kKeyCount; ++key) {
    const Setting* setting = layers[static_cast<Key>(key)];
    if (setting == nullptr || setting->by_length == nullptr) continue;
    if (evaluated.empty()) {
      const Setting* given = layers[Key::Length];
      const bool may_report = layers.all_valid() && lowering_.spec.complete();
      length = given != nullptr ? given->amount.fixed : distance(link, setting->where, may_report);
    }
    evaluated.push_back(length ? at_length(*setting, *length, lowering_)
                               : Setting{.key = setting->key, .valid = false});
  }
  return evaluated;
}

void LinkLengths::note_distances() const {
  if (distances_ == 0) return;
  lowering_.diagnostics.add(
      Code::Assumed, first_use_,
      fmt::format("took the great-circle distance as the length of {} link{}, with 'at' as (longitude, latitude)",
                  distances_, distances_ == 1 ? "" : "s"),
      "a link's own 'length' says otherwise");
}

}  // namespace fairc
