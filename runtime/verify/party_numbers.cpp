#include "runtime/verify/party_numbers.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace fairc {
namespace {

constexpr std::array kEndsOfNumber{&PartyNumber::low, &PartyNumber::value, &PartyNumber::high};

std::size_t party_id_count(const Problem& problem, PartyKind kind) {
  if (kind == PartyKind::Demand) return problem.demands.size();
  if (kind == PartyKind::Group) return problem.groups.size();
  return kind == PartyKind::Class ? problem.classes.size() : problem.nodes.size();
}

/// The scenario's goals with the demands that are cut off put back into the stages that count them.
Goals goals_with_cut_off(const Problem& problem, const ScenarioProblem& scenario) {
  Problem counted = scenario.problem;
  const auto is_absent = [&](DemandId id) { return scenario.presence[id] == Presence::Absent; };
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    if (!counts_down_time(problem.stages[s])) continue;
    counted.stages[s].demands = problem.stages[s].demands;
    std::erase_if(counted.stages[s].demands, is_absent);
  }
  std::vector<double> volumes(counted.groups.size());
  for (const Demand& demand : counted.demands) {
    if (demand.group) volumes[*demand.group] += static_cast<double>(demand.connections) * demand.volume.value_or(0);
  }
  for (GroupId id = 0; id < volumes.size(); ++id) {
    counted.groups[id] = problem.groups[id];
    if (volumes[id] > 0) set_volume(counted.groups[id], volumes[id]);
  }
  return goals_of(counted);
}

}  // namespace

bool counts_down_time(const Stage& stage) {
  const OutcomeKind kind = plain_kind(stage.outcome);
  return !stage.minimizes() && stage.time != TimeMeasure::AtWorst && kind != OutcomeKind::Log &&
         kind != OutcomeKind::Alpha && kind != OutcomeKind::Achievement && kind != OutcomeKind::AchievementPieces;
}

double time_in_stage(const Problem& problem, const Stage& stage, ScenarioId id) {
  if (!stage.when_intact && stage.time != TimeMeasure::AtWorst) return scenario_time(problem, id);
  const Scenario place = scenario_at(problem, id);
  if (stage.when_intact && place.outage) return 0;
  return problem.traffics.empty() ? 1 : problem.traffics[place.traffic].weight;
}

Goals scenario_goals(const Problem& problem, ScenarioId id, ScenarioProblem& scenario) {
  for (Stage& stage : scenario.problem.stages) {
    if (time_in_stage(problem, stage, id) > 0) continue;
    stage.outcome = {};
    stage.per = PartyKind::Demand;
  }
  return goals_of(scenario.problem);
}

std::vector<std::vector<PartyNumber>> scenario_outcomes(const Problem& problem, ScenarioId id,
                                                        const ScenarioProblem& scenario, const Goals& goals,
                                                        std::span<const double> rates, double tolerance) {
  const bool cuts_off = std::ranges::count(scenario.presence, Presence::CutOff) > 0;
  std::optional<Goals> with_cut_off;
  std::vector<std::vector<PartyNumber>> outcomes(problem.stages.size());
  for (std::size_t s = 0; s < outcomes.size(); ++s) {
    if (time_in_stage(problem, problem.stages[s], id) == 0) continue;
    const bool widened = cuts_off && counts_down_time(problem.stages[s]);
    if (widened && !with_cut_off) with_cut_off = goals_with_cut_off(problem, scenario);
    const Goal& goal = (widened ? *with_cut_off : goals).stages[s];
    outcomes[s].reserve(goal.parties.size());
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const Curve& curve = goal.curves[i];
      const double rate = goal.rate_of(i, rates);
      outcomes[s].push_back({goal.sets.empty() ? goal.parties[i] : goal.sets[i].id, curve.value(rate * (1 - tolerance)),
                             curve.value(rate), curve.value(rate * (1 + tolerance))});
    }
  }
  return outcomes;
}

OutcomesOverTime::OutcomesOverTime(const Problem& problem, const Stage& stage)
    : problem_(problem), stage_(stage), spells_(stage.minimizes() ? 0 : party_id_count(problem, stage.per)) {}

void OutcomesOverTime::add(ScenarioId id, std::span<const PartyNumber> outcomes) {
  if (outcomes.empty()) return;
  const double time = time_in_stage(problem_, stage_, id);
  for (const PartyNumber& outcome : outcomes) {
    std::vector<Spell>& spells = spells_[outcome.party];
    switch (stage_.time) {
      case TimeMeasure::AtWorst:
        if (spells.empty()) spells.push_back({outcome});
        for (const auto end : kEndsOfNumber) spells[0].outcome.*end = std::min(spells[0].outcome.*end, outcome.*end);
        break;
      case TimeMeasure::OnAverage:
        spells.resize(1);
        for (const auto end : kEndsOfNumber) spells[0].outcome.*end += time * outcome.*end;
        break;
      case TimeMeasure::InWorstPart:
        const auto repeats = [&](auto end) { return spells.back().outcome.*end == outcome.*end; };
        if (spells.empty() || !std::ranges::all_of(kEndsOfNumber, repeats)) spells.push_back({outcome});
    }
    spells.back().time += time;
  }
}

