#include "runtime/mip/design/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/reach.hpp"

namespace fairc {
namespace {

constexpr std::size_t kNeighbourhoodNodes = 250;
constexpr int kRootRounds = 3;
constexpr std::size_t kMostPooledCuts = 2500;

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const PreparedDesign& prepared, tree::Workshop& shop,
                                         std::span<const double> start, unsigned seed)
    : prepared_(prepared), shop_(shop), random_(seed) {
  const Problem& problem = prepared.design.problem();
  const std::vector<tree::Variable>& variables = prepared.program.variables;
  columns_.resize(problem.links.size());
  links_at_.resize(problem.nodes.size());
  centre_.point.resize(variables.size());
  for (const std::vector<LinkPurchases>& in_period : prepared.design.purchases) {
    for (LinkId id = 0; id < in_period.size(); ++id) {
      const LinkPurchases& own = in_period[id];
      for (std::size_t m = 0; m <= own.modules.size(); ++m) {
        const ColumnId column = m < own.modules.size() ? own.modules[m] : own.open;
        if (column == kAbsent) continue;
        if (variables[column].lower < variables[column].upper) columns_[id].push_back(column);
        if (!start.empty())
          centre_.point[m < own.modules.size() ? in_period[own.keeper].modules[m] : column] += start[column];
      }
    }
  }
  for (LinkId id = 0; id < columns_.size(); ++id) {
    if (!columns_[id].empty()) choices_.push_back(id);
    if (prepared.design.purchases.front()[id].keeper != id) continue;
    for (const NodeId end : {problem.links[id].from, problem.links[id].to}) links_at_[end].push_back(id);
    for (const ColumnId j : columns_[id])
      centre_.point[j] = std::clamp(centre_.point[j], variables[j].lower, variables[j].upper);
  }
}

void NeighbourhoodSearch::adopt(const Solution& solution) {
  if (solution.objective <= best_.objective + shop_.tolerance) return;
  best_ = centre_ = solution;
  last_gain_ = shop_.work;
  tree_.reset();
}

void NeighbourhoodSearch::explore(std::size_t until) {
  constexpr std::size_t kSlice = 200'000;
  while (shop_.work < until && !shop_.deadline.passed() && !choices_.empty()) {
    if (!tree_) open_neighbourhood();
    if (std::optional<std::vector<double>> point = tree_->explore(std::min(until, shop_.work + kSlice))) {
      const double objective = prepared_.program.objective(*point);
      centre_ = {std::move(*point), objective};
      if (objective > best_.objective + shop_.tolerance) {
        best_ = centre_;
        last_gain_ = shop_.work;
        last_gainful_visit_ = visits_;
      }
    }
    const bool is_guess = centre_.objective == tree::BranchTree::kNoCutoff;
    if (tree_->finished() || shop_.nodes > last_node_ + (is_guess ? 10 * kNeighbourhoodNodes : 0))
      close_neighbourhood();
  }
}

void NeighbourhoodSearch::close_neighbourhood() {
  const double growth = tree_->finished() ? 1.03 : 0.9;
  freed_ = std::clamp(freed_ * growth, 2.0, std::max(2.0, static_cast<double>(choices_.size())));
  tree_.reset();
  trim_pool();
}

void NeighbourhoodSearch::trim_pool() {
  if (shop_.pool.size() <= kMostPooledCuts + kMostPooledCuts / 4) return;
  std::ranges::stable_sort(shop_.pool, std::greater{}, &tree::PooledCut::last_used);
  shop_.pool.resize(kMostPooledCuts);
}

/// The links among a set of nodes that grows at random from one, until `count` of them have purchases. Some sets grow
/// along the links that are in use, and so lie stretched out.
std::vector<LinkId> NeighbourhoodSearch::nearby_links(double count) {
  const Problem& problem = prepared_.design.problem();
  const double spread = chance() < 0.3 ? 0.7 : 0;
  std::vector<bool> seen(problem.links.size());
  std::vector<bool> inside(problem.nodes.size());
  std::vector<LinkId> chosen;
  std::vector<LinkId> leaving{choices_[random_() % choices_.size()]};
  const auto take = [&](LinkId id) {
    if (!seen[id] && !columns_[id].empty()) chosen.push_back(id);
    seen[id] = true;
  };
  while (static_cast<double>(chosen.size()) < count && !leaving.empty()) {
    const std::size_t reach = chance() < spread ? std::min<std::size_t>(3, leaving.size()) : leaving.size();
    const auto next = leaving.end() - 1 - static_cast<std::ptrdiff_t>(random_() % reach);
    const LinkId id = *next;
    leaving.erase(next);
    take(id);
    for (const NodeId end : {problem.links[id].from, problem.links[id].to}) {
      if (inside[end]) continue;
      inside[end] = true;
      for (const LinkId other : links_at_[end]) {
        if (inside[problem.links[other].from] && inside[problem.links[other].to]) take(other);
        if (!seen[other]) leaving.push_back(other);
      }
    }
  }
  return chosen;
}

bool NeighbourhoodSearch::force_change(std::span<const LinkId> links, std::vector<tree::Variable>& box) {
  const std::vector<ColumnId>& own = columns_[links[random_() % links.size()]];
  std::vector<ColumnId> bought;
  std::ranges::copy_if(own, std::back_inserter(bought), [&](ColumnId j) { return centre_.point[j] > box[j].lower; });
  if (!bought.empty() && chance() < 0.7) {
    const ColumnId lowered = bought[random_() % bought.size()];
    for (const ColumnId j : own)
      box[j].upper = centre_.point[j] > 0 || bought.size() > 1 || chance() < 0.5 ? centre_.point[j] : box[j].upper;
    box[lowered].upper = centre_.point[lowered] - 1;
    return true;
  }
  const ColumnId raised = own[random_() % own.size()];
  if (centre_.point[raised] >= box[raised].upper) return false;
  box[raised].lower = centre_.point[raised] + 1;
  return true;
}

/// A part of what a purchase adds to the objective or takes from it.
double NeighbourhoodSearch::temperature() const {
  double count = 0;
  double gain = 0;
  for (const LinkId id : choices_) {
    for (const ColumnId j : columns_[id]) {
      count += centre_.point[j];
      gain += std::abs(prepared_.program.variables[j].gain) * centre_.point[j];
    }
  }
  return 0.2 * (gain > 0 ? gain : std::abs(centre_.objective)) / std::max(1.0, count);
}

void NeighbourhoodSearch::open_neighbourhood() {
  std::vector<tree::Variable> box = prepared_.program.variables;
  const bool is_guess = centre_.objective == tree::BranchTree::kNoCutoff;
  // A guess is first tried as it is, and then with anything added to it.
  const bool only_adds = is_guess && visits_ % 2 == 1;
  std::vector<LinkId> freed =
      visits_ == 0 || only_adds ? std::vector<LinkId>() : nearby_links(freed_ * (0.7 + 0.6 * chance()));
  ++visits_;
  for (const LinkId id : choices_) {
    if (std::ranges::find(freed, id) != freed.end()) continue;
    for (const ColumnId j : columns_[id]) {
      box[j].lower = centre_.point[j];
      if (!only_adds) box[j].upper = centre_.point[j];
    }
  }
  double cutoff = centre_.objective;
  const bool is_stuck = 2 * (visits_ - last_gainful_visit_) > choices_.size();
  if (!is_guess && is_stuck && !freed.empty() && chance() < 0.5 && force_change(freed, box))
    cutoff += temperature() * std::log(1 - chance());
  last_node_ = shop_.nodes + kNeighbourhoodNodes;
  shop_.work += 5000 + 20 * box.size();
  tree_.emplace(shop_, std::move(box), cutoff, kRootRounds);
}

}  // namespace fairc
