#include "emitters/name_map.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "compiler/model/model_builder.hpp"
#include "emitters/text/model_text.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

using MapJson = nlohmann::json;

constexpr int kMapVersion = 1;
constexpr std::string_view kMapKind = "fairc name map";
constexpr std::array<std::string_view, 8> kIndexKindNames{"node",  "link",  "demand",   "number",
                                                          "group", "limit", "scenario", "period"};

bool is_whole(const LinearModel::Column& column) { return column.integer; }
bool is_whole(const LinearModel::Row& /*row*/) { return false; }

/// Whether `next` goes on with the run of `previous`: it is alike, and its last index is one higher.
template <typename Member>
bool continues_run(const Member& previous, const Member& next) {
  Origin expected = previous.origin;
  if (expected.family->arity > 0) ++expected.index[expected.family->arity - 1];
  return next.origin == expected && next.unit == previous.unit && is_whole(next) == is_whole(previous);
}

/// Streams the long lists, which would be slow to build as JSON values.
class MapWriter {
 public:
  MapWriter(const ModelFile& file, OutputFile& out) : file_(file), text_(out, file.format) {}

  void write(const MapFacts& facts, const ModelLabels& labels) {
    const LinearModel& model = file_.model;
    text_.put("{\n\"kind\": \"", kMapKind, "\"");
    field("format", kMapVersion);
    field("fingerprint", facts.fingerprint);
    field("layout", facts.layout);
    field("model_format", names_of(facts.format).name);
    field("sense", model.sense == Sense::Maximize ? "maximize" : "minimize");
    field("negated", file_.objective_sign() < 0);
    field("objective_unit", model.objective_unit);
    field("rate_unit", facts.rate_unit);
    field("stamp", facts.stamp);
    field("digits", facts.digits);
    field("segments", facts.segments);
    field("stage", facts.stage);
    field("objective_index", facts.stage_index);
    field("bounds_objective", facts.bounds_stage);
    field("exact", facts.exact);
    field("earlier_bounds", facts.earlier_bounds);
    write_labels("nodes", labels.nodes, IndexKind::Node);
    write_labels("links", labels.links, IndexKind::Link);
    write_labels("demands", labels.demands, IndexKind::Demand);
    if (!labels.groups.empty()) write_labels("groups", labels.groups, IndexKind::Group);
    if (!labels.limits.empty()) write_labels("limits", labels.limits, IndexKind::Limit);
    if (!labels.scenarios.empty()) write_labels("scenarios", labels.scenarios, IndexKind::Scenario);
    if (!labels.periods.empty()) write_labels("periods", labels.periods, IndexKind::Period);
    write_runs("columns", model.columns);
    write_runs("rows", model.rows);
    list("families", families_.size(), [&](std::size_t family) { write_family(*families_[family]); });
    if (facts.stage > 1) {
      write_numbers();
    } else if (facts.format == ModelFormat::Lp || facts.format == ModelFormat::MathProg) {
      write_solver_columns();
    }
    text_.line("\n}");
  }

 private:
  void put_json(const MapJson& value) { text_.put(value.dump(-1, ' ', false, MapJson::error_handler_t::replace)); }

  void put_string(const std::string& text) {
    const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
    if (std::ranges::all_of(text, is_plain)) return text_.put("\"", text, "\"");
    put_json(text);
  }

  void field(std::string_view key, const MapJson& value) {
    text_.put(",\n\"", key, "\": ");
    put_json(value);
  }

  /// A list of lists, one on a line.
  template <typename WriteItem>
  void list(std::string_view key, std::size_t count, WriteItem write_item) {
    text_.put(",\n\"", key, "\": [");
    for (std::size_t item = 0; item < count; ++item) {
      text_.put(item == 0 ? "\n[" : ",\n[");
      write_item(item);
      text_.put("]");
    }
    text_.put("]");
  }

  void write_labels(std::string_view key, const std::vector<std::string>& names, IndexKind kind) {
    const std::vector<std::string>& in_file = file_.names.labels(kind);
    list(key, names.size(), [&](std::size_t id) {
      put_string(names[id]);
      if (in_file.empty() || in_file[id] == names[id]) return;
      text_.put(",");
      put_string(in_file[id]);
    });
  }

