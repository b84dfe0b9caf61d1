// Failures, traffics, periods and measures over time, written and imported.
#include <map>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "compiler/problem/failed_links.hpp"
#include "compiler/scenarios/scenarios.hpp"
#include "grammar/syntax/formatter.hpp"
#include "grammar/syntax/parser.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/policy_spec.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc {
namespace {

constexpr std::string_view kEveryScenario = R"(unit Mbps

link a <-> b { failure_utilization = 95%, risks = [duct, "the bridge"], probability = 1% }
link b <-> a { risks = duct }
link b <-> c

demand x: a -> b { group = g, volume = 10, minimum = 1 + 50%, failure_minimum = 20%, maximum = 2 Gbps }
demand y: a -> c { group = g, utility = [(0, 0), (100%, 1)] }

group g { maximum = 100% }

period 2027 { budget = 5 }
period 2028 { scale = 2, price_factor = 0.9 }

traffic day   { weight = 3, volumes = [(y, 0)] }
traffic night { scale = 0.5, volumes = [(x, 1 Gbps), (y, 8)] }

failure storm { links = [a-b], nodes = [c], probability = 0.02 }

failures each link { probability = 0.001 }

recovery reroute

maximize leximin of share per source in worst 2.5%
  then maximize sum of rate on average when intact
  then maximize min of rate at worst
)";

constexpr std::string_view kForkedNetwork =
    "link a <-> b { risks = [duct] }\nlink b <-> a { risks = [duct, b] }\nlink b <-> c\nnode alone\n";

std::string outages_text(const Problem& problem) {
  std::string text;
  for (const Outage& outage : problem.outages) {
    text += (text.empty() ? "" : " ") + outage.name + '=';
    for (const LinkId link : outage.links) text += std::to_string(link);
  }
  return text;
}

std::string traffics_text(const Problem& problem) {
  std::string text;
  for (const TrafficMatrix& traffic : problem.traffics) {
    text += (text.empty() ? "" : "; ") + traffic.name + ':';
    for (const auto& [id, volume] : traffic.volumes) text += fmt::format(" {}={}", problem.demands[id].name, volume);
  }
  return text;
}

Compilation compiled_beside(const std::string& spec, const std::map<std::string, std::string>& files = {}) {
  const testing::Scratch scratch;
  for (const auto& [name, content] : files) scratch.write(name, content);
  const bool has_objective = spec.find("imize") != std::string::npos;
  return Spec::from_file(scratch.write("spec.fair", spec + (has_objective ? "\n" : "\nminimize cost\n"))).compile();
}

}  // namespace

TEST_CASE("periods, traffics, failures and their objectives are lowered", "[language][scenarios]") {
  const Problem problem = compile_text(kEveryScenario);
  CHECK(scenario_count(problem) == 20);
  CHECK(outages_text(problem) == "storm=02 a-b=0 b-a=1 b-c=2");
  CHECK(problem.outages[1].probability == 0.01);
  CHECK(problem.outages[2].probability == 0.001);
  CHECK(traffics_text(problem) == "day: y=0; night: x=1000 y=8");
  CHECK(problem.traffics[0].weight == 3);
  CHECK(problem.periods[0].budget == 5);
  CHECK(problem.periods[1].price_factor == 0.9);
  CHECK(problem.links[0].failure_utilization == 0.95);
  CHECK(problem.stages[0].worst_time == 0.025);
  CHECK(problem.stages[1].text == "maximize sum of rate on average when intact");
  CHECK(problem.stages[1].when_intact);

  REQUIRE(scenario_name(problem, 15) == "2028/night");
  const Problem night = in_scenario(problem, 15).problem;
  CHECK(night.demands[0].minimum == 501);
  CHECK(night.demands[0].maximum == 2000);
  CHECK(night.demands[1].utility[1].x == 8);
  CHECK(night.groups[0].maximum == 1008);
  const Problem storm = in_scenario(problem, 16).problem;
  CHECK(storm.demands[0].minimum == 200);
  CHECK(storm.groups[0].maximum == 1000);
}

