#include "report/result/charts.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "report/html/chart.hpp"
#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/writers/numbers.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

using SeriesStyle = ChartSeries::Style;

constexpr std::size_t kMostSatisfactionCharts = 48;
constexpr std::size_t kFewDemands = 8;
constexpr std::size_t kMostCurvesInChart = 6;

struct Satisfaction {
  DemandId demand = 0;
  OutcomeKind kind = OutcomeKind::Rate;
  Curve curve;
};

/// Each demand's curve: its achievement or utility, or failing those any outcome that bends.
std::vector<std::optional<Satisfaction>> satisfactions_of(const Result& result) {
  std::vector<std::optional<Satisfaction>> found(result.problem.demands.size());
  for (const Goal& goal : result.findings.goals.stages) {
    for (std::size_t i = 0; goal.sets.empty() && i < goal.parties.size(); ++i) {
      const DemandId id = goal.parties[i];
      if (!found[id] && goal.curves[i].shape != Curve::Shape::Linear) found[id] = {id, goal.outcome, goal.curves[i]};
    }
  }
  for (DemandId id = 0; id < found.size(); ++id) {
    const Demand& demand = result.problem.demands[id];
    if (has_achievement(demand) && (!found[id] || found[id]->curve.smooth())) {
      found[id] = {id, OutcomeKind::Achievement, achievement_curve(demand)};
    }
  }
  return found;
}

/// One chart of demands' curves and rates. Where their levels are parts of their volumes, the curves coincide once
/// rates are drawn that way too.
class SatisfactionChart {
 public:
  SatisfactionChart(const Result& result, std::vector<Satisfaction> members)
      : result_(result), members_(std::move(members)) {
    const auto has_volume = [this](const Satisfaction& member) { return demand(member).volume > 0.0; };
    const std::size_t curves = distinct_curves().size();
    by_volume_ = curves > 1 && std::ranges::all_of(members_, has_volume);
    if (by_volume_) by_volume_ = distinct_curves().size() < curves;
  }

  [[nodiscard]] std::string markup(const std::string& title, std::size_t colour) const {
    LineChart chart{.title = title,
                    .x_label = by_volume_ ? "rate (% of volume)" : with_unit("rate", result_.problem.unit),
                    .y_label = std::string(outcome_name(members_.front().kind))};
    const auto [low, high] = span_shown();
    const std::vector<const Satisfaction*> curves = distinct_curves();
    for (const Satisfaction* member : curves) {
      chart.series.push_back({.points = curve_points(*member, low, high), .colour = colour});
    }
    if (members_.front().kind == OutcomeKind::Achievement || members_.front().kind == OutcomeKind::AchievementPieces) {
      chart.series.push_back({"aspiration is 1, reservation 0", {{low, 1}, {high, 1}}, SeriesStyle::Guide});
      chart.series.push_back({"", {{low, 0}, {high, 0}}, SeriesStyle::Guide});
    }
    ChartSeries marks{.style = SeriesStyle::Dots, .colour = colour};
    for (const Satisfaction& member : members_)
      marks.points.push_back({rate(member) / unit(member), member.curve.value(rate(member))});
    std::ranges::sort(marks.points, {}, &Point::x);
    std::vector<Point> sample;
    for (const std::size_t i : sample_positions(marks.points.size())) sample.push_back(marks.points[i]);
    marks.points = std::move(sample);
    if (members_.size() == 1) {
      marks.caption =
          fmt::format("{}: {:.3g}", format_rate(rate(members_[0]), result_.problem.unit), marks.points[0].y);
    }
    chart.series.push_back(std::move(marks));
    return line_chart(chart);
  }

 private:
  [[nodiscard]] const Demand& demand(const Satisfaction& member) const {
    return result_.problem.demands[member.demand];
  }
  [[nodiscard]] double rate(const Satisfaction& member) const { return result_.allocation.demands[member.demand].rate; }
  /// The rate that 1 on the horizontal axis stands for.
  [[nodiscard]] double unit(const Satisfaction& member) const { return by_volume_ ? *demand(member).volume / 100 : 1; }

