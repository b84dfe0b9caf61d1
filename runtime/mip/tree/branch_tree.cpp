#include "runtime/mip/tree/branch_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/tolerances.hpp"

namespace fairc::tree {
namespace {

/// At a fractional point, a cut that is broken by a shorter distance is not worth its steps.
constexpr double kUsefulDepth = 1e-4;
/// A row with more slack is not worth keeping up to date in the tableau.
constexpr double kLooseSlack = 0.01;
/// Beyond so many open nodes, the search goes depth first and needs no more memory.
constexpr std::size_t kMostOpenNodes = 100'000;
/// Beyond so many entries, only the cuts that whole points need are added.
constexpr std::size_t kMostEntries = 10'000'000;

}  // namespace

BranchTree::BranchTree(Workshop& shop, std::vector<Variable> box, double cutoff, int root_rounds)
    : shop_(shop), relaxation_(shop, std::move(box)), cutoff_(cutoff), root_rounds_(root_rounds) {
  if (!relaxation_.is_empty()) lp_.emplace(relaxation_.variables(), relaxation_.rows(), jitter());
}

/// It lowers no objective by more than half of the tolerance.
double BranchTree::jitter() const {
  return shop_.tolerance / 8 / static_cast<double>(1 + relaxation_.variables().size());
}

double BranchTree::attainable(double objective) const {
  const WholeProgram& program = shop_.program;
  if (program.step <= 4 * shop_.tolerance) return objective;
  return program.base + program.step * std::floor((objective - program.base + shop_.tolerance / 2) / program.step);
}

double BranchTree::threshold() const {
  const double next = attainable(cutoff_) + shop_.program.step - shop_.tolerance;
  return (shop_.program.step <= 4 * shop_.tolerance ? cutoff_ + shop_.tolerance : next) - relaxation_.offset();
}

double BranchTree::bound() const {
  double most = std::max(closed_bound_, lp_ ? node_bound_ : kNoCutoff);
  if (!open_.empty()) most = std::max(most, open_.front().bound);
  for (const Node& node : deep_) most = std::max(most, node.bound);
  return attainable(std::max(most, threshold()) + relaxation_.offset());
}

std::optional<std::vector<double>> BranchTree::explore(std::size_t until) {
  while (!finished() && !solution_ && shop_.work < until && !shop_.deadline.passed()) lp_ ? step() : open_next();
  return std::exchange(solution_, std::nullopt);
}

void BranchTree::open_next() {
  if (deep_.empty()) std::ranges::pop_heap(open_, {}, &Node::bound);
  std::vector<Node>& waiting = deep_.empty() ? open_ : deep_;
  const Node node = std::move(waiting.back());
  waiting.pop_back();
  if (node.bound <= threshold()) return;
  std::vector<Variable> variables(relaxation_.variables().begin(), relaxation_.variables().end());
  for (const auto& [j, lower, upper] : node.narrowings) {
    variables[j].lower = lower;
    variables[j].upper = upper;
  }
  lp_.emplace(variables, relaxation_.rows(), jitter(), node.basis);
  node_bound_ = node.bound;
  descent_ = node.descent;
  rounds_ = 0;
}

void BranchTree::close() {
  if (node_bound_ > threshold()) closed_bound_ = std::max(closed_bound_, node_bound_);
  lp_.reset();
  ++nodes_;
  ++shop_.nodes;
}

bool BranchTree::solve(double depth) {
  using End = DualSimplex::End;
  const std::size_t most_steps = 500 + 20 * relaxation_.variables().size();
  double stop_at = threshold() - shop_.tolerance / 2;
  for (int setbacks = 0;;) {
    const End end = lp_->optimize(stop_at, most_steps);
    shop_.work += 300 + lp_->take_work() / 3;
    if (end == End::Optimal) {
      if (relaxation_.heed_broken_rows(*lp_, false, depth)) continue;
      if ((depth > 0 && nodes_ > 0 && !relaxation_.can_afford_cold()) ||
          !relaxation_.heed_broken_rows(*lp_, true, depth))
        return true;
      continue;
    }
    node_bound_ =
        end == End::Infeasible && lp_->proves_infeasible() ? kNoCutoff : std::min(node_bound_, lp_->proved_bound());
    if (node_bound_ <= threshold() || ++setbacks > 3) break;
    // A new start sheds the rounding errors of all the steps so far.
    const std::vector<Variable> variables(lp_->variables().begin(), lp_->variables().end());
    const DualSimplex::Basis basis = setbacks == 2 ? DualSimplex::Basis{} : lp_->basis();
    lp_.emplace(variables, relaxation_.rows(), jitter(), basis);
    lp_->allow_tiny_pivots();
    if (setbacks > 1) stop_at = kNoCutoff;
  }
  if (descent_.variable != kNone && node_bound_ > kNoCutoff)
    shop_.costs.record(descent_.variable, descent_.up,
                       std::max(0.0, descent_.parent_objective - lp_->objective()) / descent_.distance);
  if (node_bound_ <= threshold() || !branch_blindly()) close();
  return false;
}

/// Where rounding defeats the LP, narrower bounds may not. Returns false if there is nothing left to branch on.
bool BranchTree::branch_blindly() {
  constexpr std::size_t kMostBlindBranches = 5000;
  std::vector<Variable> narrowed(lp_->variables().begin(), lp_->variables().end());
  shop_.work += 30 * relaxation_.rows().entries();
  if (!propagate(relaxation_.rows(), narrowed)) {
    node_bound_ = kNoCutoff;
    return false;
  }
  const auto is_open = [](const Variable& own) { return own.whole && own.lower < own.upper; };
  const auto chosen = std::ranges::max_element(
      narrowed, {}, [&](const Variable& own) { return is_open(own) ? std::abs(own.gain) : -1; });
  if (chosen == narrowed.end() || !is_open(*chosen) || ++blind_branches_ > kMostBlindBranches) return false;
  lp_.emplace(narrowed, relaxation_.rows(), jitter());
  split({static_cast<Index>(chosen - narrowed.begin()), std::floor(chosen->lower + (chosen->upper - chosen->lower) / 4),
         false});
  descent_ = {};
  return true;
}

bool BranchTree::is_whole() const {
  for (Index j = 0; j < lp_->values().size(); ++j) {
    if (lp_->variables()[j].whole && is_fractional(lp_->values()[j])) return false;
  }
  return true;
}

void BranchTree::step() {
  if (!solve(kUsefulDepth)) return;
  if (const Descent descent = std::exchange(descent_, {}); descent.variable != kNone)
    shop_.costs.record(descent.variable, descent.up,
                       std::max(0.0, descent.parent_objective - lp_->objective()) / descent.distance);
  if (is_whole()) {
    lp_->refine();
    if (!solve(0)) return;
    if (is_whole()) return settle_whole_point();
  }
  relaxation_.remember(lp_->basis());
  fix_by_reduced_gains();
  if (node_bound_ <= threshold()) return close();
  lp_->unwatch_beyond(kLooseSlack);
  if (nodes_ == 0 ? separate_at_root() : separate()) return;
  if (const std::optional<Branch> branch = choose_branch(*lp_, relaxation_, threshold(), shop_)) split(*branch);
}

bool BranchTree::separate_at_root() {
  constexpr std::size_t kPatience = 10;
  constexpr std::size_t kMostCuts = 50;
  std::vector<double>& objectives = root_objectives_;
  objectives.push_back(lp_->objective());
  const double gap = cutoff_ > kNoCutoff ? lp_->objective() - threshold() : 0.01 * std::abs(lp_->objective());
  const auto is_stalled = [&](std::size_t rounds) {
    return objectives.size() > rounds && objectives[objectives.size() - 1 - rounds] - objectives.back() <= 0.01 * gap;
  };
  if (++rounds_ > root_rounds_ || is_stalled(kPatience)) return false;
  lp_->refine();
  const std::vector<double> point = relaxation_.whole_point(lp_->values());
  const bool is_thorough = root_rounds_ > 10;
  const std::size_t before = shop_.work;
  bool added =
      relaxation_.add_pooled(shop_.source.tighten(point, is_thorough, shop_.work), *lp_, kMostCuts, kUsefulDepth);
  shop_.tightening_work += shop_.work - before;
  if (!is_thorough) return added;
  added |= add_left_out_rows(point, kMostCuts);
  added |= relaxation_.add_roundings(*lp_, !added || is_stalled(2));
  return added;
}

/// Quick cuts get an eighth of the work, and rows that were left out a quarter.
bool BranchTree::separate() {
  constexpr std::size_t kMostCuts = 8;
  constexpr int kMostRounds = 3;
  constexpr double kDeep = 0.01;
  if (++rounds_ > kMostRounds || relaxation_.rows().entries() > kMostEntries) return false;
  const std::size_t before = shop_.work;
  if (8 * shop_.tightening_work <= shop_.work) {
    std::vector<Cut> cuts = shop_.source.tighten(relaxation_.whole_point(lp_->values()), false, shop_.work);
    const bool added =
        relaxation_.add_pooled(std::move(cuts), *lp_, kMostCuts, kDeep) || relaxation_.add_roundings(*lp_, false);
    shop_.tightening_work += shop_.work - before;
    return added;
  }
  if (4 * shop_.checking_work > shop_.work) return false;
  const bool added = add_left_out_rows(relaxation_.whole_point(lp_->values()), kMostCuts);
  shop_.checking_work += shop_.work - before;
  return added;
}

/// The rows that an LP's own optimum breaks most are seldom those that matter in the end. So they are first looked for
/// on the way from there to a solution: the in-out method of Ben-Ameur and Neto.
bool BranchTree::add_left_out_rows(const std::vector<double>& point, std::size_t most) {
  constexpr double kStepInward = 0.5;
  std::vector<double> between = point;
  for (std::size_t j = 0; j < shop_.inner.size(); ++j) between[j] = std::lerp(point[j], shop_.inner[j], kStepInward);
  const auto add_for = [&](std::span<const double> tried) {
    std::optional<std::vector<Cut>> cuts = shop_.source.check(tried, shop_.work);
    return cuts && relaxation_.add_pooled(std::move(*cuts), *lp_, most, kUsefulDepth);
  };
  return add_for(between) || (between != point && add_for(point));
}

void BranchTree::settle_whole_point() {
  constexpr std::size_t kMostCuts = 10;
  std::vector<double> rounded(lp_->values().begin(), lp_->values().end());
  for (Index j = 0; j < rounded.size(); ++j) {
    if (lp_->variables()[j].whole) rounded[j] = std::floor(rounded[j] + 0.5);
  }
  relaxation_.remember(lp_->basis());
  node_bound_ = std::min(node_bound_, lp_->proved_bound());
  if (node_bound_ <= threshold()) return close();
  if (const std::optional<Cut> row = relaxation_.broken_row(rounded); row && branch_on_broken(*row, rounded)) return;

  std::vector<double> point = relaxation_.whole_point(rounded);
  const std::size_t before = shop_.work;
  if (relaxation_.add_pooled(shop_.source.tighten(point, false, shop_.work), *lp_, kMostCuts, kUsefulDepth)) return;
  const std::optional<std::vector<Cut>> cuts = shop_.source.check(point, shop_.work);
  shop_.checking_work += shop_.work - before;
  if (!cuts) return close();
  if (relaxation_.add_pooled(*cuts, *lp_, kMostCuts, 0)) return;
  for (const Cut& cut : *cuts) {
    const std::optional<Cut> own = relaxation_.project(cut);
    if (own && own->slack(rounded) < 0 && branch_on_broken(*own, rounded)) return;
  }
  if (const double objective = shop_.program.objective(point); objective > cutoff_) {
    cutoff_ = objective;
    shop_.inner = point;
    solution_ = std::move(point);
  }
  close();
}

/// The rounded point breaks a cut by less than the LP can see. Unless a continuous variable makes that up, some whole
/// one has to move. Returns false if the point may stand.
bool BranchTree::branch_on_broken(const Cut& cut, std::span<const double> rounded) {
  const Term* chosen = nullptr;
  bool has_continuous = false;
  for (const Term& term : cut.terms) {
    const Variable& bounds = lp_->variables()[term.variable];
    if (rounded[term.variable] == (term.factor > 0 ? bounds.upper : bounds.lower)) continue;
    has_continuous |= !bounds.whole;
    const auto help = [&](const Term& own) {
      return own.factor * (lp_->values()[own.variable] - rounded[own.variable]);
    };
    if (bounds.whole && (chosen == nullptr || help(term) > help(*chosen))) chosen = &term;
  }
  if (has_continuous && (chosen == nullptr || cut.slack(rounded) >= -2 * kNegligible)) return false;
  if (chosen == nullptr) {
    node_bound_ = kNoCutoff;
    close();
  } else {
    split({chosen->variable, rounded[chosen->variable] - (chosen->factor > 0 ? 0 : 1), chosen->factor > 0});
  }
  return true;
}

void BranchTree::fix_by_reduced_gains() {
  std::vector<double> gains;
  const double bound = lp_->proved_bound(&gains);
  shop_.work += lp_->footprint() / 4;
  node_bound_ = std::min(node_bound_, bound);
  const double room = bound - threshold();
  for (Index j = 0; j < gains.size() && room > 0; ++j) {
    const Variable bounds = lp_->variables()[j];
    if (!bounds.whole || std::abs(gains[j]) * (bounds.upper - bounds.lower) <= room) continue;
    if (lp_->values()[j] != (gains[j] > 0 ? bounds.upper : bounds.lower)) continue;
    const double reach = std::floor(room / std::abs(gains[j]));
    lp_->tighten(j, gains[j] > 0 ? bounds.upper - reach : bounds.lower,
                 gains[j] > 0 ? bounds.upper : bounds.lower + reach);
  }
}

void BranchTree::split(const Branch& branch) {
  const Index j = branch.variable;
  const Variable bounds = lp_->variables()[j];
  const auto side = [&](bool up) {
    return Narrowing{j, up ? branch.below + 1 : bounds.lower, up ? bounds.upper : branch.below};
  };
  const auto descent = [&](bool up) {
    const double fraction = lp_->values()[j] - branch.below;
    return Descent{relaxation_.in_program(j), up, std::max(0.01, up ? 1 - fraction : fraction), lp_->objective()};
  };
  Node later{node_bound_, {}, lp_->basis(), descent(!branch.up_first)};
  for (Index k = 0; k < lp_->variables().size(); ++k) {
    const Variable& own = lp_->variables()[k];
    if (own.lower != relaxation_.variables()[k].lower || own.upper != relaxation_.variables()[k].upper)
      later.narrowings.push_back({k, own.lower, own.upper});
  }
  later.narrowings.push_back(side(!branch.up_first));
  if (open_.size() < kMostOpenNodes && deep_.empty()) {
    open_.push_back(std::move(later));
    std::ranges::push_heap(open_, {}, &Node::bound);
  } else {
    deep_.push_back(std::move(later));
  }
  descent_ = descent(branch.up_first);
  lp_->tighten(j, side(branch.up_first).lower, side(branch.up_first).upper);
  rounds_ = 0;
  ++nodes_;
  ++shop_.nodes;
}

}  // namespace fairc::tree
