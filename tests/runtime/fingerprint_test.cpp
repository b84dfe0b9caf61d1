#include "runtime/exchange/fingerprint.hpp"

#include <set>
#include <string>
#include <utility>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {

TEST_CASE("every part of the scenarios changes the fingerprint, and expanding does not", "[scenarios][fingerprint]") {
  const std::string base =
      "link a -> b { failure_utilization = 0.9 }\nlink a -> b\n"
      "demand d: a -> b { volume = 10, group = g, minimum = 50%, failure_minimum = 1, utility = [(0, 0), (100%, 1)] }\n"
      "group g { maximum = 200%, failure_minimum = 2 }\n"
      "period p { scale = 1.5, budget = 7, price_factor = 0.8 }\n"
      "traffic t { scale = 1.25, weight = 3, volumes = [(d, 11)] }\n"
      "failure f { links = [a-b], probability = 0.01 }\nrecovery reroute\n"
      "maximize sum of rate in worst 5% when intact\n";
  std::set<std::string> seen{fingerprint(compile_text(base))};
  using Change = std::pair<std::string, std::string>;
  for (const auto& [before, after] : {Change{"0.9", "0.95"},
                                      {"50%", "5"},
                                      {"minimum = 1", "minimum = 10%"},
                                      {"minimum = 1", "minimum = 3"},
                                      {"100%", "10"},
                                      {"200%", "20"},
                                      {"minimum = 2", "minimum = 4"},
                                      {"1.5", "1.6"},
                                      {"= 7", "= 8"},
                                      {"0.8", "0.7"},
                                      {"1.25", "1.3"},
                                      {"= 3", "= 4"},
                                      {"11", "12"},
                                      {"[a-b]", "[a-b.2]"},
                                      {"0.01", "0.02"},
                                      {"reroute", "dedicated"},
                                      {"worst 5%", "worst 6%"},
                                      {"in worst 5%", "on average"},
                                      {"in worst 5%", ""},
                                      {"when intact", ""}}) {
    INFO(before << " to " << after);
    const Problem problem = compile_text(std::string(base).replace(base.find(before), before.size(), after));
    CHECK(seen.insert(fingerprint(problem)).second);
    CHECK(fingerprint(compile_text(spec_text(problem))) == fingerprint(problem));
  }
}

}  // namespace fairc