  /// The first few members whose curves differ, as far as three of their points tell.
  [[nodiscard]] std::vector<const Satisfaction*> distinct_curves() const {
    const auto [low, high] = span_shown();
    const std::vector<double> probes{std::lerp(low, high, 0.1), std::lerp(low, high, 0.4), high};
    std::vector<const Satisfaction*> distinct;
    for (const Satisfaction& member : members_) {
      const auto coincides = [&](const Satisfaction* other) {
        return std::ranges::all_of(probes, [&](double x) {
          const double value = member.curve.value(x * unit(member));
          return std::abs(value - other->curve.value(x * unit(*other))) <= kVerifyTolerance * std::abs(value);
        });
      };
      if (std::ranges::none_of(distinct, coincides)) distinct.push_back(&member);
      if (distinct.size() == kMostCurvesInChart) break;
    }
    return distinct;
  }

  /// The part of the horizontal axis that holds the rates and the curves' landmarks.
  [[nodiscard]] std::pair<double, double> span_shown() const {
    double low = kUnlimited;
    double high = 0;
    for (const Satisfaction& member : members_) {
      const bool utility = member.kind == OutcomeKind::Utility && !demand(member).utility.empty();
      const double start = utility ? demand(member).utility.front().x : demand(member).reservation.value_or(kUnlimited);
      const double end = utility ? demand(member).utility.back().x : demand(member).aspiration.value_or(0);
      low = std::min({low, start / unit(member), rate(member) / unit(member)});
      high = std::max({high, end / unit(member), rate(member) / unit(member)});
    }
    return {0.7 * low, high > 0 ? 1.15 * high : 1};
  }

  [[nodiscard]] std::vector<Point> curve_points(const Satisfaction& member, double low, double high) const {
    constexpr int kSteps = 80;
    const std::vector<Point>& corners = member.curve.points;
    if (!corners.empty()) low = std::max(low, corners.front().x / unit(member));
    std::vector<double> places;
    for (int i = 0; i <= kSteps; ++i) places.push_back(std::lerp(low, high, std::pow(1.0 * i / kSteps, 1.5)));
    for (const std::size_t i : sample_positions(corners.size()))
      places.push_back(std::clamp(corners[i].x / unit(member), low, std::max(low, high)));
    std::ranges::sort(places);
    std::vector<Point> points;
    points.reserve(places.size());
    for (const double x : places) points.push_back({x, member.curve.value(x * unit(member))});
    return points;
  }

  const Result& result_;
  std::vector<Satisfaction> members_;
  bool by_volume_ = false;
};

std::string lorenz_chart(std::string_view of_what, PartyKind per, std::string_view unit,
                         const std::vector<double>& cumulative) {
  const std::vector<Point> points = lorenz_points(cumulative);
  const SeriesStyle style = cumulative.size() <= kFewDemands ? SeriesStyle::LineAndDots : SeriesStyle::Line;
  return line_chart(
      {fmt::format("Lorenz curve of {}", of_what),
       worst_off_axis(per),
       with_unit(fmt::format("their sum per {}", party_kind_name(per)), unit),
       {{"this allocation", points, style}, {"equal shares", {{0, 0}, points.back()}, SeriesStyle::Guide}}});
}

std::string rates_chart(const Result& result) {
  const Problem& problem = result.problem;
  if (problem.demands.size() > kFewDemands) {
    return line_chart({"Rates, from the least to the greatest",
                       "demands (%)",
                       with_unit("rate", problem.unit),
                       {{.points = sorted_rate_points(result.allocation.rates())}},
                       true,
                       true});
  }
  std::vector<ChartBar> bars;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    const double rate = result.allocation.demands[id].rate;
    bars.push_back({problem.demands[id].name, rate, format_rate(rate, problem.unit),
                    problem.demands[id].traffic_class.value_or(0)});
  }
  return bar_chart("Rates", bars);
}

