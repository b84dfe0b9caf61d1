#include <cmath>
#include <functional>
#include <future>

#include <fairc/fairc.hpp>
#include <glpk.h>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

using namespace fairc;
using namespace fairc::testing;

namespace {

/// Proportional fairness gives `long` C/3 and the others 2C/3, and fills both links.
constexpr std::string_view kTwoHops = R"(unit Mbps
param C = 12
param least = 0
link ab: a -> b { capacity = C, cost = 2 }
link cb: c <-> b { capacity = C }
demand long: a -> c { minimum = least }
demand left: a -> b
demand right: b -> c
maximize sum of log(rate)
)";

using Names = std::vector<std::string>;

bool holds_text(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

}  // namespace

TEST_CASE("The library answers in the spec's names", "[library]") {
  const Spec spec = Spec::from_text(kTwoHops);
  CHECK(spec.unit() == "Mbps");
  CHECK(spec.demands() == Names{"long", "left", "right"});
  CHECK(spec.links() == Names{"ab", "cb"});
  CHECK(spec.diagnostics().empty());

  const Result result = spec.solve(SolveOptions().with_solver(GENERATE("auto", "glpk")).with_threads(1));
  REQUIRE(result.status() == Status::Optimal);
  CHECK(result.objective() == Approx(std::log(4 * 8 * 8)));
  CHECK(result.bound() == Approx(std::log(4 * 8 * 8)));
  CHECK(result.cost() == Approx(24));
  CHECK(result.rate("left") == Approx(8));
  CHECK(result.size("cb") == Approx(12));
  const std::vector<Path> paths = result.paths("long");
  REQUIRE(paths.size() == 1);
  CHECK(paths[0].nodes == Names{"a", "b", "c"});
  CHECK(paths[0].links == Names{"ab", "cb"});
  CHECK(paths[0].flow == Approx(4));
}

TEST_CASE("The library gives a plan's scenarios and periods", "[library]") {
  // Each of the two ways must hold all of 10, and then of 20, when the other is down.
  const Result result = Spec::from_text(R"(
link p: s -> t { cost = 1 }
link q: s -> t { modules = [(20, 30)] }
link spur: t -> u { capacity = 50 }
demand d: s -> u { volume = 10, maximum = 100% }
failures each link { probability = 0.01 }
period one
period two { scale = 2, price_factor = 0.5 }
maximize min of share then minimize cost)")
                            .solve();
  REQUIRE(result.status() == Status::Optimal);
  CHECK(result.cost() == Approx(10 + 30 + 5));
  CHECK(result.outcomes().at("d") == Approx(1));
  CHECK(result.availabilities().at("d") == Approx(0.99));
  CHECK(result.size("p") == Approx(20));
  CHECK(result.paths_in(result.peak_scenario("p"), "d").at(0).links == Names{"p", "spur"});
  CHECK(result.rate("d") == Approx(10));
  CHECK(result.rate_in("two/p", "d") == Approx(20));
  CHECK(result.rate_in("two/spur", "d") == 0);
  CHECK(result.paths_in("two/p", "d").at(0).links == Names{"q", "spur"});
  CHECK_THROWS_AS(result.rate_in("three", "d"), InputError);

  const std::vector<ScenarioInfo> scenarios = result.scenarios();
  REQUIRE(scenarios.size() == 8);
  CHECK(Names{scenarios[7].name, scenarios[7].period, scenarios[7].traffic, scenarios[7].failure} ==
        Names{"two/spur", "two", "", "spur"});
  CHECK(scenarios[7].cut_off == Names{"d"});
  const std::vector<PeriodPlan> periods = result.periods();
  REQUIRE(periods.size() == 2);
  CHECK(periods[0].links[1].modules == std::vector<long long>{1});
  CHECK(periods[1].links[0].bought == Approx(10));
  CHECK(periods[1].cost == Approx(5));
  CHECK(holds_text(result.json(), "\"peak_scenario\""));

  const Result plain = Spec::from_text(kTwoHops).solve();
  CHECK(plain.scenarios().empty());
  CHECK_THROWS_AS(plain.peak_scenario("ab"), InputError);
}

TEST_CASE("Results outlive their spec, and threads share one", "[library]") {
  std::vector<std::future<Result>> results(4);
  {
    const Spec spec = Spec::from_text(kTwoHops, {{"C", "0.3 Gbps"}});
    for (auto& result : results) {
      result = std::async(std::launch::async, [spec] { return spec.solve(SolveOptions().with_solver("glpk")); });
    }
  }
  for (auto& result : results) CHECK(result.get().rate("long") == Approx(100));
}

