// What the reports say of parties, limits and utilization, on networks that are small enough to solve by hand.
#include <fmt/core.h>

#include "tests/cli/report/report_checks.hpp"

namespace fairc::testing {
namespace {

using Json = nlohmann::json;

/// The node's 60 go to the groups as 40 and 20, and each further unit adds a third to rate / weight.
constexpr std::string_view kTenantsAtOneSite = R"(unit Mbps
link ab: a -> b { capacity = 100 }
link ac: a -> c { capacity = 100 }
node a { max_sent = 60 }
demand many: a -> b { group = big, connections = 10, volume = 8 }
demand one: a -> c { group = "small \"co\"", volume = 20 }
group big { weight = 2 }
maximize leximin of rate / weight per group
)";

/// 30 must cross 10 + 15 of capacity, which is 120%.
constexpr std::string_view kOverloadedPair = R"(unit Mbps
link thin: a -> b { capacity = 10 }
link thick: a -> b { capacity = 15, max_utilization = 80%, metric = 2 }
demand d: a -> b { minimum = 30 }
minimize utilization
)";

std::string policy_text(std::string_view spec, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"solve", "-"});
  const Run run = run_fairc(options, spec);
  return run.out + run.err;
}

std::vector<std::string> conflict_texts(const Json& result) {
  std::vector<std::string> texts;
  for (const Json& member : result["conflict"]["members"]) texts.push_back(member["text"]);
  return texts;
}

}  // namespace

TEST_CASE("each format has the parties and the limits", "[policy][report]") {
  const Json result = reported_json({"solve", "-"}, kTenantsAtOneSite);
  CHECK(result["objectives"][0]["outcomes"]["small \"co\""].get<double>() == Approx(20));
  CHECK(result["parties"][0]["rate"].get<double>() == Approx(40));
  CHECK(result["parties"][0]["holding_limits"] == Json::parse(R"([{"kind": "max_sent", "name": "a"}])"));
  CHECK(result["limits"][0]["price"].get<double>() == Approx(1.0 / 3));
  CHECK(result["limit_upgrades"][0]["uniqueness"] == "unique");
  check_phrases(policy_text(kTenantsAtOneSite),
                {"big 1 2 40 Mbps 50% 20 Mbps the max_sent of node a", "by rate / weight per group: 20 Mbps for all",
                 "by rate per demand: Jain's index 0.692", "the max_sent of node a 60 Mbps 60 Mbps 100% reached",
                 "the max_sent of node a 0.33333 Mbps unique"});
  check_phrases(policy_text(kTenantsAtOneSite, {"--table", "parties"}),
                {"1,group,big,1,2,", ",80,the max_sent of node a,Mbps"});
  check_phrases(policy_text(kTenantsAtOneSite, {"--table", "limits"}), {"max_sent,a,60,", ",reached,0.3333"});
  check_phrases(policy_text(kTenantsAtOneSite, {"--format", "html"}),
                {"id=\"parties-1\"", "id=\"limits\"", "Lorenz curve of rate / weight per group", "worst-off groups"});
}

TEST_CASE("each kind of limit holds a demand back", "[policy][holds]") {
  const auto [statement, rate, hold] = GENERATE(table<std::string, double, std::string>({
      {"node b { capacity = 7 }", 7, "the capacity of node b"},
      {"node c { max_received = 6 }", 6, "the max_received of node c"},
      {"group g { maximum = 5 }", 5, "the maximum of group g"},
      {"limit l: 2 * load(bc) <= 8", 4, "limit l"},
      {"limit l: size(ab) <= 8", 4, "limit l"},
      {"limit l: throughput(d) <= 3", 3, "limit l"},
      {"limit l: cost(bc) <= 6", 2, "limit l"},
      {"link ab { modules = [(4, 10)] }\nlimit l: cost(ab) <= 25", 4, "limit l"},
      {"", 10, "link ab"},
      {"node x { transit = false }\nlink a -> x\nlink x -> c", 10, "link ab and the ban on transit at node x"},
      {"demand e: a -> b { group = h }\ngroup h { minimum = 9 }", 1, "link ab and the minimum of group h"},
  }));
  const std::string aggregate = GENERATE("sum of log(rate)", "leximin of rate", "leximin of rate per group");
  const std::string spec = fmt::format(
      "link ab: a <-> b {{ capacity = 20, max_utilization = 50% }}\nlink bc: b -> c {{ cost = 3 }}\n"
      "demand d: a -> c {{ group = g }}\n{}\nmaximize {}\n",
      statement, aggregate);
  check_phrases(policy_text(spec), {fmt::format("d g a c {} ", rate), " " + hold + "\n"});
}

