#pragma once

#include "compiler/model/linear_model.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// A party is called after its kind, as "group.acme", with ".2" and so on if that is taken.
ModelLabels labels_in_spec(const Problem& problem);

}  // namespace fairc
