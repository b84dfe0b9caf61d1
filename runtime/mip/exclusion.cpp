#include "runtime/mip/exclusion.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"

namespace fairc {
namespace {

constexpr Family kDiffers = define_family("differs", "1 if a count is above, or below, a known one.", family::kGroup);
constexpr Family kDifference = define_family("difference", "Some choice differs from a known one.", family::kGroup);

bool is_purchase(const Origin& origin) { return origin.family == &family::kModules || origin.family == &family::kOpen; }

bool is_choice(const Origin& origin) {
  return is_purchase(origin) || origin.family == &family::kPathUse || origin.family == &family::kHopUse;
}

}  // namespace

Exclusion choices_of(const LinearModel& model, std::span<const double> columns) {
  Exclusion exclusion;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (is_choice(model.columns[j].origin))
      exclusion.choices.emplace_back(model.columns[j].origin, std::round(columns[j]));
  }
  return exclusion;
}

void exclude(const Exclusion& exclusion, DesignModel& design) {
  LinearModel& model = design.model;
  tree::Cut some{.least = 1};
  const std::size_t count = model.columns.size();
  for (ColumnId j = 0; j < count; ++j) {
    const LinearModel::Column column = model.columns[j];
    if (!is_choice(column.origin)) continue;
    const auto known = std::ranges::find(exclusion.choices, column.origin, &std::pair<Origin, double>::first);
    const double value = known == exclusion.choices.end() ? 0 : known->second;
    for (const double side : {1.0, -1.0}) {
      if (side < 0 && exclusion.covers_less && is_purchase(column.origin)) continue;
      const double start = side > 0 ? column.lower : column.upper;
      const double distance = side * (value - start) + 1;  // From that bound to the nearest other value on this side
      if (distance <= 0) return;
      if (distance > column.upper - column.lower) continue;
      if (distance == 1) {
        some.terms.push_back({j, side});
        some.least += side * start;
        continue;
      }
      const ColumnId differs = design.add_column(at(kDiffers, model.columns.size()), 0, 1, true);
      design.add_row(at(kDifference, model.rows.size()), {{{j, side}, {differs, -distance}}, side * start});
      some.terms.push_back({differs, 1});
    }
  }
  design.add_row(at(kDifference, model.rows.size()), some);
}

}  // namespace fairc
