#include "grammar/import/reading.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace fairc::importing {

void reject(Code code, Location where, std::string message, std::string hint) {
  throw DataError{{code, where, std::move(message), std::move(hint)}};
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Reading::Reading(const SourceFile& source, const ImportOptions& import_options, ImportHistory& import_history,
                 Diagnostics& report)
    : file(source), options(import_options), history(import_history), diagnostics(report), locator_(source) {}

Location Reading::at(std::size_t offset) { return locator_.at(std::min(offset, text().size())); }

Unit Reading::rate_unit(Unit stated, Location where) {
  const Unit unit = options.unit.value_or(stated);
  if (unit != stated && !std::exchange(unit_overridden_, true)) {
    diagnostics.add(Code::Assumed, where,
                    fmt::format("the import's unit {} overrides the file's {}", unit_name(unit), unit_name(stated)));
  }
  return unit;
}

namespace {
constexpr std::size_t kIgnoredNamesShown = 40;
}

void Reading::ignore(std::string_view name, Location where) {
  if (ignored_.contains(name)) return;
  if (ignored_.empty()) first_ignored_ = where;
  if (ignored_.size() < kIgnoredNamesShown) ignored_list_ += (ignored_.empty() ? "" : ", ") + in_quotes(name);
  ignored_.emplace(name);
}

void Reading::report_ignored(std::string_view noun, std::string hint) {
  if (ignored_.empty()) return;
  diagnostics.add(Code::Ignored, first_ignored_,
                  fmt::format("ignored {}: {}{}", counted(ignored_.size(), noun), ignored_list_,
                              ignored_.size() > kIgnoredNamesShown ? ", ..." : ""),
                  std::move(hint));
  ignored_.clear();
  ignored_list_.clear();
}

}  // namespace fairc::importing
