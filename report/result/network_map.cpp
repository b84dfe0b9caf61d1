#include "report/result/network_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "compiler/scenarios/scenarios.hpp"
#include "report/html/bounds.hpp"
#include "report/html/layout.hpp"
#include "report/result/phrases.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

constexpr double kMapWidth = 800;
constexpr double kMapMargin = 36;
constexpr double kLabelLetterWidth = 7.5;
constexpr std::size_t kMostNamedLinks = 30;
constexpr std::size_t kMostLabels = 120;
constexpr std::size_t kMostDiamonds = 60;

/// A class of page.css, and its meaning.
struct LinkStyle {
  std::string_view name;
  std::string_view meaning;
};

constexpr std::array<LinkStyle, 7> kLinkStyles{{{"idle", "unused"},
                                                {"light", "under 50% used"},
                                                {"busy", "50% to 80%"},
                                                {"tight", "over 80%"},
                                                {"full", "full: a bottleneck"},
                                                {"open", "used, with no limit"},
                                                {"failed", "failed"}}};

std::string_view link_style(const Link& link, const LinkAllocation& use) {
  if (link.failed) return "failed";
  if (is_bottleneck(link, use)) return "full";
  if (use.size <= 0) return "idle";
  const std::optional<double> used = utilisation(link, use);
  return !used ? "open" : *used < 0.5 ? "light" : *used <= 0.8 ? "busy" : "tight";
}

/// Something that keeps its size while the map is magnified.
std::string map_sign(Point at, double angle, std::string_view markup) {
  return fmt::format(R"svg(<g transform="translate({:.1f} {:.1f}) rotate({:.0f})"><g class="sign">{}</g></g>)svg", at.x,
                     at.y, angle * 180 / std::numbers::pi, markup);
}

/// A link as drawn: a parabola whose middle lies `bend` to the side of the straight line.
struct Wire {
  Point start;
  Point end;
  double bend = 0;

  [[nodiscard]] double angle() const { return std::atan2(end.y - start.y, end.x - start.x); }
  /// The point at `part` of the way, moved `aside` further.
  [[nodiscard]] Point at(double part, double aside = 0) const {
    const double offset = 4 * part * (1 - part) * bend + aside;
    return {std::lerp(start.x, end.x, part) - offset * std::sin(angle()),
            std::lerp(start.y, end.y, part) + offset * std::cos(angle())};
  }
  [[nodiscard]] std::string markup() const {
    const Point control = at(0.5, bend);
    return fmt::format(R"(<path class="wire" d="M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}"/>)", start.x, start.y,
                       control.x, control.y, end.x, end.y);
  }
};

class NetworkMap {
 public:
  NetworkMap(const Problem& problem, const Allocation& allocation, std::span<const LinkId> ranked)
      : problem_(problem), has_rates_(allocation.has_rates()), uses_(allocation.links), ranked_(ranked) {
    uses_.resize(problem.links.size());
    for (LinkId id = 0; id < uses_.size(); ++id) {
      largest_size_ = std::max(largest_size_, uses_[id].size);
      if (is_bottleneck(problem.links[id], uses_[id])) ++full_links_;
    }
    fit(lay_out_nodes(problem));
  }

