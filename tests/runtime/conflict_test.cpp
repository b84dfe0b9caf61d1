#include "runtime/explain/conflict/conflict.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/explain/conflict/deletion.hpp"
#include "runtime/explain/unbounded.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

/// "link:ab demand:x", in the order given.
std::string member_names(const Conflict& conflict) {
  std::string names;
  for (const ConflictMember& member : conflict.members) {
    names += (names.empty() ? "" : " ") + member.kind + (member.name.empty() ? "" : ":" + member.name);
  }
  return names;
}

bool conflict_mentions(const Conflict& conflict, const std::string& words) {
  const std::string all = std::accumulate(conflict.remedies.begin(), conflict.remedies.end(), conflict.summary);
  UNSCOPED_INFO(all);
  return all.find(words) != std::string::npos;
}

TEST_CASE("the paper's example needs a budget of 83,000", "[conflict]") {
  // 10 x (160 + 80 + 25) kbps on paths that cost 20, and reserves of 30,000. The least member is worth 3,000.
  const Conflict conflict = explain_infeasible(
      compile_text(testing::file_content(testing::source_path("tests/cases/paper-budget-too-small.fair"))));
  CHECK(conflict.kind == ConflictKind::Budget);
  CHECK(conflict.least_budget.value_or(0) == Approx(83000).epsilon(1e-9));
  CHECK(member_names(conflict) ==
        "budget class:gold class:silver class:bronze demand:gold demand:silver demand:bronze");
  CHECK(conflict.members.front().where.line == 26);
  CHECK(conflict.minimal);
}

TEST_CASE("a conflict names its scenarios", "[conflict][scenarios]") {
  struct Case {
    std::string spec;
    ConflictKind kind;
    std::vector<std::string> scenarios;
    std::string members;
    std::string words;
  };
  const std::string pair = "link p: a -> b { capacity = 6 }\nlink q: a -> b { capacity = 4 }\nfailures each link\n";
  const std::string for_sale = "link p: a -> b { cost = 1 }\nlink q: c -> d { cost = 2 }\n";
  const std::string peaks = for_sale +
                            "demand x: a -> b { volume = 10, minimum = 100% }\n"
                            "demand y: c -> d { volume = 10, minimum = 100% }\n"
                            "traffic low { scale = 0.1 }\ntraffic am { volumes = [(y, 0)] }\n"
                            "traffic pm { volumes = [(x, 0)] }\n";
  const std::string years = for_sale +
                            "demand x: a -> b { volume = 10, minimum = 100% }\nperiod one { budget = 11 }\n"
                            "period two { scale = 2, budget = 4, price_factor = 0.5 }\nperiod three { scale = 2 }\n";
  const std::string cost = "\nminimize cost";
  const std::vector<Case> cases{
      {pair + "demand x: a -> b { minimum = 5 }" + cost,
       ConflictKind::Cut,
       {"p"},
       "failure:p link:q demand:x",
       "1 short"},
      {pair + "demand x: a -> b { volume = 5, minimum = 100% }\ntraffic low\ntraffic high { scale = 3 }" + cost,
       ConflictKind::Cut,
       {"high"},
       "traffic:high link:p link:q demand:x",
       "each of scenarios low/p, high/p and high/q"},
      {pair + "link q { max_utilization = 25%, failure_utilization = 50% }\ndemand x: a -> b { minimum = 3 }" + cost,
       ConflictKind::Cut,
       {"p"},
       "failure:p link:q demand:x",
       "1 short"},
      {pair + "demand x: a -> b { minimum = 4 }\ndemand y: a -> b\nmaximize sum of log(rate)",
       ConflictKind::Starved,
       {"p"},
       "failure:p link:q demand:x demand:y objective",
       "nothing for demand y"},
      {peaks + "budget 25" + cost,
       ConflictKind::Budget,
       {"am", "pm"},
       "traffic:am traffic:pm budget demand:x demand:y",
       "at least 30, which is 5 more"},
      {peaks + "budget 15" + cost, ConflictKind::Budget, {"pm"}, "traffic:pm budget demand:y", "at least 30"},
      {peaks + "limit duct: size(p) + size(q) <= 15" + cost,
       ConflictKind::Limits,
       {"am", "pm"},
       "traffic:am traffic:pm limit:duct demand:x demand:y",
       "to 20, and all"},
      {peaks + "budget 30\ndemand w: e -> f\nlink r: e -> f { cost = 1 }\nmaximize sum of log(rate)",
       ConflictKind::Starved,
       {"am", "pm"},
       "traffic:am traffic:pm budget demand:x demand:y objective",
       "that the objective needs"},
      {years + cost,
       ConflictKind::Budget,
       {"one", "two"},
       "period:two period_budget:one period_budget:two demand:x",
       "period one to 12, and all minimums can be met.Or raise the budget of period two to 4.5,"},
      // Any two of the three links carry both demands, but two paths and two backups need four.
      {"link p: a -> b { capacity = 8 }\nlink q: a -> b { capacity = 8 }\nlink r: a -> b { capacity = 8 }\n"
       "demand x: a -> b { minimum = 8 }\ndemand y: a -> b { minimum = 8 }\nfailures each link\nrecovery dedicated\n"
       "routing single" +
           cost,
       ConflictKind::Protection,
       {"intact", "p", "q", "r"},
       "failure:p failure:q failure:r recovery routing link:p link:q link:r demand:x demand:y",
       "No 1+1 protection"},
  };
  for (const Case& each : cases) {
    INFO(each.spec);
    const Problem problem = compile_text(each.spec);
    REQUIRE(solve(problem).status == Status::Infeasible);
    const Conflict conflict = explain_infeasible(problem);
    CHECK(conflict.kind == each.kind);
    CHECK(conflict_mentions(conflict, each.words));
    CHECK(conflict.scenarios == each.scenarios);
    CHECK(member_names(conflict) == each.members);
    CHECK(conflict.minimal);
  }
}

