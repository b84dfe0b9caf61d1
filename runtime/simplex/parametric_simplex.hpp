// Max-min fairness by the parametric simplex method, with column generation. See docs/methods-maxmin.md.
#pragma once

#include <memory>

#include "runtime/master/master.hpp"

namespace fairc {

/// It keeps its basis and the optimal face from one stage to the next, for as long as the rows stay the same.
class ParametricSimplex {
 public:
  ParametricSimplex();
  ~ParametricSimplex();
  ParametricSimplex(const ParametricSimplex&) = delete;
  ParametricSimplex& operator=(const ParametricSimplex&) = delete;

  /// A max-min stage. With no parties, it only meets the lower bounds.
  StageSolution solve(const StageTask& task, const Master& master);

 private:
  class LevelRaiser;
  std::unique_ptr<LevelRaiser> raiser_;
  std::size_t next_stage_ = 0;  ///< The one that `raiser_` is ready for
};

}  // namespace fairc
