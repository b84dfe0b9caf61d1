#include "report/sweep/sweep_objectives.hpp"

#include <algorithm>
#include <charconv>

namespace fairc {
namespace {

/// Cut before and after each bracket, comma and space, so that each argument is a piece.
std::vector<std::string_view> objective_pieces(std::string_view text) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    pieces.push_back(text.substr(0, std::max<std::size_t>(1, text.find_first_of("(), "))));
    text.remove_prefix(pieces.back().size());
  }
  return pieces;
}

bool reads_as(std::string_view piece, double number) {
  double value = 0;
  return std::from_chars(piece.data(), piece.data() + piece.size(), value).ec == std::errc{} && value == number;
}

SweepObjective objective_of_stage(const Sweep& sweep, std::size_t stage) {
  const SweepPlan& plan = sweep.plan;
  std::vector<std::pair<std::size_t, std::vector<std::string_view>>> rows;
  for (const SweepRow& row : sweep.rows) {
    if (!row.objectives.empty()) rows.emplace_back(row.index, objective_pieces(row.objectives[stage]));
  }
  if (rows.empty()) return {plan.objectives[stage]};

  SweepObjective objective;
  const std::vector<std::string_view>& first = rows.front().second;
  for (std::size_t at = 0; at < first.size(); ++at) {
    const auto piece = [at](const auto& row) { return at < row.second.size() ? row.second[at] : ""; };
    std::string_view shown = first[at];
    if (std::ranges::any_of(rows, [&](const auto& row) { return piece(row) != shown; })) {
      objective.varies = true;
      shown = "...";
      for (std::size_t a = 0; a < plan.axes.size(); ++a) {
        const std::vector<AxisNumber> numbers = numbers_in_one_unit(plan.axes[a].values);
        const auto follows = [&](const auto& row) {
          return reads_as(piece(row), numbers[plan.variant(row.first).positions[a]].number);
        };
        if (!numbers.empty() && std::ranges::all_of(rows, follows)) shown = plan.axes[a].name;
      }
    }
    objective.text += shown;
  }
  return objective;
}

}  // namespace

std::vector<SweepObjective> sweep_objectives(const Sweep& sweep) {
  std::vector<SweepObjective> objectives(sweep.plan.objectives.size());
  for (std::size_t stage = 0; stage < objectives.size(); ++stage) objectives[stage] = objective_of_stage(sweep, stage);
  return objectives;
}

}  // namespace fairc
