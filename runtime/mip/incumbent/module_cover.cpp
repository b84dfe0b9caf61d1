#include "runtime/mip/incumbent/module_cover.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc {

ModuleCover::ModuleCover(std::span<const Module> modules) : modules_(modules.begin(), modules.end()) {
  constexpr std::size_t kMaxSteps = 2000;
  const auto unit_price = [](const Module& module) { return module.price / module.size; };
  bulk_ = static_cast<std::size_t>(std::ranges::min_element(modules, {}, unit_price) - modules.begin());
  const double reach = 3 * std::ranges::max(modules, {}, &Module::size).size;
  // For each module, the cheapest step that it lifts above the last.
  std::vector<std::size_t> bases(modules.size());
  while (steps_.back().size < reach && steps_.size() < kMaxSteps) {
    Step next{{0, kUnlimited}};
    for (std::size_t m = 0; m < modules.size(); ++m) {
      while (bases[m] + 1 < steps_.size() && steps_[bases[m]].size + modules[m].size <= steps_.back().size) ++bases[m];
      const Step step{
          {steps_[bases[m]].size + modules[m].size, steps_[bases[m]].price + modules[m].price}, bases[m], m};
      if (step.price < next.price || (step.price == next.price && step.size > next.size)) next = step;
    }
    steps_.push_back(next);
  }
}

ModuleCover::Mix ModuleCover::mix_for(double size) const {
  const double bulk = size > steps_.back().size ? std::ceil((size - steps_.back().size) / modules_[bulk_].size) : 0;
  const auto step =
      std::ranges::lower_bound(steps_.begin(), steps_.end() - 1, size - bulk * modules_[bulk_].size, {}, &Step::size);
  return {bulk, static_cast<std::size_t>(step - steps_.begin())};
}

ModuleCover::Cover ModuleCover::cover(double size) const {
  const auto [bulk, step] = mix_for(size);
  return {steps_[step].size + bulk * modules_[bulk_].size, steps_[step].price + bulk * modules_[bulk_].price};
}

std::vector<std::int64_t> ModuleCover::counts(double size) const {
  const Mix mix = mix_for(size);
  std::vector<std::int64_t> result(modules_.size());
  result[bulk_] = static_cast<std::int64_t>(mix.bulk);
  for (std::size_t step = mix.step; step > 0; step = steps_[step].earlier) ++result[steps_[step].module];
  return result;
}

double ModuleCover::size_below(double size) const {
  const auto [bulk, step] = mix_for(size);
  return std::max(0.0, (step > 0 ? steps_[step - 1].size : -modules_[bulk_].size) + bulk * modules_[bulk_].size);
}

std::vector<double> useful_module_counts(std::span<const Module> modules) {
  std::vector<std::size_t> ascending(modules.size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::ranges::stable_sort(ascending, {}, [&](std::size_t m) { return modules[m].size; });

  // A module is not needed if smaller ones cover it for no more.
  std::vector<double> most(modules.size());
  std::vector<Module> needed;
  for (const std::size_t m : ascending) {
    if (!needed.empty() && ModuleCover(needed).cover(modules[m].size).price <= modules[m].price) continue;
    needed.push_back(modules[m]);
    most[m] = kUnlimited;
  }
  // Nor are so many of one that a larger one, which is needed, replaces them for no more.
  for (std::size_t m = 0; m < modules.size(); ++m) {
    for (const Module& larger : needed) {
      if (larger.size <= modules[m].size || modules[m].price == 0) continue;
      const double count = std::max(1.0, std::ceil(larger.price / modules[m].price));
      if (count * modules[m].size <= larger.size) most[m] = std::min(most[m], count - 1);
    }
  }
  return most;
}

}  // namespace fairc
