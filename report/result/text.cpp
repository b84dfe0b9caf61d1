#include <algorithm>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/result/summary.hpp"
#include "report/result/tables.hpp"
#include "report/result/upgrades.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

/// A table with more rows than this is cut to kRowsInSummary.
constexpr std::size_t kRowsShownWhole = 40;
constexpr std::size_t kRowsInSummary = 12;

class ResultText {
 public:
  ResultText(OutputFile& out, const Result& result, bool full) : out_(out), result_(result), full_(full) {}

  void write() {
    out_.write(text_facts(summary_facts(result_)));
    if (const std::optional<Diagnosis> diagnosis = diagnosis_of(result_)) write_diagnosis(*diagnosis);
    if (result_.allocation.has_rates()) {
      for (PartyTable& parties : party_tables(result_, kRowsShownWhole))
        write_section(parties.title, std::move(parties.table), "worst-off");
      if (has_scenarios()) write_survival();
      write_section("Classes" + when_, class_table(first_));
      write_demands();
      write_section("Reservations", has_scenarios() ? reservation_table(result_) : Table());
      write_links();
      write_section("Limits", limit_table(result_));
      write_purchases();
      write_upgrades();
      write_section("Lorenz curve" + when_, lorenz_table(first_));
    }
    if (summarised_) out_.write("\nThis is a summary. Add --full for every row, or -o report.html for a page.\n");
  }

 private:
  [[nodiscard]] bool has_scenarios() const { return result_.problem.has_scenarios(); }

  /// Cuts a long list to its start, and says whether it did.
  template <typename Row>
  bool shorten(std::vector<Row>& rows) {
    if (full_ || rows.size() <= kRowsShownWhole) return false;
    rows.resize(kRowsInSummary);
    summarised_ = true;
    return true;
  }

  /// All ids in the spec's order, or if they are many the few with the least keys.
  std::vector<std::uint32_t> shown_ids(const std::vector<double>& keys) {
    std::vector<std::uint32_t> ids = all_ids(keys.size());
    std::ranges::stable_sort(ids, {}, [&keys](std::uint32_t id) { return keys[id]; });
    return shorten(ids) ? ids : all_ids(keys.size());
  }

  static std::string heading(std::string_view title, std::size_t shown, std::size_t all, std::string_view which) {
    if (shown == all) return std::string(title);
    return fmt::format("{} (the {} {} of {})", title, which, shown, format_number(all));
  }

  void write_section(std::string_view title, Table table, std::string_view which = "first") {
    const std::size_t all = table.rows.size();
    shorten(table.rows);
    out_.write(text_section(heading(title, table.rows.size(), all, which), table));
  }

  void write_diagnosis(const Diagnosis& diagnosis) {
    out_.write(fmt::format("\nWhy\n  {}\n", printable(diagnosis.summary)));
    write_section("In the spec", diagnosis.statements);
    if (!diagnosis.remedies.empty()) out_.write("\nWhat would mend it\n");
    for (const std::string& remedy : diagnosis.remedies) out_.write(fmt::format("  {}\n", printable(remedy)));
  }

  void write_survival() {
    constexpr std::size_t kMostCutOffInRow = 8;
    const Problem& problem = result_.problem;
    const auto in_order_if_whole = [this](std::vector<std::uint32_t> ids) {
      return shorten(ids) ? ids : all_ids(ids.size());
    };
    const auto is_long = [](const std::vector<DemandId>& demands) { return demands.size() > kMostCutOffInRow; };
    summarised_ = summarised_ || (!full_ && std::ranges::any_of(result_.findings.plan->cut_off, is_long));
    write_section("Cut off", cut_off_table(result_, full_ ? problem.demands.size() : kMostCutOffInRow), "worst");
    const std::vector<DemandId> demands = in_order_if_whole(demands_by_survival(result_));
    out_.write(text_section(heading("Availability and worst case", demands.size(), problem.demands.size(), "worst-off"),
                            survival_table(result_, demands)));
    const std::vector<ScenarioId> scenarios = in_order_if_whole(scenarios_by_hardship(result_));
    out_.write(text_section(heading("Scenarios", scenarios.size(), scenario_count(problem), "hardest"),
                            scenario_table(result_, scenarios)));
    if (leading_stage(problem) != nullptr && scenario_count(problem) > 1)
      out_.write(fmt::format("\n{}\n", kUnusedRoomCaveat));
  }

  void write_purchases() {
    if (!has_scenarios()) return write_section("What to buy", purchase_table(result_));
    write_section("Periods", period_table(result_));
    for (std::size_t period = 0; period < period_count(result_.problem); ++period)
      write_section(printable(purchase_title(result_.problem, period)), period_purchase_table(result_, period),
                    "dearest");
  }

  void write_demands() {
    const std::size_t all = first_.problem.demands.size();
    const std::vector<DemandId> shown = shown_ids(first_.allocation.rates());
    out_.write(text_section(heading("Demands" + when_, shown.size(), all, "slowest"), demand_table(first_, shown)));
    const Stage* stage = leading_stage(first_.problem);
    if (shown.size() < all && stage != nullptr && stage->per == PartyKind::Demand && ranks_unlike_rate(*stage))
      write_worst_off(*stage, *leading_goal(first_.findings.goals));
    if (shown.size() < all) return write_section("Paths of the slowest" + when_, path_table(first_, shown));
    // A few demands keep their paths, unless `ecmp` has multiplied them.
    const Table paths = path_table(first_, shown);
    paths.rows.size() > 3 * kRowsShownWhole ? write_section("Paths" + when_, paths)
                                            : out_.write(text_section("Paths" + when_, paths));
  }

  void write_worst_off(const Stage& stage, const Goal& goal) {
    std::vector<DemandId> shown = shown_ids(goal.outcomes(first_.allocation.rates()));
    for (DemandId& position : shown) position = goal.parties[position];
    const std::string title = fmt::format("Demands by {}{}", outcome_name(stage), when_);
    out_.write(
        text_section(heading(title, shown.size(), goal.parties.size(), "worst-off"), demand_table(first_, shown)));
  }

  void write_links() {
    const std::vector<Link>& links = result_.problem.links;
    std::vector<double> idleness(links.size());
    for (LinkId id = 0; id < links.size(); ++id) {
      // Full links come first, by size; then the others by utilisation; then those with no limit, by size.
      const LinkAllocation& use = result_.allocation.links[id];
      const std::optional<double> used = peak_utilisation(result_.problem, result_.allocation, id);
      const bool by_size = is_ever_bottleneck(result_.problem, result_.allocation, id) && !links[id].lifted_capacity;
      idleness[id] = by_size ? -1 - use.size : used ? -*used : 1 / use.size;
    }
    const std::vector<LinkId> shown = shown_ids(idleness);
    out_.write(
        text_section(heading(has_scenarios() ? "Links, with their " + printable(meaning_of_loads(result_)) : "Links",
                             shown.size(), links.size(), "busiest"),
                     link_table(result_, shown)));
  }

  void write_upgrades() {
    write_section(upgrade_title(result_), upgrade_table(result_));
    write_section(kNextStepsTitle, next_step_table(result_));
    for (const std::string& caveat : upgrade_caveats(result_)) out_.write(fmt::format("\n{}\n", caveat));
  }

  OutputFile& out_;
  const Result& result_;
  const Result first_ = first_scenario(result_);
  const std::string when_ = printable(in_first_scenario(result_));
  bool full_;
  bool summarised_ = false;
};

}  // namespace

void write_text(OutputFile& out, const Result& result, bool full) { ResultText(out, result, full).write(); }

}  // namespace fairc
