// Columns, and fields of edges, whose cells tell what they are when their header does not.
#pragma once

#include <span>
#include <vector>

#include "grammar/import/values/fields.hpp"

namespace fairc::importing {

/// Gives a role to the ignored fields that hold units or directions, and warns of those that hold something else that
/// would change the answer. Each field has its cells that are not empty in `columns`, in the order of the file.
void recognise_contents(std::span<Field> fields, std::span<const std::vector<syntax::Name>> columns, RecordKind kind,
                        Reading& reading);

}  // namespace fairc::importing
