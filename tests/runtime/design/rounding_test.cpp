// Module covers and rounded cuts, against trying every count.
#include <algorithm>
#include <cmath>
#include <random>

#include "runtime/mip/incumbent/module_cover.hpp"
#include "runtime/mip/tree/rounding_cuts.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc::testing {
namespace {

double cheapest_mix(std::span<const Module> modules, std::span<const double> most, double size) {
  if (size <= 1e-9) return 0;
  if (modules.empty()) return kUnlimited;
  double least = kUnlimited;
  for (int count = 0; count <= std::min(most[0], std::ceil(size / modules[0].size)); ++count) {
    const double rest = cheapest_mix(modules.subspan(1), most.subspan(1), size - count * modules[0].size);
    least = std::min(least, count * modules[0].price + rest);
  }
  return least;
}

/// All vectors of four counts from 0 to 4.
std::vector<std::vector<double>> small_counts() {
  std::vector<std::vector<double>> points;
  for (int code = 0; code < 625; ++code) {
    std::vector<double>& point = points.emplace_back();
    for (const int place : {1, 5, 25, 125}) point.push_back(code / place % 5);
  }
  return points;
}

}  // namespace

TEST_CASE("covers are the cheapest mixes, and need no count that is called useless", "[design]") {
  for (const unsigned seed : seeds(60)) {
    std::mt19937 random(seed);
    std::vector<Module> modules(3);
    for (Module& module : modules) module = {0.5 * (1 + random() % 12), 1.0 * (random() % 9)};
    const ModuleCover cover(modules);
    const std::vector<double> any(3, kUnlimited);
    const std::vector<double> useful = useful_module_counts(modules);
    for (double size = 0.25; size < 20; size += 1.25) {
      CAPTURE(seed, size);
      const double least = cheapest_mix(modules, any, size);
      CHECK(cheapest_mix(modules, useful, size) == least);
      Module bought;
      const std::vector<std::int64_t> counts = cover.counts(size);
      for (std::size_t m = 0; m < 3; ++m) {
        bought = {bought.size + counts[m] * modules[m].size, bought.price + counts[m] * modules[m].price};
      }
      CHECK(bought.size >= size);
      CHECK(bought.price == cover.cover(size).price);
      if (size <= 3 * std::ranges::max(modules, {}, &Module::size).size) CHECK(bought.price == least);
    }
  }
}

TEST_CASE("rounding a cut loses no whole solution", "[design]") {
  const auto points = small_counts();
  std::size_t rounded = 0;
  for (const unsigned seed : seeds(200)) {
    std::mt19937 random(seed);
    // The last variable is continuous, and takes thirds.
    const std::vector<tree::Variable> variables{{0, 4, 0, true}, {1, 4, 0, true}, {0, 1, 0, true}, {0, 4.0 / 3}};
    tree::Cut cut{.least = 0.1 * (1 + random() % 70)};
    std::vector<double> near;
    for (tree::Index j = 0; j < 4; ++j) {
      cut.terms.push_back({j, 0.1 * (1 + random() % 30) * (random() % 5 == 0 ? -1 : 1)});
      near.push_back(std::lerp(variables[j].lower, variables[j].upper, 0.125 * (random() % 9)));
    }
    std::vector<tree::Cut> cuts;
    tree::add_roundings(cut, variables, near, cuts);
    if (const auto once = tree::round_cut(cut, std::abs(cut.terms[0].factor), variables, near)) cuts.push_back(*once);
    if (tree::Cut tight = cut; tree::tighten_factors(tight, variables)) cuts.push_back(tight);
    rounded += cuts.size();
    CAPTURE(seed);
    CHECK(std::ranges::none_of(points, [&](std::vector<double> point) {
      point[3] /= 3;
      if (point[1] < 1 || point[2] > 1 || cut.slack(point) < -1e-12) return false;
      return std::ranges::any_of(cuts, [&](const tree::Cut& own) { return own.slack(point) < -1e-9; });
    }));
  }
  CHECK(rounded > seeds(200).size());
}

TEST_CASE("700 units over modules of 155 and 622 take five small ones, or two of any size", "[design]") {
  const std::vector<tree::Variable> variables(2, {0, 9, 0, true});
  std::vector<tree::Cut> cuts;
  tree::add_roundings({{{0, 155}, {1, 622}}, 700}, variables, std::vector<double>{0.1, 1.11}, cuts);
  const auto has = [&](double large, double least) {
    return std::ranges::any_of(cuts, [&](const tree::Cut& cut) {
      return cut.least == least && cut.terms == std::vector<tree::Term>{{0, 1}, {1, large}};
    });
  };
  CHECK(has(4, 5));
  CHECK(has(1, 2));
}

TEST_CASE("half the sum of the cuts around a triangle's nodes asks for two links", "[design]") {
  const std::vector<tree::Cut> around{{{{0, 1}, {1, 1}}, 1}, {{{1, 1}, {2, 1}}, 1}, {{{0, 1}, {2, 1}}, 1}};
  const std::vector<tree::Variable> variables(3, {0, 9, 0, true});
  const std::vector<tree::Cut> found = tree::half_sum_cuts(around, variables, std::vector<double>{0.5, 0.5, 0.5});
  REQUIRE(!found.empty());
  CHECK(found[0].least == 2);
  CHECK(found[0].slack(std::vector<double>{1, 10, 100}) == 109);
}

}  // namespace fairc::testing
