#include "runtime/mip/design/design_search.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/mip/design/neighbourhoods.hpp"
#include "support/parallel.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

using Solution = NeighbourhoodSearch::Solution;

class DesignSearch {
 public:
  DesignSearch(const PreparedDesign& prepared, const ModelRequest& request, std::span<const double> start)
      : prepared_(prepared),
        request_(request),
        start_(start),
        sign_(prepared.design.model.sense == Sense::Maximize ? 1 : -1),
        cutoff_(request.cutoff ? sign_ * *request.cutoff : tree::BranchTree::kNoCutoff),
        // The objective's largest factor is about 256.
        tolerance_(std::max(std::min(request.absolute_gap / 100, 256 * kIntegerGap),
                            128 * kNegligible + (request.cutoff ? kSumRounding * std::abs(cutoff_) : 0))),
        proving_(prepared, tolerance_, request.deadline),
        tree_(proving_.shop, prepared.program.variables, cutoff_, kProvingRounds) {}

  std::optional<ModelSolution> run(unsigned threads) && {
    constexpr std::size_t kTurnsAlone = 4;
    for (std::size_t turn = 0; !is_settled() && !tree_.finished() && !request_.deadline.passed(); ++turn) {
      if (turn == kTurnsAlone) {
        improving_.emplace(prepared_, tolerance_, request_.deadline);
        neighbourhoods_.emplace(prepared_, improving_->shop, start_, 1);
      }
      if (neighbourhoods_) share();
      due_ += turn_work(turn);
      if (neighbourhoods_) improving_due_ += turn_work(turn);
      parallel_for(neighbourhoods_ ? 2 : 1, threads,
                   [&](std::size_t job, unsigned) { job == 0 ? prove() : neighbourhoods_->explore(improving_due_); });
      if (neighbourhoods_ && neighbourhoods_->best().objective > best_.objective) best_ = neighbourhoods_->best();
      tree_.raise_cutoff(best_.objective);
      proving_.shop.inner = best_.point;
      if (request_.on_progress)
        request_.on_progress(known() > tree::BranchTree::kNoCutoff ? std::optional(sign_ * known()) : std::nullopt,
                             sign_ * bound());
    }
    if (tree_.finished() && !is_settled() && best_.objective <= cutoff_) return std::nullopt;
    return result();
  }

 private:
  [[nodiscard]] double known() const { return std::max(cutoff_, best_.objective); }
  [[nodiscard]] double bound() const { return std::max(tree_.bound(), best_.objective); }
  [[nodiscard]] bool is_settled() const {
    return bound() == tree::BranchTree::kNoCutoff ||
           (bound() < kUnlimited && bound() <= known() + std::max({request_.absolute_gap, 2 * tolerance_,
                                                                   10 * kNegligible * std::abs(bound())}));
  }

  void prove() {
    while (std::optional<std::vector<double>> point = tree_.explore(due_)) {
      const double objective = prepared_.program.objective(*point);
      best_ = {std::move(*point), objective};
    }
  }

  /// The root's cuts are the ones that every neighbourhood needs.
  void share() {
    neighbourhoods_->adopt(best_);
    const std::vector<std::shared_ptr<tree::PooledCut>>& pool = proving_.shop.pool;
    for (; shares_cuts_ && shared_ < pool.size(); ++shared_)
      improving_->shop.pool.push_back(std::make_shared<tree::PooledCut>(pool[shared_]->cut, improving_->shop.work));
    shares_cuts_ = tree_.is_at_root();
  }

  ModelSolution result() {
    ModelSolution solution{.status = is_settled() ? ModelStatus::Infeasible : ModelStatus::Stopped};
    if (std::isfinite(bound())) solution.bound = sign_ * bound();
    if (best_.objective <= cutoff_) return solution;
    solution.status = is_settled() || tree_.finished() ? ModelStatus::Optimal : ModelStatus::Feasible;
    solution.columns = std::move(best_.point);
    solution.columns.resize(prepared_.plain_columns);
    return solution;
  }

  const PreparedDesign& prepared_;
  const ModelRequest& request_;
  std::span<const double> start_;
  double sign_;  ///< Makes more better
  double cutoff_;
  double tolerance_;
  DesignWorkshop proving_;
  tree::BranchTree tree_;
  std::optional<DesignWorkshop> improving_;
  std::optional<NeighbourhoodSearch> neighbourhoods_;
  Solution best_;
  std::size_t due_ = 0;
  std::size_t improving_due_ = 0;
  std::size_t shared_ = 0;
  bool shares_cuts_ = true;
};

}  // namespace

std::size_t turn_work(std::size_t turn) { return std::min<std::size_t>(2'000'000 * (turn + 1), 100'000'000); }

std::optional<ModelSolution> search_design(DesignModel design, const ModelRequest& request,
                                           std::span<const double> start, unsigned threads) {
  const PreparedDesign prepared(std::move(design));
  return prepared.suits_tree() ? DesignSearch(prepared, request, start).run(threads) : std::nullopt;
}

}  // namespace fairc