TEST_CASE("scenarios are formatted and expanded without a change of meaning", "[language][scenarios]") {
  const SourceFile file(0, "spec.fair", {std::string(kEveryScenario)});
  Diagnostics diagnostics;
  CHECK(format_spec(parse_spec(file, diagnostics)) == kEveryScenario);

  std::vector<std::string> specs{std::string(kEveryScenario)};
  for (const unsigned seed : testing::seeds(20)) specs.push_back(testing::random_scenario_spec(seed).text());
  for (const std::string& spec : specs) {
    INFO(spec);
    const Problem problem = compile_text(spec);
    const Problem again = compile_text(spec_text(problem));
    REQUIRE(scenario_count(again) == scenario_count(problem));
    CHECK(spec_text(again) == spec_text(problem));
    const ScenarioId last = scenario_count(problem) - 1;
    CHECK(spec_text(in_scenario(again, last).problem) == spec_text(in_scenario(problem, last).problem));
  }
}

TEST_CASE("each kind of failure has its links and its name", "[language][scenarios]") {
  const auto [statements, expected] = GENERATE(table<std::string, std::string>({
      {"failures each span", "a-b=01 b-c=2"},
      {"failures each node", "a=01 b=012 c=2"},
      {"failures each risk", "duct=01 b=1"},
      {"failures each link pair", "a-b+b-a=01 a-b+b-c=02 b-a+b-c=12"},
      {"failures each risk\nfailures each node", "duct=01 risk:b=1 a=01 node:b=012 c=2"},
      {"failures each span\nfailure b-c { nodes = a }", "a-b=01 span:b-c=2 b-c=01"},
      {"link intact: c -> a\nfailures each link", "a-b=0 b-a=1 b-c=2 link:intact=3"},
  }));
  CHECK(outages_text(compile_text(std::string(kForkedNetwork) + statements)) == expected);
}

TEST_CASE("a link that is out for good leaves the failures of the network without it", "[language][scenarios]") {
  Problem problem =
      compile_text(std::string(kForkedNetwork) + "failures each link\nfailures each link pair\nfailures each risk");
  fail_link(problem, 1);
  CHECK(outages_text(problem) == "a-b=0 b-c=2 a-b+b-c=02 duct=0");
}

TEST_CASE("mistakes in scenarios are named", "[diagnostics][scenarios]") {
  const auto [statements, code, words] = GENERATE(table<std::string, std::string, std::string>({
      {"failure f { links = [a-d] }", "E201", "unknown link 'a-d'"},
      {"failure f", "E403", "takes no link down"},
      {"failure intact { nodes = [a] }", "E202", "scenario without a failure"},
      {"failure each link", "E102", "write: failures each"},
      {"failures each cable", "E203", "link, span, node, risk"},
      {"failures each node\nfailures each node", "E202", "'failures each node' is stated twice"},
      {"failures each link { probability = 0.4 }", "E412", "add up to 1.2"},
      {"failures each link\nmaximize min of rate on average", "E412", "failure 'a-b' has none"},
      {"failures each link\nmaximize min of rate in worst 1", "E301", "in worst 1%"},
      {"recovery dedicated\nrouting ecmp", "E404", "'routing ecmp'"},
      {"traffic t { volumes = [(e, 1)] }", "E201", "unknown demand 'e'"},
      {"traffic t { volumes = [(d, 1), (d, 2)] }", "E202", "the volume of 'd' in traffic 't'"},
      {"traffic t { volumes = [(d, 1,5)] }", "E106", "cannot contain a comma"},
      {"traffic t\ntraffic t", "E202", "traffic 't'"},
      {"traffic \"t/a-b\"\ntraffic t\nfailures each link", "E202", "two scenarios are called 't/a-b'"},
      {"period p { scale = 30% }", "E304", "1.3 for 30% more"},
      {"failure f { links = [c-b] }", "E201", "did you mean 'b-c'?"},
      {"period p { scale = 0 }", "E306", "must be positive"},
      {"period q\nimport \"p.fair\"", "E413", "another file"},
      {"demand d { minimum = 100%, maximum = 15 }\nperiod p\nperiod q { scale = 2 }\ntraffic t", "E308", "'q/t'"},
      {"demand d { minimum = 100% - 8 }\ntraffic t\ntraffic u { scale = 0.5 }", "E306", "in scenario 'u'"},
      {"demand d { maximum = 3, failure_minimum = 4 }", "E308", "below failure_minimum (4)"},
      {"demand d { failure_minimum = 9, maximum = 100% }\ntraffic t { scale = 0.5 }\nfailures each link", "E308",
       "'t/a-b'"},
      {"demand * { group = g }\ndemand a -> b { volume = 1 }\ngroup g { minimum = 5, maximum = 100% }\nfailures each "
       "link",
       "E308", "maximum (1) cannot be below minimum (5) in scenario 'b-c'"},
      {"demand e: a -> b { minimum = 50% }\ntraffic t { volumes = [(e, 1)] }\ntraffic u", "E403",
       "no volume in traffic 'u'"},
      {"demand d { minimum = 1, failure_minimum = 0, reservation = 2, aspiration = 3, maximum = 9 }\n"
       "failures each link\nmaximize sum of achievement(2)",
       "E403", "positive failure_minimum"},
      {"traffic t { volumes = [(d, 0)] }\nmaximize sum of rate", "E406", "absent from every scenario"},
      {"demand d { failure_minimum = 1 }", "W703", "without failures"},
      {"period p { scale = 2 }", "W703", "no bound or outcome depends on a volume"},
      {"failures each link { probability = 1% }\nmaximize sum of log(rate) on average", "W722",
       "'b-c' cuts off demand 'd'"},
  }));
  const std::string said =
      compiled_beside(std::string(kForkedNetwork) + "demand d: a -> c { volume = 10 }\n" + statements,
                      {{"p.fair", "period p\n"}})
          .diagnostics_text();
  INFO(statements);
  CHECK_THAT(said, Catch::Contains('[' + code + ']') && Catch::Contains(words));
}

