#include "runtime/mip/counts/count_search.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/mip/counts/count_tree.hpp"
#include "support/tolerances.hpp"

namespace fairc::counts {
namespace {

/// A few milliseconds. Turns are measured in work, so that a search that ends by itself is repeatable.
constexpr std::size_t kTurn = 4'000'000;

class CountSearch {
 public:
  CountSearch(const SolveContext& context, Incumbent& incumbent, std::size_t criterion, const CountModel& model)
      : context_(context), incumbent_(incumbent), criterion_(criterion), model_(model) {
    adopt_incumbent();
    // The first turn, in which the smallest problems end, looks for the very best.
    findings_.margin = margin(std::min(context.options.gap, kContinuousGap));
  }

  double run(double bound) {
    CountTree tree(model_, criterion_, findings_);
    const double unit = model_.objective_unit();
    for (std::size_t turn = 0; turn < turn_limit() && !incumbent_.search_deadline().passed(); ++turn) {
      const double before = findings_.value;
      tree.explore(kTurn);
      findings_.margin = margin(context_.options.gap);
      // The longer neighbourhoods have been of no use, the fewer turns they get.
      if (!tree.finished() && turn >= next_visit_) {
        for (const std::size_t end = findings_.work + kTurn; findings_.work < end;) search_neighbourhood();
        next_visit_ = turn + 1 + std::min<std::size_t>(8, (turn - last_gain_) / 25);
      }
      if (findings_.value > before) {
        last_gain_ = turn;
        incumbent_.offer_feasible({.status = Status::Feasible, .demands = findings_.routing});
      }
      bound = std::min(bound, std::max(tree.bound(), findings_.value) * unit);
      if (earlier_criteria_rose()) break;
      if (tree.finished() || bound <= (findings_.value + findings_.margin) * unit) break;
      if (context_.options.on_progress) report(bound);
    }
    return bound;
  }

 private:
  void adopt_incumbent() {
    findings_.criteria = incumbent_.best()->values;
    findings_.value = findings_.criteria[criterion_] / model_.objective_unit();
    findings_.routing = incumbent_.best()->allocation.demands;
  }

  /// Then the model keeps less than it should.
  [[nodiscard]] bool earlier_criteria_rose() const {
    const std::vector<double>& values = incumbent_.best()->values;
    for (std::size_t k = 0; k < criterion_; ++k) {
      if (values[k] > kept_[k] + incumbent_.resolution(k, values)) return true;
    }
    return false;
  }

  [[nodiscard]] double margin(double gap) const {
    const double allowed = std::max(gap * incumbent_.gap_scale(criterion_, findings_.criteria),
                                    incumbent_.resolution(criterion_, findings_.criteria));
    return std::max(kNegligible, 0.95 * allowed / model_.objective_unit());
  }

  /// A solver that the user named is to do the proof. And with lone connections a MIP is as tight as this model, and
  /// has more ways to branch.
  [[nodiscard]] std::size_t turn_limit() const {
    if (context_.options.backend) return 300;
    const auto is_lone = [](const Demand& demand) { return demand.connections == 1; };
    return std::ranges::all_of(context_.problem.demands, is_lone) ? 3000 : ~std::size_t{0};
  }

  /// Frees some of the best routing's connections, and routes them anew.
  void search_neighbourhood() {
    const auto draw = [&] { return std::ldexp(findings_.random(), -32); };
    WholeRouting kept = findings_.routing;
    for (DemandAllocation& demand : kept) {
      const double part = 2 * freed_ * draw();
      for (PathFlow& route : demand.paths) {
        const double lost = std::floor(2 * part * draw() * static_cast<double>(route.connections) + draw());
        route.connections -= std::min(route.connections, static_cast<std::int64_t>(lost));
      }
    }
    CountTree tree(model_, criterion_, findings_, model_.counts_of(kept), 2);
    tree.explore(std::max(kTurn / 4, 100 * model_.variables().size() * model_.variables().size()));
    freed_ = std::clamp(freed_ * (tree.finished() ? 1.05 : 0.9), 0.01, 2.0);
  }

  void report(double bound) const {
    const double sign = context_.goals.stages[incumbent_.criteria()[criterion_].stage].minimizes_cost ? -1 : 1;
    context_.options.on_progress({"branching on connections", sign * findings_.criteria[criterion_], sign * bound});
  }

  const SolveContext& context_;
  Incumbent& incumbent_;
  std::size_t criterion_;
  const CountModel& model_;
  std::vector<double> kept_ = incumbent_.best()->values;
  Findings findings_;
  double freed_ = 0.4;  ///< About the part of the connections that a neighbourhood frees
  std::size_t last_gain_ = 0;
  std::size_t next_visit_ = 0;
};

}  // namespace
}  // namespace fairc::counts

namespace fairc {

bool has_only_paths_to_choose(const SolveContext& context) {
  return !has_lumpy_links(context.problem) && has_plain_goals(context) && context.goals.is_concave();
}

std::optional<double> search_counts(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent,
                                    std::size_t criterion, double bound) {
  if (!has_only_paths_to_choose(context)) return std::nullopt;
  const std::optional<counts::CountModel> model = counts::CountModel::of(context, relaxed, incumbent, criterion);
  if (!model) return std::nullopt;
  const double proved = counts::CountSearch(context, incumbent, criterion, *model).run(bound);
  return context.options.backend ? bound : proved;
}

}  // namespace fairc
