// From a spec's text to a checked Problem.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "grammar/source/diagnostics.hpp"
#include "grammar/source/source.hpp"

namespace fairc {

struct CompileOptions {
  /// "NAME=VALUE", as after -D. The last for a name holds; a name that is not a parameter is an error.
  std::vector<std::string> definitions;
  /// Stands in for the spec's objective: "maximize sum of rate then minimize cost". A first "maximize" may be left out.
  std::optional<std::string> objective;
  /// If false, a spec without an objective or without demands gets a warning, and its Problem may have no stages.
  bool needs_objective = true;
  /// Stands in for the spec's routing: "split paths 3".
  std::optional<std::string> routing;
};

struct Compilation {
  Problem problem;  ///< Incomplete if there are errors
  Diagnostics diagnostics;
  Sources sources;  ///< For the Locations in both

  [[nodiscard]] bool ok() const { return !diagnostics.has_errors(); }
  [[nodiscard]] std::string diagnostics_text() const { return render(diagnostics, sources); }
  /// Throws InputError with the diagnostics if there are errors.
  [[nodiscard]] Problem problem_or_throw() &&;
};

struct LoadedSpec;

/// A spec and its imports, read once and compiled any number of times, from any number of threads. Mistakes, an
/// unreadable file among them, come out of compile() as diagnostics.
class Spec {
 public:
  /// "-" is standard input, whose imports are relative to the current folder.
  static Spec from_file(const std::string& path);
  /// The same for other objectives than its own, which may need the groups of a table that it has no use for.
  static Spec from_file_with_groups(const std::string& path);
  /// `name` stands for its path, in diagnostics and for imports.
  static Spec from_text(std::string_view text, const std::string& name = "spec.fair");

  [[nodiscard]] Compilation compile(const CompileOptions& options = {}) const;

  [[nodiscard]] const Sources& sources() const;
  /// In the order written.
  [[nodiscard]] std::vector<std::string> parameter_names() const;

 private:
  explicit Spec(std::shared_ptr<const LoadedSpec> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<const LoadedSpec> loaded_;
};

/// Compiles a spec that is held in memory; it need not have an objective. Throws InputError with the diagnostics if it
/// has errors.
Problem compile_text(std::string_view text);

}  // namespace fairc
