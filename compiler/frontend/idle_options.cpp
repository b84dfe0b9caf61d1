#include "compiler/frontend/idle_options.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/frontend/settings.hpp"

namespace fairc {
namespace {

bool measures_cost(const syntax::Value& value) {
  return (value.kind == syntax::Value::Kind::Measured && value.text == key_name(Key::Cost)) ||
         std::ranges::any_of(value.items, measures_cost);
}

/// What a file and its imports hold.
struct FileSurvey {
  FileSurvey(const LoadedFile& file, std::span<const PlacedStatement> statements) : written(file.facts.left_out) {
    for (const PlacedStatement& placed : statements) {
      const auto& head = placed.statement->head;
      const bool is_link = std::holds_alternative<syntax::Link>(head);
      const bool is_demand = std::holds_alternative<syntax::Demand>(head);
      links += is_link ? 1 : 0;
      demands += is_demand ? 1 : 0;
      written.insert(placed.file->facts.left_out);
      for (const auto& [key, where, value] : placed.statement->attributes) {
        written.insert(key);
        if (placed.file->ignored.contains(key)) continue;
        in_force.insert(key);
        if (is_link || is_demand) ++records_with[static_cast<std::size_t>(key)];
        const Measure measure = domain_of(key).measure;
        const bool goes_by_unit =
            measure == Measure::Rate || measure == Measure::DemandRate || measure == Measure::PerRate;
        if (goes_by_unit && (!file.is_data || value.unit == Unit::None || value.unit == file.unit)) uses_unit = true;
      }
      if (std::holds_alternative<syntax::Parameter>(head)) uses_unit = true;
    }
  }

  std::size_t links = 0;
  std::size_t demands = 0;
  KeySet written;
  KeySet in_force;
  std::array<std::size_t, kKeyCount> records_with{};
  bool uses_unit = false;
};

/// Why the option changes nothing; empty if it may change something.
std::string reason_for_idling(Key key, const LoadedFile& file, const FileSurvey& survey) {
  const auto unless = [](bool has_effect, std::string_view reason) { return std::string(has_effect ? "" : reason); };
  switch (key) {
    case Key::Scale:
      return unless(survey.in_force.contains(Key::Volume) || survey.in_force.contains(Key::Volumes),
                    "the file has no volumes");
    case Key::Traffic: return unless(survey.demands > 0, "the file has no demands");
    case Key::Direction: return unless(survey.links > 0, "the file has no links");
    case Key::Unit: return unless(survey.uses_unit, "the file has no rate or cost without a unit of its own");
    case Key::Sheet: return unless(file.is_sheet, "the file is no workbook");
    case Key::Encoding: return unless(!file.is_sheet, "a workbook states its own");
    case Key::Decimal:
      return unless(file.facts.has_decimals, "the file is no table with a point or a comma in a number");
    case Key::From:
    case Key::To: return unless(file.facts.has_sites, "the file is no table of sites");
    default: break;
  }
  if (!is_link_key(key) && !is_demand_key(key)) return {};
  const std::string_view noun = is_link_key(key) ? "link" : "demand";
  const std::size_t records = is_link_key(key) ? survey.links : survey.demands;
  if (records == 0) return fmt::format("the file has no {}s", noun);
  return unless(survey.records_with[static_cast<std::size_t>(key)] < records,
                fmt::format("every {} of the file has its own", noun));
}

}  // namespace

void warn_of_idle_options(const LoadedFile& file, std::span<const PlacedStatement> statements, LoadedSpec& spec) {
  if (file.import->attributes.empty()) return;
  const FileSurvey survey(file, statements);
  for (const auto& [key, where, value] : file.import->attributes) {
    const std::string reason = reason_for_idling(key, file, survey);
    if (!reason.empty()) {
      spec.diagnostics.add(
          Code::NoEffect, where, fmt::format("'{}' has no effect, since {}", key_name(key), reason),
          survey.records_with[static_cast<std::size_t>(key)] == 0
              ? "remove it from the import"
              : fmt::format("it is only a default; to replace the file's, add 'ignore = [{}]'", key_name(key)));
    }
    if (key != Key::Ignore) continue;
    for (const syntax::Value& item : value.items) {
      if (survey.written.contains(*find_key(item.text))) continue;
      spec.diagnostics.add(Code::NoEffect, item.where,
                           fmt::format("ignoring {} has no effect, since the file has none", in_quotes(item.text)));
    }
  }
}

void warn_of_costs_as_metrics(LoadedSpec& spec) {
  const syntax::Routing* routing = nullptr;
  const syntax::Attribute* cost = nullptr;
  for (const PlacedStatement& placed : spec.statements) {
    const auto& head = placed.statement->head;
    const auto* objective = std::get_if<syntax::Objective>(&head);
    const auto* limit = std::get_if<syntax::Limit>(&head);
    const bool counts_money =
        std::holds_alternative<syntax::Budget>(head) || attribute_in_force(placed, Key::Budget) != nullptr ||
        (limit != nullptr && measures_cost(limit->sides.front())) ||
        (objective != nullptr &&
         std::ranges::count(objective->stages, syntax::Stage::Aim::Cost, &syntax::Stage::aim) > 0);
    if (counts_money || attribute_in_force(placed, Key::Metric) != nullptr) return;
    if (routing == nullptr) routing = std::get_if<syntax::Routing>(&head);
    if (cost == nullptr && placed.file->is_data) cost = attribute_in_force(placed, Key::Cost);
  }
  if (routing == nullptr || cost == nullptr) return;
  if (routing->mode.text != "shortest" && routing->mode.text != "ecmp" && routing->path_limit.empty()) return;
  spec.diagnostics.add(Code::DoubtfulData, cost->where,
                       "this cost is read as a price, so the routing finds no metric and counts hops",
                       "if it is the IGP's cost, add 'columns = [(\"cost\", metric)]' to the import");
}

}  // namespace fairc
