// From the bytes of an imported file to its text, through whatever packs or encodes it.
#pragma once

#include <string>
#include <vector>

#include "grammar/source/diagnostics.hpp"
#include "grammar/source/source.hpp"

namespace fairc {

struct DataFile {
  DecodedText content;
  std::vector<Diagnostic> doubts;  ///< Warnings, whose places lack the file
};

/// Unpacks gzip, a zip archive of one file, and a workbook's sheet. `sheet` and `encoding` may be empty. Throws
/// InputError with the reason, to follow "cannot read FILE: ".
DataFile open_data_file(std::string bytes, const std::string& sheet, const std::string& encoding);

}  // namespace fairc
