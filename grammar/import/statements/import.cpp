// The list of formats. A new one needs its own file in formats/, and its name here.
#include "grammar/import/import.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "grammar/import/reading.hpp"
#include "grammar/import/statements/statements.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {

extern const Format kSndlibNative, kSndlibXml, kGraphMl, kGml, kRepetita, kNodeLinkJson, kNet2Plan, kGexf, kDot,
    kEdgeList, kCsv;

namespace {

/// The first that detects a file reads it. CSV has no mark of its own, and so comes last.
constexpr std::array kDataFormats{&kSndlibNative, &kNet2Plan, &kSndlibXml,    &kGraphMl,  &kGexf, &kGml,
                                  &kDot,          &kRepetita, &kNodeLinkJson, &kEdgeList, &kCsv};

const Format* detect_data_format(std::string_view text) {
  const auto* found = std::ranges::find_if(kDataFormats, [&](const Format* format) { return format->detect(text); });
  return found == kDataFormats.end() ? nullptr : *found;
}

void read_data_records(Reading& reading) {
  const bool is_sheet = !reading.file.sheet().empty();
  if (trimmed(reading.text()).empty()) {
    reject(Code::UnknownFormat, reading.whole_file(), fmt::format("this {} is empty", is_sheet ? "sheet" : "file"),
           is_sheet ? "'sheet' in the import chooses another" : "export it again");
  }
  const Format* format = is_sheet ? &kCsv : detect_data_format(reading.text());
  if (format == nullptr) reject_unknown_format(reading);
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

void reject_unknown_format(const Reading& reading) {
  std::string names;
  for (const Format* known : kDataFormats) names += fmt::format(", {}", known->name);
  reject(Code::UnknownFormat, reading.whole_file(), "cannot tell the format of this file",
         "an import reads .fair specs, .xlsx workbooks" + names);
}

}  // namespace fairc::importing

namespace fairc {

ImportedData import_data(const SourceFile& file, const ImportOptions& options, ImportHistory& history,
                         Diagnostics& diagnostics) {
  diagnostics.count_repeats_in(file.id());
  importing::Reading reading(file, options, history, diagnostics);
  try {
    importing::read_data_records(reading);
    importing::make_statements(reading);
  } catch (importing::DataError& error) {
    diagnostics.add(std::move(error.diagnostic));
    return {};
  }
  return {std::move(reading.tree), std::move(reading.facts)};
}

}  // namespace fairc