std::string party_rates_chart(const Result& result, const Goal& goal) {
  const Problem& problem = result.problem;
  const std::string title = fmt::format("Rate per {}", party_kind_name(goal.sets.front().kind));
  const std::vector<double> rates = result.allocation.rates();
  std::vector<double> totals;
  std::vector<ChartBar> bars;
  for (const Party& party : goal.sets) {
    totals.push_back(party.total(rates));
    bars.push_back({party_name(problem, party), totals.back(), format_rate(totals.back(), problem.unit)});
  }
  if (bars.size() <= kFewDemands) return bar_chart(title, bars);
  return line_chart({title + ", from the least to the greatest",
                     "parties (%)",
                     with_unit("rate", problem.unit),
                     {{.points = sorted_rate_points(totals)}},
                     true,
                     true});
}

}  // namespace

std::vector<std::string> satisfaction_charts(const Result& result) {
  const Problem& problem = result.problem;
  const std::size_t classless = problem.classes.size();
  std::vector<std::vector<Satisfaction>> groups(classless + 1);
  for (std::optional<Satisfaction>& found : satisfactions_of(result)) {
    if (found) groups[problem.demands[found->demand].traffic_class.value_or(classless)].push_back(std::move(*found));
  }
  std::vector<std::string> charts;
  for (std::size_t group = 0; group <= classless && charts.size() < kMostSatisfactionCharts; ++group) {
    const std::vector<Satisfaction>& members = groups[group];
    if (group == classless && members.size() <= kFewDemands) {
      for (const Satisfaction& member : members) {
        charts.push_back(SatisfactionChart(result, {member}).markup(problem.demands[member.demand].name, 0));
      }
    } else if (!members.empty()) {
      std::string title = group < classless ? problem.classes[group].name : "No class";
      if (members.size() > 1) title += fmt::format(" ({})", format_count(members.size(), "demand"));
      charts.push_back(SatisfactionChart(result, members).markup(title, group));
    }
  }
  return charts;
}

std::vector<std::string> fairness_charts(const Result& result) {
  std::vector<std::string> charts;
  if (const std::vector<double>& rates = result.findings.fairness.lorenz; !rates.empty())
    charts = {rates_chart(first_scenario(result)),
              lorenz_chart("the rates", PartyKind::Demand, result.problem.unit, rates)};
  if (result.problem.has_scenarios()) {
    if (result.findings.outcome_fairness.empty()) return charts;
    const Stage& stage = result.problem.stages[result.findings.outcome_fairness.front().stage];
    charts.push_back(lorenz_chart(outcome_per_party(stage) + time_phrase(result.problem, stage), stage.per, "",
                                  result.findings.outcome_lorenz()));
    return charts;
  }
  const Stage* stage = leading_stage(result.problem);
  if (stage == nullptr || outcome_per_party(*stage) == "rate") return charts;
  if (stage->per != PartyKind::Demand)
    charts.push_back(party_rates_chart(result, *leading_goal(result.findings.goals)));
  charts.push_back(lorenz_chart(outcome_per_party(*stage), stage->per, "", result.findings.outcome_lorenz()));
  return charts;
}

std::string worst_off_axis(PartyKind per) {
  return fmt::format("worst-off {}{} (%)", party_kind_name(per), per == PartyKind::Class ? "es" : "s");
}

std::vector<Point> sorted_rate_points(std::vector<double> rates) {
  std::ranges::sort(rates);
  std::vector<Point> steps;
  double reached = 0;
  for (const std::size_t i : sample_positions(rates.size())) {
    steps.push_back({reached, rates[i]});
    reached = 100 * static_cast<double>(i + 1) / static_cast<double>(rates.size());
    steps.push_back({reached, rates[i]});
  }
  return steps;
}

}  // namespace fairc