  template <typename Member>
  void write_runs(std::string_view key, const std::vector<Member>& members) {
    std::vector<std::size_t> starts;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (member == 0 || !continues_run(members[member - 1], members[member])) starts.push_back(member);
    }
    starts.push_back(members.size());
    list(key, starts.size() - 1, [&](std::size_t run) {
      const Member& first = members[starts[run]];
      const Family* family = first.origin.family;
      const std::size_t number = std::ranges::find(families_, family) - families_.begin();
      if (number == families_.size()) families_.push_back(family);
      text_.put(std::to_string(number), ",", std::to_string(starts[run + 1] - starts[run]), ",", first.unit,
                is_whole(first) ? ",1" : ",0");
      for (std::size_t position = 0; position < family->arity; ++position) {
        text_.put(",", std::to_string(first.origin.index[position]));
      }
    });
  }

  void write_family(const Family& family) {
    text_.put("\"", family.name, "\"");
    for (std::size_t position = 0; position < family.arity; ++position) {
      text_.put(",\"", kIndexKindNames.at(static_cast<std::size_t>(family.indices[position].kind)), "\"");
    }
  }

  void write_solver_columns() {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> runs;
    for (const std::uint32_t column : solver_order(file_).columns) {
      if (runs.empty() || runs.back().first + runs.back().second != column) runs.emplace_back(column, 0);
      ++runs.back().second;
    }
    list("solver_columns", runs.size(),
         [&](std::size_t run) { text_.put(std::to_string(runs[run].first), ",", std::to_string(runs[run].second)); });
  }

  template <typename Member>
  void write_bounds(const Member& member) {
    text_.put(std::isinf(member.lower) ? "null" : text_.number(member.lower), ",");
    text_.put(std::isinf(member.upper) ? "null" : text_.number(member.upper));
  }

  void write_numbers() {
    const LinearModel& model = file_.model;
    list("column_numbers", model.columns.size(), [&](std::size_t column) {
      write_bounds(model.columns[column]);
      text_.put(",", model.columns[column].objective);
    });
    list("row_numbers", model.rows.size(), [&](std::size_t row) { write_bounds(model.rows[row]); });
    list("entries", model.entries.size(), [&](std::size_t position) {
      const LinearModel::Entry& entry = model.entries[position];
      text_.put(std::to_string(entry.row), ",", std::to_string(entry.column), ",", entry.value);
    });
  }

  const ModelFile& file_;
  ModelText text_;
  std::vector<const Family*> families_;
};

void require_in_map(bool holds) {
  if (!holds) throw std::out_of_range("a value that fairc never writes");
}

double bound_in_map(const MapJson& value, double absent) { return value.is_null() ? absent : value.get<double>(); }

MapFacts facts_in_map(const MapJson& map) {
  const std::optional<ModelFormat> format = model_format_named(map.at("model_format").get<std::string>());
  require_in_map(format.has_value());
  MapFacts facts{.format = *format};
  map.at("fingerprint").get_to(facts.fingerprint);
  map.at("layout").get_to(facts.layout);
  map.at("stamp").get_to(facts.stamp);
  map.at("digits").get_to(facts.digits);
  map.at("segments").get_to(facts.segments);
  map.at("stage").get_to(facts.stage);
  map.at("rate_unit").get_to(facts.rate_unit);
  map.at("objective_index").get_to(facts.stage_index);
  map.at("bounds_objective").get_to(facts.bounds_stage);
  map.at("exact").get_to(facts.exact);
  for (const MapJson& bound : map.at("earlier_bounds")) {
    facts.earlier_bounds.push_back(bound_in_map(bound, LinearModel::kNoBound));
  }
  require_in_map(facts.stage > 0 && facts.segments > 0 && facts.digits >= 5);
  return facts;
}

template <typename Member>
std::vector<Member> members_in_map(const MapJson& runs, const std::vector<Family>& families) {
  std::size_t total = 0;
  for (const MapJson& run : runs) total += std::min(run.at(1).get<std::size_t>(), kMaxModelEntries + 1);
  require_in_map(total <= kMaxModelEntries);
  std::vector<Member> members;
  members.reserve(total);
  for (const MapJson& run : runs) {
    Member member{.origin = {&families.at(run.at(0).get<std::size_t>())}, .lower = -LinearModel::kNoBound};
    const std::size_t arity = member.origin.family->arity;
    for (std::size_t position = 0; position < arity; ++position)
      run.at(4 + position).get_to(member.origin.index[position]);
    run.at(2).get_to(member.unit);
    require_in_map(member.unit > 0);
    if constexpr (std::is_same_v<Member, LinearModel::Column>) member.integer = run.at(3) == 1;
    for (auto left = run.at(1).get<std::size_t>(); left > 0; --left) {
      members.push_back(member);
      if (arity > 0) ++member.origin.index[arity - 1];
    }
  }
  return members;
}

