#pragma once

#include <optional>

#include "runtime/allocation.hpp"

namespace fairc {

/// Looks, with no solver, for a set of nodes whose minimums cannot all leave it, and gives the arcs out of it the price
/// 1. It may miss one. On a backbone it takes a small part of the time of an LP.
std::optional<Prices> search_overloaded_cut(const Problem& problem);

}  // namespace fairc
