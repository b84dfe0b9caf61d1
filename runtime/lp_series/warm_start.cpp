#include "runtime/lp_series/warm_start.hpp"

#include <algorithm>

#include "compiler/formulation/families.hpp"
#include "compiler/model/model_builder.hpp"

namespace fairc {

std::size_t OriginHash::operator()(const Origin& origin) const {
  std::size_t hash = std::hash<const Family*>{}(origin.family);
  for (const std::uint32_t index : origin.index) hash = hash * 1'000'003 + index;
  return hash;
}

void WarmStart::remember(const LinearModel& model, const Basis& basis) {
  rows_.clear();
  columns_.clear();
  for (std::size_t i = 0; i < basis.rows.size(); ++i) {
    if (basis.rows[i] != Standing::Basic) rows_.emplace(model.rows[i].origin, basis.rows[i]);
  }
  for (std::size_t j = 0; j < basis.columns.size(); ++j) {
    if (basis.columns[j] != Standing::AtLower) columns_.emplace(model.columns[j].origin, basis.columns[j]);
  }
}

std::optional<Basis> WarmStart::basis_for(const LinearModel& model) const {
  const auto look_up = [](const Standings& known, const Origin& origin, Standing otherwise) {
    const auto found = known.find(origin);
    return found == known.end() ? otherwise : found->second;
  };
  Basis basis;
  for (const auto& row : model.rows) basis.rows.push_back(look_up(rows_, row.origin, Standing::Basic));
  for (const auto& column : model.columns) basis.columns.push_back(look_up(columns_, column.origin, Standing::AtLower));
  const auto basic =
      std::ranges::count(basis.rows, Standing::Basic) + std::ranges::count(basis.columns, Standing::Basic);
  if (rows_.empty() || basic != std::ssize(model.rows)) return std::nullopt;
  return basis;
}

void WarmStart::move_pieces_to_anchors() {
  std::vector<Origin> at_anchor;
  std::erase_if(columns_, [&](const auto& entry) {
    const auto& [origin, standing] = entry;
    // By their names, since a scenario has families of its own.
    const bool is_piece = origin.family->name == family::kGain.name || origin.family->name == family::kLoss.name;
    if (!is_piece || standing != Standing::Basic) return is_piece;
    const bool is_scoped = origin.family->arity > family::kGain.arity;
    const Origin first = at(family::kGain, origin.index[is_scoped ? 1 : 0], origin.index[is_scoped ? 2 : 1], 1);
    at_anchor.push_back(is_scoped ? within({IndexKind::Scenario, origin.index[0]}, first) : first);
    return true;
  });
  for (const Origin& origin : at_anchor) columns_[origin] = Standing::Basic;
}

}  // namespace fairc
