#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// The `--fail` option.
class LinkFailures {
 public:
  void declare(Arguments& arguments);
  /// Marks the links as failed. Throws InputError for a name that no link has.
  void apply(Problem& problem) const;

 private:
  std::vector<std::string> names_;
};

}  // namespace fairc
