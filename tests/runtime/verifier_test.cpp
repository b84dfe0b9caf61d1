// Results written by hand, and what the verifier says once one thing in them or in the spec is changed.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "compiler/frontend/compile.hpp"
#include "runtime/verify/result_file.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/runtime/tamperings.hpp"

namespace fairc {
namespace {

using nlohmann::json;

const std::string kVerifiedTriangle = R"(
link ab: a <-> b { capacity = 4, cost = 1, delay = 2 }
link bc: b -> c { capacity = 6, cost = 2, delay = 2 }
link ac: a -- c { capacity = 2, cost = 5 }
class k { reserve = 3 }
demand d: a -> c { class = k, connections = 3 }
maximize sum of rate
)";

const std::string kVerifiedTriangleResult = R"({
  "format": 1, "status": "optimal", "objectives": [{"value": 2, "bound": 2}], "cost": 22,
  "demands": [{"name": "d", "class": "k", "from": "a", "to": "c", "connections": 3, "rate": 2, "outcome": 2, "paths": [
    {"links": ["ab", "bc"], "nodes": ["a", "b", "c"], "flow": 4, "connections": 2},
    {"links": ["ac"], "flow": 2, "connections": 1}]}],
  "links": [{"name": "ab", "load": 4, "reverse_load": 0, "size": 4, "cost": 4},
            {"name": "bc", "from": "b", "load": 4}, {"name": "ac", "cost": 10}]})";

TEST_CASE("the verifier names each changed figure", "[verify]") {
  check_tamperings(kVerifiedTriangle, kVerifiedTriangleResult,
                   {{"flow-mismatch", R"({"/demands/0/rate": 2.0001})"},
                    {"", R"({"/demands/0/rate": 2.0000001})"},
                    {"", R"({"/demands/0/rate": 2.0001, "/tolerance": 1e-4})"},
                    {"flow-mismatch", R"({"/demands/0/rate": 2.1, "/tolerance": 0.5})"},
                    {"bad-number", R"({"/demands/0/rate": null})"},
                    {"bad-number", R"({"/demands/0/paths/1/flow": -2})"},
                    {"outcome-mismatch", R"({"/demands/0/outcome": 2.1})"},
                    {"nodes-mismatch", R"({"/demands/0/paths/0/nodes/1": "c"})"},
                    {"broken-path", R"({"/demands/0/paths/1/links": ["ab"]})"},
                    {"broken-path", R"({"/demands/0/paths/1/links": ["bc"]})"},
                    {"broken-path", R"({"/demands/0/paths/1/links": []})"},
                    {"path-loop", R"({"/demands/0/paths/1/links": ["ab", "ab", "ac"]})"},
                    {"wrong-direction", R"({"/demands/0/paths/1/links": ["ac", "bc"]})"},
                    {"unknown-link", R"({"/demands/0/paths/1/links": ["zz"]})"},
                    {"failed-link", R"({"/links/2/failed": true})"},
                    {"load-mismatch", R"({"/links/0/reverse_load": 1e-9})"},
                    {"size-mismatch", R"({"/links/0/size": 3})"},
                    {"cost-mismatch", R"({"/links/2/cost": 9})"},
                    {"cost-mismatch", R"({"/cost": 25})"},
                    {"objective-mismatch", R"({"/objectives/0/value": 2.5, "/objectives/0/bound": 2.5})"},
                    {"bad-bound", R"({"/objectives/0/bound": 1.9})"},
                    {"gap-too-large", R"({"/objectives/0/bound": 2.0001})"},
                    {"gap-too-large", R"({"/objectives/0/bound": null})"},
                    {"", R"({"/objectives/0/bound": null, "/status": "feasible"})"},
                    {"wrong-count", R"({"/objectives": []})"},
                    {"bad-price", R"({"/links/0/price": -1})"},
                    {"spec-mismatch", R"({"/links/1/capacity": 60})"},
                    {"spec-mismatch", R"({"/demands/0/to": "b"})"},
                    {"spec-mismatch", R"({"/unit": "Gbps"})"},
                    {"missing-demand", R"({"/demands": []})"},
                    {"repeated-demand", R"({"/demands/1": {"name": "d"}})"},
                    {"unknown-demand", R"({"/demands/1": {"name": "e"}})"},
                    {"missing-link", R"({"/links/1/name": "ab"})"},
                    {"no-allocation", R"({"/status": "infeasible"})"}});
}

