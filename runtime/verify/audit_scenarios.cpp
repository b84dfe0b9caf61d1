#include <algorithm>
#include <memory>
#include <utility>

#include "runtime/verify/plan_audit.hpp"
#include "runtime/verify/scenario_use.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

/// One wrong rate in an intact scenario is wrong again in each of its failures.
constexpr std::size_t kMostViolations = 1000;
/// Bounds the memory for outcomes that wait to be added up in a fixed order.
constexpr std::size_t kDemandsInBatch = 1'000'000;

struct ScenarioFindings {
  std::vector<Violation> violations;
  std::vector<LinkAllocation> links;
  double utilization = 0;
  std::vector<std::vector<PartyNumber>> outcomes;
  bool is_concave = true;
  bool has_rates = true;
};

/// The admissible paths after one outage, which are the same for every period and traffic.
struct OutageRoutes {
  OutageRoutes(Problem routed, std::optional<std::size_t> after) : outage(after), problem(std::move(routed)) {}

  std::optional<std::size_t> outage;
  Problem problem;
  RouteCatalog routes{problem};
};

class ScenarioAudit {
 public:
  ScenarioAudit(Audit& audit, unsigned threads)
      : plan_(audit),
        problem_(audit.problem),
        allocation_(audit.allocation),
        threads_(thread_count(threads)),
        last_routes_(threads_) {
    const Routing& routing = problem_.routing;
    lists_paths_ = routing.path_limit || routing.mode == RoutingMode::Shortest || routing.mode == RoutingMode::Ecmp;
    if (lists_paths_) intact_routes_ = &audit.routes();
    survey_.peaks.assign(period_count(problem_), std::vector<LinkPeak>(problem_.links.size()));
    survey_.named_sizes.resize(problem_.links.size());
    for (const Stage& stage : problem_.stages) over_time_.emplace_back(problem_, stage);
  }

  Survey run() && {
    for (std::size_t period = 0; is_dedicated() && period < period_count(problem_); ++period) check_reserved(period);
    const std::size_t count = scenario_count(problem_);
    const std::size_t batch =
        std::max<std::size_t>(kDemandsInBatch / (problem_.demands.size() + problem_.links.size() + 100), threads_);
    std::vector<std::pair<ScenarioId, Violation>> violations;
    std::size_t done = 0;
    while (done < count && violations.size() < kMostViolations) {
      std::vector<ScenarioFindings> found(std::min(batch, count - done));
      parallel_for(found.size(), threads_,
                   [&](std::size_t i, unsigned worker) { found[i] = check(scenario_in_turn(done + i), worker); });
      for (ScenarioFindings& each : found) {
        if (violations.size() >= kMostViolations) break;
        const ScenarioId id = scenario_in_turn(done++);
        for (Violation& violation : each.violations) violations.emplace_back(id, std::move(violation));
        add(id, each);
      }
    }
    std::ranges::stable_sort(violations, {}, &std::pair<ScenarioId, Violation>::first);
    for (const auto& [id, violation] : violations)
      plan_.report(violation.code.c_str(), "in scenario {}, {}", scenario_name(problem_, id), violation.message);
    if (done < count) {
      survey_.is_complete = false;
      plan_.report("unchecked", "after so many violations, {} of the {} scenarios were not checked", count - done,
                   count);
    }
    for (OutcomesOverTime& stage : over_time_) survey_.numbers.push_back(std::move(stage).numbers());
    return std::move(survey_);
  }

 private:
  [[nodiscard]] bool is_dedicated() const { return problem_.recovery == Recovery::Dedicated; }

  /// The scenarios of one outage take their turns together, to share its routes.
  [[nodiscard]] ScenarioId scenario_in_turn(std::size_t turn) const {
    const std::size_t states = problem_.outages.size() + 1;
    const std::size_t of_each = scenario_count(problem_) / states;
    return static_cast<ScenarioId>(turn % of_each * states + turn / of_each);
  }

  void check_reserved(std::size_t period) {
    const std::vector<Reservation>& reserved = allocation_.periods[period].reserved;
    Audit audit(problem_, allocation_, {}, {}, plan_.tolerance, intact_routes_);
    reserved_loads_.push_back(audit_reserved_paths(audit, reserved));
    if (problem_.routing.mode == RoutingMode::Single) audit_pairs(audit, reserved);
    const std::string place = problem_.periods.empty() ? "" : " of period " + problem_.periods[period].name;
    for (const Violation& violation : audit.violations)
      plan_.report(violation.code.c_str(), "in the reservations{}, {}", place, violation.message);
  }

  const RouteCatalog* routes_for(Scenario place, const ScenarioProblem& scenario, unsigned worker) {
    if (!lists_paths_ || !place.outage || is_dedicated()) return intact_routes_;
    std::unique_ptr<OutageRoutes>& last = last_routes_[worker];
    if (!last || last->outage != place.outage) last = std::make_unique<OutageRoutes>(scenario.problem, place.outage);
    return &last->routes;
  }

