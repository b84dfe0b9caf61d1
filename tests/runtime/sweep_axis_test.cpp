#include "runtime/sweep/axis.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {
namespace {

TEST_CASE("ranges land on clean values", "[sweep]") {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"a=0:0.3:0.1", {"0", "0.1", "0.2", "0.3"}},
      {"a=-0.3:0.1:0.1", {"-0.3", "-0.2", "-0.1", "0", "0.1"}},
      {"a=1:2.9:1", {"1", "2"}},
      {"a=5:5:1", {"5"}},
      {"a=3:1:-1", {"3", "2", "1"}},
      {"a=1e9:2_000_000_000:5e8", {"1000000000", "1500000000", "2000000000"}},
      {"a=1e-9:3e-9:1e-9", {"1e-09", "2e-09", "3e-09"}},
      {"a = 500 Mbps : 1.5Gbps : 0.5 Gbit/s", {"500 Mbps", "1000 Mbps", "1500 Mbps"}},
      {"a=0:100%:50%", {"0%", "50%", "100%"}},
      {"a=4 * 155 Mbps, unlimited,0.5", {"4 * 155 Mbps", "unlimited", "0.5"}},
  };
  for (const auto& [text, values] : cases) {
    CHECK(parse_axis(text).name == "a");
    CHECK(parse_axis(text).values == values);
  }
}

TEST_CASE("ranges and lists that mean nothing are refused", "[sweep]") {
  for (const char* text : {"a", "=1", "a=", "a=1,,2", "a=1:2", "a=1:2:0", "a=1:1:0", "a=2:1:1", "a=1:x:1", "a=1:inf:1",
                           "a=1:5:1Gbps", "a=1ms:5Gbps:1ms", "a=0:1:1e-9", "a=-1e308:1e308:1", "a=130,000"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(parse_axis(text), InputError);
  }
}

}  // namespace
}  // namespace fairc
