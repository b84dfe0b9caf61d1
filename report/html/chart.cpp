#include "report/html/chart.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "report/html/bounds.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

constexpr double kChartWidth = 380;
constexpr double kChartHeight = 260;
constexpr double kPlotTop = 10;
constexpr double kPlotBottom = kChartHeight - 42;
constexpr double kPlotRight = kChartWidth - 18;
constexpr double kLetterWidth = 6.4;
constexpr std::size_t kPaletteSize = 8;  // The classes c0 to c7 of page.css

/// A range of values, widened to round ticks, and the pixels that it spans.
class ChartAxis {
 public:
  ChartAxis(double low, double high) {
    // Differences below the accuracy of a result are not worth magnifying.
    if (const double size = std::max(std::abs(low), std::abs(high)); high - low <= 1e-5 * size) {
      low -= size / 10;
      high += size > 0 ? size / 10 : 1;
    }
    const double rough = (high - low) / 5;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double ratio = rough / power - 1e-9;
    step_ = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    first_ = std::floor(low / step_ + 1e-6);
    steps_ = std::max(1.0, std::ceil(high / step_ - 1e-6) - first_);
  }

  /// With ticks at powers of ten.
  static ChartAxis logarithmic(double low, double high) {
    ChartAxis axis(0, 1);
    axis.logarithmic_ = true;
    axis.step_ = std::ceil(std::log10(high / low) / 6);
    axis.first_ = std::floor(std::log10(low) / axis.step_);
    axis.steps_ = std::ceil(std::log10(high) / axis.step_) - axis.first_;
    return axis;
  }

  void span(double start, double end) {
    start_ = start;
    end_ = end;
  }
  [[nodiscard]] double pixel(double value) const {
    return std::lerp(start_, end_, ((logarithmic_ ? std::log10(value) : value) / step_ - first_) / steps_);
  }
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (int i = 0; i <= steps_; ++i)
      values.push_back(logarithmic_ ? std::pow(10, (first_ + i) * step_) : (first_ + i) * step_);
    return values;
  }
  [[nodiscard]] double label_width() const {
    std::size_t letters = 0;
    for (const double tick : ticks()) letters = std::max(letters, format_number(tick).size());
    return kLetterWidth * static_cast<double>(letters);
  }

 private:
  bool logarithmic_ = false;
  double step_ = 1;
  double first_ = 0;  ///< In steps from zero
  double steps_ = 1;
  double start_ = 0;
  double end_ = 1;
};

std::string chart_text(double x, double y, std::string_view style, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" class="{}">{}</text>)", x, y, style, html_text(text));
}

std::string axes_markup(const LineChart& chart, const ChartAxis& x, const ChartAxis& y, double left) {
  std::string svg;
  for (const double tick : y.ticks()) {
    svg += fmt::format(R"(<path class="{}" d="M{:.1f} {:.1f}H{}"/>)", tick == 0 ? "axis" : "grid", left, y.pixel(tick),
                       kPlotRight);
    svg += chart_text(left - 6, y.pixel(tick) + 4, "end", format_number(tick));
  }
  double free_from = 0;
  for (const double tick : x.ticks()) {
    const std::string label = format_number(tick);
    const double half = kLetterWidth * static_cast<double>(label.size()) / 2;
    const double centre = std::min(x.pixel(tick), kChartWidth - half);
    svg += fmt::format(R"(<path class="axis" d="M{:.1f} {}v4"/>)", x.pixel(tick), kPlotBottom);
    if (centre - half < free_from) continue;
    svg += chart_text(centre, kPlotBottom + 17, "middle", label);
    free_from = centre + half + 6;
  }
  svg += chart_text((left + kPlotRight) / 2, kChartHeight - 6, "middle", chart.x_label);
  return svg + fmt::format(R"svg(<g transform="rotate(-90)">{}</g>)svg",
                           chart_text(-(kPlotTop + kPlotBottom) / 2, 12, "middle", chart.y_label));
}

std::string series_markup(const ChartSeries& series, const ChartAxis& x, const ChartAxis& y) {
  using Style = ChartSeries::Style;
  std::string line;
  std::string marks;
  bool joined_on = false;
  for (const Point& point : series.points) {
    const char move = joined_on ? 'L' : 'M';
    joined_on = is_drawable(point);
    if (!joined_on) continue;
    const Point at{x.pixel(point.x), y.pixel(point.y)};
    if (line.empty() && !series.caption.empty()) {
      const std::string caption = abridged(series.caption);
      const bool room_on_right = at.x + 8 + kLetterWidth * display_width(caption) < kChartWidth;
      marks += room_on_right ? chart_text(at.x + 8, at.y + 16, "caption", caption)
                             : chart_text(at.x - 8, at.y - 8, "caption end", caption);
    }
    line += fmt::format("{}{:.1f} {:.1f}", move, at.x, at.y);
    if (series.style != Style::Dots && series.style != Style::LineAndDots) continue;
    marks += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{}; {}</title></circle>)", at.x, at.y,
                         series.points.size() > 20 ? 2.5 : 4.5, format_number(point.x), format_number(point.y));
  }
  if (series.style == Style::Dots) return marks;
  return fmt::format(R"(<path class="line" d="{}"/>{})", line, marks);
}

