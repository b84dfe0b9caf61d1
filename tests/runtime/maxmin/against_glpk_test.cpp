#include <cmath>
#include <random>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/verifier.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/seeds.hpp"
#include "tests/runtime/network_methods.hpp"

namespace fairc {
namespace {

/// Seeded specs that the max-min method must answer if they have an optimum.
class MaxMinSpec {
 public:
  /// Sizes spread over `decades` orders of magnitude. With none they are small whole numbers, which tie often.
  MaxMinSpec(unsigned seed, int decades) : random_(seed), decades_(decades) {
    if (decades > 0) unit_ = std::pow(1000.0, static_cast<double>(below(5)) - 2);
    nodes_ = 3 + below(6);
    const std::string routing = pick({"split", "split", "split", "split", "split paths 3", "shortest", "ecmp"});
    const std::string outcome = pick({"rate", "rate", "share", "share", "throughput", "log(rate)", "alpha(2)"});
    const bool budgeted = one_in(4);
    for (unsigned link = 0, links = nodes_ + below(2 * nodes_); link < links; ++link)
      add_link(link, budgeted, routing == "ecmp");
    const bool limited = routing != "ecmp" && one_in(5);
    const unsigned demands = 2 + below(14);
    for (unsigned demand = 0; demand < demands; ++demand) add_demand(demand == 0 || !one_in(8), limited);
    if (budgeted) text_ += fmt::format("budget {}\n", 20 * size());
    text_ += fmt::format("class x\nrouting {}\nmaximize leximin of {} over x\n", routing, outcome);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  unsigned below(unsigned count) { return random_() % count; }
  bool one_in(unsigned count) { return below(count) == 0; }
  const char* pick(std::initializer_list<const char*> words) { return words.begin()[below(words.size())]; }
  double size() { return decades_ == 0 ? 1 + below(4) : unit_ * std::pow(10.0, decades_ * (below(100'000) / 1e5)); }

  /// The first links form a ring.
  void add_link(unsigned number, bool budgeted, bool proportional_cost) {
    const unsigned from = number < nodes_ ? number : below(nodes_);
    const unsigned to = (from + 1 + (number < nodes_ ? 0 : below(nodes_ - 1))) % nodes_;
    const std::string_view arrow = pick({"->", "<->", "--"});
    text_ += fmt::format("link n{} {} n{} {{ metric = {}", from, arrow, to, 1 + below(2));
    text_ += fmt::format(", delay = {}", below(4));
    if (!one_in(12)) text_ += fmt::format(", capacity = {}", one_in(25) ? 0 : size());
    if (budgeted && !(proportional_cost && arrow == "<->")) text_ += fmt::format(", cost = {}", below(9) / 2.0);
    if (budgeted && one_in(3)) text_ += fmt::format(", usage_cost = {}", below(5) / 3.0);
    if (budgeted && !proportional_cost && one_in(3)) text_ += fmt::format(", installed = {}", size() / 4);
    text_ += " }\n";
  }

  void add_demand(bool covered, bool limited) {
    const unsigned from = below(nodes_);
    const unsigned to = (from + 1 + below(nodes_ - 1)) % nodes_;
    text_ += fmt::format("demand n{} -> n{} {{ volume = {}", from, to, size());
    if (covered) text_ += ", class = x";
    if (one_in(3)) text_ += fmt::format(", connections = {}", 2 + below(4));
    const double minimum = one_in(5) ? (decades_ == 0 ? 0.25 : unit_ * (1 + below(20)) / 10) : 0;
    text_ += fmt::format(", minimum = {}", minimum);
    if (one_in(3)) text_ += fmt::format(", maximum = {}", minimum + size() / 4);
    if (limited && one_in(2)) text_ += fmt::format(", max_hops = {}", 2 + below(3));
    if (limited && one_in(2)) text_ += fmt::format(", max_delay = {}", 3 + below(6));
    text_ += " }\n";
  }

  std::mt19937 random_;
  int decades_;
  double unit_ = 1;
  unsigned nodes_ = 0;
  std::string text_;
};

/// Returns whether the spec has an optimum.
bool agrees_with_glpk(const Problem& problem) {
  const Allocation expected = solve(problem, {.backend = make_glpk_backend()});
  const std::optional<Allocation> allocation = solve_on_network(problem);
  REQUIRE(allocation.has_value() == expected.has_rates());
  if (!allocation) return false;
  CHECK(allocation->status == Status::Optimal);
  CHECK(verify(problem, *allocation, 1e-8).empty());
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    CAPTURE(id);
    REQUIRE(allocation->demands[id].rate == Approx(expected.demands[id].rate).epsilon(1e-5));
  }
  return true;
}

TEST_CASE("max-min rates are GLPK's, with ties and over six orders of magnitude", "[maxmin]") {
  const std::vector<unsigned> seeds = testing::seeds(150);
  for (const int decades : {0, 2, 6}) {
    unsigned solved = 0;
    for (const unsigned seed : seeds) {
      const MaxMinSpec spec(seed, decades);
      CAPTURE(decades, seed, spec.text());
      solved += agrees_with_glpk(compile_text(spec.text())) ? 1 : 0;
    }
    CHECK(solved > seeds.size() / 2);
  }
}

TEST_CASE("rounding leaves no flow on a link without capacity", "[maxmin]") {
  for (const unsigned seed : {688, 1711}) {
    CAPTURE(seed);
    CHECK(agrees_with_glpk(compile_text(MaxMinSpec(seed, 6).text())));
  }
}

TEST_CASE("a max-min price lies between the loss from less and the gain from more", "[maxmin]") {
  unsigned priced = 0;
  for (const unsigned seed : testing::seeds(100)) {
    const MaxMinSpec spec(seed, 1);
    CAPTURE(seed, spec.text());
    Problem problem = compile_text(spec.text());
    const std::optional<Allocation> allocation = solve_on_network(problem);
    if (!allocation) continue;
    const double value = allocation->objectives[0].value;
    // The value is concave in each limit, so it stays below its tangent on both sides.
    const auto check_price = [&](double& limit, double price) {
      const double original = limit;
      if (original == 0 || original == kUnlimited) return;
      for (const double change : {1e-4 * original, -1e-4 * original}) {
        limit = original + change;
        if (const auto changed = solve_on_network(problem))
          CHECK(changed->objectives[0].value <= value + price * change + 1e-11 * std::abs(value));
      }
      limit = original;
      priced += price > 0 ? 1 : 0;
    };
    const std::vector<double>& prices = allocation->prices->capacity;
    for (LinkId id = 0; id < problem.links.size(); ++id) {
      check_price(problem.links[id].capacity, prices[forward_arc(id)] + prices[reverse_arc(id)]);
    }
    check_price(problem.budget, allocation->prices->budget);
  }
  CHECK(priced > testing::seeds(100).size() / 4);
}

}  // namespace
}  // namespace fairc
