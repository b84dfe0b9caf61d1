#include <cmath>

#include "compiler/frontend/compile.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/price_proof.hpp"
#include "runtime/verify/verifier.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/random_spec.hpp"
#include "tests/harness/seeds.hpp"
#include "tests/runtime/network_methods.hpp"

namespace fairc {
namespace {

/// Any prices at all prove a bound, so no distortion of the optimal ones may prove less than the optimum.
void check_distorted_proofs(const Problem& problem, Prices prices, double optimum) {
  const Goals goals = goals_of(problem);
  const RouteCatalog routes(problem);
  for (const double spread : {0.01, 2.0}) {
    for (std::size_t arc = 0; arc < prices.tolls.size(); ++arc) prices.tolls[arc] *= std::exp(spread * std::sin(arc));
    prices.budget *= 1 + spread;
    CHECK(price_bound(problem, goals, routes, prices) >= optimum - 1e-9 * goals.stages[0].gap_scale(optimum));
  }
}

TEST_CASE("the interior-point method agrees with GLPK", "[concave][property]") {
  int answered = 0;
  for (const unsigned seed : testing::seeds(150)) {
    const std::string spec =
        testing::random_spec(seed, {.nodes = 6,
                                    .chords = 5,
                                    .demands = 8,
                                    .routings = {"split", "split", "split paths 2", "shortest", "ecmp"},
                                    .aggregates = {"sum"},
                                    .outcomes = {"log(rate)", "achievement", "alpha(2)", "alpha(0.5)"},
                                    .orders_of_magnitude = 3.0 * (seed % 3),
                                    .running_costs = true,
                                    .path_limits = true});
    INFO("seed " << seed << "\n" << spec);
    const Problem problem = compile_text(spec);
    const std::optional<Allocation> own = solve_on_network(problem);
    const Allocation peer = solve(problem, {.backend = make_glpk_backend()});
    CHECK(own.has_value() == peer.has_rates());
    if (!own || !peer.has_rates()) continue;
    ++answered;
    CHECK(own->status == Status::Optimal);
    for (const Violation& violation : verify(problem, *own)) FAIL_CHECK(violation.message);
    for (DemandId id = 0; id < problem.demands.size(); ++id) {
      CAPTURE(id);
      CHECK(own->demands[id].rate == Approx(peer.demands[id].rate).epsilon(1e-5));
    }
    check_distorted_proofs(problem, *own->prices, own->objectives[0].value);
  }
  CHECK(answered > 0);
}

}  // namespace
}  // namespace fairc
