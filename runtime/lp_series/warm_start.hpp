#pragma once

#include <optional>
#include <unordered_map>

#include "runtime/backend/backend.hpp"

namespace fairc {

struct OriginHash {
  std::size_t operator()(const Origin& origin) const;
};

/// The last optimal basis, by the origins of its rows and columns, so that it carries over to a model built afresh.
class WarmStart {
 public:
  void remember(const LinearModel& model, const Basis& basis);
  /// New rows are basic and new columns are at their lower bounds. Nothing if that does not make a basis.
  [[nodiscard]] std::optional<Basis> basis_for(const LinearModel& model) const;

  [[nodiscard]] bool is_basic_row(const Origin& origin) const { return !rows_.contains(origin); }
  void make_row_basic(const Origin& origin) { rows_.erase(origin); }
  void set_column(const Origin& origin, Standing standing) { columns_[origin] = standing; }

  /// For lines that are drawn again around the last solution: all pieces go to 0, and a demand that had a basic piece
  /// has the one at its anchor.
  void move_pieces_to_anchors();

 private:
  using Standings = std::unordered_map<Origin, Standing, OriginHash>;

  // Only those that differ from a new row or column.
  Standings rows_;
  Standings columns_;
};

}  // namespace fairc
