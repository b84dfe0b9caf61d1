#include "runtime/backend/diving.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/tolerances.hpp"

namespace fairc {

std::vector<double> dive_for_integers(LinearModel model, const Backend& backend, ModelRequest request) {
  constexpr std::size_t kStepsAtLeast = 8;  // So that the LP can make room for what was rounded
  std::vector<std::size_t> whole;
  for (std::size_t j = 0; j < model.columns.size(); ++j) {
    if (std::exchange(model.columns[j].integer, false)) whole.push_back(j);
  }
  ModelSolution solution = backend.solve(model, request);
  while (solution.status == ModelStatus::Optimal) {
    const std::vector<double> values = std::move(solution.columns);
    const auto excess = [&](std::size_t j) { return values[j] - std::floor(values[j] + kNegligible); };
    std::vector<std::size_t> open;
    std::ranges::copy_if(whole, std::back_inserter(open), [&](std::size_t j) { return excess(j) > kNegligible; });
    if (open.empty()) return values;
    std::ranges::stable_sort(open, std::greater{}, excess);
    // Two halves of one choice cannot both go up.
    const auto likely = std::ranges::count_if(open, [&](std::size_t j) { return excess(j) > 0.5 + kNegligible; });
    request.basis = std::move(solution.basis);
    const std::vector<LinearModel::Column> before = model.columns;
    for (std::size_t count = std::max<std::size_t>(1, std::min<std::size_t>(likely, open.size() / kStepsAtLeast));;
         count /= 2) {
      model.columns = before;
      for (const std::size_t j : std::span(open).first(count)) model.columns[j].lower = std::ceil(values[j]);
      if (count == 0) model.columns[open.front()].upper = std::floor(values[open.front()]);
      solution = backend.solve(model, request);
      if (solution.status != ModelStatus::Infeasible || count == 0) break;
    }
  }
  return {};
}

}  // namespace fairc
