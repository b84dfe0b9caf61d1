#pragma once

#include "runtime/backend/backend.hpp"
#include "runtime/mip/design/design_model.hpp"

namespace fairc {

inline constexpr std::string_view kBranchAndCut = "branch and cut";

/// The work of one thread between two exchanges of solutions. It starts small, for the sake of small problems.
std::size_t turn_work(std::size_t turn);

/// The rounds of cuts at the root of a tree that is to prove a bound.
inline constexpr int kProvingRounds = 200;

/// Answers as Backend::solve would, by fairc's own branch and cut beside a search of neighbourhoods. They take turns
/// that are measured in work, on two threads if allowed, so the answer depends on the time only by where it is cut
/// short. An answer of Infeasible has the bound too. Where rounding keeps the tree from settling the model, Optimal
/// comes with a wider gap than was asked for; if it found no solution either, or the model is too large, there is no
/// answer.
///
/// `start` has purchases near which good ones are likely, in their columns, or is empty.
std::optional<ModelSolution> search_design(DesignModel design, const ModelRequest& request,
                                           std::span<const double> start, unsigned threads);

}  // namespace fairc
