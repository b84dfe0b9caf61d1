#include "report/sweep/sweep_charts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "report/html/chart.hpp"
#include "report/sweep/sweep_columns.hpp"
#include "report/sweep/sweep_objectives.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMostSweepCurves = 8;
constexpr std::size_t kMostSweepBars = 20;

struct ChartedFigure {
  std::string title;
  std::string axis_label;
  std::function<SweepFigure(const SweepRow&)> of;
  bool lower_is_better = false;

  /// Lower is worse, and no allocation is worst.
  [[nodiscard]] double merit(const SweepRow& row) const {
    const SweepFigure figure = of(row);
    // A scenario that was solved lacks only the figures that do not apply to it.
    if (!figure && row.throughput && row.minimums_met > 0.0) return kUnlimited;
    return figure ? (lower_is_better ? -*figure : *figure) : -kUnlimited;
  }
};

/// An objective that varies has no chart, since its values do not compare.
std::vector<ChartedFigure> charted_figures(const Sweep& sweep) {
  const SweepPlan& plan = sweep.plan;
  const std::vector<SweepObjective> objectives = sweep_objectives(sweep);
  std::vector<ChartedFigure> figures;
  for (std::size_t s = 0; s < objectives.size(); ++s) {
    if (objectives[s].varies) continue;
    figures.push_back({objectives[s].text, "value", [s](const SweepRow& row) { return row.values[s]; },
                       objectives[s].text.starts_with("minimize")});
  }
  const std::string scope = plan.first_scenario.empty() ? "" : " in the first scenario";
  if (std::ranges::any_of(sweep.rows, [](const SweepRow& row) { return row.part_of_minimums.has_value(); })) {
    figures.insert(figures.begin(), {"Part of the minimums that fits", "1 is all", [](const SweepRow& row) {
                                       return row.minimums_met > 0.0 ? row.minimums_met : row.part_of_minimums;
                                     }});
  }
  figures.push_back({"Throughput" + scope, with_unit("throughput", plan.unit), &SweepRow::throughput});
  figures.push_back({"Least rate" + scope, with_unit("rate", plan.unit), &SweepRow::least_rate});
  figures.push_back({"Jain's index" + scope, "1 is equal rates", &SweepRow::jain});
  if (std::ranges::any_of(sweep.rows, [](const SweepRow& row) { return row.outcome_jain.has_value(); })) {
    figures.push_back({"Jain's index of the outcomes", "1 is equal outcomes", &SweepRow::outcome_jain});
  }
  return figures;
}

/// The worst variants if there are many or links fail, and otherwise all in their order.
std::string variant_bars(const Sweep& sweep, const ChartedFigure& figure) {
  const SweepPlan& plan = sweep.plan;
  std::vector<const SweepRow*> rows;
  rows.reserve(sweep.rows.size());
  for (const SweepRow& row : sweep.rows) rows.push_back(&row);
  const bool cut = rows.size() > kMostSweepBars;
  if (cut || plan.has_cases()) {
    std::ranges::stable_sort(rows, {}, [&](const SweepRow* row) { return figure.merit(*row); });
  }
  rows.resize(std::min(rows.size(), kMostSweepBars));
  std::vector<ChartBar> bars;
  for (const SweepRow* row : rows) {
    const SweepVariant variant = plan.variant(row->index);
    std::string label = variant_settings(plan, variant);
    if (variant.scenario) label += (label.empty() ? "" : ", ") + plan.scenarios[*variant.scenario];
    if (!plan.failures.empty()) {
      label += (label.empty() ? "" : ", ") + (variant.failure ? failed_link_name(plan, variant) + " fails" : "intact");
    }
    const SweepFigure value = figure.of(*row);
    bars.push_back({label, value.value_or(NAN),
                    value                                 ? ""
                    : variant.scenario && row->throughput ? "none"
                                                          : row->status,
                    plan.baseline && !variant.failure ? 1U : 0U});
  }
  return bar_chart(cut ? fmt::format("{}: the worst {}", figure.title, kMostSweepBars) : figure.title, bars);
}

