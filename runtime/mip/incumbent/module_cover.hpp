#pragma once

#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Cheap mixes of modules for each size. They are the cheapest up to a few times the largest module, unless that takes
/// thousands of steps; beyond that, the module with the best price for its size makes up the rest.
class ModuleCover {
 public:
  struct Cover {
    double size = 0;
    double price = 0;
  };

  /// There must be at least one module.
  explicit ModuleCover(std::span<const Module> modules);

  [[nodiscard]] Cover cover(double size) const;
  /// How many of each module that cover has.
  [[nodiscard]] std::vector<std::int64_t> counts(double size) const;
  /// The size of the next cheaper cover, or 0.
  [[nodiscard]] double size_below(double size) const;

 private:
  /// An earlier step and one more module.
  struct Step : Cover {
    std::size_t earlier = 0;
    std::size_t module = 0;
  };
  struct Mix {
    double bulk = 0;  ///< How many of the bulk module
    std::size_t step = 0;
  };

  [[nodiscard]] Mix mix_for(double size) const;

  std::vector<Module> modules_;
  std::size_t bulk_ = 0;
  std::vector<Step> steps_{1};  ///< Ascending in size and price, from nothing
};

/// For each module, a count that some cheapest mix for any size stays within. May be infinite.
std::vector<double> useful_module_counts(std::span<const Module> modules);

}  // namespace fairc
