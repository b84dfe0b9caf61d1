// The design variables that scenarios share, by period, and the rows of money over them.
#pragma once

#include "compiler/extensive/extensive_form.hpp"

namespace fairc {

/// Whether it is paid for once and stays, unlike a peak, which each period has afresh.
bool lasts(const DesignVariable& variable);

struct PurchaseModel {
  /// The builder must be in no scope.
  PurchaseModel(ModelBuilder& builder, const ExtensiveForm& form);

  /// Whole variables get these upper bounds, the same in each period since anything may be bought early.
  void limit_counts(ModelBuilder& builder, const ExtensiveForm& form, std::span<const double> most_needed) const;
  [[nodiscard]] Holdings holdings(std::span<const double> values) const;

  std::vector<std::vector<ColumnId>> columns;  ///< As Holdings
  Expression cost;
  Expression utilization;
  RowId budget = kAbsent;
  std::vector<RowId> period_budgets;
  std::vector<std::pair<Origin, RowId>> money_limits;  ///< By their origins in the Program
};

}  // namespace fairc