TEST_CASE("alpha(0) counts the time that a demand is cut off, and draws no warning", "[diagnostics][scenarios]") {
  const std::string spec =
      "link a <-> b { capacity = 10 }\ndemand d: a -> b\nfailures each link { probability = 0.1 }\n";
  CHECK(compiled_beside(spec + "maximize sum of alpha(0) on average\n", {}).diagnostics_text().empty());
  CHECK_THAT(compiled_beside(spec + "maximize sum of alpha(2) on average\n", {}).diagnostics_text(),
             Catch::Contains("W722"));
}

TEST_CASE("too many scenarios are refused before they are built", "[diagnostics][scenarios]") {
  std::string spec = "demand a -> b\nfailures each link pair\n";
  for (int i = 0; i < 1000; ++i) spec += "link a -> b\n";
  const Compilation compilation = compiled_beside(spec);
  CHECK_THAT(compilation.diagnostics_text(), Catch::Contains("499501 scenarios, and the limit is 200000 [E111]"));
  CHECK(compilation.problem.outages.empty());
}

TEST_CASE("files and columns of times become traffics", "[imports][scenarios]") {
  const std::map<std::string, std::string> files{
      {"h/9.csv", "id,from,to,volume\nd1,a,b,1\nd2,a,c,0\n"},
      {"h/10.csv", "id,from,to,volume\nd1,a,c,2\nd2,a,b,3\n"},
      {"h/.hidden.csv", "nonsense"},
      {"days/mon/m.csv", ",a,b\na,0,4\nb,0,0\n"},
      {"days/tue/m.csv", ",a,b\na,0,0\nb,5,0\n"},
      {"long.csv", "Date;Hour (UTC);from;to;traffic\n1.5.;8;a;b;1,5\n2.5.;8;a;b;2\n2.5.;8;b;c;3\n"},
      {"named.csv", "traffic,from,to,class,Mbps\nday,a,b,x,1\nday,a,b,y,2\nnight,a,b,y,3\n"},
      {"odd.csv", "shift,date,from,to,volume\nearly,1,a,b,1\nlate,1,a,b,2\n"},
      {"w/mon.csv", "time,from,to,volume\n8,a,b,1\n"},
      {"w/tue.csv", "time,from,to,volume\n8,a,b,2\n"},
      {"one.fair", "unit Gbps\ndemand a -> b { volume = 1 }\n"}};
  const auto [statements, expected] = GENERATE(table<std::string, std::string>({
      {R"(import "h/*.csv" { traffic = each })", "9: d1=1 a-c=0; 10: d1=3 a-c=2"},
      {R"(import "h" { traffic = each, scale = 2, class = k })"
       "\nclass k",
       "9: d1=2 k.a-c=0; 10: d1=6 k.a-c=4"},
      {R"(import "days/*/m.csv" { traffic = each })", "mon/m.csv: a-b=4 b-a=0; tue/m.csv: a-b=0 b-a=5"},
      {R"(import "long.csv" { traffic = each })", "1.5. 8: a-b=1.5 b-c=0; 2.5. 8: a-b=2 b-c=3"},
      {R"(import "named.csv" { traffic = each })", "day: x.a-b=1 y.a-b=2; night: x.a-b=0 y.a-b=3"},
      {R"(import "odd.csv" { traffic = each, columns = [("shift", traffic)] })", "early: a-b=1; late: a-b=2"},
      {R"(import "w/*" { traffic = each })", "mon 8: a-b=1; tue 8: a-b=2"},
      {"import \"one.fair\" { traffic = t }\nimport \"h/10.csv\" { traffic = u }\ntraffic u { volumes = [(d1, 7)] }",
       "t: a-b=1000 d1=0; u: a-b=3 d1=7"},
  }));
  const Compilation compilation = compiled_beside("unit Mbps\nlink a <-> b\nlink b <-> c\n" + statements, files);
  INFO(statements << '\n' << compilation.diagnostics_text());
  REQUIRE(compilation.ok());
  CHECK_THAT(compilation.diagnostics_text(), !Catch::Contains("warning"));
  CHECK(traffics_text(compilation.problem) == expected);
}

TEST_CASE("what could be misread in imported traffics is named", "[imports][scenarios]") {
  const std::map<std::string, std::string> files{
      {"plain.csv", "from,to,volume\na,b,1\n"},
      {"odd.csv", "shift,date,from,to,volume\nearly,1,a,b,1\nlate,1,a,b,2\n"},
      {"gap.csv", "time,from,to,volume\n1,a,b,1\n,b,a,2\n"},
      {"wide.csv", "from,to,h1,h2\na,b,1,2\n"},
      {"floors.csv", "time,from,to,volume,minimum\n1,a,b,4,1\n2,a,b,4,2\n"}};
  const auto [statements, words] = GENERATE(table<std::string, std::string>({
      {R"(import "*.xml" { traffic = each })", "no file matches"},
      {R"(import "*.csv")", "only with { traffic = each }"},
      {R"(import "plain.csv" { traffic = each })", "has no column of times"},
      {R"(import "odd.csv" { traffic = each })", "listed again in traffic '1'"},
      {R"(import "odd.csv" { columns = [("shift", traffic)] })", "needs 'traffic = each'"},
      {R"(import "gap.csv" { traffic = each })", "this row has no 'time'"},
      {R"(import "wide.csv" { traffic = each })", "a traffic needs volumes"},
      {R"(import "floors.csv" { traffic = each })", "another 'minimum' here"},
      {"import \"plain.csv\"\nimport \"odd.csv\" { traffic = t }", "part of every traffic"},
      {"import \"plain.csv\" { traffic = night }\ntraffic nihgt { weight = 2 }", "did you mean 'night'?"},
  }));
  CHECK_THAT(compiled_beside("link a <-> b\n" + statements, files).diagnostics_text(), Catch::Contains(words));
}

TEST_CASE("risks and probabilities are read by a spec that uses them", "[imports][scenarios]") {
  const std::map<std::string, std::string> files{
      {"links.csv",
       "from,to,capacity,SRLG,Probability\na,b,1,\"Duct 7, 12\",0.1%\nb,c,1,12 14,\nc,d,1,Duct 7,0.02\nd,e,1,-,\n"},
      {"vague.csv", "from,to,capacity,probability\na,b,1,low\n"},
      {"net.json", R"({"nodes": [{"id": "a"}, {"id": "b"}],
                       "links": [{"source": "a", "target": "b", "capacity": 1, "srlg": ["north duct", 3]}]})"}};
  const auto problem_of = [&](const std::string& spec) {
    return compiled_beside("demand a -> b\n" + spec, files).problem_or_throw();
  };
  CHECK(outages_text(problem_of("import \"links.csv\"\nfailures each risk")) == "Duct 7=02 12=01 14=1");
  CHECK(outages_text(problem_of("import \"net.json\"\nfailures each risk")) == "north duct=0 3=0");
  const Problem problem =
      problem_of("import \"links.csv\" { probability = 0.05, failure_utilization = 90% }\nfailures each link");
  CHECK(problem.outages[0].probability == 0.001);
  CHECK(problem.outages[1].probability == 0.05);
  CHECK(problem.outages[2].probability == 0.02);
  CHECK(problem.links[3].failure_utilization == 0.9);
  CHECK(problem_of("import \"vague.csv\"\nfailures each node").outages.size() == 2);
  CHECK_THROWS_WITH(problem_of("import \"vague.csv\"\nfailures each link"), Catch::Contains("found 'low'"));
}

}  // namespace fairc
