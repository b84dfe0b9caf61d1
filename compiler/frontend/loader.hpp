// Reads a spec and all that it imports. Nothing here depends on a parameter's value.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "grammar/import/import.hpp"
#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc {

/// A file's statements, with what the chain of imports that leads to it says about them.
struct LoadedFile {
  syntax::Tree tree;
  std::size_t index = 0;  ///< In LoadedSpec::files
  std::size_t depth = 0;  ///< 0 for the spec itself
  const LoadedFile* importer = nullptr;
  const syntax::Statement* import = nullptr;  ///< In the importer
  bool is_data = false;
  bool is_sheet = false;
  Unit unit = Unit::None;  ///< Of its bare rates and costs
  std::optional<syntax::Direction> direction;
  KeySet ignored;
  DataFacts facts;
  std::string traffic;          ///< The one that its demands are, if any
  bool is_one_of_many = false;  ///< Whether a `*` matched other files too

  /// The traffic of the rows that have this time. Other files may have the same times on other days.
  [[nodiscard]] std::string traffic_at(std::string_view time) const {
    return is_one_of_many ? traffic + ' ' + std::string(time) : std::string(time);
  }
};

struct PlacedStatement {
  const syntax::Statement* statement;
  const LoadedFile* file;
};

struct LoadedSpec {
  Sources sources;
  Diagnostics diagnostics;
  std::deque<LoadedFile> files;             ///< The spec itself first; each after its importer
  std::vector<PlacedStatement> statements;  ///< In the order written, with each import's in its place
  bool lost_a_file = false;                 ///< Its statements are missing
  std::vector<std::string_view> skipped;    ///< The beginnings of the statements that did not parse

  [[nodiscard]] Unit unit() const { return files.empty() ? Unit::None : files.front().unit; }
  /// Whether a statement that is missing for an earlier error may have had `word` in it.
  [[nodiscard]] bool may_have_lost(std::string_view word) const;
  [[nodiscard]] bool complete() const { return !lost_a_file && skipped.empty(); }

  /// Calls `visit(head, placed)` for each statement of one kind.
  template <class Head, class Visit>
  void for_each(Visit visit) const {
    for (const PlacedStatement& placed : statements) {
      if (const Head* head = std::get_if<Head>(&placed.statement->head)) visit(*head, placed);
    }
  }
};

/// Reads `path`, unless `text` is given to stand for it. Data files give the `wanted` columns even if the spec does not
/// use them.
void load_spec(const std::string& path, std::optional<std::string_view> text, KeySet wanted, LoadedSpec& spec);

}  // namespace fairc
