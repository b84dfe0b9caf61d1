#include "runtime/mip/design/prepared_design.hpp"

#include <algorithm>

#include "runtime/mip/design/steiner_trees.hpp"

namespace fairc {
namespace {

DesignModel strengthened(DesignModel design) {
  bound_design_variables(design);
  drop_dominated_purchases(design);
  add_steiner_trees(design);
  add_module_totals(design);
  return design;
}

}  // namespace

PreparedDesign::PreparedDesign(DesignModel plain)
    : plain_columns(plain.model.columns.size()), design(strengthened(std::move(plain))), program(design.model) {}

/// The tableau has a number for each free variable and each row that is tight, or nearly. With flows, a sparse solver
/// is the better much sooner: without them it would have to take all the flows in their place.
bool PreparedDesign::suits_tree() const {
  const auto free = static_cast<std::size_t>(
      std::ranges::count_if(program.variables, [](const tree::Variable& own) { return own.lower < own.upper; }));
  const std::size_t tight =
      std::min(free, program.rows.size() + design.purchases.size() * design.problem().links.size());
  const auto is_limited = [](const Layer& layer) { return layer.most_traffic < kUnlimited; };
  return std::ranges::all_of(design.layers, is_limited) && program.is_bounded() &&
         free * tight <= (design.has_flows       ? 250'000
                          : design.trees.empty() ? 1'500'000
                                                 : 6'000'000);
}

DesignWorkshop::DesignWorkshop(const PreparedDesign& prepared, double tolerance, const Deadline& deadline)
    : cuts(prepared.design, prepared.program.variables, deadline), shop{prepared.program, cuts, tolerance, deadline} {}

}  // namespace fairc