std::string series_class(const ChartSeries& series, std::size_t position) {
  if (series.style == ChartSeries::Style::Guide) return "guide";
  return fmt::format("c{}", series.colour.value_or(position) % kPaletteSize);
}

}  // namespace

std::string line_chart(const LineChart& chart) {
  std::vector<Point> points;
  for (const ChartSeries& series : chart.series)
    points.insert(points.end(), series.points.begin(), series.points.end());
  const auto [low, high] = bounds_of(points);
  if (!is_drawable({high.x - low.x, high.y - low.y})) return "";
  ChartAxis x(low.x, high.x);
  ChartAxis y = chart.y_from_zero ? ChartAxis(std::min(0.0, low.y), std::max(0.0, high.y)) : ChartAxis(low.y, high.y);
  if (chart.y_may_be_logarithmic && low.y > 0 && high.y > 100 * low.y) y = ChartAxis::logarithmic(low.y, high.y);
  const double left = 28 + y.label_width();
  x.span(left, kPlotRight);
  y.span(kPlotBottom, kPlotTop);

  std::string svg = axes_markup(chart, x, y, left);
  std::string legend;
  for (std::size_t s = 0; s < chart.series.size(); ++s) {
    const ChartSeries& series = chart.series[s];
    const std::string style = series_class(series, s);
    svg += fmt::format("\n<g class=\"{}\">{}</g>", style, series_markup(series, x, y));
    if (!series.name.empty()) legend += fmt::format(R"(<li><i class="{}"></i>{}</li>)", style, html_text(series.name));
  }
  return fmt::format(R"(<figure><figcaption>{0}</figcaption>
<svg class="chart" viewBox="0 0 {1} {2}" role="img" aria-label="{0}">{3}</svg>
<ul class="legend">{4}</ul></figure>
)",
                     html_text(chart.title), kChartWidth, kChartHeight, svg, legend);
}

std::string bar_chart(const std::string& title, const std::vector<ChartBar>& bars) {
  if (bars.empty()) return "";
  constexpr double kBarPitch = 38;
  double low = 0;
  double high = 0;
  for (const ChartBar& bar : bars) {
    if (!std::isfinite(bar.value)) continue;
    low = std::min(low, bar.value);
    high = std::max(high, bar.value);
  }
  const auto pixel = [&](double value) { return high > low ? (value - low) / (high - low) * kChartWidth : 0; };
  std::string svg;
  double top = 0;
  for (const ChartBar& bar : bars) {
    const double value = std::isfinite(bar.value) ? bar.value : 0;
    svg += chart_text(0, top + 14, "caption", abridged(bar.label, 40));
    svg += chart_text(kChartWidth, top + 14, "caption end", bar.text.empty() ? format_number(bar.value) : bar.text);
    svg += fmt::format(R"(<rect class="track" y="{}" width="{}" height="11"/>)", top + 19, kChartWidth);
    svg += fmt::format(R"(<rect class="c{}" x="{:.1f}" y="{}" width="{:.1f}" height="11"/>)", bar.colour % kPaletteSize,
                       pixel(std::min(0.0, value)), top + 19, std::abs(pixel(value) - pixel(0)));
    top += kBarPitch;
  }
  return fmt::format(R"(<figure><figcaption>{0}</figcaption>
<svg class="chart" viewBox="0 0 {1} {2}" role="img" aria-label="{0}">{3}</svg></figure>
)",
                     html_text(title), kChartWidth, top, svg);
}

std::vector<std::size_t> sample_positions(std::size_t count) {
  constexpr std::size_t kMostSamples = 300;
  std::vector<std::size_t> positions(std::min(count, kMostSamples));
  for (std::size_t i = 1; i < positions.size(); ++i) positions[i] = i * (count - 1) / (positions.size() - 1);
  return positions;
}

std::vector<Point> lorenz_points(std::span<const double> cumulative) {
  const auto count = static_cast<double>(cumulative.size());
  std::vector<Point> points{{0, 0}};
  for (const std::size_t i : sample_positions(cumulative.size())) {
    points.push_back({100 * static_cast<double>(i + 1) / count, cumulative[i] / count});
  }
  return points;
}

}  // namespace fairc