TEST_CASE("a demand without a path names the node that bars it", "[policy][holds]") {
  check_phrases(policy_text("link a -> b { capacity = 1 }\nlink b -> c\nnode b { transit = false }\ndemand a -> c\n"
                            "maximize sum of rate\n"),
                {"no admissible path under the ban on transit at node b"});
}

TEST_CASE("links above their ceilings are shown so, with a warning", "[policy][utilization]") {
  const Json result = reported_json({"solve", "-"}, kOverloadedPair);
  CHECK(result["utilization"].get<double>() == Approx(1.2));
  CHECK(result["links"][1]["utilisation"].get<double>() == Approx(1.5));
  CHECK(result["upgrades"][0]["gain"].get<double>() == Approx(30.0 / 25 / 25));
  check_phrases(
      policy_text(kOverloadedPair),
      {"Utilization 120% at the peak, on thin, thick", "thick a -> b 18 15 80% 150% over",
       "warning: link thick carries 120% of its capacity, above its ceiling of 80%; link thin is above its own"});
  const std::string paths = policy_text(kOverloadedPair, {"--table", "paths"});
  const std::size_t part = paths.find("thick,Mbps,");
  REQUIRE(part != std::string::npos);
  CHECK(std::stod(paths.substr(part + 11)) == Approx(0.6));
}

TEST_CASE("the peak holds back what a later stage wants", "[policy][utilization]") {
  check_phrases(policy_text("link ab: a -> b { capacity = 10 }\nlink cd: c -> d { capacity = 20 }\n"
                            "demand x: a -> b { minimum = 5 }\ndemand y: c -> d\n"
                            "minimize utilization then maximize sum of rate\n"),
                {"y c d 10 the utilization of link cd"});
}

TEST_CASE("a conflict names the limits, and the values that would do", "[policy][conflict]") {
  const std::string network = "link ab: a -> b { capacity = 50 }\nlink bc: b -> c { capacity = 50 }\n";
  const auto conflict_of = [&](const std::string& rest) { return reported_json({"solve", "-"}, network + rest, 3); };
  using Texts = std::vector<std::string>;

  Json result = conflict_of(
      "demand x: a -> c { minimum = 7 }\ndemand y: b -> c { group = g }\ngroup g { minimum = 5.5 }\n"
      "node b { capacity = 10 }\nmaximize sum of rate\n");
  CHECK(conflict_texts(result) ==
        Texts{"the capacity of node b is 10", "the minimum of group g is 5.5", "demand x needs 7 from a to c"});
  CHECK(result["conflict"]["remedies"][0] == "Raise the capacity of node b to 12.5, and all minimums can be met.");
  CHECK(result["conflict"]["remedies"][1] == "Or lower the minimum of group g to 3, and all minimums can be met.");

  result = conflict_of("demand x: a -> c { group = g, maximum = 2 }\ngroup g { minimum = 5 }\nmaximize sum of rate\n");
  CHECK(conflict_texts(result) == Texts{"the minimum of group g is 5", "demand x gets at most 2"});

  result = conflict_of("demand x: a -> c { minimum = 1 }\nnode b { transit = false }\nmaximize sum of rate\n");
  CHECK(conflict_texts(result) == Texts{"demand x needs 1 from a to c", "node b allows no transit"});

  result = conflict_of("demand x: a -> b { minimum = 45 }\nlink ab { max_utilization = 80% }\nmaximize sum of rate\n");
  CHECK(result["conflict"]["shortfall"].get<double>() == Approx(5));

  result = conflict_of(
      "demand x: a -> c { minimum = 4 }\ndemand y: b -> c\nnode c { max_received = 4 }\n"
      "maximize sum of log(rate) per source\n");
  CHECK(conflict_texts(result) == Texts{"the max_received of node c is 4", "source b needs a rate above 0",
                                        "demand x needs 4 from a to c", "maximize sum of log(rate) per source"});

  result = conflict_of(
      "demand x: a -> c { group = g }\ngroup g { utility = [(60, 0), (70, 1)] }\nlink bc { capacity = 99 }\n"
      "maximize sum of utility per group\n");
  CHECK(conflict_texts(result) == Texts{"link ab has a capacity of 50", "group g needs 60 (its utility starts there)",
                                        "maximize sum of utility per group"});

  result = conflict_of(
      "class first\ndemand x: a -> c { class = first }\ndemand y: b -> c\n"
      "maximize sum of rate over first then maximize sum of log(rate) per source\n");
  CHECK(result["conflict"]["summary"] ==
        "The earlier objectives leave nothing for source b, whose outcome at a rate of 0 is minus infinity.");
}