/// Draws figures against the numeric axis with the most values.
class SweepCurves {
 public:
  explicit SweepCurves(const Sweep& sweep) : sweep_(sweep) {
    for (std::size_t a = 0; a < sweep.plan.axes.size(); ++a) {
      std::vector<AxisNumber> numbers = numbers_in_one_unit(sweep.plan.axes[a].values);
      if (numbers.size() <= std::max<std::size_t>(1, numbers_.size())) continue;
      numbers_ = std::move(numbers);
      axis_ = a;
    }
  }

  [[nodiscard]] bool possible() const { return !numbers_.empty(); }

  /// A curve for each setting of the other axes. With failures, it follows the worst of them at each point.
  [[nodiscard]] std::string chart(const ChartedFigure& figure) const {
    const std::vector<ChartSeries> all = series(figure);
    LineChart chart = frame(figure.title, figure.axis_label);
    if (!sweep_.plan.failures.empty()) chart.title += ", after the worst failure";
    if (!sweep_.plan.scenarios.empty()) chart.title += ", in the worst scenario";
    const std::size_t shown = std::min(all.size(), kMostSweepCurves);
    if (shown < all.size()) chart.title += fmt::format(" ({} of {} curves)", shown, all.size());
    for (std::size_t i = 0; i < shown; ++i)
      chart.series.push_back(all[shown == 1 ? 0 : i * (all.size() - 1) / (shown - 1)]);
    return line_chart(chart);
  }

  /// Empty unless there is one axis, no failure and a few demands.
  [[nodiscard]] std::string rates_chart() const {
    const SweepPlan& plan = sweep_.plan;
    if (plan.axes.size() > 1 || plan.has_cases() || plan.demands.size() > kMostSweepCurves) return "";
    LineChart chart = frame("Each demand's rate", with_unit("rate", plan.unit));
    if (!plan.first_scenario.empty()) chart.title += " in the first scenario";
    chart.y_from_zero = true;
    for (std::size_t d = 0; d < plan.demands.size(); ++d) {
      for (ChartSeries& curve : series({.of = [d](const SweepRow& row) { return row.rates[d]; }})) {
        curve.name = plan.demands[d];
        chart.series.push_back(std::move(curve));
      }
    }
    return line_chart(chart);
  }

 private:
  [[nodiscard]] LineChart frame(std::string title, std::string y_label) const {
    return {std::move(title), with_unit(sweep_.plan.axes[axis_].name, numbers_.front().unit), std::move(y_label)};
  }

  [[nodiscard]] std::vector<ChartSeries> series(const ChartedFigure& figure) const {
    constexpr std::size_t kMostDots = 40;
    std::map<std::vector<std::size_t>, std::map<double, const SweepRow*>> worst;
    for (const SweepRow& row : sweep_.rows) {
      std::vector<std::size_t> others = sweep_.plan.variant(row.index).positions;
      const double x = numbers_[std::exchange(others[axis_], 0)].number;
      const SweepRow*& kept = worst[others][x];
      if (kept == nullptr || figure.merit(row) < figure.merit(*kept)) kept = &row;
    }
    std::vector<ChartSeries> curves;
    for (const auto& [others, rows] : worst) {
      std::vector<Point> points;
      for (const auto& [x, row] : rows) points.push_back({x, figure.of(*row).value_or(NAN)});
      ChartSeries& curve = curves.emplace_back();
      curve.name = variant_settings(sweep_.plan, {others}, axis_);
      curve.style = points.size() > kMostDots ? ChartSeries::Style::Line : ChartSeries::Style::LineAndDots;
      for (const std::size_t i : sample_positions(points.size())) curve.points.push_back(points[i]);
    }
    return curves;
  }

  const Sweep& sweep_;
  std::size_t axis_ = 0;
  std::vector<AxisNumber> numbers_;
};

}  // namespace

std::vector<std::string> sweep_charts(const Sweep& sweep) {
  const SweepCurves curves(sweep);
  const std::vector<ChartedFigure> figures = charted_figures(sweep);
  std::vector<std::string> charts;
  charts.reserve(figures.size());
  for (const ChartedFigure& figure : figures) {
    charts.push_back(curves.possible() ? curves.chart(figure) : variant_bars(sweep, figure));
  }
  if (curves.possible()) {
    charts.push_back(sweep.plan.has_cases() ? variant_bars(sweep, figures.front()) : curves.rates_chart());
  }
  return charts;
}

}  // namespace fairc
