// Module covers and rounded cuts, against trying every count.
#include <algorithm>
#include <cmath>
#include <random>

#include "runtime/mip/design/module_cover.hpp"
#include "runtime/mip/design/rounding_cuts.hpp"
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
  for (const unsigned seed : seeds(100)) {
    std::mt19937 random(seed);
    CountCut cut{.least = 0.1 * (1 + random() % 90)};
    for (ColumnId column = 0; column < 4; ++column) cut.terms.push_back({column, 0.1 * (1 + random() % 30)});
    const CountCut rounded = round_cut(cut, cut.terms[0].coefficient, 1e-6 * cut.least);
    const CountCut whole = with_whole_coefficients(rounded);
    const CountCut twice = round_cut(whole, 2, 0);
    CAPTURE(seed);
    CHECK(std::ranges::none_of(points, [&](const std::vector<double>& point) {
      return cut.slack(point) > -1e-12 &&
             std::min({rounded.slack(point), whole.slack(point), twice.slack(point)}) < -1e-9;
    }));
  }
}

TEST_CASE("half the sum of the cuts around a triangle's nodes asks for two links", "[design]") {
  const std::vector<CountCut> around{{{{0, 1}, {1, 1}}, 1}, {{{1, 1}, {2, 1}}, 1}, {{{0, 1}, {2, 1}}, 1}};
  const std::vector<CountCut> found = half_sum_cuts(around, std::vector<double>{0.5, 0.5, 0.5});
  REQUIRE(found.size() == 1);
  CHECK(found[0].least == 2);
  CHECK(found[0].slack(std::vector<double>{1, 10, 100}) == 109);
}

}  // namespace fairc::testing
