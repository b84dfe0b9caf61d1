// What a matrix's corner and titles say about it.
#pragma once

#include <span>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// `labels` are the corner and any name of the rows below or beside it, and `heading` stands above the columns' labels.
/// Notes the answer if it is yes, and warns of a title about rows or columns that it does not understand.
bool rows_are_targets(std::span<const syntax::Name> labels, const syntax::Name& heading, std::span<const Remark> titles,
                      Reading& reading);

/// The attribute that the cells hold: a volume, or one of links. Warns where the corner or a title says otherwise.
Key matrix_quantity(const syntax::Name& corner, std::span<const Remark> titles, Reading& reading);

}  // namespace fairc::importing
