#include "compiler/extensive/block.hpp"

namespace fairc {
namespace {

RouteCatalog routes_for(const Problem& problem, Role role, const Deadline& deadline) {
  if (role != Role::Reserved) return RouteCatalog(problem, deadline);
  return {problem, std::vector(problem.demands.size(), std::vector<PathShare>(1))};
}

}  // namespace

Block::Block(ScenarioId scenario_id, std::size_t its_period, ScenarioProblem own, Goals own_goals, Role its_role,
             const Deadline& deadline)
    : id(scenario_id),
      period(its_period),
      role(its_role),
      scenario(std::move(own)),
      goals(std::move(own_goals)),
      routes(routes_for(scenario.problem, role, deadline)),
      program(lower(scenario.problem, goals, role)),
      kept_rates(goals.ranges.size()) {}

double least_price_factor(const Problem& problem, std::size_t period) {
  if (problem.periods.empty()) return 1;
  return std::ranges::min(std::span(problem.periods).first(period + 1), {}, &Period::price_factor).price_factor;
}

double money_until(const Problem& problem, std::size_t period, double spendable) {
  if (problem.periods.empty()) return spendable;
  double money = 0;
  for (const Period& own : std::span(problem.periods).first(period + 1)) money += own.budget / own.price_factor;
  return std::min(money, spendable / least_price_factor(problem, period));
}

}  // namespace fairc
