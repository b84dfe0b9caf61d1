// Holds a spec to a known answer, by default and with GLPK alone.
#pragma once

#include <string>
#include <vector>

#include "compiler/frontend/compile.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"

namespace fairc::testing {

inline std::vector<Allocation> solved_both_ways(const std::string& spec) {
  const Problem problem = compile_text(spec);
  return {solve(problem), solve(problem, {.backend = make_glpk_backend()})};
}

inline void check_rates(const std::string& spec, const std::vector<double>& expected) {
  for (const Allocation& allocation : solved_both_ways(spec)) {
    CAPTURE(spec, allocation.method);
    REQUIRE(status_name(allocation.status) == "optimal");
    REQUIRE(allocation.demands.size() == expected.size());
    for (std::size_t d = 0; d < expected.size(); ++d)
      CHECK(allocation.demands[d].rate == Approx(expected[d]).epsilon(1e-5));
  }
}

inline void check_status(const std::string& spec, std::string_view expected) {
  CAPTURE(spec);
  for (const Allocation& allocation : solved_both_ways(spec)) CHECK(status_name(allocation.status) == expected);
}

}  // namespace fairc::testing
