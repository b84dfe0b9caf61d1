#pragma once

#include <map>

#include "compiler/extensive/purchases.hpp"
#include "compiler/extensive/reservations.hpp"

namespace fairc {

/// An ExtensiveForm's rows and columns. Those of the purchases and the networks come first, and which there are
/// depends on the blocks' routes alone. Objectives are added only when asked for, as in ObjectiveModel.
class ExtensiveModel {
 public:
  /// With all that the form keeps. The form's plans learn the columns of the design variables.
  ExtensiveModel(ModelBuilder& builder, ExtensiveForm& form);

  /// Makes the criterion the model's objective. Cost and utilization are minimised.
  void optimize(Criterion criterion);
  /// Those of strong_rows.hpp, for each scenario that has flows of its own. They would take over other rows' prices.
  void add_strong_rows();
  /// A party's outcomes over time, and the size that they are expected to have.
  const Expression& number(std::size_t stage, std::size_t party);
  [[nodiscard]] double number_size(std::size_t stage) const;

  /// A party's outcome in one block, as the model has it.
  struct Outcome {
    std::size_t stage = 0;
    Appearance appearance;
    Expression value;
  };

  PurchaseModel purchases;
  std::vector<ReservationModel> reservations;  ///< For each period, under `recovery dedicated`
  std::vector<NetworkModel> networks;          ///< For each block
  std::vector<std::vector<RowId>> survivals;   ///< For each block and demand, under `recovery dedicated`
  std::vector<RowId> cuts;
  std::vector<Outcome> smooth_outcomes;

 private:
  void add_networks();
  void add_cuts();
  void keep_values();
  Expression express(Criterion criterion);
  Expression over_time(std::size_t stage, std::size_t party, double size);
  [[nodiscard]] Scope scope_of(std::size_t block) const { return {IndexKind::Scenario, form_.blocks[block]->id}; }

  ModelBuilder& builder_;
  ExtensiveForm& form_;
  std::map<std::pair<std::size_t, std::size_t>, Expression> numbers_;
  std::map<std::size_t, double> number_sizes_;
};

}  // namespace fairc
