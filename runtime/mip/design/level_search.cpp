#include "runtime/mip/design/level_search.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/mip/design/design_points.hpp"
#include "runtime/mip/design/design_search.hpp"
#include "runtime/mip/design/neighbourhoods.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

/// The search at one level. Objectives are minus the cost, in the model's unit.
struct Attempt {
  Attempt(const DesignLevels& levels, double its_level, double money, const Deadline& deadline)
      : level(its_level),
        prepared(levels.design_at(level)),
        affordable(-money * (1 + kSumRounding) / prepared.design.model.objective_unit),
        workshop(prepared, kContinuousGap * std::max(1.0, -affordable), deadline) {}

  double level;
  PreparedDesign prepared;
  double affordable;  ///< The least objective that the money pays for
  DesignWorkshop workshop;
  std::size_t due = 0;
  std::optional<tree::BranchTree> tree;
  std::optional<NeighbourhoodSearch> neighbourhoods;
  std::optional<std::vector<double>> found;
};

class LevelSearch {
 public:
  LevelSearch(const SolveContext& context, const DesignLevels& levels, double money, double bound, bool proves,
              Incumbent& incumbent)
      : context_(context), levels_(levels), money_(money), bound_(bound), proves_(proves), incumbent_(incumbent) {}

  double run() && {
    for (std::size_t turn = 0; gap() > levels_.allowed_gap() && !incumbent_.search_deadline().passed(); ++turn) {
      if (!start_cheapening() || (proves_ && !start_proving())) break;
      parallel_for(proves_ ? 2 : 1, context_.options.threads,
                   [&](std::size_t job, unsigned) { job == 0 ? cheapen(turn_work(turn)) : prove(turn_work(turn)); });
      if (!review_cheapening() || (proves_ && !review_proof())) break;
      if (levels_.on_progress) levels_.on_progress(bound_);
    }
    return bound_;
  }

 private:
  [[nodiscard]] double gap() const { return bound_ - levels_.reached(); }

  bool start_cheapening() {
    if (cheapening_ && cheapening_->level > levels_.reached() && cheapening_->level <= bound_ && !moves_on_)
      return true;
    const std::unique_ptr<Attempt> last = std::move(cheapening_);
    const double level = levels_.reached() + std::max(step_ * gap(), levels_.allowed_gap() / 2);
    cheapening_ = std::make_unique<Attempt>(levels_, level, money_, incumbent_.search_deadline());
    moves_on_ = false;
    if (!cheapening_->prepared.suits_tree()) return false;
    tree::Workshop& shop = cheapening_->workshop.shop;
    std::vector<double> start = purchase_point(cheapening_->prepared.design, incumbent_.best()->allocation);
    // What less traffic needs, more needs too. A cut that no longer holds for its bounds could only hide a design.
    if (last && last->prepared.program.variables.size() == start.size()) {
      if (last->level <= level) shop.pool = std::move(last->workshop.shop.pool);
      for (const std::shared_ptr<tree::PooledCut>& cut : shop.pool) cut->last_used = 0;
      shop.costs = last->workshop.shop.costs;
    }
    cheapening_->neighbourhoods.emplace(cheapening_->prepared, shop, start, ++attempts_);
    return true;
  }

  bool start_proving() {
    if (proving_ && proving_->level > levels_.reached()) return true;
    const double level = levels_.reached() + std::max(kept_part_ * gap(), levels_.allowed_gap() / 2);
    proving_ = std::make_unique<Attempt>(levels_, level, money_, incumbent_.search_deadline());
    if (!proving_->prepared.suits_tree()) return false;
    tree::Workshop& shop = proving_->workshop.shop;
    proving_->tree.emplace(shop, proving_->prepared.program.variables, proving_->affordable - 3 * shop.tolerance,
                           kProvingRounds);
    return true;
  }

  void cheapen(std::size_t work) { cheapening_->neighbourhoods->explore(cheapening_->due += work); }

  void prove(std::size_t work) { proving_->found = proving_->tree->explore(proving_->due += work); }

  /// Returns whether that raised the incumbent's level.
  bool offer(const Attempt& attempt, std::span<const double> point) {
    const double before = levels_.reached();
    if (std::optional<Allocation> draft = allocation_at(attempt.prepared.design, point))
      incumbent_.offer_feasible(std::move(*draft));
    return levels_.reached() > before;
  }

  /// Each returns whether to go on.
  bool review_cheapening() {
    constexpr double kLeastStep = 0.01;
    const NeighbourhoodSearch& search = *cheapening_->neighbourhoods;
    if (search.best().objective >= cheapening_->affordable) {
      if (cheapening_->workshop.shop.work < patience_ / 2) step_ = std::min(0.5, 1.3 * step_);
      moves_on_ = true;
      return offer(*cheapening_, search.best().point);
    }
    if (search.fruitless_work() < patience_) return true;
    if (step_ <= kLeastStep) {
      patience_ *= 2;
      return proves_;
    }
    step_ = std::max(kLeastStep, step_ / 3);
    moves_on_ = true;
    return true;
  }

  bool review_proof() {
    const Attempt& attempt = *proving_;
    if (attempt.found && attempt.prepared.program.objective(*attempt.found) >= attempt.affordable) {
      const bool rose = offer(attempt, *attempt.found);
      proving_.reset();
      return rose;
    }
    if (attempt.tree->bound() >= attempt.affordable) return !attempt.tree->finished();
    bound_ = attempt.level;
    // Each step down takes many times the nodes of the last.
    kept_part_ = attempt.workshop.shop.nodes < 1000 ? 0.7 : 0.85;
    if (attempt.workshop.shop.work < turn_work(10)) kept_part_ = 0.4;
    proving_.reset();
    return true;
  }

  const SolveContext& context_;
  const DesignLevels& levels_;
  double money_;
  double bound_;
  bool proves_;
  Incumbent& incumbent_;
  std::unique_ptr<Attempt> cheapening_;
  std::unique_ptr<Attempt> proving_;
  double step_ = 0.2;       ///< The part of the gap by which the next design is to be better
  double kept_part_ = 0.7;  ///< The part of the gap that the next proof is to leave
  std::size_t patience_ = 200'000 * context_.problem.links.size() * context_.problem.links.size();
  bool moves_on_ = false;
  unsigned attempts_ = 0;
};

}  // namespace

double search_levels(const SolveContext& context, const DesignLevels& levels, double money, double bound, bool proves,
                     Incumbent& incumbent) {
  return LevelSearch(context, levels, money, bound, proves, incumbent).run();
}

}  // namespace fairc
