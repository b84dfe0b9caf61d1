// The tables that the text report and the page share. They need an allocation with rates. Columns that would say
// nothing are left out.
#pragma once

#include <span>

#include "report/result/result.hpp"
#include "report/writers/table.hpp"

namespace fairc {

/// 0, 1, ... for all of a Problem's demands or links.
std::vector<std::uint32_t> all_ids(std::size_t count);

Table demand_table(const Result& result, std::span<const DemandId> demands);
Table path_table(const Result& result, std::span<const DemandId> demands);
Table link_table(const Result& result, std::span<const LinkId> links);
/// Empty unless classes group the demands, so that it says more than the demands' own table.
Table class_table(const Result& result);
/// The links on which something must be bought, the dearest first.
Table purchase_table(const Result& result);
/// The Lorenz curves at every demand, or at every tenth part of many.
Table lorenz_table(const Result& result);

}  // namespace fairc
