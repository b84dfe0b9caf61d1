#include "compiler/frontend/loader.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "compiler/frontend/idle_options.hpp"
#include "compiler/frontend/import_options.hpp"
#include "compiler/frontend/traffic_files.hpp"
#include "compiler/frontend/wanted_columns.hpp"
#include "compiler/frontend/words.hpp"
#include "grammar/files/data_file.hpp"
#include "grammar/import/nodes/matching.hpp"
#include "grammar/limits.hpp"
#include "grammar/syntax/parser.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

namespace fs = std::filesystem;

fs::path file_identity(const fs::path& path) {
  std::error_code failure;
  const fs::path canonical = fs::canonical(path, failure);
  return failure ? path : canonical;
}

std::string suggest_neighbouring_file(const fs::path& missing) {
  std::error_code failure;
  if (fs::exists(missing, failure)) return {};
  const std::string name = missing.filename();
  Suggestion suggestion(name);
  fs::directory_iterator entry(missing.has_parent_path() ? missing.parent_path() : ".", failure);
  for (; !failure && entry != fs::directory_iterator(); entry.increment(failure)) {
    suggestion.consider(entry->path().filename().native());
  }
  return suggestion.hint();
}

bool same_written_value(const syntax::Value& one, const syntax::Value& other) {
  return one.kind == other.kind && one.operation == other.operation && one.text == other.text &&
         std::ranges::equal(one.items, other.items, same_written_value);
}

bool same_import_options(const syntax::Statement& one, const syntax::Statement& other) {
  return std::ranges::is_permutation(one.attributes, other.attributes, [](const auto& left, const auto& right) {
    return left.key == right.key && same_written_value(left.value, right.value);
  });
}

KnownNodes nodes_known_in(const std::deque<LoadedFile>& files) {
  KnownNodes known;
  std::unordered_set<std::string_view> seen;
  const auto add = [&](const syntax::Name& name) {
    if (!name.text.empty() && seen.insert(name.text).second) known.names.push_back(name.text);
  };
  std::size_t lists = 0;
  for (const LoadedFile& file : files) {
    const std::size_t before = known.names.size();
    for (const syntax::Statement& statement : file.tree.statements) {
      if (const auto* node = std::get_if<syntax::Node>(&statement.head)) add(node->name);
    }
    lists += known.names.size() > before ? 1 : 0;
    for (const auto& [id, label] : file.facts.labels) known.ids.push_back(id);
  }
  // Links may refer to the nodes of a list by id.
  seen.insert(known.ids.begin(), known.ids.end());
  const std::size_t listed = known.names.size();
  for (const LoadedFile& file : files) {
    for (const syntax::Statement& statement : file.tree.statements) {
      const auto* link = std::get_if<syntax::Link>(&statement.head);
      if (link != nullptr) std::ranges::for_each(std::array{link->from, link->to}, add);
    }
  }
  known.are_listed = lists == 1 && known.names.size() == listed;
  return known;
}

class SpecLoader {
 public:
  SpecLoader(LoadedSpec& spec, KeySet wanted) : spec_(spec), diagnostics_(spec.diagnostics), wanted_(wanted) {
    history_.known_nodes = [&spec] { return nodes_known_in(spec.files); };
  }

  void load_root(const std::string& path, std::optional<std::string_view> text) {
    const std::string name = path == "-" ? "<stdin>" : path;
    try {
      spec_.sources.add(name, decode_text(text ? std::string(*text) : read_bytes(path, Pipes::Allowed)));
    } catch (const InputError& error) {
      spec_.sources.add(name, {});
      lose_file({Code::UnreadableFile,
                 {},
                 fmt::format("cannot read the spec: {}", error.what()),
                 suggest_neighbouring_file(path)});
      return;
    }
    const SourceFile& source = spec_.sources.file(0);
    LoadedFile& root = spec_.files.emplace_back();
    root.tree = parse_spec(source, diagnostics_);
    if (path != "-" && !name.ends_with(".fair") && diagnostics_.has_errors() && root.tree.statements.empty()) {
      diagnostics_ = {};
      lose_file({Code::NotASpec,
                 {0, 1, 1},
                 "this file is not a spec",
                 fmt::format("to use a data file, write a spec with the line: import \"{}\"",
                             fs::path(name).filename().native())});
      return;
    }
    root.unit = stated_unit(root);
    seen_.emplace(file_identity(name), &root);
    bytes_ = source.text().size();
    place_statements(root, source);

    std::vector<MatchedFile> files;
    files.reserve(spec_.files.size());
    for (LoadedFile& file : spec_.files) files.push_back({&file.tree, file.is_data ? &file.facts : nullptr});
    match_nodes(files, diagnostics_);
    if (spec_.complete()) warn_of_costs_as_metrics(spec_);
  }

