#include <filesystem>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

namespace fs = std::filesystem;
using SweepWords = std::vector<std::string>;

SweepWords operator+(SweepWords first, const SweepWords& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

bool says(const std::string& text, const std::string& words) {
  UNSCOPED_INFO(text);
  return text.find(words) != std::string::npos;
}

/// Max-min rates are (C + 4) / 2 each, as long as that meets the minimum of 2.5.
const std::string kSweptSpec = R"(
param C = 6
param M = 2.5
link "=1+1": a -> b { capacity = C }
link "</script>": a -> b { capacity = 4 }
demand x: a -> b { minimum = M }
demand y: a -> b { minimum = M }
maximize leximin of rate
)";

std::vector<fs::path> checkpoints_in(const Scratch& scratch) {
  std::vector<fs::path> found;
  for (const auto& entry : fs::directory_iterator(scratch.path())) {
    if (entry.path().extension() == ".partial") found.push_back(entry.path());
  }
  return found;
}

TEST_CASE("a parameter does not take the header of another column", "[sweep]") {
  const Run run = run_fairc({"sweep", "-", "--over", "cost=1,2", "--format", "csv"}, kSweptSpec + "param cost = 1");
  CHECK(says(run.out, "param:cost,status,objective,bound,cost,"));
}

TEST_CASE("a sweep has a row for each variant, feasible or not", "[sweep]") {
  const Run run =
      run_fairc({"sweep", "-", "--over", "C=0:6:6", "--failures", "--baseline", "--format", "json"}, kSweptSpec);
  CHECK(run.exit_code == 0);
  const nlohmann::json rows = nlohmann::json::parse(run.out)["rows"];
  REQUIRE(rows.size() == 6);
  const std::vector<double> rates{0, 0, 0, 5, 0, 3};
  for (std::size_t r = 0; r < rows.size(); ++r) {
    CHECK(rows[r]["parameters"]["C"] == (r < 3 ? 0 : 6));
    CHECK(rows[r]["status"] == (rates[r] > 0 ? "optimal" : "infeasible"));
    if (rates[r] > 0) CHECK(rows[r]["rates"][1].get<double>() == Approx(rates[r]));
  }
  CHECK(rows[3]["failed_link"].is_null());
  CHECK(rows[5]["failed_link"] == "</script>");
  CHECK(rows[5]["throughput"].get<double>() == Approx(6));
  CHECK(says(run_fairc({"sweep", "-", "--failures", "--format", "csv"}, kSweptSpec).out, "'=1+1"));
}

TEST_CASE("a value that the spec refuses is a row, and a mistake", "[sweep]") {
  const Run run = run_fairc({"sweep", "-", "--over", "C=-1,6"}, kSweptSpec);
  CHECK(run.exit_code == 2);
  CHECK(says(run.out, "1 optimal, 1 invalid"));
  for (const SweepWords& options : std::vector<SweepWords>{{},
                                                           {"--over", "nothing=1,2"},
                                                           {"--over", "C=abc"},
                                                           {"--over", "C=1,2", "--over", "C=3"},
                                                           {"--over", "C=1,2", "-D", "C=3"},
                                                           {"--over", "C=1:2000:1", "--over", "M=1:2000:1"},
                                                           {"--over", "C=1,2", "--baseline"},
                                                           {"--failures", "--shard", "0/2"},
                                                           {"--failures", "--shard", "3/2"},
                                                           {"--failures", "--jobs", "0"}}) {
    const Run refused = run_fairc(SweepWords{"sweep", "-"} + options, kSweptSpec);
    CAPTURE(options, refused.err);
    CHECK(refused.exit_code == 2);
    CHECK(refused.out.empty());
  }
}

TEST_CASE("jobs and shards change no byte", "[sweep]") {
  const Scratch scratch;
  const SweepWords format = GENERATE(SweepWords{}, SweepWords{"--format", "csv"}, SweepWords{"--format", "json"},
                                     SweepWords{"--format", "html"});
  const std::string spec = scratch.write("net.fair", kSweptSpec);
  const SweepWords sweep =
      SweepWords{"sweep", spec, "--over", "C=5.1:5.3:0.1", "--over", "M=0,2.5", "--failures"} + format;
  const Run whole = run_fairc(sweep + SweepWords{"--jobs", "1"});
  REQUIRE(whole.exit_code == 0);
  CHECK(run_fairc(sweep + SweepWords{"--jobs", "5"}).out == whole.out);

  scratch.write("2", run_fairc(sweep + SweepWords{"--shard", "2/5"}).out);
  for (const std::string index : {"1", "3", "4", "5"}) {
    run_fairc(sweep + SweepWords{"--shard", index + "/5", "-o", scratch.path(index)});
  }
  SweepWords merge{"merge"};
  for (const char* index : {"3", "1", "5", "2", "4"}) merge.push_back(scratch.path(index));
  const Run merged = run_fairc(merge);
  CHECK(merged.exit_code == 0);
  CHECK(merged.out == whole.out);
  run_fairc(merge + SweepWords{"-o", scratch.path("all.json")});
  CHECK(nlohmann::json::parse(file_content(scratch.path("all.json")))["rows"].size() == 12);
  CHECK(checkpoints_in(scratch).empty());
}

