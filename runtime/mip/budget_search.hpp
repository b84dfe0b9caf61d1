// A fair design within a budget, as a series of cheapest designs for given rates.
#pragma once

#include "runtime/mip/choice_model.hpp"

namespace fairc {

bool suits_budget_search(const SolveContext& context, const Incumbent& incumbent, std::size_t criterion);

/// Improves the incumbent, and returns a bound on the criterion that is at most `bound`. Only that of a worst outcome
/// moves, since it alone says what each rate must be. For any other, the incumbent's rates are raised alike.
double search_within_budget(const SolveContext& context, const ChoiceModel& choices, std::size_t criterion,
                            double bound, Incumbent& incumbent);

}  // namespace fairc