TEST_CASE("each kind of conflict has its members and no bystander", "[conflict]") {
  struct Case {
    std::string spec;
    ConflictKind kind;
    std::string members;
    std::string words;
  };
  const std::string bystanders = "link far: y -> z { capacity = 5 }\ndemand idle: y -> z { minimum = 5 }\n";
  const std::string pair = "link p: a -> b { capacity = 3 }\nlink q: a -> b { capacity = 3 }\n";
  const std::string rate = "\nmaximize sum of rate";
  const std::string log = "\nmaximize sum of log(rate)";
  const std::vector<Case> cases{
      {pair +
           "demand x: a -> b { minimum = 4 }\ndemand w: a -> b { minimum = 2, connections = 2 }\n"
           "demand tiny: a -> b { minimum = 0.5 }\nrouting single" +
           rate,
       ConflictKind::Cut, "link:p link:q demand:x demand:w",
       "2 short. With the other minimums that cross there, it is 2.5"},
      {"link l: a <-> b { capacity = 3 }\ndemand x: b -> a { minimum = 4 }\ndemand w: a -> b { minimum = 2 }" + rate,
       ConflictKind::Cut, "link:l demand:x", "Add at least 1 of"},
      {"link l: a -- b { capacity = 5 }\ndemand x: b -> a { minimum = 4 }\ndemand w: a -> b { minimum = 2 }" + rate,
       ConflictKind::Cut, "link:l demand:x demand:w", "1 short"},
      {"link l: a -> b { capacity = 0 }\ndemand x: a -> b { minimum = 4 }" + rate, ConflictKind::Cut, "link:l demand:x",
       "4 short"},
      {pair + "demand x: a -> b { minimum = 4 }\nrouting shortest" + rate, ConflictKind::Cut, "routing link:p demand:x",
       "'routing split'"},
      {pair + "link q { capacity = 1 }\ndemand x: a -> b { minimum = 3 }\nrouting ecmp" + rate, ConflictKind::Cut,
       "routing link:q demand:x", "0.5 short"},
      {pair + "demand x: a -> b { minimum = 2, connections = 3 }\nrouting single" + rate,
       ConflictKind::WholeConnections, "routing link:p link:q demand:x", "75%"},
      {"link l: a -> b { modules = [(10, 7)] }\ndemand x: a -> b { minimum = 11 }\nbudget 13" + rate,
       ConflictKind::Budget, "budget demand:x", "at least 14"},
      {pair + "link q { cost = 2 }\ndemand x: a -> b { minimum = 5 }\nbudget 3" + rate, ConflictKind::Budget,
       "budget link:p demand:x", "at least 4"},
      {pair + "class k { reserve = 9 }\ndemand x: a -> b { class = k, minimum = 1 }\nbudget 8" + rate,
       ConflictKind::Budget, "budget class:k", "at least 9"},
      {"link l: a -> b { cost = 1/3 }\ndemand x: a -> b { minimum = 1 }\nbudget 0.3" + rate, ConflictKind::Budget,
       "budget demand:x", "at least 0.333333334"},
      {pair + "link q { capacity = 1 }\ndemand x: a -> b { minimum = 4 }\nrouting ecmp" + rate, ConflictKind::Cut,
       "routing link:q demand:x", "to 50% of"},
      {"link l: a -> b { capacity = 3, cost = 1 }\nbudget 3\ndemand x: a -> b { minimum = 3 }\ndemand w: a -> b" + log,
       ConflictKind::Starved, "link:l demand:x demand:w objective", "not the only conflict"},
      {pair + "demand x: b -> a { minimum = 1 }" + rate, ConflictKind::NoPath, "demand:x", "the wrong way"},
      {pair + "demand x: b -> a" + log, ConflictKind::NoPath, "demand:x objective", "minus infinity"},
      {pair + "link r: b -> c { capacity = 3 }\ndemand x: a -> c { minimum = 1, max_hops = 1 }" + rate,
       ConflictKind::NoPath, "demand:x", "fewer than 2 hops"},
      {"link l: a -> b { capacity = 3 }\ndemand x: a -> b { minimum = 3 }\ndemand w: a -> b" + log,
       ConflictKind::Starved, "link:l demand:x demand:w objective", "nothing for demand w"},
      {pair + "class hi\nclass lo\ndemand x: a -> b { class = hi }\ndemand w: a -> b { class = lo }\n"
              "class other\ndemand idle { class = other }\nmaximize sum of rate over other then "
              "maximize sum of rate over hi then maximize sum of log(rate) over lo",
       ConflictKind::Starved, "demand:w objective objective", "earlier objectives"},
      {pair + "demand x: a -> b { minimum = 7 }\ndemand idle { minimum = 5.01 }" + rate, ConflictKind::Cut,
       "link:p link:q demand:x", "not the only conflict"},
  };
  for (const Case& each : cases) {
    CAPTURE(each.spec);
    const Problem problem = compile_text(bystanders + each.spec);
    REQUIRE(solve(problem).status == Status::Infeasible);
    const Conflict conflict = explain_infeasible(problem);
    CHECK(conflict_kind_name(conflict.kind) == conflict_kind_name(each.kind));
    CHECK(member_names(conflict) == each.members);
    CHECK(conflict_mentions(conflict, each.words));
    CHECK(conflict.minimal);
  }
}

