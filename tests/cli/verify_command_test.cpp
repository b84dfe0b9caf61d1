#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

TEST_CASE("verify passes what solve wrote, and nothing else", "[verify]") {
  const Scratch scratch;
  const std::string spec = scratch.write("net.fair", R"(
param C = 4
link ab: a <-> b { capacity = C, cost = 1 }
link bc: b <-> c { capacity = 7, cost = 2 }
link ca: c -- a { capacity = 9 }
demand * -> *
budget 15
routing shortest
maximize sum of log(rate))");
  const std::string result = run_fairc({"solve", spec, "--fail", "ca", "--format", "json"}).out;
  const Run passed = run_fairc({"verify", spec, "-"}, result);
  CHECK(passed.exit_code == 0);
  CHECK(passed.out.find("prices prove the bound") != std::string::npos);

  const Run narrower = run_fairc({"verify", spec, "-", "-D", "C=1"}, result);
  CHECK(narrower.exit_code == 1);
  CHECK(narrower.out.find("over-capacity: link ab") != std::string::npos);

  nlohmann::json restored = nlohmann::json::parse(result);
  restored["links"][2].erase("failed");
  CHECK(run_fairc({"verify", spec, "-"}, restored.dump()).out.find("is not its shortest") != std::string::npos);

  for (const char* figure : {"/budget", "/reserves", "/fairness/throughput", "/fairness/jain", "/fairness/gini"}) {
    nlohmann::json tampered = nlohmann::json::parse(result);
    tampered[nlohmann::json::json_pointer(figure)] = 99;
    CHECK(run_fairc({"verify", spec, "-"}, tampered.dump()).out.find("-mismatch") != std::string::npos);
  }

  CHECK(run_fairc({"verify", spec, "-"}, result.substr(0, result.size() / 2)).exit_code == 2);
  CHECK(run_fairc({"verify", spec, scratch.path("absent.json")}).exit_code == 2);
}

}  // namespace
}  // namespace fairc::testing
