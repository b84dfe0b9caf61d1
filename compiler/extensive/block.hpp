#pragma once

#include "compiler/formulation/objective_model.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

/// A path, or under `single` a path with its backup: positions in a demand's list of paths.
struct PathPair {
  std::size_t working = 0;
  std::optional<std::size_t> backup;
};

/// One scenario, or one period's reservations, lowered as any Problem is.
struct Block {
  Block(ScenarioId scenario_id, std::size_t its_period, ScenarioProblem own, Goals own_goals, Role its_role,
        const Deadline& deadline);

  ScenarioId id;  ///< For reservations, the period's first
  std::size_t period;
  Role role;
  ScenarioProblem scenario;
  Goals goals;
  RouteCatalog routes;
  Program program;

  Reach reach;
  NetworkPlan plan;
  Tangents tangents;
  std::vector<double> kept_rates;              ///< For each commodity: what earlier criteria hold it to
  std::vector<std::vector<PathPair>> options;  ///< For each demand, of reservations under `single`

  [[nodiscard]] const Problem& problem() const { return scenario.problem; }
  [[nodiscard]] bool is_up(const Path& path) const {
    return std::ranges::none_of(path, [&](ArcId arc) { return problem().links[link_of(arc)].failed; });
  }
};

/// The least price factor up to that period.
double least_price_factor(const Problem& problem, std::size_t period);

/// At the stated prices, nothing dearer can be had by that period if all periods together may spend `spendable`.
double money_until(const Problem& problem, std::size_t period, double spendable);

}  // namespace fairc
