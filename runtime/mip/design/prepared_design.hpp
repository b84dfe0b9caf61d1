#pragma once

#include "runtime/mip/design/design_cuts.hpp"

namespace fairc {

/// A design as fairc's own trees take it, with the rows and columns that only serve to make them smaller.
struct PreparedDesign {
  explicit PreparedDesign(DesignModel plain);

  /// Whether a dense tableau can hold it.
  [[nodiscard]] bool suits_tree() const;

  std::size_t plain_columns;
  DesignModel design;
  tree::WholeProgram program;
};

/// What one thread needs to search a design.
struct DesignWorkshop {
  /// The design must outlive it.
  DesignWorkshop(const PreparedDesign& prepared, double tolerance, const Deadline& deadline);
  DesignWorkshop(const DesignWorkshop&) = delete;
  DesignWorkshop& operator=(const DesignWorkshop&) = delete;

  DesignCuts cuts;
  tree::Workshop shop;
};

}  // namespace fairc