std::vector<PartyNumber> OutcomesOverTime::numbers() && {
  std::vector<PartyNumber> numbers;
  for (std::uint32_t party = 0; party < spells_.size(); ++party) {
    std::vector<Spell>& spells = spells_[party];
    if (spells.empty()) continue;
    PartyNumber& number = numbers.emplace_back(spells.front().outcome);
    number.party = party;
    if (stage_.time == TimeMeasure::OnAverage) {
      for (const auto end : kEndsOfNumber) number.*end /= spells.front().time;
    } else if (stage_.time == TimeMeasure::InWorstPart) {
      double tail = 0;
      for (const Spell& spell : spells) tail += stage_.worst_time * spell.time;
      for (const auto end : kEndsOfNumber) {
        const auto worse = [&](const Spell& a, const Spell& b) { return a.outcome.*end < b.outcome.*end; };
        if (!std::ranges::is_sorted(spells, worse)) std::ranges::sort(spells, worse);
        double left = tail;
        number.*end = 0;
        for (auto spell = spells.begin(); spell != spells.end() && left > kSumRounding * tail; left -= spell++->time)
          number.*end += std::min(left, spell->time) / tail * spell->outcome.*end;
      }
    }
  }
  return numbers;
}

const std::string& party_name(const Problem& problem, PartyKind kind, std::uint32_t party) {
  return kind == PartyKind::Demand ? problem.demands[party].name : party_name(problem, Party{kind, party});
}

Goal aggregate_goal(const Problem& problem, const Stage& stage, std::span<const std::uint32_t> parties) {
  // Each party stands in as a demand whose rate is its number.
  Problem flat{.stages = {stage}};
  Stage& own = flat.stages.front();
  own.outcome = {};
  own.per = PartyKind::Demand;
  own.demands.clear();
  flat.demands.reserve(parties.size());
  for (const std::uint32_t party : parties) {
    own.demands.push_back(static_cast<DemandId>(flat.demands.size()));
    Demand& stand_in = flat.demands.emplace_back();
    if (stage.per == PartyKind::Demand) stand_in.weight = problem.demands[party].weight;
    if (stage.per == PartyKind::Group) stand_in.weight = problem.groups[party].weight;
  }
  Goal goal = std::move(goals_of(flat).stages.front());
  goal.outcome = plain_kind(stage.outcome);
  goal.curves.clear();
  return goal;
}

double aggregate_of(const Goal& goal, std::span<const double> numbers) {
  if (goal.total_weight() == 0) return 0;
  const std::vector<double> factors = goal.factors(numbers);
  double total = 0;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (factors[i] > 0) total += factors[i] * numbers[i];
  }
  return total;
}

PlanGoals plan_goals(const Problem& problem, const Allocation& allocation) {
  PlanGoals plan{.numbers = std::vector<std::vector<double>>(problem.stages.size())};
  Goals& goals = plan.goals;
  goals.ranges.resize(problem.demands.size());
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    const Stage& stage = problem.stages[s];
    std::unordered_map<std::string_view, double> stated;
    if (s < allocation.objectives.size())
      stated.insert(allocation.objectives[s].outcomes.begin(), allocation.objectives[s].outcomes.end());
    std::vector<std::uint32_t> parties;
    const auto add_if_stated = [&](std::uint32_t party) {
      const auto found = stated.find(party_name(problem, stage.per, party));
      if (found == stated.end()) return false;
      parties.push_back(party);
      plan.numbers[s].push_back(found->second);
      return true;
    };
    std::vector<Party> sets;
    if (stage.per == PartyKind::Demand) {
      for (const DemandId id : stage.demands) add_if_stated(id);
    } else {
      for (Party& set : parties_of(problem, stage)) {
        if (add_if_stated(set.id)) sets.push_back(std::move(set));
      }
    }
    Goal& goal = goals.stages.emplace_back(aggregate_goal(problem, stage, parties));
    goal.parties = std::move(parties);
    for (std::size_t i = 0; i < sets.size(); ++i) {
      goal.parties[i] = static_cast<CommodityId>(goals.ranges.size());
      goals.ranges.emplace_back();
      goals.sets.push_back(sets[i]);
    }
    goal.sets = std::move(sets);
  }
  return plan;
}

}  // namespace fairc
