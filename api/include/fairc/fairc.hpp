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
  /// Of one connection.
  [[nodiscard]] double rate(std::string_view demand) const;
  [[nodiscard]] std::vector<Path> paths(std::string_view demand) const;
  /// What counts against the link's capacity: its load (->), the larger of its loads (<->) or their sum (--),
  /// divided by its `max_utilization`.
  [[nodiscard]] double size(std::string_view link) const;
  /// For each party of the stage, by name: its demands, or with `per` its groups, classes or nodes.
  [[nodiscard]] std::map<std::string, double> outcomes(std::size_t stage = 1) const;
  /// The largest load / capacity, as `minimize utilization` measures it.
  [[nodiscard]] double utilization() const;
  [[nodiscard]] std::vector<LimitUse> limits() const;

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
