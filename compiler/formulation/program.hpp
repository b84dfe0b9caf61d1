// The one lowered form of a Problem. Export, every method and the prices read it, and know no other kind of limit.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/model/linear_model.hpp"
#include "compiler/problem/policy_limits.hpp"

namespace fairc {

struct Term {
  std::uint32_t index = 0;
  double factor = 0;
  bool operator==(const Term&) const = default;
};

/// Sorts the terms, adds up those with one index, and drops the zeros.
void merge_terms(std::vector<Term>& terms);

/// A quantity that is bought or measured, from 0 up to `upper`: a size, a count of modules, a set-up.
struct DesignVariable {
  Origin origin;
  double upper = kUnlimited;
  bool whole = false;
};

/// Σ factor * an arc's load + Σ factor * a commodity's rate + Σ factor * a design variable <= bound.
/// No list names an index twice, and no factor is 0.
struct ResourceRow {
  Origin origin;
  double bound = kUnlimited;
  std::vector<Term> loads;  ///< The factors are positive
  std::vector<Term> rates;
  /// A whole variable's factor may be minus infinity: one unit of it then lifts the row.
  std::vector<Term> variables;
};

/// Optimise the stages of `goals` in turn, over rates θ, path flows f >= 0 and design variables, such that
///
///   each commodity's θ lies in its range;
///   a demand's flows on its admissible paths add up to connections * θ, and an arc's load is the flow over it;
///   every resource row holds.
///
/// A set of demands is a commodity without paths, whose θ a row keeps at or below its members' throughput. A stage
/// that minimises lowers the left side of `cost_row` or `utilization_row`.
struct Program {
  const Problem& problem;  ///< For its names, its graph and its routing
  const Goals& goals;
  std::vector<double> connections;  ///< For each commodity
  std::vector<DesignVariable> variables;
  std::vector<ResourceRow> rows;
  std::size_t cost_row = 0;          ///< Its bound is what the budget leaves to spend
  std::size_t utilization_row = 0;   ///< It has no bound, and is empty unless a stage needs it
  std::size_t first_policy_row = 0;  ///< From here, a row for each of policy_limits(), to the end

  [[nodiscard]] std::size_t minimized_row(const Goal& goal) const {
    return goal.minimizes_cost ? cost_row : utilization_row;
  }
  /// Whether it is the cost row, or one of the user's limits on money.
  [[nodiscard]] bool is_of_money(std::size_t row) const;
  /// Whether lowering a rate can never break a row.
  [[nodiscard]] bool is_monotone() const;
};

/// What a Program stands for. All but the first are parts of one with scenarios. They have the same design variables,
/// which a period's scenarios share, and their rows of money hold nothing but those.
enum class Role : std::uint8_t {
  Whole,
  Scenario,
  Reservations,  ///< A period under `recovery dedicated`. A demand's traffic is all that it reserves
  Reserved,      ///< A scenario under `recovery dedicated`. Its rates load no link
};

/// Both must outlive the Program.
Program lower(const Problem& problem, const Goals& goals, Role role = Role::Whole);

/// Of its row.
Origin policy_origin(const PolicyLimit& limit);

/// Throws Failure if the Program breaks one of the rules above.
void validate(const Program& program);

/// The bounds of a Program that the optimum of a stage can tighten for those after it.
struct Bounds {
  std::vector<RateRange> ranges;  ///< For each commodity
  double spendable = kUnlimited;
  double utilization = kUnlimited;

  [[nodiscard]] double of_row(const Program& program, std::size_t row) const {
    if (row == program.cost_row) return spendable;
    return row == program.utilization_row ? utilization : program.rows[row].bound;
  }
};

/// As the spec states them.
Bounds bounds_of(const Program& program);

}  // namespace fairc