  /// All the columns that are wanted, if a data file was read before an imported spec showed that one is.
  [[nodiscard]] std::optional<KeySet> wanted_too_late() const {
    const auto was_missed = [&](Key key) { return wanted_.contains(key) && !first_wanted_->contains(key); };
    return first_wanted_ && std::ranges::any_of(kOptionalColumns, was_missed) ? std::optional(wanted_) : std::nullopt;
  }

 private:
  void lose_file(Diagnostic reason) {
    diagnostics_.add(std::move(reason));
    spec_.lost_a_file = true;
  }

  Unit stated_unit(const LoadedFile& file) {
    const syntax::Statement* first = nullptr;
    for (const syntax::Statement& statement : file.tree.statements) {
      if (!std::holds_alternative<syntax::UnitStatement>(statement.head)) continue;
      if (first != nullptr) report_stated_twice("the unit", first->where, statement.where, diagnostics_);
      if (first == nullptr) first = &statement;
    }
    return first == nullptr ? Unit::None : std::get<syntax::UnitStatement>(first->head).unit;
  }

  void place_statements(const LoadedFile& file, const SourceFile& source) {
    constexpr std::size_t kBeginning = 400;
    if (!file.is_data) wanted_.insert(columns_wanted_by(file.tree));
    for (const std::string_view text : file.tree.skipped) spec_.skipped.push_back(text.substr(0, kBeginning));
    for (const syntax::Statement& statement : file.tree.statements) {
      spec_.statements.push_back({&statement, &file});
      const auto* import = std::get_if<syntax::Import>(&statement.head);
      if (import == nullptr || diagnostics_.full()) continue;
      load_files(statement, import->path, fs::path(source.name()).parent_path(), file);
    }
    if (diagnostics_.full()) spec_.lost_a_file = true;
  }

  /// Whether the file needs no reading, because it is a spec that has been read.
  bool settle_repeat(const LoadedFile& earlier, const syntax::Statement& import, const syntax::Name& written,
                     const LoadedFile& importer) {
    const std::string name = in_quotes(written.text);
    Diagnostic cycle{Code::ImportCycle, written.where, fmt::format("{} imports itself", name)};
    for (const LoadedFile* file = &importer; file != nullptr; file = file->importer) {
      if (file == &earlier) {
        diagnostics_.add(std::move(cycle));
        return true;
      }
      if (file->import != nullptr) cycle.related.push_back({file->import->where, "by way of this import"});
    }
    const bool same = same_import_options(*earlier.import, import);
    const std::vector<RelatedPlace> first{{earlier.import->where, "first imported here"}};
    if (earlier.is_data && same) {
      diagnostics_.add(
          {Code::ImportedAgain, written.where, name + " is imported again, so its records count twice", {}, first});
    } else if (!earlier.is_data && !same && !import.attributes.empty()) {
      diagnostics_.add({Code::BadImportOption, written.where, name + " is imported again with other options",
                        "a spec is read only once; give its options at the first import", first});
    }
    return !earlier.is_data;
  }

