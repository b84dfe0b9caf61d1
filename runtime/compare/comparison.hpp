// One network under several objectives or routings.
#pragma once

#include <optional>
#include <vector>

#include "runtime/allocation.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

struct Contender {
  Problem problem;
  Goals goals;
  Allocation allocation;

  // These are filled if the allocation has rates.
  Fairness fairness;               ///< With scenarios, of the demands that the first serves
  OutcomeFairness outcomes;        ///< Of its first stage, if Comparison::has_common_outcome
  double throughput_given_up = 0;  ///< Against Comparison::most_throughput
};

/// How two contenders that both have rates stand to each other.
struct Relation {
  std::size_t first = 0;
  std::size_t second = 0;
  LorenzComparison rates;
  std::optional<LorenzComparison> outcomes;
};

struct Comparison {
  std::vector<Contender> contenders;
  std::vector<Presence> presence;   ///< For each demand, in the first scenario
  bool has_most_throughput = true;  ///< If not, nothing is given up
  /// The most that the network can carry within the spec's limits under any contender's routing, or, if that is not
  /// proved, the most that was found.
  double most_throughput = 0;
  bool most_throughput_proved = false;
  /// Whether every objective starts with the same outcome for the same parties, other than the demands' rates, so that
  /// it can be compared too. With scenarios, rates count as well, and all must take the outcome over time alike.
  bool has_common_outcome = false;
  bool routings_differ = false;
  std::vector<Relation> relations;

  /// The part of most_throughput that a contender gives up.
  [[nodiscard]] double part_given_up(const Contender& contender) const {
    return most_throughput > 0 ? contender.throughput_given_up / most_throughput : 0;
  }
};

/// Solves each of one or more Problems that differ only in their stages and routing, and once more for the most
/// throughput of each routing. The time limit holds for each solve.
Comparison compare_objectives(std::vector<Problem> problems, const SolveOptions& options);

}  // namespace fairc
