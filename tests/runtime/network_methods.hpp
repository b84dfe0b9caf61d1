#pragma once

#include "runtime/solve/solve.hpp"
#include "runtime/stages/methods.hpp"

namespace fairc {

/// By the network methods alone, with no LP to fall back on. Nothing unless they find rates.
inline std::optional<Allocation> solve_on_network(const Problem& problem, SolveOptions options = {}) {
  options.methods = {kProgressiveFilling, kParametricSimplex, kInteriorPoint};
  Allocation allocation = solve(problem, options);
  return allocation.has_rates() ? std::optional(std::move(allocation)) : std::nullopt;
}

}  // namespace fairc
