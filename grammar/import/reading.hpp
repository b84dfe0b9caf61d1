// One import in progress: what a format's reader is given, and where it puts what it finds.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/import/import.hpp"
#include "grammar/import/records.hpp"

namespace fairc::importing {

/// A fault that ends the reading of a file, or of one row of a table.
struct DataError {
  Diagnostic diagnostic;
};

[[noreturn]] void reject(Code code, Location where, std::string message, std::string hint = {});

/// "1 link", "2 links".
std::string counted(std::size_t count, std::string_view noun);

/// Occurrences of one kind, for a single note at the first of them.
struct Tally {
  std::size_t count = 0;
  Location first;

  void add(Location where) {
    if (count++ == 0) first = where;
  }
};

class Reading {
 public:
  Reading(const SourceFile& source, const ImportOptions& import_options, ImportHistory& import_history,
          Diagnostics& report);

  [[nodiscard]] std::string_view text() const { return file.text(); }
  [[nodiscard]] Location whole_file() const { return {file.id(), 0, 0}; }
  /// Cheap as long as the calls follow the order of the file.
  Location at(std::size_t offset);
  /// `part` is a view of text().
  Location at(std::string_view part) { return at(static_cast<std::size_t>(part.data() - text().data())); }
  std::string_view keep(std::string text) { return tree.keep(std::move(text)); }

  /// The unit to use where the file states the rate unit `stated`: the import's `unit` overrides it.
  Unit rate_unit(Unit stated, Location where);
  /// True once for each header, since a graph repeats its fields on every edge.
  bool is_first_mention(std::string_view header) { return mentioned_.emplace(header).second; }
  /// Remembers a column, field or element that is not read.
  void ignore(std::string_view name, Location where);
  /// One note for all that ignore() was told since the last call. `noun` is "column", "field" or the like.
  void report_ignored(std::string_view noun, std::string hint = {});

  const SourceFile& file;
  const ImportOptions& options;
  ImportHistory& history;
  Diagnostics& diagnostics;
  Records records;
  syntax::Tree tree;
  DataFacts facts;
  Tally bare_costs;           ///< Those whose header does not say what rate they are per
  Tally missing;              ///< Cells such as "NA"
  Tally line_speeds;          ///< Rates such as "10G"
  std::string_view currency;  ///< Of the first cell that has one

 private:
  Locator locator_;
  bool unit_overridden_ = false;
  std::set<std::string, std::less<>> mentioned_;
  std::set<std::string, std::less<>> ignored_;
  std::string ignored_list_;
  Location first_ignored_;
};

/// A kind of data file. import.cpp lists them all.
struct Format {
  std::string_view name;
  bool (*detect)(std::string_view text);
  /// Fills Reading::records, or throws DataError.
  void (*read)(Reading& reading);
  bool has_columns = false;  ///< Whether `columns` applies
};

[[noreturn]] void reject_unknown_format(const Reading& reading);

}  // namespace fairc::importing