TEST_CASE("merge refuses whatever is not one whole sweep", "[sweep]") {
  const Scratch scratch;
  const auto shard = [&](const std::string& part, const SweepWords& options = {},
                         const std::string& spec = kSweptSpec) {
    return run_fairc(SweepWords{"sweep", "-", "--over", "C=5:8:1", "--shard", part} + options, spec).out;
  };
  const std::string first = shard("1/2");
  const std::string second = shard("2/2");
  std::string newer = second;
  newer.replace(newer.find("shard\":1"), 8, "shard\":2");
  const std::vector<std::pair<std::string, std::string>> others{
      {first, "repeated"},
      {shard("2/3"), "one of 3 shards"},
      {shard("2/2", {"-D", "M=1"}), "another sweep"},
      {shard("2/2", {"--gap", "0.1"}), "another sweep"},
      {shard("2/2", {}, kSweptSpec + "demand x { weight = 2 }"), "another sweep"},
      {second.substr(0, second.size() - 9), "cut short"},
      {second.substr(0, second.find('\n') + 1), "0 of its 2 rows"},
      {second + first.substr(first.find('\n') + 1), "damaged"},
      {newer, "shard format 1"},
      {"status,objective\n", "not a shard"},
      {"", "not a shard"},
  };
  for (const auto& [other, words] : others) {
    const Run run = run_fairc({"merge", scratch.write("first", first), scratch.write("other", other)});
    CHECK(run.exit_code == 2);
    CHECK(run.out.empty());
    CHECK(says(run.err, words));
  }
  CHECK(says(run_fairc({"merge", scratch.path("first")}).err, "shard 2/2 is missing"));
}

TEST_CASE("a sweep that is interrupted or killed resumes with its finished rows", "[sweep]") {
  if (!on_path("glpsol")) {
    WARN("glpsol is not installed");
    return;
  }
  const Scratch scratch;
  const std::string signal = GENERATE("INT", "KILL");
  // A solver that signals fairc during the third variant, once.
  const std::string solver = scratch.write("solver", fmt::format(R"sh(#!/bin/sh
if [ "$(cat '{0}'/*.partial 2>/dev/null | wc -l)" = 3 ] && rm '{0}/armed' 2>/dev/null; then kill -{1} $PPID; fi
exec glpsol --freemps "$1" -w "$2"
)sh",
                                                                 scratch.path(), signal));
  fs::permissions(solver, fs::perms::owner_all);
  const std::string output = scratch.path("out.csv");
  const SweepWords sweep{"sweep", "-",        "--over", "C=5:8:1",          "--jobs",
                         "1",     "--format", "csv",    "--solver-command", solver + " {model} {solution}"};
  const SweepWords to_file = sweep + SweepWords{"-o", output};

  scratch.write("armed", "");
  CHECK(run_fairc(to_file, kSweptSpec).exit_code == (signal == "INT" ? 5 : 137));
  REQUIRE(checkpoints_in(scratch).size() == 1);
  const fs::path checkpoint = checkpoints_in(scratch).front();
  scratch.write(checkpoint.filename().string(), file_content(checkpoint) + R"({"bottlenecks":2.0,"bou)");

  const std::string other_spec = kSweptSpec + "demand y { maximum = 3 }";
  CHECK(run_fairc(to_file, other_spec).err.find("resuming") == std::string::npos);
  CHECK(file_content(output) == run_fairc(sweep, other_spec).out);

  const Run resumed = run_fairc(to_file, kSweptSpec);
  CHECK(resumed.exit_code == 0);
  CHECK(says(resumed.err, "resuming after 2 of 4"));
  CHECK(file_content(output) == run_fairc(sweep, kSweptSpec).out);
  CHECK(checkpoints_in(scratch).empty());
}

}  // namespace
}  // namespace fairc::testing
