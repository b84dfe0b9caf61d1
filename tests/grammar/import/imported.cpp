#include "tests/grammar/import/imported.hpp"

#include <array>

#include <fmt/core.h>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

std::string imported_value_text(const syntax::Value& value) {
  if (value.kind == syntax::Value::Kind::Number) return fmt::format("{}{}", value.number, unit_name(value.unit));
  if (value.kind == syntax::Value::Kind::Name) return std::string(value.text);
  std::string items;
  for (const syntax::Value& item : value.items) items += (items.empty() ? "" : ",") + imported_value_text(item);
  return "(" + items + ")";
}

std::string imported_head_text(const syntax::Statement& statement) {
  const auto label = [](const syntax::Name& name) { return name.text.empty() ? "" : fmt::format("{}: ", name.text); };
  if (const auto* node = std::get_if<syntax::Node>(&statement.head)) return fmt::format("node {}", node->name.text);
  if (const auto* link = std::get_if<syntax::Link>(&statement.head)) {
    const char* arrow = std::array{"->", "<->", "--"}.at(static_cast<std::size_t>(link->direction));
    return fmt::format("link {}{} {} {}", label(link->name), link->from.text, arrow, link->to.text);
  }
  if (const auto* demand = std::get_if<syntax::Demand>(&statement.head)) {
    return fmt::format("demand {}{} -> {}", label(demand->name), demand->from.text, demand->to.text);
  }
  return fmt::format("unit {}", unit_name(std::get<syntax::UnitStatement>(statement.head).unit));
}

}  // namespace

Imported import_text(std::string_view text, const ImportOptions& options, ImportHistory* history) {
  const SourceFile file(0, "data", decode_text(std::string(text)));
  Diagnostics diagnostics;
  ImportHistory fresh;
  const syntax::Tree tree = import_data(file, options, history != nullptr ? *history : fresh, diagnostics).tree;
  Imported result;
  for (const syntax::Statement& statement : tree.statements) {
    result.statements += imported_head_text(statement);
    for (const auto& [key, where, value] : statement.attributes) {
      result.statements += fmt::format(" {}={}", key_name(key), imported_value_text(value));
    }
    result.statements += '\n';
  }
  for (const Diagnostic& each : diagnostics.list()) {
    result.diagnostics +=
        fmt::format("{} {}:{} {}\n", code_name(each.code), each.where.line, each.where.column, each.message);
  }
  if (diagnostics.has_errors()) result.statements = result.diagnostics;
  return result;
}

std::string import_sample(std::string_view name) {
  return file_content(source_path(fmt::format("tests/grammar/import/samples/{}", name)));
}

void check_import_says(const Imported& imported, std::string_view start) {
  INFO("wanted: " << start << "\nfound:\n" << imported.diagnostics);
  CHECK(("\n" + imported.diagnostics).find(fmt::format("\n{}", start)) != std::string::npos);
}

}  // namespace fairc::testing