TEST_CASE("crossed ranges and failed links are named", "[conflict]") {
  Problem problem = compile_text(
      "link p: a -> b { capacity = 3 }\nlink q: a -> b { capacity = 3 }\nlink r: b -> c { capacity = 3 }\n"
      "demand x: a -> b { minimum = 2 }\nmaximize sum of rate");
  for (Link& link : problem.links) link.failed = true;
  CHECK(member_names(explain_infeasible(problem)) == "demand:x link:p link:q");
  problem.demands[0].maximum = 1;
  CHECK(explain_infeasible(problem).kind == ConflictKind::CrossedRange);
}

TEST_CASE("on a line, a conflict is one link and minimums that just overfill it", "[conflict]") {
  constexpr unsigned kLinks = 6;
  const unsigned demands = GENERATE(8U, 9U, 10U, 30U, 3000U);
  std::mt19937 random(demands);
  std::string spec = demands % 2 == 0 ? "" : "routing shortest\n";
  std::vector<double> loads(kLinks);
  for (unsigned d = 0; d < demands; ++d) {
    const auto from = random() % kLinks;
    const auto to = from + 1 + random() % (kLinks - from);
    const auto minimum = 1 + random() % 50;
    spec += fmt::format("demand d{}: {} -> {} {{ minimum = {} }}\n", d, from, to, minimum);
    for (auto link = from; link < to; ++link) loads[link] += static_cast<double>(minimum);
  }
  for (unsigned l = 0; l < kLinks; ++l) {
    spec += fmt::format("link l{0}: {0} -> {1} {{ capacity = {2} }}\n", l, l + 1, loads[l] * (l % 2 == 0 ? 0.7 : 1.2));
  }
  const Problem problem = compile_text(spec);
  const Conflict conflict = explain_infeasible(problem, {.time_limit = kUnlimited});
  REQUIRE(conflict.members.front().kind == "link");
  const Link& link = *std::ranges::find(problem.links, conflict.members.front().name, &Link::name);
  double total = 0;
  double smallest = kUnlimited;
  for (std::size_t m = 1; m < conflict.members.size(); ++m) {
    const Demand& demand = problem.demands.at(std::stoul(conflict.members[m].name.substr(1)));
    if (demand.name != conflict.members[m].name) FAIL("only one link takes part");
    total += demand.minimum;
    smallest = std::min(smallest, demand.minimum);
  }
  CHECK(total > link.capacity);
  CHECK(total - smallest <= link.capacity);
  CHECK(conflict.shortfall.value_or(0) == Approx(total - link.capacity));
  CHECK(conflict.minimal);
}

