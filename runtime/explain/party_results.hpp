// What each tenant, class or site gets in all.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/explain/holds.hpp"

namespace fairc {

struct PartyResult {
  Party party;
  std::optional<std::size_t> stage;  ///< Absent for a group that no stage is fair to
  double weight = 1;
  std::optional<double> volume;
  double rate = 0;  ///< Σ connections * rate
  std::optional<double> outcome;
  /// What holds its demands back. Reasons that concern a demand alone are there only if there is no other.
  Hold hold;
};

/// The parties of each stage with `per`, and then the groups if no stage is `per group`.
std::vector<PartyResult> party_results(const Problem& problem, const Goals& goals, std::span<const double> rates,
                                       std::span<const Hold> holds);

/// The same with scenarios, from PlanGoals, and with the parties of a stage without `per` too. Each outcome is the
/// party's number; its rate, its volume and its hold are those of the first scenario.
std::vector<PartyResult> plan_party_results(const Problem& problem, const Goals& goals,
                                            std::span<const std::vector<double>> numbers, std::span<const double> rates,
                                            std::span<const Hold> holds);

}  // namespace fairc
