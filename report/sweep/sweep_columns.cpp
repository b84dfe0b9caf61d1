#include "report/sweep/sweep_columns.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "report/sweep/sweep_objectives.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/allocation.hpp"
#include "runtime/explain/failures.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

template <typename Cell>
void add_sweep_column(Table& table, const Sweep& sweep, TableColumn column, Cell cell) {
  table.columns.push_back(std::move(column));
  for (std::size_t r = 0; r < sweep.rows.size(); ++r) table.rows[r].push_back(cell(sweep.rows[r]));
}

std::string shown_figure(SweepFigure figure, int digits) { return figure ? format_number(*figure, digits) : ""; }

}  // namespace

bool is_bought_anew(const Sweep& sweep) { return std::ranges::any_of(sweep.rows, &SweepRow::bought_anew); }

std::string_view bought_anew_warning(const SweepPlan& plan) {
  return plan.scenarios.empty() ? kBoughtAnewWarning : kBoughtForScenarioWarning;
}

std::string variant_settings(const SweepPlan& plan, const SweepVariant& variant, std::optional<std::size_t> skipped) {
  std::vector<std::string> parts;
  for (std::size_t a = 0; a < plan.axes.size(); ++a) {
    if (a != skipped) parts.push_back(plan.axes[a].name + " = " + plan.axes[a].values[variant.positions[a]]);
  }
  return joined(parts, ", ");
}

std::string numbered_title(std::string_view word, char separator, std::size_t position) {
  return position == 0 ? std::string(word) : fmt::format("{}{}{}", word, separator, position + 1);
}

std::string failed_link_name(const SweepPlan& plan, const SweepVariant& variant) {
  return variant.failure ? plan.failures[*variant.failure] : "";
}

std::string sweep_outcome(const Sweep& sweep) {
  std::map<std::string, std::size_t, std::greater<>> counts;
  for (const SweepRow& row : sweep.rows) ++counts[row.status];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", format_number(count), status));
  const std::string all = format_count(sweep.expected_rows(), "variant");
  return fmt::format("{}{}{}",
                     sweep.complete() ? all : fmt::format("interrupted after {} of {}", sweep.rows.size(), all),
                     parts.empty() ? "" : ": ", joined(parts, ", "));
}

Table sweep_table(const Sweep& sweep) {
  constexpr int kRateDigits = 5;
  constexpr int kValueDigits = 6;
  const SweepPlan& plan = sweep.plan;
  Table table;
  table.rows.resize(sweep.rows.size());
  const auto add = [&](TableColumn column, auto cell) { add_sweep_column(table, sweep, std::move(column), cell); };
  for (std::size_t a = 0; a < plan.axes.size(); ++a) {
    add({plan.axes[a].name, true},
        [&](const SweepRow& row) { return plan.axes[a].values[plan.variant(row.index).positions[a]]; });
  }
  add({"failed link"}, [&](const SweepRow& row) {
    const SweepVariant variant = plan.variant(row.index);
    return variant.failure || plan.failures.empty() ? failed_link_name(plan, variant) : "(none)";
  });
  if (!plan.scenarios.empty())
    add({"scenario"}, [&](const SweepRow& row) { return plan.scenarios[*plan.variant(row.index).scenario]; });
  add({"part of time", true}, [](const SweepRow& row) { return shown_figure(row.time, kRateDigits); });
  add({"status"}, [](const SweepRow& row) { return row.status; });
  add({"minimums"}, [](const SweepRow& row) -> std::string {
    if (row.part_of_minimums) return fitting_percentage(*row.part_of_minimums) + " fits";
    return !row.minimums_met ? "" : *row.minimums_met > 0 ? "met" : "not met";
  });
  const std::vector<SweepObjective> objectives = sweep_objectives(sweep);
  for (std::size_t s = 0; s < plan.objectives.size(); ++s) {
    if (objectives[s].varies) {
      add({numbered_title("objective", ' ', s)},
          [&](const SweepRow& row) { return row.objectives.empty() ? "" : row.objectives[s]; });
    }
    add({objectives[s].varies ? "its value" : numbered_title("objective", ' ', s), true},
        [&](const SweepRow& row) { return shown_figure(row.values[s], kValueDigits); });
    add({numbered_title("bound", ' ', s), true}, [&](const SweepRow& row) {
      return row.status == status_name(Status::Optimal) ? "" : shown_figure(row.bounds[s], kValueDigits);
    });
  }
  const auto add_measure = [&](const SweepMeasure& measure) {
    const auto says_something = [&](const SweepRow& row) { return (row.*measure.figure).value_or(0) != 0; };
    if (!measure.always_shown && std::ranges::none_of(sweep.rows, says_something)) return;
    add({std::string(measure.title), true},
        [&](const SweepRow& row) { return shown_figure(row.*measure.figure, kRateDigits); });
  };
  std::ranges::for_each(kSweepMeasures, add_measure);
  std::ranges::for_each(kFurtherSweepMeasures, add_measure);
  for (std::size_t d = 0; d < plan.demands.size(); ++d) {
    add({plan.demands[d], true}, [&](const SweepRow& row) { return shown_figure(row.rates[d], kRateDigits); });
  }
  add({"message"}, [](const SweepRow& row) { return row.message; });
  table.drop_empty_columns();
  return table;
}

}  // namespace fairc
