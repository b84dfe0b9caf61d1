#pragma once

#include <span>
#include <string>

#include "runtime/allocation.hpp"

namespace fairc {

/// The network as inline SVG, with its legend. Links are coloured by utilisation and widen with their size; without
/// rates they are all grey. Links and nodes come in the Problem's order, which assets/network.js relies on.
/// The links in `ranked` are numbered from 1.
std::string network_map(const Problem& problem, const Allocation& allocation, std::span<const LinkId> ranked);

}  // namespace fairc
