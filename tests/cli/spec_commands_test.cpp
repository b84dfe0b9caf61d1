#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {

TEST_CASE("check gives sizes, and diagnostics as text or JSON", "[check]") {
  const Run sound = run_fairc({"check", "-"}, "link a <-> b\ndemand * -> *\nmaximize min of rate");
  CHECK(sound.exit_code == 0);
  CHECK(sound.out == "<stdin>: ok: 2 nodes, 1 link, 2 demands\n  maximize min of rate\n");
  CHECK(sound.err.empty());

  const std::string spec = "param c = 1\nlink a -> b { capacity = c }";
  CHECK(run_fairc({"check", "-"}, spec).exit_code == 0);
  const Run text = run_fairc({"check", "-", "-D", "c=-1"}, spec);
  CHECK(text.exit_code == 2);
  CHECK(text.out.empty());
  CHECK(text.err.starts_with("<stdin>:2:26: error: "));

  const Run json = run_fairc({"check", "-", "-Dc=-1", "--format", "json"}, spec);
  CHECK(json.exit_code == 2);
  const auto result = nlohmann::json::parse(json.out);
  CHECK(result["nodes"] == 2);
  CHECK(result["links"] == 1);
  CHECK(result["demands"] == 0);
  REQUIRE(result["diagnostics"].size() == 1);
  CHECK(result["diagnostics"][0]["code"] == "E306");
  CHECK(result["diagnostics"][0]["line"] == 2);
  CHECK(result["diagnostics"][0]["column"] == 26);
}

TEST_CASE("expand resolves imports and parameters, and spares its sources", "[expand]") {
  const Scratch scratch;
  const std::string network = scratch.write("net.fair", "link a -> b { capacity = 2 * c }");
  const std::string spec = scratch.write("main.fair", "param c = 1\nimport \"net.fair\"\ndemand * -> *\nminimize cost");
  CHECK(run_fairc({"expand", spec, "-D", "c=4"}).out ==
        "node a\nnode b\n\nlink a-b: a -> b { capacity = 8 }\n\ndemand a-b: a -> b\n\nrouting split\nminimize cost\n");
  CHECK(run_fairc({"expand", spec, "-o", network}).exit_code == 2);
  CHECK(file_content(network) == "link a -> b { capacity = 2 * c }");
}

TEST_CASE("fmt rewrites sound files and leaves faulty ones", "[fmt]") {
  const Scratch scratch;
  const std::string messy = scratch.write("messy.fair", "link a->b{cost=1}\r\n");
  const std::string faulty = scratch.write("faulty.fair", "link a->b{cost=1");
  const Run checked = run_fairc({"fmt", "--check", messy});
  CHECK(checked.exit_code == 1);
  CHECK(checked.out == messy + "\n");
  CHECK(file_content(messy) == "link a->b{cost=1}\r\n");

  CHECK(run_fairc({"fmt", faulty, messy}).exit_code == 2);
  CHECK(file_content(faulty) == "link a->b{cost=1");
  CHECK(file_content(messy) == "link a -> b { cost = 1 }\n");
  CHECK(run_fairc({"fmt", "--check", messy}).exit_code == 0);
  CHECK(run_fairc({"fmt", "-"}, "budget   1").out == "budget 1\n");
}

}  // namespace fairc::testing
