#pragma once

#include <cstdint>
#include <numeric>
#include <ranges>
#include <span>
#include <vector>

#include "compiler/model/linear_model.hpp"

namespace fairc {

/// A model's entries by row or by column, in the model's order within each. The model must outlive it.
class EntryGroups {
 public:
  static EntryGroups by_row(const LinearModel& model) { return {model, model.rows.size(), &LinearModel::Entry::row}; }
  static EntryGroups by_column(const LinearModel& model) {
    return {model, model.columns.size(), &LinearModel::Entry::column};
  }

  /// A range of LinearModel::Entry.
  [[nodiscard]] auto operator[](std::size_t group) const {
    return std::span(positions_).subspan(starts_[group], starts_[group + 1] - starts_[group]) |
           std::views::transform([this](std::uint32_t position) { return entries_[position]; });
  }

 private:
  EntryGroups(const LinearModel& model, std::size_t groups, std::uint32_t LinearModel::Entry::* group_of)
      : entries_(model.entries), starts_(groups + 2), positions_(model.entries.size()) {
    // A counting sort. The starts begin one place late, and filling the groups moves them into place.
    for (const LinearModel::Entry& entry : entries_) ++starts_[entry.*group_of + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t position = 0; position < entries_.size(); ++position) {
      positions_[starts_[entries_[position].*group_of + 1]++] = position;
    }
  }

  std::span<const LinearModel::Entry> entries_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> positions_;
};

/// For each column, whether it has an entry.
inline std::vector<bool> columns_in_rows(const LinearModel& model) {
  std::vector<bool> in_a_row(model.columns.size());
  for (const LinearModel::Entry& entry : model.entries) in_a_row[entry.column] = true;
  return in_a_row;
}

}  // namespace fairc
