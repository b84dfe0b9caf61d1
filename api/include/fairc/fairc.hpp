// The fairc library: load a spec, solve it, read the result, write the model. docs/library.md is its manual.
//
// Objects never change, are cheap to copy, and may be shared between threads. Their layout is private, so that later
// versions can add members without breaking programs that were built against this one.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#define FAIRC_API __attribute__((visibility("default")))

namespace fairc {
inline namespace v1 {

/// Of the library that is loaded: "0.1.0".
FAIRC_API std::string version();

/// A solver or an output failed, or a solution did not pass the check.
struct FAIRC_API Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A mistake in a spec, in a file that it imports, or in an argument. For a spec, what() holds every diagnostic.
struct FAIRC_API InputError : Error {
  using Error::Error;
};

/// Feasible and NoSolution mean that the time limit came first, with and without an allocation.
enum class Status { Optimal, Feasible, Infeasible, Unbounded, NoSolution };

struct Path {
  std::vector<std::string> nodes;
  std::vector<std::string> links;
  double flow = 0;  ///< Of all the demand's connections on this path
};

/// A limit of a node, a bound of a group, or one of the spec's `limit` statements.
struct LimitUse {
  std::string kind;  ///< "node_capacity", "max_sent", "max_received", "group_minimum", "group_maximum" or "limit"
  std::string name;  ///< Of the node, the group or the limit
  double bound = 0;
  double use = 0;
  double price = 0;  ///< The first objective's gain for each unit by which it is eased; NaN if that is not known
};

/// A combination of a period, a traffic, and one failure or none. A name is empty where there is none.
struct ScenarioInfo {
  std::string name;  ///< "2027/day/e3"
  std::string period;
  std::string traffic;
  std::string failure;
  std::vector<std::string> failed_links;
  std::vector<std::string> cut_off;  ///< The demands that the failure leaves no admissible path
};

/// A link in one period: the largest size that a scenario needs, and what the period pays for.
struct LinkPurchase {
  std::string link;
  double size = 0;
  double bought = 0;               ///< Above what was installed or bought before
  std::vector<long long> modules;  ///< How many of each of the link's modules
  bool setup = false;
  double cost = 0;
};

/// Bandwidth that `recovery dedicated` holds for a demand.
struct ReservedPath {
  std::string demand;
  Path path;
  // Under `routing single` only: a path and its backup have the same pair, and are for so many connections.
  long long connections = 0;
  unsigned pair = 0;
};

struct PeriodPlan {
  std::string name;  ///< Empty if the spec names no period
  double cost = 0;
  std::vector<LinkPurchase> links;
  std::vector<ReservedPath> reserved;
};

/// An answer that has been checked against its spec. Rates and sizes are in the spec's unit. The members that give
/// numbers or paths throw InputError for an unknown name or stage, and unless has_allocation().
class FAIRC_API Result {
 public:
  [[nodiscard]] Status status() const;
  /// Whether the status is Optimal or Feasible.
  [[nodiscard]] bool has_allocation() const;

  /// Stages are the objectives joined by `then`, from 1.
  [[nodiscard]] double objective(std::size_t stage = 1) const;
  /// No allocation does better. Infinite if nothing is proved.
  [[nodiscard]] double bound(std::size_t stage = 1) const;
  /// Of the links, without the reserves.
  [[nodiscard]] double cost() const;
  /// Of one connection; with scenarios, in the first.
  [[nodiscard]] double rate(std::string_view demand) const;
  [[nodiscard]] std::vector<Path> paths(std::string_view demand) const;
  /// What counts against the link's capacity: its load (->), the larger of its loads (<->) or their sum (--),
  /// divided by its `max_utilization`. With scenarios, the largest that any needs.
  [[nodiscard]] double size(std::string_view link) const;
  /// For each party of the stage, by name: its demands, or with `per` its groups, classes or nodes. With scenarios, the
  /// one number that the stage makes of its outcomes.
  [[nodiscard]] std::map<std::string, double> outcomes(std::size_t stage = 1) const;
  /// The largest load / capacity, as `minimize utilization` measures it.
  [[nodiscard]] double utilization() const;
  /// With scenarios, each as it stands in the one in which it is tightest.
  [[nodiscard]] std::vector<LimitUse> limits() const;

  /// Both are empty if the spec has no failure, traffic or period, and the members after them then throw InputError.
  [[nodiscard]] std::vector<ScenarioInfo> scenarios() const;
  [[nodiscard]] std::vector<PeriodPlan> periods() const;
  /// 0, and none, where the demand is absent or cut off.
  [[nodiscard]] double rate_in(std::string_view scenario, std::string_view demand) const;
  [[nodiscard]] std::vector<Path> paths_in(std::string_view scenario, std::string_view demand) const;
  /// A scenario that needs the link's size.
  [[nodiscard]] std::string peak_scenario(std::string_view link) const;
  /// For each demand, the part of the time in which it is neither cut off nor at rate 0; NaN if a failure has no
  /// probability.
  [[nodiscard]] std::map<std::string, double> availabilities() const;

  /// All that `fairc solve --format json` prints, for every status. Its explanations may take further solves.
  [[nodiscard]] std::string json() const;

 private:
  friend class Spec;
  struct State;
  explicit Result(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// Starts from the defaults of `fairc solve`. Each member gives a changed copy, or throws InputError.
class FAIRC_API SolveOptions {
 public:
  SolveOptions();
  [[nodiscard]] SolveOptions with_time_limit(double seconds) const;
  /// With integer choices, the gap that counts as optimal.
  [[nodiscard]] SolveOptions with_gap(double gap) const;
  /// 0 uses every core.
  [[nodiscard]] SolveOptions with_threads(unsigned threads) const;
  /// As after --solver: "auto", "glpk", "cbc" or "highs". Throws Error if that solver is not installed.
  [[nodiscard]] SolveOptions with_solver(std::string_view name) const;

 private:
  friend class Spec;
  struct State;
  explicit SolveOptions(const State& state);
  std::shared_ptr<const State> state_;
};

/// Starts from the defaults of `fairc emit`. Each member gives a changed copy, or throws InputError.
class FAIRC_API EmitOptions {
 public:
  EmitOptions();
  /// "lp", "mps", "fixed-mps" or "mathprog". By default the path's suffix decides, or else it is "lp".
  [[nodiscard]] EmitOptions with_format(std::string_view name) const;
  /// Pieces for each curved outcome.
  [[nodiscard]] EmitOptions with_segments(unsigned segments) const;
  /// The objective to write, from 1; those before it are solved and fixed. Needed if there are several.
  [[nodiscard]] EmitOptions with_stage(unsigned stage) const;

 private:
  friend class Spec;
  struct State;
  explicit EmitOptions(const State& state);
  std::shared_ptr<const State> state_;
};

/// Other values for a spec's parameters, written as after -D: {{"B", "150000"}, {"C", "2.5 Gbps"}}.
using Parameters = std::map<std::string, std::string>;

/// A spec with no errors.
class FAIRC_API Spec {
 public:
  /// Throws InputError.
  [[nodiscard]] static Spec from_file(const std::string& path, const Parameters& parameters = {});
  /// `name` stands for its path, in diagnostics and for imports. Throws InputError.
  [[nodiscard]] static Spec from_text(std::string_view text, const Parameters& parameters = {},
                                      const std::string& name = "spec.fair");

  /// Its warnings and notes, as `fairc check` prints them; empty if there are none.
  [[nodiscard]] std::string diagnostics() const;
  /// "kbps"; empty if it states none.
  [[nodiscard]] std::string unit() const;
  [[nodiscard]] std::vector<std::string> demands() const;
  [[nodiscard]] std::vector<std::string> links() const;

  /// An infeasible or unbounded spec is a Result like any other. Throws Error.
  [[nodiscard]] Result solve(const SolveOptions& options = {}) const;
  /// Writes the model to `path` and its name map to `path`.map, both or neither, and returns warnings about them.
  /// Throws Error.
  std::vector<std::string> emit(const std::string& path, const EmitOptions& options = {},
                                const SolveOptions& earlier_stages = {}) const;

 private:
  friend class Result;
  struct State;
  explicit Spec(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

}  // namespace v1
}  // namespace fairc
