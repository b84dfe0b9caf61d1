// Whether a network can carry given traffic, and if not, the metric inequalities that say why.
#pragma once

#include <memory>

#include "runtime/master/master.hpp"

namespace fairc {

namespace simplex {
class Ascent;
struct LevelProof;
}  // namespace simplex

/// The simplex method lost its way in rounding, or its cuts no longer move a master.
struct RoutingStalled : std::exception {};

/// For every routing, Σ price * traffic <= Σ multiplier * room + earned. It is scaled so that the traffic that it was
/// found for pays 1.
struct Metric {
  std::vector<Term> multipliers;  ///< Of the Program's rows
  std::vector<double> prices;     ///< For each demand, and then for each set
  double earned = 0;              ///< By the members of sets that are at their maximums
};

/// All traffic rises together from nothing. If a bottleneck stops it, the prices of its rows make each demand pay for
/// its cheapest path.
///
/// A *routing* is an Allocation whose flows are shares, which add up to 1 for each demand that has any.
class Routability {
 public:
  /// `rooms` has what each of the Program's rows leaves to its loads and rates, and may be infinite. `traffics` has the
  /// least for each demand, and then for each of `sets`. The context and the sets must outlive it.
  Routability(const SolveContext& context, std::vector<double> rooms, std::vector<double> traffics,
              std::span<const Party> sets = {});

  ~Routability();
  Routability(const Routability&) = delete;
  Routability& operator=(const Routability&) = delete;

  /// Other rooms, of which the same are infinite, and other traffics. There must be no sets. The next `route` then
  /// moves there from where the last one ended, which takes far fewer steps than rising from nothing.
  void change(std::vector<double> rooms, std::vector<double> traffics);
  /// Whether the routing's shares keep these rates within the rooms.
  [[nodiscard]] bool carries(const Allocation& routing, std::span<const double> rates) const;
  /// Returns nothing if all but the part `lacking` of the traffic can be carried, and replaces the routing by one that
  /// does. Otherwise the routing may still be replaced, by one with the rates that were reached. Throws OutOfTime and
  /// RoutingStalled.
  std::vector<Metric> route(std::size_t most, double lacking, Allocation& routing);
  /// Of the simplex method, in the last call of `route`.
  [[nodiscard]] std::size_t exchanges() const { return exchanges_; }

 private:
  void place_rows();
  void add_row(std::size_t r, double room, std::vector<std::uint32_t>& alike);
  std::vector<Metric> rise(std::size_t most, double lacking, Allocation& routing);
  std::optional<std::vector<Metric>> move_on(double lacking, Allocation& routing);
  void aim_ascent(double part);
  [[nodiscard]] double worth_of(const Metric& metric) const;
  void store_columns();
  void add_set(std::size_t set, std::vector<Column>& own);
  [[nodiscard]] Metric metric_of(const simplex::LevelProof& proof) const;
  void take_shares(std::vector<std::vector<PathFlow>> flows, Allocation& routing) const;

  const SolveContext& context_;
  const Program& program_;
  std::span<const Party> sets_;
  std::size_t demand_count_;
  std::vector<double> rooms_;
  std::vector<double> traffics_;
  Master master_;
  std::unique_ptr<simplex::Ascent> ascent_;
  std::vector<double> limits_;  ///< For each of the master's rows, where the ascent stands
  std::size_t exchanges_ = 0;
};

}  // namespace fairc