  const SourceFile* read_import(const syntax::Name& written, const fs::path& path, const ImportOptions& options,
                                const LoadedFile& importer) {
    try {
      auto [content, doubts] = open_data_file(read_bytes(path, Pipes::Refused), options.sheet, options.encoding);
      bytes_ += content.text.size();
      if (importer.depth < limits::kNesting && spec_.files.size() < limits::kFiles + series_files_ &&
          bytes_ <= limits::kFileBytes) {
        const SourceFile& source = spec_.sources.add(path, std::move(content));
        for (Diagnostic& doubt : doubts) {
          doubt.where.file = source.id();
          diagnostics_.add(std::move(doubt));
        }
        return &source;
      }
      lose_file({Code::OverLimit, written.where,
                 fmt::format("the imports pass the limit of {} levels, {} files or {} MiB", limits::kNesting,
                             limits::kFiles, limits::kFileBytes >> 20)});
    } catch (const InputError& error) {
      lose_file({Code::UnreadableFile, written.where, fmt::format("cannot read '{}': {}", path.native(), error.what()),
                 written.text.find('*') != std::string_view::npos
                     ? "'*' stands for many files only with { traffic = each }"
                     : suggest_neighbouring_file(path)});
    }
    return nullptr;
  }

  /// With `traffic = each`, a name with `*` or that of a folder stands for a series of files.
  void load_files(const syntax::Statement& import, const syntax::Name& written, const fs::path& folder,
                  const LoadedFile& importer) {
    const auto option = std::ranges::find(import.attributes, Key::Traffic, &syntax::Attribute::key);
    const bool each = option != import.attributes.end() && option->value.text == "each";
    if (!each || !names_many_files(folder, written.text))
      return load_import(import, written, {folder / written.text, traffic_name_of(written.text)}, importer);

    auto found =
        traffic_files(folder, written.text, limits::kTrafficFiles - std::min(series_files_, limits::kTrafficFiles));
    if (!found) {
      return lose_file({Code::OverLimit, written.where,
                        fmt::format("the traffics pass the limit of {} files", limits::kTrafficFiles),
                        "match fewer, such as those of the busy hours"});
    }
    std::vector<TrafficFile>& series = *found;
    std::erase_if(series, [&](const TrafficFile& file) {
      const auto earlier = seen_.find(file_identity(file.path));
      return earlier != seen_.end() && !earlier->second->is_data;
    });
    if (series.empty()) {
      return lose_file({Code::UnreadableFile, written.where,
                        fmt::format("no file matches '{}'", (folder / written.text).native()),
                        "'*' stands for any part of the name of a file or a folder"});
    }
    // The series brings no links, so the nodes need finding only once.
    const std::optional<Series> outer = series_;
    const auto finder = std::exchange(history_.known_nodes, [known = history_.known_nodes()] { return known; });
    series_ = {static_cast<std::uint32_t>(spec_.sources.size()), series.size()};
    for (std::size_t i = 0; i < series.size() && !spec_.lost_a_file; ++i) {
      ++series_files_;
      load_import(import, written, series[i], importer);
    }
    series_ = outer;
    history_.known_nodes = finder;
  }

  void load_import(const syntax::Statement& import, const syntax::Name& written, const TrafficFile& found,
                   const LoadedFile& importer) {
    const fs::path& path = found.path;
    const auto earlier = seen_.find(file_identity(path));
    if (earlier != seen_.end() && settle_repeat(*earlier->second, import, written, importer)) return;

    const std::size_t errors_before = diagnostics_.error_count();
    ImportOptions options = read_import_options(import, diagnostics_);
    const SourceFile* source = read_import(written, path, options, importer);
    if (source == nullptr || import.faulty || diagnostics_.error_count() > errors_before) {
      spec_.lost_a_file = true;
      return;
    }
    if (series_) diagnostics_.count_notes_in_series(source->id(), series_->first_source);
    if (series_ && !options.as) options.as = TableKind::Demands;
    std::string traffic = options.makes_each_traffic() ? found.name : std::string(options.traffic.text);
    if (traffic.empty()) {
      traffic = importer.traffic;
      options.traffic = {importer.traffic, written.where};
    }
    options.spec_unit = importer.unit;
    options.wanted = wanted_;
    options.ignored.insert(importer.ignored);
    if (importer.direction) options.direction = importer.direction;

    LoadedFile& file = spec_.files.emplace_back();
    file = {.index = spec_.files.size() - 1,
            .depth = importer.depth + 1,
            .importer = &importer,
            .import = &import,
            .is_data = !source->sheet().empty() || !looks_like_spec(*source),
            .is_sheet = !source->sheet().empty(),
            .direction = options.direction,
            .ignored = options.ignored,
            .traffic = std::move(traffic),
            .is_one_of_many = series_ && series_->size > 1};
    seen_.emplace(file_identity(path), &file);
    file.tree = file.is_data ? read_data(*source, options, file.facts) : read_imported_spec(*source, options);
    settle_unit(file, options, written);
    if (options.makes_each_traffic() && !series_ && file.facts.traffics.empty() && !spec_.lost_a_file) {
      diagnostics_.add(Code::DoubtfulData, options.traffic.where,
                       fmt::format("{} has no column of times, so it is one traffic", in_quotes(written.text)),
                       "name the column with 'columns = [(\"HEADER\", traffic)]', or match several files with '*'");
    }
    const std::size_t first = spec_.statements.size();
    place_statements(file, *source);
    if (diagnostics_.error_count() == errors_before && !file.is_one_of_many)
      warn_of_idle_options(file, std::span(spec_.statements).subspan(first), spec_);
  }

