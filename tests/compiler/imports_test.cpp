// What takes several files, or a file and its spec.
#include <map>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

struct Matched {
  std::string names;  ///< Of the links and then the demands
  std::string said;
};

Matched compile_with_files(const std::string& spec, const std::map<std::string, std::string>& files) {
  const testing::Scratch scratch;
  for (const auto& [name, content] : files) scratch.write(name, content);
  const Compilation compilation =
      Spec::from_file(scratch.write("spec.fair", spec + "\nmaximize sum of rate\n")).compile();
  Matched matched{.said = compilation.diagnostics_text()};
  for (const Link& link : compilation.problem.links) matched.names += link.name + ' ';
  for (const Demand& demand : compilation.problem.demands) matched.names += demand.name + ' ';
  return matched;
}

std::string said_of_nodes(const std::string& one, const std::string& other, const std::string& more = "") {
  return compile_with_files(
             "import \"a\"\nimport \"b\"\ndemand hub -> *\n" + more,
             {{"a", "from,to,capacity\nhub," + one + ",1\n"}, {"b", "from,to,capacity\nhub," + other + ",1\n"}})
      .said;
}

}  // namespace

TEST_CASE("groups and lengths are read by a spec that uses them", "[imports][policy]") {
  const testing::Scratch scratch;
  scratch.write("links", "from,to,capacity,Distance (miles),ceiling\na,b,5,10,80%\nb,c,5,2500 m,0.5\n");
  scratch.write("vague", "from,to,capacity,length\na,b,5,long\nb,c,5,short\n");
  scratch.write("traffic", "from,to,volume,Tenant\na,c,1,acme\na,c,2,NA\na,c,3,7\n");
  scratch.write("policy.fair", "group acme { weight = 3 }\nlink * { cost = 2 * length }\n");
  const auto compiled = [&](const std::string& spec) {
    return Spec::from_file(scratch.write("spec.fair", "import \"traffic\"\n" + spec + "\nmaximize sum of rate\n"))
        .compile();
  };
  CHECK(compiled("import \"vague\"").problem_or_throw().groups.empty());
  CHECK_FALSE(compiled("import \"vague\" { cost = length }").ok());

  const Problem problem =
      compiled("import \"links\" { columns = [(\"ceiling\", max_utilization)] }\nimport \"policy.fair\"")
          .problem_or_throw();
  CHECK(problem.links[0].cost == Approx(2 * 16.09344));
  CHECK(problem.links[1].cost == Approx(5));
  CHECK(problem.links[0].max_utilization == Approx(0.8));
  CHECK(problem.links[1].max_utilization == Approx(0.5));
  REQUIRE(problem.groups.size() == 2);
  CHECK(problem.groups[*problem.demands[0].group].weight == 3);
  CHECK_FALSE(problem.demands[1].group);
}

TEST_CASE("a table may refer to another file's nodes by id", "[imports]") {
  const std::map<std::string, std::string> files{
      {"labels", "Id,Label\n1,Bern\n2,Sion\n"},
      {"names", "id,name,lon,lat\n1,Bern,7,47\n2,Sion,7,46\n"},
      {"padded labels", "Id,Label\n001,Bern\n002,Sion\n"},
      {"site names", "Code,Site name,Lon,Lat\n1,Bern,7,47\n2,Sion,7,46\n"},
      {"padded edges", "source,target,capacity\n01,2.00,5\n"},
      {"edges", "source,target,capacity\n1,2,5\n"},
      {"graph", R"(graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] edge [ source 0 target 1 capacity 5 ] ])"},
      {"traffic", "from,to,volume\n0,1,5\n"}};
  const auto names = [&](const std::string& spec) { return compile_with_files(spec, files).names; };
  CHECK(names("import \"edges\"\nimport \"labels\"\ndemand Sion -> *") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"labels\"\nimport \"edges\"\ndemand 2 -> 1") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"names\"\nimport \"edges\"\ndemand Sion -> Bern") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"names\"\nimport \"edges\"\ndemand * -> *") == "1-2 1-2 2-1 ");
  CHECK(names("import \"padded labels\"\nimport \"edges\"\ndemand Sion -> Bern") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"labels\"\nimport \"padded edges\"\ndemand Sion -> Bern") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"site names\"\nimport \"edges\"\ndemand Sion -> Bern") == "Bern-Sion Sion-Bern ");
  CHECK(names("import \"site names\"\nimport \"edges\"\ndemand 2 -> 1") == "1-2 2-1 ");
  CHECK(names("import \"graph\"\nimport \"traffic\"") == "1-2 1-2 ");
  CHECK_THAT(compile_with_files("import \"labels\"\nimport \"more\"\ndemand * -> *",
                                {{"labels", files.at("labels")}, {"more", "from,to,capacity\nBern,2,1\n"}})
                 .said,
             Catch::Contains("'2' is read as a name, but is also the id of the node 'Sion'"));
}

