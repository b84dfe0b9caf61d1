#include "runtime/mip/counts/count_tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/tolerances.hpp"

namespace fairc::counts {
namespace {

constexpr double kRowTolerance = kNegligible;
constexpr double kWholeTolerance = 1e-7;

}  // namespace

CountTree::CountTree(const CountModel& model, std::size_t criterion, Findings& findings,
                     std::span<const double> least_counts, double noise)
    : model_(model), criterion_(criterion), findings_(findings), noise_(noise), rows_(model.rows()) {
  checks_.resize(rows_.size());
  std::iota(checks_.begin(), checks_.end(), 0);
  findings_.prices.resize(rows_.size());
  for (Index tally = 0; tally < least_counts.size(); ++tally) {
    if (least_counts[tally] > 0) impose({tally, -1, least_counts[tally]});
  }
  nodes_.push_back({fresh_lp(), std::nullopt, rows_.size(), checks_.size()});
}

DualSimplex CountTree::fresh_lp() const {
  return {model_.variables(), rows_, 0.02 * findings_.margin / static_cast<double>(model_.variables().size())};
}

void CountTree::explore(std::size_t work) {
  for (const std::size_t end = findings_.work + work; !finished() && findings_.work < end;) step();
}

double CountTree::bound() const {
  double bound = closed_bound_;
  for (const Node& node : std::span(nodes_).first(depth_)) bound = std::max(bound, node.bound);
  return bound;
}

void CountTree::step() {
  Node& node = nodes_[depth_ - 1];
  rows_.truncate(node.row_count);
  checks_.resize(node.check_count);
  if (node.branch) impose(*node.branch);
  // Curves are followed closely only once the counts are whole. Their errors add up in the bound.
  const double rough = findings_.margin / static_cast<double>(std::max<std::size_t>(8, 2 * model_.outcome_count()));
  for (const double curve_tolerance : {rough, kRowTolerance}) {
    const Verdict verdict = solve(node, curve_tolerance);
    if (verdict != Verdict::Solved) break;
    if (const std::optional<Branch> branch = choose_branch(node.lp)) {
      // A bound that is not proved would do here, but for a search that is cut short.
      if (node.lp.objective() < node.bound - findings_.margin)
        node.bound = std::min(node.bound, node.lp.proved_bound());
      split(*branch);
      return;
    }
    if (curve_tolerance != kRowTolerance) continue;
    node.bound = std::min(node.bound, node.lp.proved_bound());
    record(node.lp);
  }
  closed_bound_ = std::max(closed_bound_, node.bound);
  --depth_;
}

void CountTree::impose(const Branch& branch) {
  const Tally& tally = model_.tallies()[branch.tally];
  terms_.clear();
  terms_.push_back({tally.demand, -branch.sign * branch.count});
  for (const Index flow : tally.flows) terms_.push_back({flow, branch.sign});
  checks_.push_back(rows_.add(terms_, 0));
}

CountTree::Verdict CountTree::solve(Node& node, double curve_tolerance) {
  if (node.bound <= findings_.value + findings_.margin) return Verdict::Closed;
  const Verdict verdict = iterate(node, curve_tolerance);
  if (verdict != Verdict::Stuck) return verdict;
  // A new start sheds the rounding errors of all the steps since the root.
  node.lp = fresh_lp();
  return iterate(node, curve_tolerance);
}

CountTree::Verdict CountTree::iterate(Node& node, double curve_tolerance) {
  const double cutoff = findings_.value + findings_.margin;
  DualSimplex& lp = node.lp;
  for (std::size_t left = 200 + 20 * model_.variables().size(); left > 0; --left) {
    findings_.work += lp.footprint() + 8 * checks_.size();
    // The jitter lowers the objective by up to a twenty-fifth of the margin.
    if (lp.objective() <= cutoff - findings_.margin / 10) {
      node.bound = std::min(node.bound, lp.proved_bound());
      return node.bound <= cutoff ? Verdict::Closed : Verdict::Stuck;
    }
    const std::optional<Constraint> constraint = violated(lp, curve_tolerance);
    if (!constraint) return Verdict::Solved;
    if (lp.enforce(*constraint)) continue;
    if (!lp.proves_infeasible()) break;
    node.bound = -kUnlimited;
    return Verdict::Closed;
  }
  node.bound = std::min(node.bound, lp.proved_bound());
  return Verdict::Stuck;
}

std::optional<Constraint> CountTree::violated(const DualSimplex& lp, double curve_tolerance) {
  Constraint worst;
  double violation = lp.worst_bound(kRowTolerance, worst);
  for (const Index row : checks_) {
    const double excess = rows_.excess(row, lp.values());
    if (excess <= violation && (-excess <= violation || !rows_.is_equality(row))) continue;
    violation = std::abs(excess);
    worst = {row, static_cast<std::int8_t>(excess > 0 ? 1 : -1), true, rows_.is_equality(row)};
  }
  if (violation > kRowTolerance) return worst;
  const std::optional<Index> cut = model_.add_cut(lp.values(), kRowTolerance, curve_tolerance, rows_);
  return cut ? std::optional(Constraint{*cut, 1, true}) : std::nullopt;
}

/// Dear links come first, and as in packing bins large connections before small ones. Returns the branch nearer to the
/// solution.
std::optional<CountTree::Branch> CountTree::choose_branch(const DualSimplex& lp) {
  constexpr double kFreshPart = 0.01;
  constexpr double kLeastDearness = 0.003;
  std::vector<double>& prices = findings_.prices;
  // The addition keeps an unused price from sinking into the slow subnormal numbers.
  for (double& price : prices) price = price * (1 - kFreshPart) + 1e-30;
  lp.add_prices(kFreshPart, prices);
  const auto toll = [&](const Tally& tally) {
    return tally.capacity_row ? prices[*tally.capacity_row] * tally.capacity_share : 0;
  };
  double dearest = 1e-20;
  for (const Tally& tally : model_.tallies()) dearest = std::max(dearest, toll(tally) / model_.rate_unit(tally.demand));

  const std::span<const double> values = lp.values();
  std::optional<Branch> best;
  double best_score = -1;
  for (Index t = 0; t < model_.tallies().size(); ++t) {
    const Tally& tally = model_.tallies()[t];
    const double stride = values[tally.demand] * tally.step;
    if (stride <= kWholeTolerance) continue;
    double flow = 0;
    for (const Index variable : tally.flows) flow += values[variable];
    const double nearest = std::floor(flow / stride + 0.5);
    const double off = flow / stride - nearest;
    if (std::abs(off) * stride <= kWholeTolerance) continue;
    const double unit = model_.rate_unit(tally.demand);
    const double dearness = (tally.step > 1 ? 1 : kLeastDearness) + toll(tally) / unit / dearest;
    double score = dearness * std::sqrt(std::sqrt(std::abs(off) * stride * unit));
    if (noise_ > 0) score *= 1 + noise_ * std::ldexp(findings_.random(), -32);
    if (score <= best_score) continue;
    best_score = score;
    best = {t, off > 0 ? 1.0 : -1.0, nearest * tally.step};
  }
  return best;
}

void CountTree::split(const Branch& first) {
  Node& parent = nodes_[depth_ - 1];
  parent.row_count = rows_.size();
  parent.check_count = checks_.size();
  parent.branch = {first.tally, -first.sign, first.count + first.sign * model_.tallies()[first.tally].step};
  if (depth_ == nodes_.size()) {
    nodes_.push_back(Node(parent));
  } else {
    nodes_[depth_] = parent;
  }
  nodes_[depth_++].branch = first;
}

void CountTree::record(const DualSimplex& lp) {
  std::vector<double> criteria = model_.criteria_at(lp.values());
  const double value = criteria[criterion_] / model_.objective_unit();
  if (!(value > findings_.value)) return;
  findings_.value = value;
  findings_.criteria = std::move(criteria);
  findings_.routing = model_.routing_at(lp.values());
}

}  // namespace fairc::counts
