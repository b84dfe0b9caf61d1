// The XML of a workbook, which the checksums of its archive keep the fuzzer of archives from. The input is its parts,
// each after a line "==NAME". A workbook is either refused, or gives a text that an import can take.
#include "grammar/files/workbook.hpp"

#include "fuzz/fuzz.hpp"
#include "grammar/import/import.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fairc;
  const std::string input(data, data + size);
  const auto part = [&](const std::string& name) -> std::optional<std::string> {
    const std::size_t mark = input.find("==" + name + '\n');
    if (mark == std::string::npos) return {};
    const std::size_t start = mark + name.size() + 3;
    return input.substr(start, input.find("\n==", start) - start);
  };
  Sources sources;
  try {
    sources.add("data", read_sheet(part, "").content);
  } catch (const InputError&) {
    return 0;
  }
  ImportHistory history;
  Diagnostics diagnostics;
  const ImportedData imported = import_data(sources.file(0), {.spec_unit = Unit::Mbps}, history, diagnostics);
  for (const syntax::Statement& statement : imported.tree.statements)
    fuzz::require(statement.where.line <= 1U << 20U, "lines are the sheet's rows");
  render(diagnostics, sources);
  return 0;
}