TEST_CASE("the verifier holds a result to each limit of the spec", "[verify]") {
  const std::string modules = "link bc { modules = [(3, 0), (1, 0)] }";
  check_tamperings(kVerifiedTriangle, kVerifiedTriangleResult,
                   {{"over-capacity", "{}", "link bc { capacity = 3.9999 }"},
                    {"below-minimum", "{}", "demand d { minimum = 2.0001 }"},
                    {"above-maximum", "{}", "demand d { maximum = 1.9999 }"},
                    {"", "{}", "budget 25"},
                    {"over-budget", "{}", "budget 24.999"},
                    {"over-budget", "{}", "class vast { reserve = 1e9 }\nbudget 1e9 + 24"},
                    {"cost-mismatch", "{}", "link bc { setup = 1 }"},
                    {"", "{}", "link bc { installed = 3, usage_cost = 1, setup = 2 }"},
                    {"", R"({"/links/1/modules": [1, 1]})", modules},
                    {"too-few-modules", R"({"/links/1/modules": [1, 0]})", modules},
                    {"not-whole", R"({"/links/1/modules": [1.5, 0]})", modules},
                    {"bad-modules", R"({"/links/1/modules": [2, -1]})", modules},
                    {"bad-modules", R"({"/links/1/modules": [2]})", modules},
                    {"inadmissible-path", "{}", "demand d { max_hops = 1 }"},
                    {"inadmissible-path", "{}", "demand d { max_delay = 3.9 }"},
                    {"", "{}", "demand d { max_delay = 4, max_hops = 2 }"},
                    {"inadmissible-path", "{}", "demand d { via = [[ab, bc]] }"},
                    {"inadmissible-path", "{}", "routing shortest"},
                    {"inadmissible-path", "{}", "routing split paths 1"},
                    {"", "{}", "routing single paths 2"},
                    {"unequal-split", "{}", "routing ecmp\nlink ac { metric = 2 }"},
                    {"unequal-cost", "{}", "routing single\ndemand d { same_cost = true }"},
                    {"split-connection",
                     R"({"/demands/0/paths/0/connections": 1, "/demands/0/paths/1/connections": 2})", "routing single"},
                    {"connection-count", R"({"/demands/0/paths/0/connections": 3})", "routing single"},
                    {"gap-too-large", R"({"/objectives/0/bound": 2.1})", "routing single"},
                    {"", R"({"/objectives/0/bound": 2.1, "/gap_limit": 0.06})", "routing single"}});
}

TEST_CASE("any decomposition of an ecmp flow passes", "[verify]") {
  check_tamperings(R"(link p: a -> b { capacity = 9 }
                      link q: a -> b { capacity = 9 }
                      link r: b -> c { capacity = 9 }
                      link s: b -> c { capacity = 9 }
                      demand d: a -> c
                      routing ecmp
                      maximize sum of rate)",
                   R"({"status": "feasible", "demands": [{"name": "d", "rate": 4, "paths": [
                       {"links": ["p", "s"], "flow": 2}, {"links": ["q", "r"], "flow": 2}]}]})",
                   {{"unequal-split", R"({"/demands/0/paths/0/links/1": "r"})"}});
}

TEST_CASE("neither the unit nor a large neighbour hides a violation", "[verify]") {
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  const std::string spec = fmt::format(
      "link thin: a -> b {{ capacity = {} }}\nlink thick: a -> b {{ capacity = {} }}\n"
      "demand d: a -> b\nmaximize sum of rate",
      unit, 1e8 * unit);
  const auto with_thin_flow = [&](double flow) {
    const json paths =
        json::array({{{"links", {"thin"}}, {"flow", flow}}, {{"links", {"thick"}}, {"flow", 1e8 * unit}}});
    const json demand = {{"name", "d"}, {"rate", flow + 1e8 * unit}, {"paths", paths}};
    return violation_codes(spec, {{"status", "feasible"}, {"demands", json::array({demand})}});
  };
  CHECK(with_thin_flow(unit).empty());
  CHECK(with_thin_flow(1.0001 * unit) == std::vector<std::string>{"over-capacity"});
}

TEST_CASE("prices must prove the bound of a concave sum", "[verify]") {
  // Two logarithms share 2, so each gets 1 and the price is 1. With 0.5 and 1.5 the sum is ln 0.75.
  const std::string spec =
      "link l: a -> b { capacity = 2 }\ndemand x: a -> b\ndemand y: a -> b\nmaximize sum of log(rate)";
  const std::string result = R"({"status": "optimal", "links": [{"name": "l", "price": 1, "toll": 1}], "demands": [
      {"name": "x", "rate": 1, "paths": [{"links": ["l"], "flow": 1}]},
      {"name": "y", "rate": 1, "paths": [{"links": ["l"], "flow": 1}]}]})";
  CHECK(check_result(compile_text(spec), result).bound_proved);
  check_tamperings(spec, result,
                   {{"unproved-bound", R"({"/demands/0/rate": 0.5, "/demands/0/paths/0/flow": 0.5,
                                           "/demands/1/rate": 1.5, "/demands/1/paths/0/flow": 1.5})"},
                    {"unproved-bound", R"({"/links/0/price": 2, "/links/0/toll": 2})"},
                    {"unproved-bound", R"({"/links/0/price": 2, "/links/0/toll": null})"},
                    {"bad-price", R"({"/links/0/price": 2})"}});
}

TEST_CASE("a file that is no result is a mistake, not a violation", "[verify]") {
  const Problem problem = compile_text(kVerifiedTriangle);
  for (const char* text :
       {"", "[]", "{}", "7", R"({"status": "optimal", "demands": [{"na)", R"({"status": "optimal"})",
        R"({"status": "fine"})", R"({"format": 2, "status": "optimal", "demands": []})", R"({"cost": 1e999})",
        R"({"status": "optimal", "demands": 3})", R"({"status": "optimal", "demands": [4]})",
        R"({"status": "optimal", "demands": [{"name": "d", "rate": "2"}]})"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(check_result(problem, text), InputError);
  }
}

}  // namespace
}  // namespace fairc