TEST_CASE("verify checks the parties' outcomes, and proves the bound with the limits' prices", "[policy][verify]") {
  const Scratch scratch;
  const std::string spec =
      "link a -> b { capacity = 100 }\nnode a { max_sent = 9 }\ndemand x: a -> b { group = g }\n"
      "demand y: a -> b { group = h }\ngroup h { minimum = 6 }\nmaximize sum of log(rate) per group\n";
  const std::string path = scratch.write("groups.fair", spec);
  const Json result = reported_json({"solve", "-"}, spec);
  check_numbers({result["limits"][0]["price"], result["limits"][1]["price"]}, {1.0 / 3, 1.0 / 3 - 1.0 / 6});
  const auto verdict_with = [&](const char* pointer, const Json& value) {
    Json changed = result;
    changed[Json::json_pointer(pointer)] = value;
    return run_fairc({"verify", path, "-"}, changed.dump()).out;
  };
  check_phrases(verdict_with("/status", "optimal"), {"Its prices prove the bound"});
  check_phrases(verdict_with("/limits/1/price", 0), {"unproved-bound"});
  check_phrases(verdict_with("/limits/0/bound", 10), {"spec-mismatch"});
  check_phrases(verdict_with("/objectives/0/outcomes/g", 2), {"outcome-mismatch"});
  check_phrases(verdict_with("/objectives/0/outcomes/nobody", 2), {"outcome-mismatch"});
}

TEST_CASE("compare tries each objective under each routing", "[policy][compare]") {
  const std::string spec =
      "link a -> b { capacity = 10 }\nlink a -> b { capacity = 30, metric = 2 }\n"
      "demand x: a -> b { group = g, connections = 3 }\ndemand y: a -> b { group = h }\nmaximize leximin of rate\n";
  const Json result = reported_json(
      {"compare", "-", "leximin of rate", "leximin of rate per group", "--routing", "shortest", "--routing", "split"},
      spec);
  CHECK(result["most_throughput"].get<double>() == Approx(40));
  CHECK(result["results"][2]["routing"] == "shortest");
  check_numbers(result["results"][0]["rates"], {2.5, 2.5});
  check_numbers(result["results"][3]["rates"], {20.0 / 3, 20});
  check_phrases(run_fairc({"compare", "-", "--routing", "shortest", "--routing", "ecmp"}, spec).out,
                {"B: leximin of rate, routing ecmp optimal 2.5", "g 7.5 7.5"});
  CHECK(run_fairc({"compare", "-", "--routing", "quickest"}, spec).exit_code == 2);
  CHECK(run_fairc({"compare", "-"}, spec).exit_code == 2);
}

TEST_CASE("a sweep has the price of fairness", "[policy][sweep]") {
  // Of the 24 that two links can carry, max-min fairness carries 18 and proportional fairness 20.
  const std::string spec = "param A = 1\nlink a -> b { capacity = 12 }\nlink b -> c { capacity = 12 }\ndemand * -> *\n";
  const Json rows = reported_json({"sweep", "-", "--over", "A=0,1"}, spec + "maximize sum of alpha(A)\n")["rows"];
  check_numbers({rows[0]["price_of_fairness"], rows[1]["price_of_fairness"]}, {0, 1.0 / 6});
  const std::string whole = spec + "routing single\nmaximize leximin of rate\n";
  CHECK(reported_json({"sweep", "-", "--over", "A=1"}, whole)["rows"][0]["price_of_fairness"].is_null());
  const Json asked = reported_json({"sweep", "-", "--over", "A=1", "--price-of-fairness"}, whole);
  CHECK(asked["rows"][0]["price_of_fairness"].get<double>() == Approx(0.25));
}

}  // namespace fairc::testing
