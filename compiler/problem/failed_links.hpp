#pragma once

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Takes the link out for good, as `--fail` does, and leaves the outages that the network would have without it: one
/// that fails nothing more is dropped, and so is a pair with such a half. Scenarios are then numbered anew.
void fail_link(Problem& problem, LinkId link);

}  // namespace fairc
