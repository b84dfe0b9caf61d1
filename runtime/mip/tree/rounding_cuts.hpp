// The ways to round inequalities over whole variables into stronger ones. Each result holds for every solution within
// the variables' bounds.
#pragma once

#include <optional>

#include "runtime/mip/tree/rows.hpp"

namespace fairc::tree {

/// Puts the fixed variables into the right-hand side, and lowers each whole variable's factor to what lets one unit of
/// it meet the cut alone. Returns false if nothing within the bounds breaks the cut.
bool tighten_factors(Cut& cut, std::span<const Variable> variables);

/// The mixed-integer rounding of cut / divisor, with each variable counted from the bound that suits the point.
std::optional<Cut> round_cut(const Cut& cut, double divisor, std::span<const Variable> variables,
                             std::span<const double> point);

/// Adds those that the point breaks of the cut and its roundings, in one or two steps, by its own factors.
void add_roundings(const Cut& cut, std::span<const Variable> variables, std::span<const double> point,
                   std::vector<Cut>& cuts);

/// Gomory's mixed-integer cut from this sum of multiples of rows, if the point breaks it.
std::optional<Cut> gomory_cut(const Rows& rows, std::span<const Term> multiples, std::span<const Variable> variables,
                              std::span<const double> point);

/// Cuts that the point breaks, each half the sum of some of `cuts`, rounded up (Caprara and Fischetti's {0, 1/2}-cuts).
/// From the cuts around the parts of a partition of the nodes, these are the partition inequalities. Only cuts over
/// whole variables and with a whole right-hand side are used.
std::vector<Cut> half_sum_cuts(std::vector<Cut> cuts, std::span<const Variable> variables,
                               std::span<const double> point);

/// The positions of the cuts that lie farthest from the point, and by more than the distance `depth`, without those
/// that are nearly parallel to a deeper one.
std::vector<std::size_t> deepest_cuts(std::span<const Cut> cuts, std::span<const double> point, std::size_t most,
                                      double depth);

}  // namespace fairc::tree
