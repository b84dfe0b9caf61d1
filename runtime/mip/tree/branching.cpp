#include "runtime/mip/tree/branching.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::tree {
namespace {

constexpr int kReliableCount = 4;
/// Measuring ends after so many variables in a row that are no better than the best.
constexpr int kFruitlessMeasures = 6;
constexpr std::size_t kMeasuringSteps = 20;

struct Choice {
  Index variable = 0;
  double fraction = 0;
  std::array<double, 2> losses{};

  [[nodiscard]] double distance(bool up) const { return up ? 1 - fraction : fraction; }
  [[nodiscard]] double score(double least_loss) const {
    return std::max(losses[0], least_loss) * std::max(losses[1], least_loss);
  }
};

void take_side(DualSimplex& lp, Index variable, double below, bool up) {
  const Variable bounds = lp.variables()[variable];
  lp.tighten(variable, up ? below + 1 : bounds.lower, up ? bounds.upper : below);
}

/// Returns whether it ruled out a side.
bool measure(DualSimplex& lp, Choice& choice, Index in_program, double cutoff, Workshop& shop) {
  const double below = std::floor(lp.values()[choice.variable]);
  DualSimplex child = lp;
  for (const bool up : {false, true}) {
    if (up) child = lp;
    take_side(child, choice.variable, below, up);
    const DualSimplex::End end = child.optimize(cutoff - shop.tolerance, kMeasuringSteps);
    shop.work += (child.take_work() + child.footprint()) / 3;
    const double loss = choice.losses[up ? 1 : 0] = std::max(0.0, lp.objective() - child.objective());
    if (end != DualSimplex::End::Infeasible)
      shop.costs.record(in_program, up, loss / std::max(0.01, choice.distance(up)));
    if (end == DualSimplex::End::Infeasible ? child.proves_infeasible()
                                            : end == DualSimplex::End::CutOff && child.proved_bound() <= cutoff) {
      take_side(lp, choice.variable, below, !up);
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Branch> choose_branch(DualSimplex& lp, const Relaxation& relaxation, double cutoff, Workshop& shop) {
  std::vector<Choice> choices;
  for (Index j = 0; j < lp.values().size(); ++j) {
    Choice choice{j, lp.values()[j] - std::floor(lp.values()[j])};
    if (!lp.variables()[j].whole || !is_fractional(lp.values()[j])) continue;
    for (const bool up : {false, true})
      choice.losses[up ? 1 : 0] = choice.distance(up) * shop.costs.estimate(relaxation.in_program(j), up);
    choices.push_back(choice);
  }
  std::ranges::stable_sort(choices, std::greater{}, [&](const Choice& own) { return own.score(shop.tolerance); });
  shop.work += 100 * choices.size() + lp.take_work() / 3;

  const Choice* best = nullptr;
  int fruitless = 0;
  for (Choice& choice : choices) {
    const Index in_program = relaxation.in_program(choice.variable);
    if (shop.costs.count(in_program) < kReliableCount && choices.size() > 1 &&
        measure(lp, choice, in_program, cutoff, shop))
      return std::nullopt;
    if (best == nullptr || choice.score(shop.tolerance) > best->score(shop.tolerance)) {
      best = &choice;
      fruitless = 0;
    } else if (++fruitless == kFruitlessMeasures) {
      break;
    }
  }
  if (best == nullptr) return std::nullopt;
  return Branch{best->variable, std::floor(lp.values()[best->variable]), best->losses[1] <= best->losses[0]};
}

}  // namespace fairc::tree