TEST_CASE("deletion takes few verdicts, and owns up to those it did not get", "[conflict]") {
  std::vector<std::uint32_t> suspects(4096);
  std::iota(suspects.begin(), suspects.end(), 0U);
  const std::vector<std::uint32_t> culprits{7, 1000, 4095};
  const Verdict otherwise = GENERATE(Verdict::Feasible, Verdict::Unknown);
  int verdicts = 0;
  const bool minimal =
      delete_bystanders(suspects, {.judge = [&](const std::vector<std::uint32_t>& kept) {
                          ++verdicts;
                          return std::ranges::includes(kept, culprits) ? Verdict::Infeasible : otherwise;
                        }});
  CHECK(suspects == culprits);
  CHECK(minimal == (otherwise == Verdict::Feasible));
  CHECK(verdicts <= 3 * 3 * 12);  // Doubling and halving, for each culprit among 2^12
}

TEST_CASE("without time, no conflict is made up", "[conflict]") {
  const Problem problem = compile_text("link l: a -> b { capacity = 1 }\ndemand a -> b { minimum = 2 }");
  const Conflict conflict = explain_infeasible(problem, {.time_limit = 0});
  CHECK(conflict.kind == ConflictKind::Unexplained);
  CHECK_FALSE(conflict.minimal);
}

TEST_CASE("an unbounded spec is explained by a demand and its path", "[conflict]") {
  const Problem problem = compile_text(
      "link tight: a -> c { capacity = 1 }\nlink p: a -> b { cost = 1 }\nlink q: b -> c\n"
      "demand x: a -> c\nmaximize sum of rate");
  const UnboundedExplanation why = explain_unbounded(problem, solve(problem).unlimited.value());
  CHECK(why.summary.find("demand x on the path a -> b -> c (links p and q)") != std::string::npos);
  CHECK(why.remedy.find("state a budget") != std::string::npos);
  CHECK(why.where.line == 4);
}

}  // namespace
}  // namespace fairc
