#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "runtime/exchange/stored_design.hpp"

namespace fairc {

/// The `--design` option.
class DesignOption {
 public:
  void declare(Arguments& arguments);
  /// Does nothing unless the option was given. Its file then counts as an input, which no output may replace.
  void apply(Problem& problem) const;
  [[nodiscard]] const std::optional<StoredDesign>& design() const { return design_; }

 private:
  std::string path_;
  std::optional<StoredDesign> design_;
};

}  // namespace fairc