  std::string markup() {
    std::string svg = links_markup();
    svg += nodes_markup() + badges_;
    std::string legend;
    for (const LinkStyle& style : kLinkStyles) {
      if (!styles_used_.contains(style.name) || (!has_rates_ && style.name != "failed")) continue;
      legend += fmt::format(R"(<li><i class="{}"></i>{}</li>)", style.name, style.meaning);
    }
    if (!ranked_.empty()) legend += R"(<li><span class="badge">1</span>the upgrades worth most, in order</li>)";
    return fmt::format(R"(<svg class="map" viewBox="0 0 {} {:.0f}" role="img" aria-label="Map of the network">
{}</svg>
<ul class="legend">{}</ul>
)",
                       kMapWidth, height_, svg, legend);
  }

 private:
  /// Scales the places into the picture, whose height follows their shape.
  void fit(std::vector<Point> places) {
    const Bounds bounds = bounds_of(places);
    const double tallest = places.size() <= 12 ? 360 : 580;
    const double scale = std::min((kMapWidth - 2 * kMapMargin) / std::max(bounds.width(), 1e-9),
                                  (tallest - 2 * kMapMargin) / std::max(bounds.height(), 1e-9));
    height_ = std::max(240.0, scale * bounds.height() + 2 * kMapMargin);
    for (Point& place : places) {
      place = {kMapWidth / 2 + scale * (place.x - std::midpoint(bounds.low.x, bounds.high.x)),
               height_ / 2 - scale * (place.y - std::midpoint(bounds.low.y, bounds.high.y))};
    }
    places_ = std::move(places);
    mark_scale_ = std::clamp(4 / std::sqrt(static_cast<double>(places_.size())), 0.35, 1.0);
  }

  std::string links_markup() {
    // Links between the same two nodes bend apart.
    std::map<std::pair<NodeId, NodeId>, int> parallel;
    for (const Link& link : problem_.links) ++parallel[std::minmax(link.from, link.to)];
    std::map<std::pair<NodeId, NodeId>, int> drawn;
    std::string svg;
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      const Link& link = problem_.links[id];
      const std::pair<NodeId, NodeId> ends = std::minmax(link.from, link.to);
      const double lane = drawn[ends]++ - (parallel[ends] - 1) / 2.0;
      svg += link_markup(id, (link.from < link.to ? lane : -lane) * std::min(1.0, 6.0 / parallel[ends]));
    }
    return svg;
  }

  [[nodiscard]] std::string link_tooltip(const Link& link, const LinkAllocation& use) const {
    std::string text = fmt::format("{} ({})", link.name, link_ends(problem_, link));
    if (link.failed) return text + ": failed";
    if (has_rates_) text += fmt::format(": {}", format_rate(use.size, problem_.unit));
    const double capacity = link.stated_capacity();
    if (has_rates_ && problem_.has_scenarios() && use.size > 0) {
      text += " in scenario " + scenario_name(problem_, use.peak_scenario);
    } else if (has_rates_ && link.max_utilization != 1) {
      text += fmt::format(" for a ceiling of {}", format_percent(link.max_utilization));
    }
    if (capacity < kUnlimited) text += fmt::format(", capacity {}", format_rate(capacity, problem_.unit));
    if (const double available = size_available(link, use); has_rates_ && available < capacity) {
      text += fmt::format(", built for {}", format_rate(available, problem_.unit));
    }
    return text;
  }

  std::string link_markup(LinkId id, double lane) {
    const Link& link = problem_.links[id];
    const LinkAllocation& use = uses_[id];
    const std::string_view style = has_rates_ || link.failed ? link_style(link, use) : "idle";
    styles_used_.insert(style);
    const bool named = problem_.links.size() <= kMostNamedLinks;
    const Wire wire{places_[link.from], places_[link.to], lane * (named ? 26 : 8 * mark_scale_)};
    const double width = (1.6 + (largest_size_ > 0 ? 4.4 * std::sqrt(use.size / largest_size_) : 0)) * mark_scale_;
    std::string svg = fmt::format(R"(<g class="link {}" style="--width:{:.1f}px"><title>{}</title>{})", style, width,
                                  html_text(link_tooltip(link, use)), wire.markup());

    // A diamond marks a bottleneck for those who cannot tell its colour.
    const double size = width / 2 + 6 * mark_scale_;
    if (style == "full") {
      svg += map_sign(wire.at(0.5), wire.angle(),
                      fmt::format(R"(<path class="mark{1}" d="M{0:.1f} 0L0 {0:.1f}L-{0:.1f} 0L0 -{0:.1f}Z"/>)", size,
                                  full_links_ > kMostDiamonds ? " crowded" : ""));
    }
    if (link.kind == LinkKind::OneWay) {
      svg += map_sign(wire.at(0.72), wire.angle(),
                      fmt::format(R"(<path class="arrow{1}" d="M{0:.1f} 0L-{0:.1f} {2:.1f}V-{2:.1f}Z"/>)", size,
                                  named ? "" : " crowded", 0.75 * size));
    }
    if (named) {
      // Short of the middle, where links tend to cross.
      const bool outward = lane != 0 ? lane > 0 : std::cos(wire.angle()) < 0;
      const double letters = std::min<double>(display_width(link.name), 12);
      const double clearance = width / 2 + 11 + std::abs(std::sin(wire.angle())) * 2.5 * letters;
      svg += map_sign(wire.at(0.33, outward ? clearance : -clearance), 0,
                      fmt::format(R"(<text y="4">{}</text>)", html_text(abridged(link.name))));
    }
    if (const auto rank = std::ranges::find(ranked_, id); rank != ranked_.end()) {
      badges_ +=
          fmt::format("<g class=\"badge\"><title>{}</title>{}</g>\n", html_text(link_tooltip(link, use)),
                      map_sign(wire.at(lane == 0 ? 0.5 : 0.33), 0,
                               fmt::format(R"(<circle r="8"/><text y="4">{}</text>)", rank - ranked_.begin() + 1)));
    }
    return svg + "</g>\n";
  }

  /// Whether each node's name has room at the map's first size. Nodes that carry more are served first.
  [[nodiscard]] std::vector<bool> labels_with_room() const {
    std::vector<std::pair<double, NodeId>> order(places_.size());
    for (NodeId node = 0; node < order.size(); ++node) order[node].second = node;
    for (LinkId id = 0; id < uses_.size(); ++id) {
      for (const NodeId end : {problem_.links[id].from, problem_.links[id].to}) order[end].first -= uses_[id].size;
    }
    std::ranges::sort(order);
    const double spacing = places_.size() > 60 ? 22 : 0;
    std::vector<bool> room(places_.size());
    std::vector<Bounds> taken;
    for (const auto& [traffic, node] : order) {
      const double half = kLabelLetterWidth * display_width(abridged(problem_.nodes[node].name)) / 2 + spacing;
      const Point at = places_[node];
      const Bounds label{{at.x - half, at.y - 7 - spacing}, {at.x + half, at.y + 7 + spacing}};
      room[node] =
          taken.size() < kMostLabels && std::ranges::none_of(taken, [&](const Bounds& b) { return b.overlaps(label); });
      if (room[node]) taken.push_back(label);
    }
    return room;
  }

  [[nodiscard]] std::string nodes_markup() const {
    const std::vector<bool> room = labels_with_room();
    const auto is_short = [](const Node& node) { return display_width(node.name) <= 2; };
    const bool inside = places_.size() <= 30 && std::ranges::all_of(problem_.nodes, is_short);
    const double radius = inside ? 13 : 7 * mark_scale_;
    std::string svg;
    for (NodeId node = 0; node < places_.size(); ++node) {
      const std::string& name = problem_.nodes[node].name;
      const std::string sign =
          fmt::format(R"(<circle r="{:.1f}"/><text y="{:.1f}"{}>{}</text>)", radius, inside ? 4 : -radius - 4,
                      inside || room[node] ? "" : R"( class="crowded")", html_text(abridged(name)));
      svg +=
          fmt::format("<g class=\"node\"><title>{}</title>{}</g>\n", html_text(name), map_sign(places_[node], 0, sign));
    }
    return svg;
  }

  const Problem& problem_;
  bool has_rates_;
  std::vector<LinkAllocation> uses_;
  std::span<const LinkId> ranked_;
  double largest_size_ = 0;
  std::size_t full_links_ = 0;
  std::vector<Point> places_;
  double height_ = 0;
  double mark_scale_ = 1;  ///< Marks and lines shrink as the nodes get many
  std::set<std::string_view> styles_used_;
  std::string badges_;  ///< Drawn last, over everything
};

}  // namespace

std::string network_map(const Problem& problem, const Allocation& allocation, std::span<const LinkId> ranked) {
  return NetworkMap(problem, allocation, ranked).markup();
}

}  // namespace fairc
