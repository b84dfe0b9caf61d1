#include "tests/cli/policy/plain_scenarios.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "tests/cli/policy/plain_routes.hpp"

namespace fairc::testing {
namespace {

struct PlainOutage {
  std::set<int> down;
  double probability = 0;
};

std::vector<PlainOutage> outages_of(const PolicySpec& spec, const PolicySpec::Failure& failure) {
  std::map<std::pair<int, int>, PlainOutage> things;
  for (int id = 0; id < std::ssize(spec.links); ++id) {
    const PolicySpec::Link& link = spec.links[id];
    const auto join = [&](std::pair<int, int> thing) {
      things[thing].down.insert(id);
      things[thing].probability =
          failure.each == "link" ? link.probability.value_or(*failure.probability) : *failure.probability;
    };
    if (failure.each == "link") join({id, 0});
    if (failure.each == "span") join(std::minmax(link.from, link.to));
    for (const int risk : link.risks) {
      if (failure.each == "risk") join({risk, 0});
    }
    for (const int end : {link.from, link.to}) {
      if (failure.each == "node") join({end, 0});
      if (std::ranges::count(failure.nodes, end) + std::ranges::count(failure.links, id) > 0) join({});
    }
  }
  std::vector<PlainOutage> outages;
  for (auto one = things.begin(); one != things.end(); ++one) {
    if (!failure.in_pairs) outages.push_back(one->second);
    for (auto other = things.begin(); failure.in_pairs && other != one; ++other) {
      outages.push_back({one->second.down, *failure.probability});
      outages.back().down.insert(other->second.down.begin(), other->second.down.end());
    }
  }
  return outages;
}

void settle_demands(const PolicySpec& spec, const PolicySpec::Traffic& traffic, double scale, PlainScenario& scenario) {
  std::vector<double> served(spec.groups.size());
  std::vector<double> offered(spec.groups.size());
  for (int id = 0; id < std::ssize(spec.demands); ++id) {
    const PolicySpec::Demand& demand = spec.demands[id];
    const double volume =
        scale * traffic.scale * (traffic.volumes.contains(id) ? traffic.volumes.at(id) : demand.volume);
    scenario.volumes.push_back(volume);
    scenario.cut_off.push_back(!scenario.down.empty() && plain_routes(spec, demand, scenario.down).empty());
    scenario.demand_factors.push_back(demand.in_percent ? volume / demand.volume : 1);
    if (demand.group && scenario.serves(id)) served[*demand.group] += demand.connections * volume;
    if (demand.group) offered[*demand.group] += demand.connections * volume;
  }
  for (int id = 0; id < std::ssize(spec.groups); ++id) {
    scenario.whole_group_factors.push_back(spec.groups[id].in_percent ? offered[id] / spec.group_volume(id) : 1);
    scenario.group_factors.push_back(spec.groups[id].in_percent ? served[id] / spec.group_volume(id) : 1);
  }
}

}  // namespace

std::vector<PlainScenario> plain_scenarios(const PolicySpec& spec) {
  std::vector<PlainOutage> states{{{}, 1}};
  for (const PolicySpec::Failure& failure : spec.failures) {
    for (const PlainOutage& outage : outages_of(spec, failure)) {
      states.push_back(outage);
      states.front().probability -= outage.probability;
    }
  }
  const auto periods = spec.periods.empty() ? std::vector<PolicySpec::Period>(1) : spec.periods;
  const auto traffics = spec.traffics.empty() ? std::vector<PolicySpec::Traffic>(1) : spec.traffics;
  std::vector<PlainScenario> scenarios;
  for (int period = 0; period < std::ssize(periods); ++period) {
    for (const PolicySpec::Traffic& traffic : traffics) {
      for (const PlainOutage& state : states) {
        scenarios.push_back({period, traffic.weight * state.probability, state.down});
        settle_demands(spec, traffic, periods[period].scale, scenarios.back());
      }
    }
  }
  return scenarios;
}

}  // namespace fairc::testing
