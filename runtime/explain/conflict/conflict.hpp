// Why a spec is infeasible, and what would mend it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

enum class ConflictKind : std::uint8_t {
  CrossedRange,
  NoPath,
  Budget,
  Cut,
  Capacity,
  WholeConnections,
  Limits,
  Starved,
  Protection,
  Unexplained
};

/// As in the JSON result: "crossed_range", "no_path", "budget", "cut", "capacity", "whole_connections", "limits",
/// "starved" (nothing is left for a demand whose outcome at 0 is minus infinity), "protection" (no dedicated
/// reservations will do), "unexplained".
std::string_view conflict_kind_name(ConflictKind kind);

/// Something that the spec says.
struct ConflictMember {
  std::string kind;  ///< "demand", "link", "budget" and the others of docs/explain.md
  std::string name;  ///< Empty for the budget, the routing and an objective
  std::string text;  ///< Whole: "demand gold needs 10 x 160 kbps from 1 to 7"
  Location where;    ///< Line 0 if unknown
};

struct Conflict {
  ConflictKind kind = ConflictKind::Unexplained;
  std::string summary;  ///< A sentence
  /// They cannot all hold. There may be thousands.
  std::vector<ConflictMember> members;
  /// Whether it was shown that the rest can hold without any one of them. If not, `summary` says so.
  bool minimal = false;
  std::vector<std::string> remedies;   ///< Sentences
  std::optional<double> least_budget;  ///< With the reserves: it makes the whole spec feasible
  std::optional<double> shortfall;     ///< Cut: by how much the members' minimums exceed their links' capacity
  std::vector<std::string> scenarios;  ///< In which the members cannot all hold; empty if the spec has none
};

/// For a Problem that solve() called infeasible. Searches for options.time_limit seconds, or for 20 without one.
Conflict explain_infeasible(const Problem& problem, const SolveOptions& options = {});

}  // namespace fairc
