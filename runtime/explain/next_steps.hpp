// What more money or capacity brings where there are integer choices, so that no slope can tell.
#pragma once

#include <optional>
#include <vector>

#include "runtime/explain/resolving.hpp"

namespace fairc {

enum class StepVerdict : std::uint8_t { Helps, DoesNotHelp, Unsettled };

/// As in the JSON result: "helps", "does_not_help", "unsettled".
std::string_view verdict_name(StepVerdict verdict);

struct NextStep : SpecLimit {
  double limit = 0;  ///< The bound that was tried. May be unlimited
  StepVerdict verdict = StepVerdict::Unsettled;

  // These are filled if it helps.
  Change change;
  bool optimal = false;  ///< Otherwise it may bring more
  bool least = false;    ///< For the budget: no smaller one helps
  std::vector<double> values;
  std::vector<LinkAllocation> links;
};

/// The next purchase that the budget denies, and each of `reached` doubled, or halved if it is a floor. The optimum
/// must be Optimal.
std::vector<NextStep> find_next_steps(const Resolver& resolver, std::span<const SpecLimit> reached);

/// Whether a larger budget could change the answer at all.
bool budget_may_matter(const Problem& problem);

}  // namespace fairc