LinearModel outline_in_map(const MapJson& map, const std::vector<Family>& families) {
  LinearModel model;
  model.sense = map.at("sense") == "maximize" ? Sense::Maximize : Sense::Minimize;
  map.at("objective_unit").get_to(model.objective_unit);
  model.columns = members_in_map<LinearModel::Column>(map.at("columns"), families);
  model.rows = members_in_map<LinearModel::Row>(map.at("rows"), families);
  require_in_map(model.columns.size() >= 2 && !model.rows.empty());
  model.columns.back().lower = model.columns.back().upper = map.at("stamp").get<double>();
  return model;
}

template <typename Member>
void take_numbers(const MapJson& numbers, std::vector<Member>& members) {
  for (std::size_t position = 0; position < members.size(); ++position) {
    const MapJson& own = numbers.at(position);
    Member& member = members[position];
    member.lower = bound_in_map(own.at(0), -LinearModel::kNoBound);
    member.upper = bound_in_map(own.at(1), LinearModel::kNoBound);
    if constexpr (std::is_same_v<Member, LinearModel::Column>) own.at(2).get_to(member.objective);
  }
}

void take_model_numbers(const MapJson& map, LinearModel& model) {
  take_numbers(map.at("column_numbers"), model.columns);
  take_numbers(map.at("row_numbers"), model.rows);
  for (const MapJson& entry : map.at("entries")) {
    model.entries.push_back(
        {entry.at(0).get<std::uint32_t>(), entry.at(1).get<std::uint32_t>(), entry.at(2).get<double>()});
  }
  validate(model);
}

std::vector<std::uint32_t> solver_columns_in_map(const MapJson& runs, std::size_t column_count) {
  std::vector<std::uint32_t> columns;
  for (const MapJson& run : runs) {
    auto column = run.at(0).get<std::uint32_t>();
    for (auto left = run.at(1).get<std::size_t>(); left > 0; --left) {
      require_in_map(column < column_count && columns.size() < column_count);
      columns.push_back(column++);
    }
  }
  return columns;
}

Family family_in_map(const MapJson& listed, std::string_view name) {
  constexpr std::size_t kLongestFamilyName = 40;
  require_in_map(name.size() <= kLongestFamilyName);
  Family family{.name = name, .arity = listed.size() - 1};
  for (std::size_t position = 0; position < family.arity; ++position) {
    const auto* kind = std::ranges::find(kIndexKindNames, listed.at(position + 1).get<std::string>());
    require_in_map(kind != kIndexKindNames.end());
    family.indices.at(position).kind = static_cast<IndexKind>(kind - kIndexKindNames.begin());
  }
  return family;
}

}  // namespace

void write_name_map(const MapFacts& facts, const ModelFile& file, const ModelLabels& labels, OutputFile& out) {
  MapWriter(file, out).write(facts, labels);
}

NameMap::NameMap(std::string_view text, std::string_view file_name) {
  const MapJson map = MapJson::parse(text, nullptr, false);
  if (text.find(kMapKind) == std::string_view::npos) {
    throw InputError(fmt::format("'{}' is not a name map; `fairc emit -o FILE` writes one as FILE.map", file_name));
  }
  if (const auto version = map.find("format"); version != map.end() && version->is_number() && *version > kMapVersion) {
    throw InputError(fmt::format("the name map '{}' has format version {}, and this fairc reads up to version {}",
                                 file_name, version->dump(), kMapVersion));
  }
  try {
    require_in_map(map.at("format") == kMapVersion);
    facts = facts_in_map(map);
    for (const MapJson& listed : map.at("families")) {
      families_.push_back(family_in_map(listed, family_names_.emplace_back(listed.at(0).get<std::string>())));
    }
    model = outline_in_map(map, families_);
    has_numbers = facts.stage > 1;
    if (has_numbers) take_model_numbers(map, model);
    if (const auto runs = map.find("solver_columns"); runs != map.end()) {
      solver_columns = solver_columns_in_map(*runs, model.columns.size());
    }
  } catch (const std::exception&) {
    throw InputError(fmt::format("the name map '{}' is truncated or damaged; run `fairc emit` again", file_name));
  }
}

}  // namespace fairc
