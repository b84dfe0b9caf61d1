// Charts as inline SVG, for HtmlPage::figures. All their text is plain, and is escaped here.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

struct ChartSeries {
  enum class Style : std::uint8_t { Line, Dots, LineAndDots, Guide };

  std::string name;           ///< For the legend; empty leaves it out
  std::vector<Point> points;  ///< One that is not finite breaks the line
  Style style = Style::Line;
  std::optional<std::size_t> colour;  ///< From the palette; by default the series' position
  std::string caption;                ///< Written beside the first point
};

struct LineChart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<ChartSeries> series;
  bool y_from_zero = false;
  bool y_may_be_logarithmic = false;  ///< If the values are positive and span more than two orders
};

struct ChartBar {
  std::string label;
  double value = 0;  ///< No bar is drawn if it is not finite
  std::string text;  ///< Written after the bar; by default the value
  std::size_t colour = 0;
};

/// Empty if there is no finite point.
std::string line_chart(const LineChart& chart);
/// Horizontal bars from zero, a line each. Empty if there are none.
std::string bar_chart(const std::string& title, const std::vector<ChartBar>& bars);

/// At most a few hundred positions among `count`, evenly spread, the first and last included.
std::vector<std::size_t> sample_positions(std::size_t count);
/// The paper's absolute Lorenz curve through (0, 0) and (100 i / m, cumulative[i - 1] / m).
std::vector<Point> lorenz_points(std::span<const double> cumulative);

}  // namespace fairc
