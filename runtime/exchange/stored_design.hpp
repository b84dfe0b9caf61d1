// What a JSON result bought, as the fixed network of another solve.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

class StoredDesign {
 public:
  /// Throws InputError with the reason if the text is not a result with an allocation.
  explicit StoredDesign(std::string_view json);

  /// Leaves each link that has a price only what is installed and what the result bought, and takes that price away.
  /// Throws InputError if the result is for another network.
  void apply(Problem& problem) const;

  /// The same for two results that bought the same.
  [[nodiscard]] std::string fingerprint() const;

 private:
  struct Purchase {
    std::string from;
    std::string to;
    double size = 0;
    std::vector<double> modules;  ///< How many of each
  };

  std::string unit_;
  std::map<std::string, Purchase, std::less<>> links_;
};

}  // namespace fairc
