// Plans a sweep and solves its variants.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "compiler/frontend/compile.hpp"
#include "runtime/exchange/stored_design.hpp"
#include "runtime/solve_options.hpp"
#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// Rows hold every demand's rate unasked if there are no more than this.
inline constexpr std::size_t kFewDemands = 12;

struct SweepRequest {
  std::vector<std::string> definitions;  ///< "NAME=VALUE", the same for every variant
  std::vector<Axis> axes;
  bool failures = false;
  bool baseline = false;
  bool scenarios = false;  ///< Each of the spec's scenarios is a variant
  bool all_rates = false;
  bool price_of_fairness = false;  ///< Even where it is not cheap
  std::optional<StoredDesign> design;
  SolveOptions solving;  ///< For each variant
  std::string version;   ///< fairc's, since another may pick other optima
};

class Sweeper {
 public:
  /// Throws InputError if the request does not fit the spec.
  Sweeper(Spec spec, SweepRequest request);

  /// The first variant, or the last if only that compiles. If neither does, the sweep is not worth starting.
  [[nodiscard]] Compilation sample() const;
  /// Links that have failed in `sample` fail in every variant. Throws InputError if there are no variants, or too many.
  [[nodiscard]] SweepPlan plan(const Problem& sample) const;

  /// Adds the rows that the sweep lacks, on `jobs` threads (0: one for each core), until an interrupt. A row that the
  /// interrupt cut short is dropped. `on_row` is called for each other row, on one thread at a time.
  void run(Sweep& sweep, unsigned jobs, const std::function<void(const SweepRow&)>& on_row) const;

 private:
  /// What the variants with the same parameters share.
  struct GridPoint {
    std::vector<std::size_t> positions;
    Problem problem;    ///< With the design, and without the links that always fail
    std::string error;  ///< Empty if it is valid
  };

  [[nodiscard]] std::shared_ptr<const GridPoint> grid_point(const SweepPlan& plan,
                                                            const std::vector<std::size_t>& positions) const;
  [[nodiscard]] Compilation compile(const std::vector<std::size_t>& positions) const;
  [[nodiscard]] SweepRow solve_variant(const SweepPlan& plan, std::size_t index, unsigned threads) const;
  [[nodiscard]] std::string fingerprint(const SweepPlan& plan) const;

  Spec spec_;
  SweepRequest request_;
  mutable std::mutex latest_mutex_;
  mutable std::shared_ptr<const GridPoint> latest_;
};

}  // namespace fairc
