#include "runtime/explain/survival.hpp"

#include <algorithm>

#include "runtime/saturation.hpp"
#include "runtime/verify/scenario_use.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

void lower_to(std::optional<double>& least, double value) { least = std::min(least.value_or(value), value); }

void measure_links(const Problem& problem, const Allocation& allocation, ScenarioId id, ScenarioSummary& summary) {
  const std::size_t period = scenario_at(problem, id).period;
  std::vector<LinkAllocation> links;
  for (LinkId link = 0; link < problem.links.size(); ++link) {
    const double capacity = capacity_in(problem, period, link);
    if (problem.links[link].failed || capacity == 0 || capacity == kUnlimited) continue;
    if (links.empty()) links = links_in(problem, allocation, id);
    const double used = carried_by(problem.links[link], links[link].load, links[link].reverse_load) / capacity;
    summary.utilization = std::max(summary.utilization.value_or(0), used);
    if (used > 0 && reaches(used, allocation.utilization)) summary.peak_links.push_back(link);
  }
}

void record_rate(ScenarioId id, double rate, std::optional<double> share, DemandSurvival& demand) {
  demand.least_rate = std::min(demand.least_rate, rate);
  const std::optional<WorstCase>& worst = demand.worst;
  if (worst && (share && worst->share ? reaches(*share, *worst->share) : reaches(rate, worst->rate))) return;
  demand.worst = {id, rate, share};
}

class SurvivalTally {
 public:
  SurvivalTally(const Problem& problem, const Allocation& allocation)
      : problem_(problem), allocation_(allocation), times_(problem.demands.size()) {
    survival_.demands.resize(problem.demands.size());
    survival_.scenarios.resize(allocation.scenarios.size());
    survival_.cut_off.resize(problem.outages.size());
  }

  Survival run() && {
    std::vector<std::optional<double>> volumes;
    double all_time = 0;
    for (ScenarioId id = 0; id < allocation_.scenarios.size(); ++id) {
      const Scenario place = scenario_at(problem_, id);
      if (!place.outage) volumes = scenario_volumes(problem_, place);
      const double time = scenario_time(problem_, id);
      all_time += time;
      survival_.scenarios[id].time = time;
      add_served(id, time, volumes);
      if (place.outage) add_cut_off(id, time, *place.outage);
    }
    const bool is_timed = has_probabilities(problem_);
    for (ScenarioSummary& summary : survival_.scenarios)
      summary.time = is_timed ? std::optional(*summary.time / all_time) : std::nullopt;
    for (DemandId id = 0; id < times_.size(); ++id) {
      const auto [up, down] = times_[id];
      if (is_timed && up + down > 0) survival_.demands[id].availability = up / (up + down);
    }
    for (std::size_t outage = 0; outage < survival_.cut_off.size(); ++outage) {
      for (const DemandId id : survival_.cut_off[outage]) survival_.demands[id].cut_off_by.push_back(outage);
    }
    return std::move(survival_);
  }

 private:
  struct Times {
    double up = 0;
    double down = 0;
  };

  void add_served(ScenarioId id, double time, const std::vector<std::optional<double>>& volumes) {
    ScenarioSummary& summary = survival_.scenarios[id];
    const std::vector<const DemandAllocation*> demands = demands_in(problem_, allocation_, id);
    for (DemandId demand = 0; demand < demands.size(); ++demand) {
      if (demands[demand] == nullptr) continue;
      const double rate = demands[demand]->rate;
      const std::optional<double> share = volumes[demand] ? std::optional(rate / *volumes[demand]) : std::nullopt;
      DemandSurvival& own = survival_.demands[demand];
      ++own.present;
      ++summary.served;
      ++(rate > 0 ? own.up : summary.at_zero);
      (rate > 0 ? times_[demand].up : times_[demand].down) += time;
      record_rate(id, rate, share, own);
      summary.throughput += static_cast<double>(problem_.demands[demand].connections) * rate;
      lower_to(summary.least_rate, rate);
      if (share) lower_to(summary.least_share, *share);
    }
  }

  void add_cut_off(ScenarioId id, double time, std::size_t outage) {
    std::vector<DemandId>& known = survival_.cut_off[outage];
    for (const DemandId demand : allocation_.scenarios[id].cut_off) {
      ++survival_.demands[demand].present;
      times_[demand].down += time;
      const auto place = std::ranges::lower_bound(known, demand);
      if (place == known.end() || *place != demand) known.insert(place, demand);
    }
  }

  const Problem& problem_;
  const Allocation& allocation_;
  std::vector<Times> times_;  ///< For each demand
  Survival survival_;
};

}  // namespace

Survival measure_survival(const Problem& problem, const Allocation& allocation, unsigned threads) {
  Survival survival = SurvivalTally(problem, allocation).run();
  parallel_for(survival.scenarios.size(), threads, [&](std::size_t id, unsigned) {
    measure_links(problem, allocation, static_cast<ScenarioId>(id), survival.scenarios[id]);
  });
  return survival;
}

}  // namespace fairc
