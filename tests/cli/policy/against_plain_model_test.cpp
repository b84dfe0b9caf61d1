// Random specs with groups, limits and scenarios, against a formulation of the test's own.
#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "compiler/frontend/compile.hpp"
#include "runtime/scenarios/solve_scenarios.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/cli/policy/plain_model.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/seeds.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

constexpr double kPlainAccuracy = 2e-4;

Approx near_plain(double value) { return Approx(value).epsilon(kPlainAccuracy).margin(kPlainAccuracy); }

nlohmann::json solved_policy(const std::string& path) {
  const Run run = run_fairc({"solve", path, "--format", "json", "--gap", "1e-6"});
  INFO(run.err);
  CHECK_FALSE(run.out.empty());
  return run.out.empty() ? nlohmann::json{{"status", "failed"}} : nlohmann::json::parse(run.out);
}

/// A demand that no stage covers gets more than its minimum only as far as its group's minimum needs.
void check_uncovered_demands(const PolicySpec& spec, const nlohmann::json& result) {
  const auto rate = [&](const PolicySpec::Demand& demand) -> double {
    return result["demands"][&demand - spec.demands.data()]["rate"];
  };
  for (const PolicySpec::Demand& demand : spec.demands) {
    const auto covers = [&](const PolicySpec::Stage& stage) {
      return !stage.minimizes() && stage.over.value_or(demand.traffic_class) == demand.traffic_class &&
             (stage.per != "group" || demand.group);
    };
    if (std::ranges::any_of(spec.stages, covers) || rate(demand) == near_plain(demand.minimum)) continue;
    double total = 0;
    for (const PolicySpec::Demand& other : spec.demands)
      total += other.group == demand.group ? other.connections * rate(other) : 0;
    CHECK(total == near_plain(spec.groups.at(demand.group.value()).minimum));
  }
}

std::size_t position_named(const nlohmann::json& entry) {
  return std::stoul(entry["name"].get<std::string>().substr(1));
}

/// The ceiling that an entry of `limits` or a member of a conflict stands for, or null if it is something else.
PolicySpec::Bound* ceiling_in(PolicySpec& spec, const nlohmann::json& entry) {
  const std::string kind = entry["kind"];
  if (kind == "budget") return &spec.budget;
  if (kind == "link") return &spec.links[position_named(entry)].capacity;
  if (kind == "node_capacity") return &spec.nodes[position_named(entry)].capacity;
  if (kind == "max_sent") return &spec.nodes[position_named(entry)].max_sent;
  if (kind == "max_received") return &spec.nodes[position_named(entry)].max_received;
  if (kind == "group_maximum") return &spec.groups[position_named(entry)].maximum;
  if (kind == "maximum") return &spec.demands[position_named(entry)].maximum;
  return kind == "limit" ? &spec.limits[position_named(entry)].bound : nullptr;
}

bool has_whole_choices(const PolicySpec& spec) {
  const auto is_lumpy = [](const PolicySpec::Link& link) { return link.setup > 0 || link.module_size > 0; };
  return spec.routing == "single" || std::ranges::any_of(spec.links, is_lumpy);
}

/// The spec with everything waived but these members of a conflict, and with no objective.
PolicySpec with_members_alone(PolicySpec full, const nlohmann::json& members) {
  PolicySpec spec = full;
  spec.stages.clear();
  spec.routing = "split";
  spec.paths.reset();
  spec.budget.reset();
  for (PolicySpec::Node& node : spec.nodes) node = {};
  for (PolicySpec::Link& link : spec.links) link.capacity.reset();
  for (PolicySpec::Claim& group : spec.groups) group = {};
  for (PolicySpec::Claim& demand : spec.demands) demand = {};
  for (PolicySpec::Limit& limit : spec.limits) limit.bound.reset();
  for (const nlohmann::json& member : members) {
    if (PolicySpec::Bound* ceiling = ceiling_in(spec, member)) {
      *ceiling = *ceiling_in(full, member);
    } else if (member["kind"] == "routing") {
      spec.routing = full.routing;
      spec.paths = full.paths;
    } else if (const std::size_t id = position_named(member); member["kind"] == "transit") {
      spec.nodes[id].transit = false;
    } else if (member["kind"] == "group_minimum") {
      spec.groups[id].minimum = full.groups[id].minimum;
    } else {
      REQUIRE(member["kind"] == "demand");
      spec.demands[id].minimum = full.demands[id].minimum;
    }
  }
  return spec;
}

}  // namespace

TEST_CASE("random policies have the optimum of the plain formulation", "[policy][optimum]") {
  if (!has_solver("glpsol")) return;
  const unsigned seed = GENERATE(from_range(seeds(40)));
  const PolicySpec spec = random_policy_spec(seed);
  INFO("seed " << seed << '\n' << spec.text());
  const Scratch scratch;
  const std::string path = scratch.write("policy.fair", spec.text());
  const nlohmann::json result = solved_policy(path);
  const auto expected = plain_optimum(spec);
  REQUIRE(result["status"] == (expected ? "optimal" : "infeasible"));
  if (!expected) return;
  for (std::size_t stage = 0; stage < expected->size(); ++stage) {
    CHECK(result["objectives"][stage]["value"].get<double>() == near_plain((*expected)[stage][0]));
  }
  check_uncovered_demands(spec, result);
  const Run verified = run_fairc({"verify", path, "-"}, result.dump());
  INFO(verified.out);
  CHECK(verified.exit_code == 0);
}

