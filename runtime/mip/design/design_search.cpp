#include "runtime/mip/design/design_search.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "compiler/formulation/reach.hpp"
#include "runtime/mip/design/round_purchases.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

constexpr std::size_t kFirstTryNodes = 500;
constexpr std::size_t kNeighbourhoodNodes = 200;
/// A model with more entries is seldom settled by a first try.
constexpr std::size_t kFirstTryEntries = 4000;

/// Runs several searches on one model, and keeps the best solution and the best bound of all.
class DesignSearch {
 public:
  DesignSearch(DesignModel design, const Backend& backend, const ModelRequest& request, const Allocation* start)
      : design_(std::move(design)),
        backend_(backend),
        request_(request),
        sign_(design_.model.sense == Sense::Maximize ? 1 : -1),
        column_count_(design_.model.columns.size()) {
    if (start != nullptr) centre_on(*start);
    if (request.on_progress) {
      request_.on_progress = [this, tell = request.on_progress](std::optional<double> value, double bound) {
        tell(value ? value : request_.cutoff, in_neighbourhood_ ? result_.bound.value_or(bound) : bound);
      };
    }
  }

  ModelSolution run() && {
    // Only a solver in this process heeds a limit on nodes, and the others have heuristics of their own.
    const bool steerable = backend_.warm_starts();
    if (is_small_design(design_.problem) && search_all(kFirstTryNodes)) return finish();
    drop_dominated_purchases(design_);
    ModelSolution root = add_purchase_cuts(design_, backend_, request_);
    if (root.status == ModelStatus::Optimal) {
      tighten_bound(design_.model.objective_value(root.columns));
      request_.basis = std::move(root.basis);
    }
    if (steerable) {
      add_module_totals(design_, request_.basis);
      if (design_.model.entries.size() < kFirstTryEntries && search_all(kFirstTryNodes)) return finish();
      if (!centre_.empty()) search_neighbourhoods();
    }
    search_all(std::nullopt);
    return finish();
  }

 private:
  void centre_on(const Allocation& start) {
    centre_.resize(column_count_);
    for (LinkId id = 0; id < start.links.size(); ++id) {
      const LinkAllocation& use = start.links[id];
      const std::vector<ColumnId> columns = design_.purchase_columns(id);
      for (std::size_t m = 0; m < columns.size(); ++m) {
        centre_[columns[m]] = m < use.modules.size() ? static_cast<double>(use.modules[m]) : (use.size > 0 ? 1 : 0);
      }
    }
  }

  void tighten_bound(double bound) {
    if (!result_.bound || sign_ * bound < sign_ * *result_.bound) result_.bound = bound;
  }

  /// Returns whether the solution is better than any before.
  bool keep(const ModelSolution& solution) {
    if (solution.columns.empty()) return false;
    const double value = design_.model.objective_value(solution.columns);
    if (!result_.columns.empty() && sign_ * value <= sign_ * *request_.cutoff) return false;
    result_.columns = centre_ = solution.columns;
    result_.digits = solution.digits;
    result_.status = ModelStatus::Feasible;
    value_ = value;
    request_.cutoff = value + sign_ * kSolveRounding * std::max(1.0, std::abs(value));
    return true;
  }

  /// Returns whether that settled the model.
  bool search_all(std::optional<std::size_t> max_nodes) {
    if (request_.deadline.passed()) return false;
    request_.max_nodes = max_nodes;
    const ModelSolution solution = backend_.solve(design_.model, request_);
    keep(solution);
    if (solution.bound) tighten_bound(*solution.bound);
    if (solution.status == ModelStatus::Feasible || solution.status == ModelStatus::Stopped) return false;
    if (result_.columns.empty()) {
      result_ = solution;
    } else {
      result_.status = ModelStatus::Optimal;
      if (solution.status == ModelStatus::Infeasible) result_.bound = value_;
    }
    return true;
  }

  /// Holds the purchases of the best solution, except on some links that lie together, and solves for those. They are
  /// the more, the easier that proves.
  void search_neighbourhoods() {
    const Problem& problem = design_.problem;
    const auto choices = static_cast<double>(std::ranges::count_if(problem.links, is_lumpy));
    ModelRequest request = request_;
    request.deadline = request_.deadline.within(0.5 * request_.deadline.seconds_left());
    request.max_nodes = kNeighbourhoodNodes;
    double freed = std::min(12.0, choices / 2);
    in_neighbourhood_ = true;
    const double patience = choices * choices / 80;
    for (int failures = 0; failures < patience && freed < choices && !request.deadline.passed(); ++failures) {
      request.cutoff = request_.cutoff;
      const ModelSolution solution = backend_.solve(held_except(nearby_links(freed)), request);
      if (keep(solution)) failures = -1;
      const bool exhausted = solution.status == ModelStatus::Optimal || solution.status == ModelStatus::Infeasible;
      freed = std::max(3.0, freed * (exhausted ? 1.1 : 0.85));
    }
    in_neighbourhood_ = false;
  }

  /// Marks the links among a set of nodes that grows at random from one, until `count` of them have purchases.
  std::vector<bool> nearby_links(double count) {
    const std::vector<Link>& links = design_.problem.links;
    std::vector<bool> marked(links.size());
    std::vector<bool> inside(design_.problem.nodes.size());
    inside[links[random_() % links.size()].from] = true;
    while (count > 0) {
      std::vector<LinkId> within;
      std::vector<LinkId> leaving;
      for (LinkId id = 0; id < links.size(); ++id) {
        const bool from = inside[links[id].from];
        const bool to = inside[links[id].to];
        if (!marked[id] && (from || to)) (from && to ? within : leaving).push_back(id);
      }
      const std::vector<LinkId>& options = within.empty() ? leaving : within;
      if (options.empty()) break;
      const LinkId id = options[random_() % options.size()];
      marked[id] = inside[links[id].from] = inside[links[id].to] = true;
      if (is_lumpy(links[id])) --count;
    }
    return marked;
  }

  [[nodiscard]] LinearModel held_except(const std::vector<bool>& freed) const {
    LinearModel model = design_.model;
    for (LinkId id = 0; id < freed.size(); ++id) {
      if (freed[id]) continue;
      for (const ColumnId column : design_.purchase_columns(id)) {
        model.columns[column].lower = model.columns[column].upper = std::round(centre_[column]);
      }
    }
    return model;
  }

  ModelSolution finish() {
    if (result_.columns.empty()) return std::move(result_);
    result_.columns.resize(column_count_);
    if (result_.bound) result_.bound = sign_ * std::max(sign_ * *result_.bound, sign_ * value_);
    return std::move(result_);
  }

  DesignModel design_;
  const Backend& backend_;
  ModelRequest request_;  ///< Its cutoff follows the best solution
  double sign_;           ///< Makes more better
  std::size_t column_count_;
  ModelSolution result_;
  double value_ = 0;            ///< Of the result's columns
  std::vector<double> centre_;  ///< Has the best purchases known, in their columns
  bool in_neighbourhood_ = false;
  std::mt19937 random_;
};

}  // namespace

ModelSolution solve_design(DesignModel design, const Backend& backend, const ModelRequest& request,
                           const Allocation* start) {
  return DesignSearch(std::move(design), backend, request, start).run();
}

}  // namespace fairc
