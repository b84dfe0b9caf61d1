// The list of formats. A new one needs its own file in formats/, and its name here.
#include "grammar/import/import.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "grammar/import/reading.hpp"
#include "grammar/import/statements.hpp"

namespace fairc::importing {

extern const Format kSndlibNative, kSndlibXml, kGraphMl, kGml, kRepetita, kNodeLinkJson, kCsv;

namespace {

/// The first that detects a file reads it. CSV has no mark of its own, and so comes last.
constexpr std::array kDataFormats{&kSndlibNative, &kSndlibXml, &kGraphMl, &kGml, &kRepetita, &kNodeLinkJson, &kCsv};

const Format* detect_data_format(std::string_view text) {
  const auto* found = std::ranges::find_if(kDataFormats, [&](const Format* format) { return format->detect(text); });
  return found == kDataFormats.end() ? nullptr : *found;
}

void read_data_records(Reading& reading) {
  const Format* format = detect_data_format(reading.text());
  if (format == nullptr) {
    std::string names;
    for (const Format* known : kDataFormats) names += fmt::format(", {}", known->name);
    reject(Code::UnknownFormat, reading.whole_file(), "cannot tell the format of this file",
           "an import reads .fair specs" + names);
  }
  const ImportOptions& options = reading.options;
  if (!format->has_columns && !options.columns.empty()) {
    reject(Code::BadImportOption, options.columns.front().header.where,
           fmt::format("'columns' does not apply to {} files, whose fields are fixed", format->name));
  }
  if (format != &kCsv && options.as == TableKind::Matrix) {
    reject(Code::BadImportOption, options.where, fmt::format("'as = matrix' is for tables, not {}", format->name));
  }
  format->read(reading);
}

}  // namespace
}  // namespace fairc::importing

namespace fairc {

syntax::Tree import_data(const SourceFile& file, const ImportOptions& options, ImportHistory& history,
                         Diagnostics& diagnostics) {
  importing::Reading reading(file, options, history, diagnostics);
  try {
    importing::read_data_records(reading);
    importing::make_statements(reading);
  } catch (importing::DataError& error) {
    diagnostics.add(std::move(error.diagnostic));
    return {};
  }
  return std::move(reading.tree);
}

}  // namespace fairc
