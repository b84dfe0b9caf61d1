// The master problem of column generation: one stage of a Program, presolved and stored by columns.
#pragma once

#include <span>
#include <vector>

#include "runtime/master/column.hpp"
#include "runtime/stage.hpp"

namespace fairc {

/// Each commodity has an amount of *traffic*, of which a unit puts its own column in the rows, and, if it is a demand,
/// the columns of the arcs on its path. Each row's activity stays at or below its bound. The objective is the stage's,
/// or, where that minimises, minus the costs of the columns.
///
/// The commodities are the Program's, then the design variables that presolve leaves, then a constant for each row
/// whose bound was negative. A value that an earlier stage secured is a row like any other.
struct Master {
  struct Row {
    double bound = 0;         ///< Not negative
    double reach = 0;         ///< The most that it could ever hold. Finite
    bool has_credit = false;  ///< Whether some commodity makes room in it
    bool is_wide = false;     ///< Whether a path may enter it at many arcs, as it does the budget's
  };
  struct Commodity {
    double lower = 0;
    double upper = 0;
    double reach = 0;  ///< Its traffic need never pass this. Infinite if nothing limits it
    double connections = 1;
    std::uint32_t column = 0;      ///< Its own
    bool gives_credit = false;     ///< Whether its own column has a negative entry
    const Curve* curve = nullptr;  ///< If it counts in the stage
    double weight = 0;

    /// Whether any traffic above `lower` can be of use.
    [[nodiscard]] bool is_free() const { return lower < upper && (curve != nullptr || gives_credit); }
  };

  std::vector<Row> rows;
  std::vector<Column> columns;  ///< For each arc, and then the commodities' own, of which the first is empty
  std::vector<double> costs;    ///< For each column
  std::vector<Commodity> commodities;
  std::size_t arc_count = 0;
  std::size_t demand_count = 0;
  bool has_variables = false;
  bool keeps_all_locks = true;      ///< False if some secured value is not linear in the rates, and so has no row
  bool has_crossed_bounds = false;  ///< Whether some commodity cannot reach its lower bound even alone

  /// Gives the goal's parties their curves and weights. It must outlive the master.
  void count_outcomes(const Goal& goal);
  /// What a unit pays on each column, its cost included. The first entries are the arcs' tolls.
  [[nodiscard]] std::vector<double> tolls(std::span<const double> row_prices) const;
  /// The prices of the Program's rows that go with these.
  [[nodiscard]] std::vector<double> program_prices(std::span<const double> row_prices) const;

  // What presolve did, for program_prices.

  /// A Program's row and its scale; or none, for a secured value.
  struct Source {
    std::optional<std::size_t> row;
    double scale = 1;
  };
  /// A design variable that was taken out, or that took the place of rows.
  struct Reduction {
    Column charges;                 ///< Its positive entries, over the Program's rows
    std::vector<Term> covered;      ///< The Program's rows that it makes room in, and by how much
    std::vector<std::size_t> caps;  ///< For each of those, a row with the same loads that became its upper bound
  };
  std::vector<Source> sources;  ///< For each row
  std::vector<Reduction> reductions;
  std::size_t program_rows = 0;
  std::optional<std::size_t> objective_row;
};

/// The Program must have no whole variables.
Master presolve(const StageTask& task);

/// The same prices in the spec's terms.
Prices prices_of(const StageTask& task, const Master& master, std::span<const double> row_prices,
                 const Allocation& allocation, double accuracy);

}  // namespace fairc