TEST_CASE("names that look the same are one node", "[imports]") {
  const std::string written = GENERATE("Bad\u00A0Ko\u0308sen", "Bad  Kösen", "Bad Kö\u00ADsen\u200E");
  const Matched matched = compile_with_files("import \"a\"\ndemand hub -> \"Bad Kösen\"",
                                             {{"a", "from,to,capacity\nhub," + written + ",1\n"}});
  CHECK(matched.names == "hub-Bad Kösen hub-Bad Kösen ");
  CHECK_THAT(matched.said, Catch::Contains("[W706]"));
  CHECK(compile_with_files("link 101 -> \"007\"\nimport \"a\"", {{"a", "from,to,volume\n101,7,1\n"}}).names ==
        "101-007 101-007 ");
}

TEST_CASE("nodes that nearly match get a warning, and others do not", "[imports]") {
  using Pair = std::pair<std::string, std::string>;
  for (const auto& [one, other] :
       {Pair{"Bonn", "bonn"}, Pair{"Bonn", "Bonn."}, Pair{"Köln", "KÖLN"}, Pair{"Köln", "Koeln"}, Pair{"Köln", "Koln"},
        Pair{"St. Gallen", "St-Gallen"}, Pair{"R07", "R7"}, Pair{"Frankfurt", "Frankfrut"}, Pair{"Mannheim", "Manheim"},
        Pair{"Bonn", "Bon"}, Pair{"Bonn", "Bonn (DE)"}, Pair{"Bonn", "\u0412\u043Enn"}, Pair{"Köln", "KÃ¶ln"},
        Pair{"Köln", "K?ln"}}) {
    CHECK_THAT(said_of_nodes(one, other), Catch::Contains(fmt::format("'{}' and '{}' are two nodes", one, other)));
  }
  for (const auto& [one, other] : {Pair{"RouterA", "RouterB"}, Pair{"r1-11", "r11-1"}, Pair{"Bonn", "Bern"},
                                   Pair{"node10", "node100"}, Pair{"DC-A-core", "DC-B-core"}, Pair{"-1", "1"},
                                   Pair{"Site I", "Site II"}, Pair{"Ulm (N)", "Ulm (S)"}, Pair{"Hörn", "Hürn"}}) {
    CHECK_THAT(said_of_nodes(one, other), !Catch::Contains("warning"));
  }
  CHECK_THAT(said_of_nodes("FI", "Fi", "node FI\nnode Fi"), !Catch::Contains("warning"));
}

TEST_CASE("a cost that only the routing could use is pointed out", "[imports]") {
  const auto said = [](const std::string& more) {
    return compile_with_files("import \"a\"\ndemand x -> y\n" + more, {{"a", "from,to,capacity,cost\nx,y,1,10\n"}})
        .said;
  };
  CHECK_THAT(said("routing ecmp"), Catch::Contains("(\"cost\", metric)"));
  CHECK_THAT(said("routing ecmp\nbudget 5"), !Catch::Contains("warning"));
  CHECK_THAT(said(""), !Catch::Contains("warning"));
}

TEST_CASE("a decimal mark is named by a word or by itself", "[imports]") {
  const auto is_read = [](const std::string& mark) {
    return compile_with_files("import \"a\" { decimal = " + mark + " }\ndemand x -> y",
                              {{"a", "from;to;capacity\nx;y;1,5"}})
               .names == "x-y x-y ";
  };
  CHECK((is_read("comma") && is_read("\",\"")));
  CHECK_FALSE((is_read("point") || is_read("\".\"")));
}

TEST_CASE("the compiler's errors in many rows are one message too", "[imports]") {
  std::string traffic = "from,to,volume\n";
  for (int i = 0; i < 30; ++i) traffic += "x,stranger" + std::to_string(i) + ",1\n";
  const std::string said = compile_with_files("link x -> y\nimport \"a\"", {{"a", traffic}}).said;
  CHECK_THAT(said, Catch::Contains("unknown node 'stranger0' (the first of 30 like it in this file)"));
  CHECK_THAT(said, Catch::Contains("note: unknown node 'stranger1'"));
  CHECK(said.find("error:") == said.rfind("error:"));
}

}  // namespace fairc
