#pragma once

#include <optional>

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// Works out the prices, delays and metrics that are written in terms of a link's `length`.
class LinkLengths {
 public:
  explicit LinkLengths(Lowering& lowering) : lowering_(lowering) {}

  /// Those of the link's settings that depend on its length. They are invalid if it has none, which is reported.
  Settings evaluate(const Layers& layers, const Link& link);
  /// Says how many lengths were taken from coordinates.
  void note_distances() const;

 private:
  std::optional<double> distance(const Link& link, Location use, bool may_report);

  Lowering& lowering_;
  std::size_t distances_ = 0;
  Location first_use_;
};

}  // namespace fairc