TEST_CASE("random scenarios have the optimum of the plain formulation", "[scenarios][optimum]") {
  if (!has_solver("glpsol")) return;
  const unsigned seed = GENERATE(from_range(seeds(40, {127, 145, 672})));
  const PolicySpec spec = random_scenario_spec(seed);
  INFO("seed " << seed << '\n' << spec.text());
  const Scratch scratch;
  const std::string path = scratch.write("scenarios.fair", spec.text());
  const nlohmann::json result = solved_policy(path);
  const auto expected = plain_optimum(spec);
  REQUIRE(result["status"] == (expected ? "optimal" : "infeasible"));
  if (!expected) return;
  for (std::size_t stage = 0; stage < expected->size(); ++stage) {
    const nlohmann::json& objective = result["objectives"][stage];
    CHECK(objective["value"].get<double>() == near_plain((*expected)[stage][0]));
    if (spec.stages[stage].aggregate != "leximin" || !result.contains("scenarios")) continue;
    std::vector<double> outcomes;
    for (const nlohmann::json& outcome : objective.at("outcomes")) outcomes.push_back(outcome);
    std::ranges::sort(outcomes);
    REQUIRE(outcomes.size() == (*expected)[stage].size());
    for (std::size_t rank = 0; rank < outcomes.size(); ++rank)
      CHECK(outcomes[rank] == near_plain((*expected)[stage][rank]));
  }
  const Run verified = run_fairc({"verify", path, "-"}, result.dump());
  INFO(verified.out);
  CHECK(verified.exit_code == 0);
}

TEST_CASE("the decompositions have that optimum too, however small the spec", "[scenarios][optimum]") {
  if (!has_solver("glpsol")) return;
  const unsigned seed = GENERATE(from_range(seeds(60)));
  PolicySpec spec = random_scenario_spec(seed);
  spec.stages.resize(1);
  INFO("seed " << seed << '\n' << spec.text());
  const Problem problem = compile_text(spec.text());
  if (!problem.has_scenarios()) return;
  for (const std::string_view method : {kBenders, kScenariosApart}) {
    const Allocation plan = solve(problem, {.gap = 1e-6, .methods = {method}});
    if (plan.method != method) continue;  // It declined
    INFO(method);
    const auto expected = plain_optimum(spec);
    REQUIRE(plan.has_rates() == expected.has_value());
    if (!expected) continue;
    const double best = (*expected)[0][0];
    const StageResult& found = plan.objectives[0];
    if (plan.status == Status::Optimal) {
      CHECK(found.value == near_plain(best));
    } else {
      CHECK((method == kScenariosApart && problem.stages[0].time == TimeMeasure::InWorstPart));
      CHECK((found.value <= near_plain(best) && found.bound >= near_plain(best)));
    }
  }
}

TEST_CASE("no change of a limit gains more than its price says", "[policy][prices]") {
  if (!has_solver("glpsol")) return;
  const unsigned seed = GENERATE(from_range(seeds(40)));
  PolicySpec spec = random_policy_spec(seed);
  if (has_whole_choices(spec)) return;
  INFO("seed " << seed << '\n' << spec.text());
  const Scratch scratch;
  const nlohmann::json result = solved_policy(scratch.write("policy.fair", spec.text()));
  if (result["status"] == "infeasible") return;
  spec.stages.resize(1);
  if (spec.stages[0].aggregate == "leximin") spec.stages[0].aggregate = "min";
  const double sense = spec.stages[0].minimizes() ? -1 : 1;
  const double value = sense * result["objectives"][0]["value"].get<double>();
  for (const nlohmann::json& limit : result["limits"]) {
    INFO(limit);
    if (limit["reached"] == false) {
      CHECK(limit["price"].get<double>() == near_plain(0));
      continue;
    }
    for (const double step : {-0.25, 0.25}) {
      PolicySpec eased = spec;
      if (PolicySpec::Bound* ceiling = ceiling_in(eased, limit)) {
        **ceiling += step;
      } else {
        eased.groups[position_named(limit)].minimum -= step;
      }
      const auto optimum = plain_optimum(eased);
      const double most = value + step * limit["price"].get<double>() + kPlainAccuracy * (1 + std::abs(value));
      CHECK((!optimum || sense * (*optimum)[0][0] <= most));
    }
  }
}

TEST_CASE("the members of a conflict cannot all hold, and any fewer can", "[policy][conflict]") {
  if (!has_solver("glpsol")) return;
  const unsigned seed = GENERATE(from_range(seeds(30, {103, 106, 128, 129})));
  PolicySpec spec = random_policy_spec(seed, 2 + seed % 4);
  spec.stages = {{"sum", "rate"}};
  INFO("seed " << seed << '\n' << spec.text());
  const Scratch scratch;
  const nlohmann::json result = solved_policy(scratch.write("policy.fair", spec.text()));
  if (result["status"] == "optimal") return;
  const nlohmann::json& members = result.at("conflict")["members"];
  INFO(result["conflict"].dump(1));
  CHECK(result["conflict"]["minimal"] == true);
  CHECK_FALSE(plain_optimum(with_members_alone(spec, members)));
  for (std::size_t waived = 0; waived < members.size(); ++waived) {
    nlohmann::json others = members;
    others.erase(waived);
    INFO("without " << members[waived]);
    CHECK(plain_optimum(with_members_alone(spec, others)));
  }
}

}  // namespace fairc::testing
