#include "runtime/backend/glpk/glpk_branching.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/backend/glpk/glpk_problem.hpp"

namespace fairc {
namespace {

constexpr int kReliableCount = 2;
/// Measuring ends after so many columns in a row that are no better than the best.
constexpr int kFruitlessMeasures = 4;
constexpr int kMeasuringSteps = 30;

double distance_to_whole(double value, bool up) { return up ? std::ceil(value) - value : value - std::floor(value); }

ReliabilityBranching::Split& split_of(glp_tree* tree, int node) {
  return *static_cast<ReliabilityBranching::Split*>(glp_ios_node_data(tree, node));
}

void copy_glpk_basis(glp_prob* from, glp_prob* to) {
  for (int i = glp_get_num_rows(from); i > 0; --i) glp_set_row_stat(to, i, glp_get_row_stat(from, i));
  for (int j = glp_get_num_cols(from); j > 0; --j) glp_set_col_stat(to, j, glp_get_col_stat(from, j));
}

void bound_glpk_column(glp_prob* problem, int column, double lower, double upper) {
  // GLPK gives an absent bound as the largest double.
  constexpr double kLargest = std::numeric_limits<double>::max();
  const int type = glpk_bound_type(lower > -kLargest ? lower : -LinearModel::kNoBound,
                                   upper < kLargest ? upper : LinearModel::kNoBound);
  glp_set_col_bnds(problem, column, type, lower, upper);
}

}  // namespace

double ReliabilityBranching::Choice::score() const {
  constexpr double kNoLoss = 1e-6;
  return std::max(losses[0], kNoLoss) * std::max(losses[1], kNoLoss);
}

void ReliabilityBranching::observe(glp_tree* tree) {
  const int parent = glp_ios_up_node(tree, glp_ios_curr_node(tree));
  if (parent == 0) return;
  const Split& split = split_of(tree, parent);
  if (split.column == 0) return;
  glp_prob* node = glp_ios_get_prob(tree);
  const bool up = glp_get_col_lb(node, split.column) > split.value;
  record(split.column, up, distance_to_whole(split.value, up), std::abs(glp_get_obj_val(node) - split.objective));
}

void ReliabilityBranching::branch(glp_tree* tree) {
  glp_prob* node = glp_ios_get_prob(tree);
  choices_.clear();
  for (int column = 1; column < static_cast<int>(history_.size()); ++column) {
    if (glp_ios_can_branch(tree, column) != 0) choices_.push_back(estimate(column, glp_get_col_prim(node, column)));
  }
  std::ranges::sort(choices_, std::greater{}, [](const Choice& c) { return std::pair(c.score(), c.column); });

  glp_prob* copy = nullptr;
  const Choice* best = nullptr;
  int fruitless = 0;
  for (Choice& choice : choices_) {
    const auto& [down, up] = history_[choice.column];
    if (std::min(down.count, up.count) < kReliableCount && choices_.size() > 1 && !deadline_.passed()) {
      if (copy == nullptr) glp_copy_prob(copy = glp_create_prob(), node, GLP_OFF);
      measure(node, copy, choice);
    }
    if (best == nullptr || choice.score() > best->score()) {
      best = &choice;
      fruitless = 0;
    } else if (++fruitless == kFruitlessMeasures) {
      break;
    }
  }
  if (copy != nullptr) glp_delete_prob(copy);
  if (best == nullptr) return;
  split_of(tree, glp_ios_curr_node(tree)) = {best->column, best->value, glp_get_obj_val(node)};
  glp_ios_branch_upon(tree, best->column, best->losses[0] < best->losses[1] ? GLP_DN_BRNCH : GLP_UP_BRNCH);
}

void ReliabilityBranching::record(int column, bool up, double distance, double loss) {
  // Over a shorter distance, the loss is mostly rounding.
  if (distance < 1e-6) return;
  for (Losses* losses : {&history_[column][up ? 1 : 0], &overall_[up ? 1 : 0]}) {
    losses->total += loss / distance;
    ++losses->count;
  }
}

ReliabilityBranching::Choice ReliabilityBranching::estimate(int column, double value) const {
  Choice choice{column, value};
  for (const int side : {0, 1}) {
    const Losses& known = history_[column][side].count > 0 ? history_[column][side] : overall_[side];
    choice.losses[side] = distance_to_whole(value, side == 1) * (known.count > 0 ? known.total / known.count : 1);
  }
  return choice;
}

void ReliabilityBranching::measure(glp_prob* node, glp_prob* copy, Choice& choice) {
  const double lower = glp_get_col_lb(node, choice.column);
  const double upper = glp_get_col_ub(node, choice.column);
  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = GLP_DUAL;
  options.it_lim = kMeasuringSteps;
  for (const bool up : {false, true}) {
    bound_glpk_column(copy, choice.column, up ? std::ceil(choice.value) : lower, up ? upper : std::floor(choice.value));
    copy_glpk_basis(node, copy);
    const int code = glp_simplex(copy, &options);
    if (code != 0 && code != GLP_EITLIM) continue;
    const double loss = std::abs(glp_get_obj_val(copy) - glp_get_obj_val(node));
    const bool infeasible = glp_get_prim_stat(copy) == GLP_NOFEAS;
    record(choice.column, up, distance_to_whole(choice.value, up), loss);
    constexpr double kLossOfAll = 1e30;
    choice.losses[up ? 1 : 0] = infeasible ? kLossOfAll : loss;
  }
  bound_glpk_column(copy, choice.column, lower, upper);
}

}  // namespace fairc
