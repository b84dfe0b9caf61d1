// Random models whose optimum is known, because they are built around it.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "compiler/model/linear_model.hpp"

namespace fairc::testing {

struct PlantedModel {
  LinearModel model;
  ModelLabels labels;
  double optimum = 0;
};

/// Chooses a point, then duals and reduced costs, and derives bounds and an objective that meet the optimality
/// conditions there. It has over 50 columns, every kind of bound and row, empty ones, and awkward names.
inline PlantedModel planted_model(unsigned seed, bool with_integers) {
  using Kind = IndexKind;
  static constexpr Family kFlow{"flow", "Flow.", 2, {{{Kind::Node, "source"}, {Kind::Link, "link"}}}};
  static constexpr Family kPiece{"piece", "Piece.", 2, {{{Kind::Demand, "demand"}, {Kind::Number, "piece"}}}};
  static constexpr Family kLevel{"level", "Level."};
  static constexpr Family kBalance{"balance", "Balance.", 2, {{{Kind::Node, "source"}, {Kind::Node, "in"}}}};
  static constexpr Family kTotal{"total", "Total.", 1, {{{Kind::Demand, "demand"}}}};
  static constexpr Family kBudget{"budget", "Budget."};
  const std::vector<std::string> names{
      "inflow", "e1",     "end",  "St. Gallen",          "St.-Gallen",          "Köln",
      "Koln",   "1e3",    "1000", std::string(300, 'x'), std::string(301, 'x'), "it's \"*/ #\\ [a,b]",
      "東京",   "default"};
  const auto count = static_cast<std::uint32_t>(names.size());

  std::mt19937 random(seed);
  const auto pick = [&](unsigned choices) { return static_cast<int>(random() % choices); };
  const auto amount = [&] { return (1 + pick(20)) / 7.0; };
  PlantedModel planted{.labels = {names, names, names}};
  LinearModel& model = planted.model;
  model.sense = seed % 2 == 0 ? Sense::Maximize : Sense::Minimize;
  const double upward = model.sense == Sense::Maximize ? 1 : -1;

  // Bounds `member` around `value`, and returns a price that fits: 0 unless a bound holds it there.
  const auto surround = [&](auto& member, double value, double room) {
    const int lower = pick(3);
    const int upper = lower == 2 && pick(4) > 0 ? pick(2) : pick(3);
    member.lower = lower == 2 ? -LinearModel::kNoBound : value - lower * room;
    member.upper = upper == 2 ? LinearModel::kNoBound : value + upper * room;
    return upper == 0 ? upward * amount() : lower == 0 ? -upward * amount() : 0;
  };
  std::vector<double> point;
  const auto add_column = [&](Origin origin) {
    LinearModel::Column column{.origin = origin, .integer = with_integers && pick(8) == 0};
    point.push_back(column.integer ? pick(6) - 2 : amount() - 1);
    column.objective = surround(column, point.back(), column.integer ? 2 : amount());
    model.columns.push_back(column);
  };
  const auto add_row = [&](Origin origin, const auto& belongs) {
    const std::size_t first = model.entries.size();
    double activity = 0;
    for (std::uint32_t column = 0; column < point.size(); ++column) {
      if (!belongs(model.columns[column].origin)) continue;
      const double value = (pick(2) == 0 ? 1 : -1) * (origin.family == &kBalance ? 1 : amount());
      model.entries.push_back({static_cast<std::uint32_t>(model.rows.size()), column, value});
      activity += value * point[column];
    }
    LinearModel::Row row{.origin = origin};
    const double dual = surround(row, activity, amount());
    if (row.lower == -row.upper && row.upper == LinearModel::kNoBound) row.upper = activity + 1;
    for (std::size_t at = first; at < model.entries.size(); ++at) {
      model.columns[model.entries[at].column].objective += dual * model.entries[at].value;
    }
    model.rows.push_back(row);
  };

  add_column({&kLevel});
  for (std::uint32_t id = 0; id < count; ++id) {
    for (std::uint32_t step = 1; step <= 2; ++step) {
      add_column({&kFlow, {id, (id + step) % count}});
      add_column({&kPiece, {id, step}});
    }
  }
  for (std::uint32_t id = 0; id < count; ++id) {
    add_row({&kBalance, {id, (id + 3) % count}},
            [&](const Origin& at) { return at.family == &kFlow && at.index[0] == id && pick(4) > 0; });
    add_row({&kTotal, {id}},
            [&](const Origin& at) { return at.family == &kPiece ? at.index[0] == id : pick(12) == 0; });
  }
  add_row({&kBudget}, [&](const Origin&) { return pick(2) == 0; });
  for (std::size_t column = 0; column < point.size(); ++column) {
    planted.optimum += model.columns[column].objective * point[column];
  }
  return planted;
}

}  // namespace fairc::testing
