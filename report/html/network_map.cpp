#include "report/html/network_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>

#include <fmt/core.h>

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
  if (is_full(link, use)) return "full";
  if (use.size <= 0) return "idle";
  const std::optional<double> used = utilisation(link, use);
  return !used ? "open" : *used < 0.5 ? "light" : *used <= 0.8 ? "busy" : "tight";
}

/// Something that keeps its size while the map is magnified.
std::string map_sign(Point at, double degrees, std::string_view markup) {
  return fmt::format(R"svg(<g transform="translate({:.1f} {:.1f}) rotate({:.0f})"><g class="sign">{}</g></g>)svg", at.x,
                     at.y, degrees, markup);
}

class NetworkMap {
 public:
  NetworkMap(const Problem& problem, const Allocation& allocation)
      : problem_(problem), has_rates_(allocation.has_rates()), uses_(allocation.links) {
    uses_.resize(problem.links.size());
    for (const LinkAllocation& use : uses_) largest_size_ = std::max(largest_size_, use.size);
    fit(lay_out_nodes(problem));
  }

  std::string markup() {
    std::string svg = links_markup();
    svg += nodes_markup();
    std::string legend;
    for (const LinkStyle& style : kLinkStyles) {
      if (!styles_used_.contains(style.name) || (!has_rates_ && style.name != "failed")) continue;
      legend += fmt::format(R"(<li><i class="{}"></i>{}</li>)", style.name, style.meaning);
    }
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
    if (link.capacity < kUnlimited) text += fmt::format(", capacity {}", format_rate(link.capacity, problem_.unit));
    return text;
  }

  std::string link_markup(LinkId id, double lane) {
    const Link& link = problem_.links[id];
    const LinkAllocation& use = uses_[id];
    const std::string_view style = has_rates_ || link.failed ? link_style(link, use) : "idle";
    styles_used_.insert(style);
    const bool named = problem_.links.size() <= kMostNamedLinks;

    const Point a = places_[link.from];
    const Point b = places_[link.to];
    const double angle = std::atan2(b.y - a.y, b.x - a.x);
    const auto beside_middle = [&](double offset) {
      return Point{std::midpoint(a.x, b.x) - offset * std::sin(angle),
                   std::midpoint(a.y, b.y) + offset * std::cos(angle)};
    };
    const double bend = lane * (named ? 26 : 11 * mark_scale_);
    const Point control = beside_middle(2 * bend);
    const double width = (1.6 + (largest_size_ > 0 ? 4.4 * std::sqrt(use.size / largest_size_) : 0)) * mark_scale_;
    std::string svg = fmt::format(
        R"(<g class="link {}" style="--width:{:.1f}px"><title>{}</title><path class="wire" d="M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}"/>)",
        style, width, html_text(link_tooltip(link, use)), a.x, a.y, control.x, control.y, b.x, b.y);

    // A diamond marks a bottleneck for those who cannot tell its colour, and an arrowhead a one-way link.
    const double size = width / 2 + 6 * mark_scale_;
    const double degrees = angle * 180 / std::numbers::pi;
    if (style == "full") {
      svg += map_sign(beside_middle(bend), degrees,
                      fmt::format(R"(<path class="mark" d="M{0:.1f} 0L0 {0:.1f}L-{0:.1f} 0L0 -{0:.1f}Z"/>)", size));
    }
    if (link.kind == LinkKind::OneWay) {
      const auto along = [](double from, double via, double to) { return 0.09 * from + 0.42 * via + 0.49 * to; };
      svg += map_sign({along(a.x, control.x, b.x), along(a.y, control.y, b.y)}, degrees,
                      fmt::format(R"(<path class="mark{1}" d="M{0:.1f} 0L-{0:.1f} {2:.1f}V-{2:.1f}Z"/>)", 0.8 * size,
                                  named ? "" : " crowded", 0.75 * size));
    }
    if (named) {
      const bool outward = lane != 0 ? lane > 0 : std::cos(angle) < 0;
      const double clearance =
          size + 7 + std::abs(std::sin(angle)) * 2.5 * std::min<double>(display_width(link.name), 12);
      svg += map_sign(beside_middle(bend + (outward ? clearance : -clearance)), 0,
                      fmt::format(R"(<text y="4">{}</text>)", html_text(abridged(link.name))));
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
  double largest_size_ = 0;
  std::vector<Point> places_;
  double height_ = 0;
  double mark_scale_ = 1;  ///< Marks and lines shrink as the nodes get many
  std::set<std::string_view> styles_used_;
};

}  // namespace

std::string network_map(const Problem& problem, const Allocation& allocation) {
  return NetworkMap(problem, allocation).markup();
}

}  // namespace fairc
