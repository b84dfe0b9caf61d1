// The figures of a sweep's rows, as every format lists them.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "report/writers/table.hpp"
#include "runtime/sweep/sweep.hpp"

namespace fairc {

struct SweepMeasure {
  std::string_view key;    ///< In JSON and CSV
  std::string_view title;  ///< For people
  SweepFigure SweepRow::* figure;
  bool always_shown = false;  ///< To people; otherwise only if it is not 0 throughout
};

inline constexpr std::array<SweepMeasure, 8> kSweepMeasures{{
    {"cost", "cost", &SweepRow::cost},
    {"budget_price", "budget price", &SweepRow::budget_price},
    {"throughput", "throughput", &SweepRow::throughput, true},
    {"least_rate", "least rate", &SweepRow::least_rate, true},
    {"jain", "Jain", &SweepRow::jain, true},
    {"gini", "Gini", &SweepRow::gini, true},
    {"bottlenecks", "full links", &SweepRow::bottlenecks},
    {"cut_off", "cut off", &SweepRow::cut_off},
}};

/// CSV has these after its other columns.
inline constexpr std::array<SweepMeasure, 6> kFurtherSweepMeasures{{
    {"unserved", "get nothing", &SweepRow::unserved},
    {"least_outcome", "least outcome", &SweepRow::least_outcome},
    {"outcome_jain", "Jain of outcomes", &SweepRow::outcome_jain},
    {"outcome_gini", "Gini of outcomes", &SweepRow::outcome_gini},
    {"price_of_fairness", "price of fairness", &SweepRow::price_of_fairness, true},
    {"utilization", "utilization", &SweepRow::utilization, true},
}};

/// Whether some variant bought its network around a failed link, or for one scenario.
bool is_bought_anew(const Sweep& sweep);
std::string_view bought_anew_warning(const SweepPlan& plan);

/// "B = 100, n = 3", leaving out one axis if it is given.
std::string variant_settings(const SweepPlan& plan, const SweepVariant& variant,
                             std::optional<std::size_t> skipped = {});

/// "objective" for the first, then "objective_2" with '_' for the separator.
std::string numbered_title(std::string_view word, char separator, std::size_t position);

/// Empty for a variant in which nothing fails.
std::string failed_link_name(const SweepPlan& plan, const SweepVariant& variant);

/// "3 of 10 variants: 2 optimal, 1 infeasible".
std::string sweep_outcome(const Sweep& sweep);

/// For people, without the columns that say nothing.
Table sweep_table(const Sweep& sweep);

}  // namespace fairc