TEST_CASE("The library writes what the program writes", "[library]") {
  const Scratch folder;
  const std::string path = folder.write("net.fair", kTwoHops);
  CHECK(run_fairc({"--version"}).out.starts_with("fairc " + version()));
  for (const std::string least : {"0", "13"}) {
    CHECK(Spec::from_file(path, {{"least", least}}).solve().json() ==
          run_fairc({"solve", path, "-D", "least=" + least, "--format", "json"}).out);
  }

  const Spec spec = Spec::from_file(path);
  spec.emit(folder.path("suffix.mps"), EmitOptions().with_segments(5));
  spec.emit(folder.path("named.lp"), EmitOptions().with_format("mps").with_segments(5).with_stage(1));
  run_fairc({"emit", path, "--segments", "5", "-o", folder.path("program.mps")});
  for (const std::string name : {"suffix.mps", "named.lp"}) {
    CHECK(file_content(folder.path(name)) == file_content(folder.path("program.mps")));
    CHECK(file_content(folder.path(name + ".map")) == file_content(folder.path("program.mps.map")));
  }
}

TEST_CASE("A spec with no optimum is a result, not an exception", "[library]") {
  const Result infeasible = Spec::from_text(kTwoHops, {{"least", "13"}}).solve();
  CHECK(infeasible.status() == Status::Infeasible);
  CHECK_FALSE(infeasible.has_allocation());
  CHECK(Spec::from_text("link a -> b\ndemand a -> b\nmaximize sum of rate").solve().status() == Status::Unbounded);
}

TEST_CASE("Notes about imports are kept", "[library]") {
  CHECK(holds_text(Spec::from_file(source_path("specs/spreadsheet.fair")).diagnostics(), "'Contract'"));
}

TEST_CASE("Mistakes are InputErrors that name the cause, and failures are Errors", "[library]") {
  const Scratch folder;
  const std::string path = folder.write("net.fair", kTwoHops);
  const Spec spec = Spec::from_file(path);
  const Result result = spec.solve();
  const std::vector<std::pair<std::string, std::function<void()>>> mistakes{
      {"absent.fair", [&] { (void)Spec::from_file(folder.path("absent.fair")); }},
      {"mine.fair:1:", [] { (void)Spec::from_text("link a -> b { capcity = 1 }", {}, "mine.fair"); }},
      {"'D'", [] { (void)Spec::from_text(kTwoHops, {{"D", "1"}}); }},
      {"no demand 'ab'", [&] { (void)result.rate("ab"); }},
      {"no link 'long'", [&] { (void)result.size("long"); }},
      {"no stage 0", [&] { (void)result.objective(0); }},
      {"no stage 2", [&] { (void)result.bound(2); }},
      {"infeasible", [] { (void)Spec::from_text(kTwoHops, {{"least", "13"}}).solve().rate("long"); }},
      {"time limit", [] { (void)SolveOptions().with_time_limit(std::nan("")); }},
      {"gap", [] { (void)SolveOptions().with_gap(-1); }},
      {"no solver 'abacus'", [] { (void)SolveOptions().with_solver("abacus"); }},
      {"no model format 'xls'", [] { (void)EmitOptions().with_format("xls"); }},
      {"segments", [] { (void)EmitOptions().with_segments(0); }},
      {"stage", [&] { spec.emit(folder.path("net.lp"), EmitOptions().with_stage(2)); }},
      {"would replace", [&] { spec.emit(path); }},
  };
  for (const auto& [cause, mistake] : mistakes) {
    std::string message;
    try {
      mistake();
    } catch (const InputError& error) {
      message = error.what();
    }
    INFO(cause << " in: " << message);
    CHECK(holds_text(message, cause));
  }
  CHECK(file_content(path) == kTwoHops);
  CHECK_THROWS_AS(spec.emit(folder.path("absent/net.lp")), Error);
}

TEST_CASE("The library leaves its caller's own GLPK problems and hooks alone", "[library]") {
  glp_prob* own = glp_create_prob();
  glp_add_cols(own, 3);
  std::string printed;
  glp_term_hook(
      [](void* text, const char* more) {
        static_cast<std::string*>(text)->append(more);
        return 1;
      },
      &printed);
  CHECK(Spec::from_text(kTwoHops).solve(SolveOptions().with_solver("glpk")).rate("long") == Approx(4).epsilon(1e-4));
  int blocks = 0;
  glp_mem_usage(&blocks, nullptr, nullptr, nullptr);
  REQUIRE(blocks > 0);
  CHECK(glp_get_num_cols(own) == 3);
  glp_printf("mine");
  CHECK(printed == "mine");
  glp_delete_prob(own);
  glp_free_env();
}

TEST_CASE("The library gives the parties' outcomes and the limits' prices", "[library]") {
  const Result result = Spec::from_text(R"(link a -> b { capacity = 20 }
node a { max_sent = 12 }
demand a -> b { group = big, connections = 5 }
demand a -> b { group = small }
maximize min of rate per group
)")
                            .solve();
  CHECK(result.outcomes().at("big") == Approx(6));
  CHECK(result.utilization() == Approx(0.6));
  const LimitUse limit = result.limits().at(0);
  CHECK(limit.kind + " " + limit.name == "max_sent a");
  CHECK(limit.use == Approx(12));
  CHECK(limit.price == Approx(0.5));
  CHECK_THROWS_AS(result.outcomes(2), InputError);
}
