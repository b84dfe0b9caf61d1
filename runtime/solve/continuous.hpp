#pragma once

#include "runtime/network/network_methods.hpp"

namespace fairc {

/// The answer of a network method, if one fits and the options leave the choice of solver open. Its routing
/// need not be a cheapest one.
std::optional<Allocation> solve_on_network(const SolveContext& context);

/// All stages of a problem without integer choices: by a network method if one
/// fits, and otherwise by LPs on `backend`. The result is tallied.
Allocation solve_continuous(const SolveContext& context, const Backend& backend);

}  // namespace fairc
