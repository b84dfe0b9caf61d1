#include "runtime/sweep/shard_file.hpp"

#include <algorithm>
#include <type_traits>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "support/errors.hpp"

namespace nlohmann {

template <>
struct adl_serializer<fairc::SweepFigure> {
  static void to_json(json& out, const fairc::SweepFigure& figure) { out = figure ? json(*figure) : json(); }
  static void from_json(const json& in, fairc::SweepFigure& figure) {
    figure = in.is_null() ? fairc::SweepFigure() : in.get<double>();
  }
};

}  // namespace nlohmann

namespace fairc {

// The members' names are the stored fields' names.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Axis, name, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Shard, index, count)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SweepPlan, fingerprint, title, unit, axes, failures, baseline, always_failed,
                                   objectives, demands)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SweepRow, index, status, message, values, bounds, rates, cost, budget_price,
                                   throughput, least_rate, jain, gini, bottlenecks, cut_off)

namespace {

using ShardJson = nlohmann::json;

constexpr int kShardFormat = 1;

/// Calls `visit` with the name and the member of each field that a row may lack.
template <typename Row, typename Visit>
void visit_optional_fields(Row& row, Visit visit) {
  visit("unserved", row.unserved);
  visit("least_outcome", row.least_outcome);
  visit("outcome_jain", row.outcome_jain);
  visit("outcome_gini", row.outcome_gini);
  visit("price_of_fairness", row.price_of_fairness);
  visit("utilization", row.utilization);
  visit("objectives", row.objectives);
  visit("bought_anew", row.bought_anew);
}

/// The same for those that only a row of one scenario has.
template <typename Row, typename Visit>
void visit_scenario_fields(Row& row, Visit visit) {
  visit("time", row.time);
  visit("minimums_met", row.minimums_met);
  visit("part_of_minimums", row.part_of_minimums);
  visit("cut_off_demands", row.cut_off_demands);
}

std::string shard_line(const ShardJson& value) {
  return value.dump(-1, ' ', false, ShardJson::error_handler_t::replace) + "\n";
}

Sweep parse_shard_header(std::string_view line) {
  const ShardJson header = ShardJson::parse(line, nullptr, false);
  if (!header.contains("fairc_shard")) throw InputError("it is not a shard; 'fairc sweep --shard I/N' writes those");
  if (header["fairc_shard"] != kShardFormat) {
    throw InputError(fmt::format("it is not in shard format {}, the only one that this fairc reads", kShardFormat));
  }
  try {
    Sweep sweep{header.at("plan").get<SweepPlan>(), header.at("shard").get<Shard>(),
                header.at("report_format").get<std::string>()};
    sweep.plan.scenarios = header["plan"].value("scenarios", std::vector<std::string>{});
    sweep.plan.first_scenario = header["plan"].value("first_scenario", "");
    const auto within = [](std::size_t number, std::size_t most) { return number >= 1 && number <= most; };
    if (within(sweep.shard.index, sweep.shard.count) && within(sweep.shard.count, kMaxVariants) &&
        within(sweep.plan.variant_count(), kMaxVariants) && !sweep.plan.objectives.empty() &&
        (sweep.plan.failures.empty() || sweep.plan.scenarios.empty())) {
      return sweep;
    }
  } catch (const ShardJson::exception&) {  // NOLINT(bugprone-empty-catch): reported below
  }
  throw InputError("its first line is damaged");
}

std::optional<SweepRow> parse_shard_row(std::string_view line, const Sweep& sweep) {
  try {
    const ShardJson stored = ShardJson::parse(line);
    auto row = stored.get<SweepRow>();
    const auto take = [&](const char* name, auto& member) {
      if (stored.contains(name)) stored[name].get_to(member);
    };
    visit_optional_fields(row, take);
    visit_scenario_fields(row, take);
    const SweepPlan& plan = sweep.plan;
    const bool fits = row.index < plan.variant_count() && sweep.shard.has(row.index) &&
                      row.values.size() == plan.objectives.size() && row.bounds.size() == plan.objectives.size() &&
                      row.rates.size() == plan.demands.size() &&
                      (row.objectives.empty() || row.objectives.size() == plan.objectives.size());
    return fits ? std::optional(std::move(row)) : std::nullopt;
  } catch (const ShardJson::exception&) {
    return std::nullopt;
  }
}

}  // namespace

std::string shard_header_line(const Sweep& sweep) {
  ShardJson plan = sweep.plan;
  if (!sweep.plan.scenarios.empty()) plan["scenarios"] = sweep.plan.scenarios;
  if (!sweep.plan.first_scenario.empty()) plan["first_scenario"] = sweep.plan.first_scenario;
  return shard_line(
      {{"fairc_shard", kShardFormat}, {"plan", plan}, {"shard", sweep.shard}, {"report_format", sweep.report_format}});
}

std::string shard_row_line(const SweepRow& row) {
  ShardJson stored = row;
  visit_optional_fields(row, [&](const char* name, const auto& member) { stored[name] = member; });
  visit_scenario_fields(row, [&](const char* name, const auto& member) {
    if (member != std::remove_cvref_t<decltype(member)>{}) stored[name] = member;
  });
  return shard_line(stored);
}

StoredSweep parse_shard(std::string_view text) {
  const auto take_line = [&text] {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
  };
  StoredSweep stored{parse_shard_header(take_line())};
  std::vector<bool> seen(stored.sweep.plan.variant_count());
  while (!text.empty()) {
    const std::string_view line = take_line();
    if (line.empty()) continue;
    std::optional<SweepRow> row = parse_shard_row(line, stored.sweep);
    if (row && !seen[row->index]) {
      seen[row->index] = true;
      stored.sweep.rows.push_back(std::move(*row));
    } else {
      ++stored.damaged_lines;
    }
  }
  std::ranges::sort(stored.sweep.rows, {}, &SweepRow::index);
  return stored;
}

}  // namespace fairc
