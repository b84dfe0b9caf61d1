#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/writers/csv_writer.hpp"

namespace fairc {
namespace {

void write_demand_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"name", "class", "from", "to", "connections", "rate", "outcome", "volume", "held_by", "unit", "group"},
             problem.has_scenarios(),
             {"availability", "scenarios_up", "scenarios_present", "cut_off_by", "least_rate", "worst_scenario",
              "worst_rate", "worst_share"});
  const std::vector<std::optional<double>> volumes = scenario_volumes(problem, {});
  for (DemandId id = 0; result.allocation.has_rates() && id < problem.demands.size(); ++id) {
    const Demand& demand = problem.demands[id];
    csv.text(demand.name).text(class_name(problem, demand));
    csv.text(problem.nodes[demand.from].name).text(problem.nodes[demand.to].name).number(demand.connections);
    csv.number(result.allocation.demands[id].rate).number(result.findings.outcomes[id]).number(volumes[id]);
    csv.text(describe(problem, result.findings.policies, result.findings.holds[id])).text(problem.unit);
    csv.text(group_name(problem, demand));
    if (problem.has_scenarios()) write_survival_cells(csv, result, id);
    csv.end_row();
  }
}

void write_link_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"name", "from", "to", "kind", "load", "reverse_load", "size", "capacity", "utilisation", "state", "buy",
              "cost", "price", "reverse_price", "unit", "available"},
             problem.has_scenarios(), {"peak_scenario"});
  for (LinkId id = 0; result.allocation.has_rates() && id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    const LinkAllocation& use = result.allocation.links[id];
    csv.text(link.name).text(problem.nodes[link.from].name).text(problem.nodes[link.to].name);
    csv.text(link_kind_name(link.kind)).number(use.load).number(use.reverse_load).number(use.size);
    csv.number(link.stated_capacity())
        .number(peak_utilisation(problem, result.allocation, id))
        .text(link_state(problem, result.allocation, id));
    csv.text(whole_purchase_text(result, id)).number(use.cost);
    for (const ArcId arc : {forward_arc(id), reverse_arc(id)})
      csv.number(arc_price(problem, result.findings.upgrades.prices, arc));
    csv.text(problem.unit).number(size_available(link, use));
    if (problem.has_scenarios()) csv.text(scenario_name(problem, use.peak_scenario));
    csv.end_row();
  }
}

void write_path_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  const bool whole = problem.routing.mode == RoutingMode::Single;
  csv.header({"demand", "from", "to", "flow", "connections", "hops", "nodes", "links", "unit", "part"});
  for (DemandId id = 0; result.allocation.has_rates() && id < problem.demands.size(); ++id) {
    const Demand& demand = problem.demands[id];
    double total = 0;
    for (const PathFlow& route : result.allocation.demands[id].paths) total += route.flow;
    for (const PathFlow& route : result.allocation.demands[id].paths) {
      csv.text(demand.name).text(problem.nodes[demand.from].name).text(problem.nodes[demand.to].name);
      csv.number(route.flow).number(whole ? std::optional<double>(route.connections) : std::nullopt);
      csv.number(route.path.size()).text(path_nodes(problem, route.path)).text(path_links(problem, route.path));
      csv.text(problem.unit).number(route.flow / total).end_row();
    }
  }
}

}  // namespace

void write_csv(OutputFile& out, const Result& result, ResultTable table) {
  CsvWriter csv(out);
  switch (table) {
    case ResultTable::Demands: return write_demand_rows(csv, result);
    case ResultTable::Links: return write_link_rows(csv, result);
    case ResultTable::Paths: return write_path_rows(csv, result);
    case ResultTable::Parties: return write_party_rows(csv, result);
    case ResultTable::Limits: return write_limit_rows(csv, result);
    case ResultTable::Scenarios: return write_scenario_rows(csv, result);
    case ResultTable::Periods: return write_period_rows(csv, result);
    case ResultTable::Rates: return write_rate_rows(csv, result);
    case ResultTable::Reservations: return write_reservation_rows(csv, result);
  }
}

}  // namespace fairc