  syntax::Tree read_imported_spec(const SourceFile& source, const ImportOptions& options) {
    if ((options.as && !series_) || !options.columns.empty()) {
      diagnostics_.add(Code::BadImportOption, options.where,
                       "'as' and 'columns' are for tables, and this file is a spec");
    }
    return parse_spec(source, diagnostics_);
  }

  syntax::Tree read_data(const SourceFile& source, const ImportOptions& options, DataFacts& facts) {
    if (source.encoding() == Encoding::Windows1252) {
      diagnostics_.add(Code::Assumed, {source.id()}, "the file is not UTF-8, so it is read as Windows-1252",
                       "'encoding' in the import names another code page");
    }
    const std::size_t errors_before = diagnostics_.error_count();
    if (!first_wanted_) first_wanted_ = wanted_;
    ImportedData data = import_data(source, options, history_, diagnostics_);
    if (diagnostics_.error_count() > errors_before) spec_.lost_a_file = true;
    facts = std::move(data.facts);
    return std::move(data.tree);
  }

  void settle_unit(LoadedFile& file, const ImportOptions& options, const syntax::Name& written) {
    const Unit own = options.unit.value_or(stated_unit(file));
    file.unit = own == Unit::None ? options.spec_unit : own;
    if (own == Unit::None || spec_.unit() != Unit::None || spec_.may_have_lost("unit")) return;
    diagnostics_.add(
        Code::UnitNotStated, written.where,
        fmt::format("{} has rates in {}, but the spec states no unit", in_quotes(written.text), unit_name(own)),
        fmt::format("add a line such as 'unit Mbps' to {}", spec_.sources.file(0).name()));
  }

  struct Series {
    std::uint32_t first_source;
    std::size_t size;
  };

  LoadedSpec& spec_;
  Diagnostics& diagnostics_;
  KeySet wanted_;
  std::optional<KeySet> first_wanted_;  ///< When the first data file was read
  ImportHistory history_;
  std::map<fs::path, const LoadedFile*> seen_;
  std::size_t bytes_ = 0;
  std::optional<Series> series_;  ///< While one is being read
  std::size_t series_files_ = 0;
};

}  // namespace

bool LoadedSpec::may_have_lost(std::string_view word) const {
  return lost_a_file || std::ranges::any_of(skipped, [word](auto text) { return text.find(word) != text.npos; });
}

void load_spec(const std::string& path, std::optional<std::string_view> text, KeySet wanted, LoadedSpec& spec) {
  SpecLoader loader(spec, wanted);
  loader.load_root(path, text);
  if (const std::optional<KeySet> all = loader.wanted_too_late()) {
    const std::string root(spec.sources.file(0).text());  // Standard input can be read only once
    spec = {};
    SpecLoader(spec, *all).load_root(path, root);
  }
}

}  // namespace fairc
