#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "compiler/frontend/compile.hpp"

namespace fairc {

/// The SPEC argument and the -D option of a command.
class SpecInput {
 public:
  void declare(Arguments& arguments);

  [[nodiscard]] const std::string& path() const { return path_; }
  /// With the -D values filled in.
  [[nodiscard]] CompileOptions options() const { return {.definitions = definitions_}; }

  /// For commands that compile several times. Standard input can be read only once.
  [[nodiscard]] Spec read() const { return Spec::from_file(path_); }
  /// Reads, compiles and calls accepted().
  [[nodiscard]] Compilation load() const;
  /// Reads and compiles a spec that need not have an objective or demands yet. Prints nothing.
  [[nodiscard]] Compilation load_draft() const;

 private:
  std::string path_;
  std::vector<std::string> definitions_;
};

/// Prints the diagnostics on standard error. If there are errors, throws InputError with their count.
Compilation accepted(Compilation compilation);

}  // namespace fairc
