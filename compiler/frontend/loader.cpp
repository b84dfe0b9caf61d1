#include "compiler/frontend/loader.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/core.h>

#include "compiler/frontend/import_options.hpp"
#include "compiler/frontend/words.hpp"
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

class SpecLoader {
 public:
  explicit SpecLoader(LoadedSpec& spec) : spec_(spec), diagnostics_(spec.diagnostics) {}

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
    for (const std::string_view text : file.tree.skipped) spec_.skipped.push_back(text.substr(0, kBeginning));
    for (const syntax::Statement& statement : file.tree.statements) {
      spec_.statements.push_back({&statement, &file});
      const auto* import = std::get_if<syntax::Import>(&statement.head);
      if (import == nullptr || diagnostics_.full()) continue;
      load_import(statement, import->path, fs::path(source.name()).parent_path() / import->path.text, file);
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

  const SourceFile* read_import(const syntax::Name& written, const fs::path& path, const LoadedFile& importer) {
    try {
      DecodedText content = decode_text(read_bytes(path, Pipes::Refused));
      bytes_ += content.text.size();
      if (importer.depth < limits::kNesting && spec_.files.size() < limits::kFiles && bytes_ <= limits::kFileBytes) {
        return &spec_.sources.add(path, std::move(content));
      }
      lose_file({Code::OverLimit, written.where,
                 fmt::format("the imports pass the limit of {} levels, {} files or {} MiB", limits::kNesting,
                             limits::kFiles, limits::kFileBytes >> 20)});
    } catch (const InputError& error) {
      lose_file({Code::UnreadableFile, written.where, fmt::format("cannot read '{}': {}", path.native(), error.what()),
                 suggest_neighbouring_file(path)});
    }
    return nullptr;
  }

  void load_import(const syntax::Statement& import, const syntax::Name& written, const fs::path& path,
                   const LoadedFile& importer) {
    const auto earlier = seen_.find(file_identity(path));
    if (earlier != seen_.end() && settle_repeat(*earlier->second, import, written, importer)) return;

    const std::size_t errors_before = diagnostics_.error_count();
    ImportOptions options = read_import_options(import, diagnostics_);
    const SourceFile* source = read_import(written, path, importer);
    if (source == nullptr || import.faulty || diagnostics_.error_count() > errors_before) {
      spec_.lost_a_file = true;
      return;
    }
    options.spec_unit = importer.unit;
    options.ignored.insert(importer.ignored);
    if (importer.direction) options.direction = importer.direction;

    LoadedFile& file = spec_.files.emplace_back();
    file = {.index = spec_.files.size() - 1,
            .depth = importer.depth + 1,
            .importer = &importer,
            .import = &import,
            .is_data = !looks_like_spec(*source),
            .direction = options.direction,
            .ignored = options.ignored};
    seen_.emplace(file_identity(path), &file);
    file.tree = file.is_data ? read_data(*source, options) : read_imported_spec(*source, options);
    settle_unit(file, options, written);
    place_statements(file, *source);
  }

  syntax::Tree read_imported_spec(const SourceFile& source, const ImportOptions& options) {
    if (options.as || !options.columns.empty()) {
      diagnostics_.add(Code::BadImportOption, options.where,
                       "'as' and 'columns' are for tables, and this file is a spec");
    }
    return parse_spec(source, diagnostics_);
  }

  syntax::Tree read_data(const SourceFile& source, const ImportOptions& options) {
    if (source.encoding() == Encoding::Windows1252) {
      diagnostics_.add(Code::Assumed, {source.id()}, "the file is not UTF-8, so it is read as Windows-1252");
    }
    const std::size_t errors_before = diagnostics_.error_count();
    syntax::Tree tree = import_data(source, options, history_, diagnostics_);
    if (diagnostics_.error_count() > errors_before) spec_.lost_a_file = true;
    return tree;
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

  LoadedSpec& spec_;
  Diagnostics& diagnostics_;
  ImportHistory history_;
  std::map<fs::path, const LoadedFile*> seen_;
  std::size_t bytes_ = 0;
};

}  // namespace

bool LoadedSpec::may_have_lost(std::string_view word) const {
  return lost_a_file || std::ranges::any_of(skipped, [word](auto text) { return text.find(word) != text.npos; });
}

void load_spec(const std::string& path, std::optional<std::string_view> text, LoadedSpec& spec) {
  SpecLoader(spec).load_root(path, text);
}

}  // namespace fairc
