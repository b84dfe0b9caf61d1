// Recovers a model's structure, so that MathProg can state each family once, with indexed sums.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/model/linear_model.hpp"

namespace fairc {

/// The columns of one `var` statement, or the rows of one constraint.
struct MathProgBlock {
  const Family* family = nullptr;
  /// Sets the integer columns of a family apart if it has continuous ones too.
  std::string_view prefix;
  std::vector<std::uint32_t> members;

  [[nodiscard]] std::string name() const { return std::string(prefix).append(family->name); }
};

// Both are in order of first appearance.
std::vector<MathProgBlock> variable_blocks(const LinearModel& model);
std::vector<MathProgBlock> constraint_blocks(const LinearModel& model);

/// What one block of variables adds to the rows of one block of constraints.
struct MathProgTerm {
  enum class Kind : std::uint8_t {
    Single,    ///< factor[row] * variable[the row's own indices]
    Plus,      ///< + sum{free indices in Set[row]} variable
    Minus,     ///< - sum{free indices in Set[row]} variable
    Weighted,  ///< + sum{(free indices, factor) in Set[row]} factor * variable
  };

  Kind kind = Kind::Weighted;
  const MathProgBlock* variables = nullptr;
  /// For each of the variable's indices: the row's index that it always equals, or nothing if it is free.
  std::array<std::optional<std::size_t>, Family::kMaxIndices> shared{};
  std::vector<LinearModel::Entry> entries;  ///< By row

  /// Of its set, or of its factor: "Plus_flow_In_balance".
  [[nodiscard]] std::string name(const MathProgBlock& rows) const;
};

/// For each block of constraints, its terms. They point into `variables`.
std::vector<std::vector<MathProgTerm>> constraint_terms(const LinearModel& model,
                                                        const std::vector<MathProgBlock>& variables,
                                                        const std::vector<MathProgBlock>& constraints);

}  // namespace fairc
