#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "runtime/scenario_demands.hpp"

namespace fairc {
namespace {

template <typename Named, typename Id>
std::string all_names(const std::vector<Named>& things, const std::vector<Id>& ids) {
  std::string text;
  for (const Id id : ids) text.append(text.empty() ? "" : ", ").append(things[id].name);
  return text;
}

std::string_view period_name(const Problem& problem, std::size_t period) {
  return problem.periods.empty() ? "" : std::string_view(problem.periods[period].name);
}

void write_scenario_cells(CsvWriter& csv, const Problem& problem, Scenario place, const std::string& name) {
  csv.text(name).text(period_name(problem, place.period));
  csv.text(problem.traffics.empty() ? "" : problem.traffics[place.traffic].name);
  csv.text(place.outage ? problem.outages[*place.outage].name : "");
}

}  // namespace

void write_survival_cells(CsvWriter& csv, const Result& result, DemandId id) {
  const DemandSurvival& own = result.findings.plan->demands[id];
  const std::optional<WorstCase>& worst = own.worst;
  csv.number(own.availability).number(own.up).number(own.present);
  csv.text(all_names(result.problem.outages, own.cut_off_by)).number(own.least_rate);
  csv.text(worst ? scenario_name(result.problem, worst->scenario) : "");
  csv.number(worst ? std::optional(worst->rate) : std::nullopt).number(worst ? worst->share : std::nullopt);
}

void write_scenario_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"scenario", "period", "traffic", "failure", "failed_links", "time", "throughput", "least_rate",
              "least_share", "served", "at_zero", "cut_off", "utilization", "sizes_links", "unit"});
  const std::vector<std::vector<LinkId>> sized = result.findings.plan ? links_sized_by(result) : decltype(sized)();
  for (ScenarioId id = 0; id < sized.size(); ++id) {
    const Scenario place = scenario_at(problem, id);
    const ScenarioSummary& own = result.findings.plan->scenarios[id];
    write_scenario_cells(csv, problem, place, scenario_name(problem, id));
    csv.text(place.outage ? all_names(problem.links, problem.outages[*place.outage].links) : "");
    csv.number(own.time).number(own.throughput).number(own.least_rate).number(own.least_share);
    csv.number(own.served)
        .number(own.at_zero)
        .text(all_names(problem.demands, result.allocation.scenarios[id].cut_off));
    csv.number(own.utilization).text(all_names(problem.links, sized[id])).text(problem.unit).end_row();
  }
}

void write_period_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"period", "link", "from", "to", "size", "bought", "modules", "setup", "buy", "cost", "unit"});
  for (std::size_t period = 0; result.findings.plan && period < result.allocation.periods.size(); ++period) {
    for (LinkId id = 0; id < problem.links.size(); ++id) {
      const Link& link = problem.links[id];
      const PeriodLink& paid = result.allocation.periods[period].links[id];
      std::string counts;
      for (const std::int64_t count : paid.modules)
        counts.append(counts.empty() ? "" : " ").append(std::to_string(count));
      csv.text(period_name(problem, period)).text(link.name);
      csv.text(problem.nodes[link.from].name).text(problem.nodes[link.to].name);
      csv.number(paid.size).number(paid.bought).text(counts).number(paid.setup ? 1 : 0);
      csv.text(purchase_text(problem, link, paid)).number(paid.cost).text(problem.unit).end_row();
    }
  }
}

void write_rate_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"scenario", "period", "traffic", "failure", "demand", "state", "rate", "volume", "share", "unit"});
  for (ScenarioId id = 0; result.findings.plan && id < result.allocation.scenarios.size(); ++id) {
    const Scenario place = scenario_at(problem, id);
    const std::string name = scenario_name(problem, id);
    const std::vector<std::optional<double>> volumes = scenario_volumes(problem, place);
    const std::vector<const DemandAllocation*> demands = demands_in(problem, result.allocation, id);
    for (DemandId demand = 0; demand < demands.size(); ++demand) {
      const std::optional<double>& volume = volumes[demand];
      const double rate = demands[demand] != nullptr ? demands[demand]->rate : 0;
      write_scenario_cells(csv, problem, place, name);
      csv.text(problem.demands[demand].name);
      csv.text(demands[demand] != nullptr ? "served" : volume == 0 ? "absent" : "cut_off").number(rate).number(volume);
      csv.number(volume > 0.0 ? std::optional(rate / *volume) : std::nullopt).text(problem.unit).end_row();
    }
  }
}

void write_reservation_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  const auto if_whole = [&](double count) {
    return problem.routing.mode == RoutingMode::Single ? std::optional(count) : std::nullopt;
  };
  csv.header({"period", "demand", "flow", "connections", "pair", "nodes", "links", "unit"});
  for (std::size_t period = 0; result.findings.plan && period < result.allocation.periods.size(); ++period) {
    for (const Reservation& held : result.allocation.periods[period].reserved) {
      csv.text(period_name(problem, period)).text(problem.demands[held.demand].name).number(held.flow);
      csv.number(if_whole(held.connections)).number(if_whole(held.pair));
      csv.text(path_nodes(problem, held.path)).text(path_links(problem, held.path)).text(problem.unit).end_row();
    }
  }
}

}  // namespace fairc
