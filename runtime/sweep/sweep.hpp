// Many variants of one spec, and a row of figures for each.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/sweep/axis.hpp"

namespace fairc {

/// One of the variants that a SweepPlan numbers.
struct SweepVariant {
  std::vector<std::size_t> positions;   ///< In each axis's values
  std::optional<std::size_t> failure;   ///< In SweepPlan::failures
  std::optional<std::size_t> scenario;  ///< In SweepPlan::scenarios
};

/// All that a report needs beside the rows, so that shards can be merged without the spec.
struct SweepPlan {
  /// Of the spec's files, the variants, the solver's settings and fairc's version: of all that decides the rows.
  std::string fingerprint;
  std::string title;  ///< The spec's file name, without its folder
  std::string unit;
  std::vector<Axis> axes;
  std::vector<std::string> failures;       ///< The links that fail, one at a time
  bool baseline = false;                   ///< With failures: whether a variant with none comes before them
  std::vector<std::string> always_failed;  ///< The links that fail in every variant
  std::vector<std::string> objectives;     ///< As they read in one of the variants
  std::vector<std::string> demands;        ///< Those whose rates the rows hold
  std::vector<std::string> scenarios;      ///< The spec's, if each is a variant. There are then no `failures`
  /// If each variant is solved over several scenarios: the one that the rates and their figures describe.
  std::string first_scenario;

  /// Whether the variants differ in more than their parameters.
  [[nodiscard]] bool has_cases() const { return !failures.empty() || !scenarios.empty(); }
  /// The variants of one point of the grid.
  [[nodiscard]] std::size_t case_count() const {
    if (!scenarios.empty()) return scenarios.size();
    return failures.empty() ? 1 : failures.size() + (baseline ? 1 : 0);
  }
  /// It stops counting just above kMaxVariants.
  [[nodiscard]] std::size_t variant_count() const;
  /// From 0. The first axis changes slowest, and the failure or the scenario fastest.
  [[nodiscard]] SweepVariant variant(std::size_t index) const;
  bool operator==(const SweepPlan&) const = default;
};

/// Beside the statuses of a result, a row can have these.
inline constexpr std::string_view kInvalidVariant = "invalid";  ///< The spec has an error with these values
inline constexpr std::string_view kFailedVariant = "error";     ///< The solver failed

/// Absent if there is no allocation, or if it is not finite.
using SweepFigure = std::optional<double>;

struct SweepRow {
  std::size_t index = 0;  ///< Of its variant
  std::string status;
  std::string message;              ///< For the two statuses above
  std::vector<SweepFigure> values;  ///< For each objective
  std::vector<SweepFigure> bounds;
  std::vector<SweepFigure> rates;  ///< For each of SweepPlan::demands
  SweepFigure cost;
  SweepFigure budget_price;
  SweepFigure throughput;
  SweepFigure least_rate;
  SweepFigure jain;
  SweepFigure gini;
  SweepFigure bottlenecks;  ///< How many
  SweepFigure cut_off;      ///< How many demands have no admissible path

  // A shard from fairc 0.1.0 lacks these.
  SweepFigure unserved;  ///< How many demands get nothing
  /// Of the outcomes of the first objective that maximises, if they can rank otherwise than the rates.
  SweepFigure least_outcome;
  SweepFigure outcome_jain;
  SweepFigure outcome_gini;
  SweepFigure price_of_fairness;        ///< The part of the most throughput that it gives up, if that was solved for
  SweepFigure utilization;              ///< The peak, if a stage minimises it
  std::vector<std::string> objectives;  ///< As they read in this variant; empty if it is invalid
  bool bought_anew = false;             ///< See buys_around_failures

  // Only with SweepPlan::scenarios.
  SweepFigure time;              ///< Its part of all time, if the failures have probabilities
  SweepFigure minimums_met;      ///< 1 or 0, within the capacities; absent if that is not settled
  SweepFigure part_of_minimums;  ///< If not: the most of its minimum that every served demand can get at once
  std::vector<std::string> cut_off_demands;
};

/// Part `index` of `count`, from 1. It has every count-th variant, since neighbours tend to take equally long.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  [[nodiscard]] bool has(std::size_t variant) const { return variant % count == index - 1; }
  /// How many of so many variants it has.
  [[nodiscard]] std::size_t share_of(std::size_t variants) const { return (variants + count - index) / count; }
  bool operator==(const Shard&) const = default;
};

struct Sweep {
  SweepPlan plan;
  Shard shard;
  std::string report_format;   ///< What the sweep would be written as if it were whole: "csv"
  std::vector<SweepRow> rows;  ///< Those that are finished, by index

  [[nodiscard]] std::size_t expected_rows() const { return shard.share_of(plan.variant_count()); }
  [[nodiscard]] bool complete() const { return rows.size() == expected_rows(); }
};

}  // namespace fairc