  ScenarioFindings check(ScenarioId id, unsigned worker) {
    const Scenario place = scenario_at(problem_, id);
    ScenarioProblem scenario = in_scenario(problem_, id);
    std::vector<const DemandAllocation*> demands = demands_in(problem_, allocation_, id);
    for (DemandId demand = 0; demand < demands.size(); ++demand) {
      if (!scenario.serves(demand)) demands[demand] = nullptr;
    }
    Audit audit(scenario.problem, allocation_, scenario_goals(problem_, id, scenario), rates_of(demands),
                plan_.tolerance, routes_for(place, scenario, worker));
    check_presence(audit, scenario, allocation_.scenarios[id], demands);
    const std::vector<double> flows = audit_demands(audit, demands);
    const PeriodAllocation& period = allocation_.periods[place.period];
    if (is_dedicated()) audit_within_reservations(audit, demands, period.reserved);

    ScenarioFindings found{.is_concave = has_concave_outcomes(audit.goals),
                           .has_rates = std::ranges::all_of(audit.rates, is_amount)};
    check_links(audit, place, is_dedicated() ? reserved_loads_[place.period] : flows, found);
    // A limit on a size holds for the period's, which audit_purchases compares with the peak.
    LinkFigures figures{.reserved = reserved_totals(problem_, period)};
    for (LinkId link = 0; link < found.links.size(); ++link) {
      const Interval load = audit.around(found.links[link].load);
      const Interval reverse_load = audit.around(found.links[link].reverse_load);
      const Interval size = audit.around(period.links[link].size);
      figures.low.push_back({load.low, reverse_load.low, size.low});
      figures.high.push_back({load.high, reverse_load.high, size.high});
    }
    audit_policies(audit, figures);
    if (found.has_rates)
      found.outcomes = scenario_outcomes(problem_, id, scenario, audit.goals, audit.rates, audit.tolerance);
    found.violations = std::move(audit.violations);
    return found;
  }

  static void check_presence(Audit& audit, const ScenarioProblem& scenario, const ScenarioAllocation& stated,
                             std::span<const DemandAllocation* const> demands) {
    const auto name = [&](DemandId id) -> const std::string& { return scenario.problem.demands[id].name; };
    for (const auto& [id, given] : stated.demands) {
      if (scenario.serves(id)) continue;
      audit.report("not-served", "demand {} is {}, but is listed with a rate", name(id),
                   scenario.presence[id] == Presence::Absent ? "absent" : "cut off");
    }
    for (DemandId id = 0; id < demands.size(); ++id) {
      const bool called_cut_off = std::ranges::binary_search(stated.cut_off, id);
      if (called_cut_off != (scenario.presence[id] == Presence::CutOff)) {
        audit.report("cut-off-mismatch", "demand {} {}", name(id),
                     !called_cut_off       ? "has no admissible path, but is not listed as cut off"
                     : scenario.serves(id) ? "is listed as cut off, but the failure leaves it a path"
                                           : "is listed as cut off, but is absent");
      } else if (scenario.serves(id) && demands[id] == nullptr) {
        audit.report("missing-demand", "the result lacks demand {}", name(id));
      }
    }
  }

  void check_links(Audit& audit, Scenario place, const std::vector<double>& loads, ScenarioFindings& found) const {
    const bool repeats_loads = is_dedicated() && (place.outage || place.traffic > 0);
    found.links.resize(problem_.links.size());
    for (LinkId id = 0; id < found.links.size(); ++id) {
      const Link& link = audit.problem.links[id];
      const double carried = carried_by(link, loads[forward_arc(id)], loads[reverse_arc(id)]);
      found.links[id] = {loads[forward_arc(id)], loads[reverse_arc(id)], carried / link.max_utilization};
      if (!repeats_loads) audit_capacity(audit, link, carried);
      if (link.has_utilization()) found.utilization = std::max(found.utilization, carried / link.stated_capacity());
    }
  }

  void add(ScenarioId id, const ScenarioFindings& found) {
    std::vector<LinkPeak>& peaks = survey_.peaks[scenario_at(problem_, id).period];
    for (LinkId link = 0; link < peaks.size(); ++link) {
      const LinkAllocation& use = found.links[link];
      LinkPeak& peak = peaks[link];
      if (use.size > peak.size) peak.scenario = id;
      peak.size = std::max(peak.size, use.size);
      peak.traffic = std::max(peak.traffic, use.load + use.reverse_load);
      if (allocation_.links[link].peak_scenario == id) survey_.named_sizes[link] = use.size;
      if (id == 0) survey_.first_loads.insert(survey_.first_loads.end(), {use.load, use.reverse_load});
    }
    survey_.utilization = std::max(survey_.utilization, found.utilization);
    survey_.is_concave = survey_.is_concave && found.is_concave;
    survey_.is_complete = survey_.is_complete && found.has_rates;
    for (std::size_t s = 0; s < found.outcomes.size(); ++s) over_time_[s].add(id, found.outcomes[s]);
  }

  Audit& plan_;
  const Problem& problem_;
  const Allocation& allocation_;
  const RouteCatalog* intact_routes_ = nullptr;
  unsigned threads_;
  bool lists_paths_ = false;
  std::vector<std::unique_ptr<OutageRoutes>> last_routes_;  ///< For each thread
  std::vector<std::vector<double>> reserved_loads_;         ///< For each period and arc
  std::vector<OutcomesOverTime> over_time_;
  Survey survey_;
};

}  // namespace

Survey audit_scenarios(Audit& audit, unsigned threads) { return ScenarioAudit(audit, threads).run(); }

}  // namespace fairc
