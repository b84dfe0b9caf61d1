// Excel's .xlsx workbooks.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "grammar/files/data_file.hpp"

namespace fairc {

/// The part that every workbook has.
inline constexpr const char* kWorkbookPart = "xl/workbook.xml";

/// Gives the content of the workbook's part with this name, if it has one.
using WorkbookParts = std::function<std::optional<std::string>(const std::string& name)>;

/// A sheet as CSV with commas, whose lines are the sheet's rows. `name` may be empty if only one sheet has content.
/// Throws InputError with the reason, to follow "cannot read FILE: ".
DataFile read_sheet(const WorkbookParts& parts, const std::string& name);

}  // namespace fairc
