#pragma once

#include <string>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// A self-contained spec that compiles to the same Problem, number for number and in the same order. It depends on
/// nothing but the Problem's meaning and names, so it also serves for fingerprints. Link::failed is not written,
/// and each failure is written out as its links.
std::string spec_text(const Problem& problem);

}  // namespace fairc
