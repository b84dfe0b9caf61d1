// What the trees of one thread share.
#pragma once

#include <array>
#include <memory>

#include "runtime/mip/tree/whole_program.hpp"
#include "support/deadline.hpp"

namespace fairc::tree {

/// Knows what the variables of a WholeProgram stand for. Its cuts hold for all solutions. Each call adds to `work`.
class CutSource {
 public:
  virtual ~CutSource() = default;

  /// Cuts that the point breaks and that are quick to find. `thorough` asks for a wider search.
  virtual std::vector<Cut> tighten(std::span<const double> point, bool thorough, std::size_t& work) = 0;
  /// Rows that were left out of the program and that the point breaks, with their roundings. A whole point with none
  /// is a solution. Nothing if it cannot tell.
  virtual std::optional<std::vector<Cut>> check(std::span<const double> point, std::size_t& work) = 0;
};

struct PooledCut {
  Cut cut;
  std::size_t last_used = 0;  ///< As Workshop::work counts
};

/// What a branch on each variable has cost the bound so far, per unit that it moved the variable.
class PseudoCosts {
 public:
  explicit PseudoCosts(std::size_t variables) : history_(variables) {}

  void record(Index variable, bool up, double loss) {
    for (Losses* losses : {&history_[variable][up ? 1 : 0], &overall_[up ? 1 : 0]}) {
      losses->total += loss;
      ++losses->count;
    }
  }
  [[nodiscard]] double estimate(Index variable, bool up) const {
    const Losses& own = history_[variable][up ? 1 : 0];
    const Losses& known = own.count > 0 ? own : overall_[up ? 1 : 0];
    return known.count > 0 ? known.total / known.count : 1;
  }
  [[nodiscard]] int count(Index variable) const {
    return std::min(history_[variable][0].count, history_[variable][1].count);
  }

 private:
  struct Losses {
    double total = 0;
    int count = 0;
  };
  std::vector<std::array<Losses, 2>> history_;
  std::array<Losses, 2> overall_;
};

struct Workshop {
  const WholeProgram& program;
  CutSource& source;
  double tolerance = 0;  ///< A node is dropped unless it promises to beat the cutoff by more. Positive
  Deadline deadline;
  std::vector<std::shared_ptr<PooledCut>> pool;
  std::vector<double> inner;  ///< A solution, or empty
  PseudoCosts costs{program.variables.size()};
  /// About nanoseconds, but unlike time the same on every run.
  std::size_t work = 0;
  std::size_t tightening_work = 0;
  std::size_t checking_work = 0;
  std::size_t nodes = 0;
};

}  // namespace fairc::tree
