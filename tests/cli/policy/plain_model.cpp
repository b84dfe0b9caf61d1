#include "tests/cli/policy/plain_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>

#include "tests/cli/policy/plain_routes.hpp"
#include "tests/cli/policy/plain_scenarios.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

/// Factors by variable. Variables are not negative, unless they are declared free.
struct LpSum {
  std::map<std::string, double> terms;

  LpSum() = default;
  explicit LpSum(const std::string& variable) : terms{{variable, 1}} {}

  LpSum& operator+=(const LpSum& other) {
    for (const auto& [variable, factor] : other.terms) terms[variable] += factor;
    return *this;
  }
  friend LpSum operator+(LpSum sum, const LpSum& other) { return sum += other; }
  friend LpSum operator*(double factor, LpSum sum) {
    for (auto& term : sum.terms) term.second *= factor;
    return sum;
  }
  friend LpSum operator-(const LpSum& sum, const LpSum& other) { return sum + -1 * other; }

  [[nodiscard]] std::string text() const {
    std::string text = " 0 nothing";
    for (const auto& [variable, factor] : terms) text += fmt::format(" {:+.17g} {}\n", factor, variable);
    return text;
  }
};

class LpText {
 public:
  LpSum variable() { return LpSum(fmt::format("x{}", ++count_)); }
  LpSum free_variable() { return declared(bounds_, " free"); }
  LpSum fraction() { return declared(bounds_, " <= 1"); }
  LpSum whole_variable() { return declared(integers_, ""); }
  void row(const LpSum& sum, const char* sense, double side) {
    rows_ += fmt::format("{} {} {:.17g}\n", sum.text(), sense, side);
  }
  void limit(const LpSum& sum, PolicySpec::Bound bound) {
    if (bound) row(sum, "<=", *bound);
  }

  [[nodiscard]] std::optional<double> maximum(const LpSum& objective) const {
    const Scratch scratch;
    const std::string model = fmt::format("Maximize\n{}\nSubject To\n{}Bounds\n{}{}{}End\n", objective.text(), rows_,
                                          bounds_, integers_.empty() ? "" : "General\n", integers_);
    const Run run = run_program({"glpsol", "--lp", scratch.write("plain.lp", model), "-w", scratch.path("plain.sol")});
    if (run.out.find("HAS NO ") != std::string::npos && run.out.find("NO DUAL") == std::string::npos)
      return std::nullopt;
    INFO(run.out);
    const std::string solution = file_content(scratch.path("plain.sol"));
    REQUIRE(solution.find("OPTIMAL") != std::string::npos);
    const std::size_t end = solution.find('\n', solution.find("\ns ") + 1);
    return std::stod(solution.substr(solution.rfind(' ', end)));
  }

 private:
  LpSum declared(std::string& section, const char* suffix) {
    section += fmt::format(" x{}{}\n", count_ + 1, suffix);
    return variable();
  }

  int count_ = 0;
  std::string rows_;
  std::string bounds_;
  std::string integers_;
};

class PlainModel {
 public:
  explicit PlainModel(const PolicySpec& spec)
      : spec_(spec), scenarios_(plain_scenarios(spec)), costs_(spec.links.size()), peak_(lp_.variable()) {
    std::vector<Owned> owned(spec.links.size());
    for (int period = 0; period <= scenarios_.back().period; ++period) add_period(period, owned);
    lp_.limit(total_cost(), spec.budget);
    for (const PolicySpec::Limit& limit : spec.limits) {
      LpSum sum;
      for (const auto& [factor, quantity, id] : limit.terms) sum += quantity == "cost" ? factor * costs_[id] : LpSum();
      lp_.limit(sum, limit.bound);
    }
  }

  std::optional<std::vector<std::vector<double>>> solve() {
    if (!lp_.maximum({})) return std::nullopt;
    std::vector<std::vector<double>> values;
    for (const PolicySpec::Stage& stage : spec_.stages) {
      if (stage.minimizes()) {
        values.push_back({-keep_maximum(-1 * (stage.aggregate == "cost" ? total_cost() : peak_))});
      } else {
        values.push_back(maximize(stage.aggregate, parties(stage)));
      }
    }
    return values;
  }

 private:
  static constexpr double kMostTraffic = 300;

  struct Party {
    LpSum outcome;
    double weight = 1;
  };
  struct Loads {
    std::vector<LpSum> nodes;
    std::vector<std::array<LpSum, 2>> links;
  };
  /// What has been bought for a link so far.
  struct Owned {
    LpSum size, modules, setup;
  };
  /// Of one connection under `dedicated`.
  struct Reserved {
    std::vector<std::pair<PlainRoute, LpSum>> routes;
    LpSum amount;  ///< Under `single`
  };
  /// What the scenarios of a period share.
  struct Shared {
    std::vector<LpSum> sizes, peak_loads;
    std::vector<std::vector<Reserved>> reserved;  ///< By demand and connection
    Loads reserved_loads;
  };

  [[nodiscard]] Loads no_loads() const {
    return {std::vector<LpSum>(spec_.nodes.size()), std::vector<std::array<LpSum, 2>>(spec_.links.size())};
  }

  void add_period(int period, std::vector<Owned>& owned) {
    const PolicySpec::Period terms = spec_.periods.empty() ? PolicySpec::Period{} : spec_.periods[period];
    Shared shared{.reserved_loads = no_loads()};
    LpSum spent;
    for (std::size_t id = 0; id < spec_.links.size(); ++id) {
      shared.sizes.push_back(lp_.variable());
      shared.peak_loads.push_back(lp_.variable());
      const LpSum cost = terms.price_factor * buy(spec_.links[id], shared.sizes[id], shared.peak_loads[id], owned[id]);
      costs_[id] += cost;
      spent += cost;
    }
    lp_.limit(spent, terms.budget);
    for (std::size_t id = 0; spec_.dedicated && id < spec_.demands.size(); ++id) {
      std::vector<Reserved>& own = shared.reserved.emplace_back();
      while (std::ssize(own) < spec_.demands[id].connections)
        own.push_back(reserve(spec_.demands[id], shared.reserved_loads));
    }
    for (const PlainScenario& scenario : scenarios_) {
      if (scenario.period == period) add_scenario(scenario, shared);
    }
  }

  LpSum buy(const PolicySpec::Link& link, const LpSum& size, const LpSum& peak_load, Owned& owned) {
    const bool lifted = !spec_.stages.empty() && spec_.stages[0].aggregate == "utilization" && link.capacity > 0;
    if (!lifted) lp_.limit(size, link.capacity);
    const LpSum bought = lp_.variable();
    lp_.row(size - (owned.size += bought), "<=", link.installed);
    LpSum cost = link.cost * bought + link.usage_cost * peak_load;
    if (link.module_size > 0) {
      const LpSum modules = lp_.whole_variable();
      lp_.row(size - link.module_size * (owned.modules += modules), "<=", link.installed);
      cost += link.module_price * modules;
    }
    if (link.setup > 0) {
      const LpSum open = lp_.whole_variable();
      lp_.row(size - kMostTraffic * (owned.setup += open), "<=", 0);
      cost += link.setup * open;
    }
    return cost;
  }

  void add_load(const PlainRoute& route, const LpSum& flow, Loads& loads) const {
    for (const int node : route.nodes) loads.nodes[node] += flow;
    for (std::size_t hop = 0; hop < route.links.size(); ++hop)
      loads.links[route.links[hop]][spec_.links[route.links[hop]].from == route.nodes[hop] ? 0 : 1] += flow;
  }

  Reserved reserve(const PolicySpec::Demand& demand, Loads& loads) {
    Reserved reserved{.amount = lp_.variable()};
    LpSum chosen;
    for (const PlainRoute& route : plain_routes(spec_, demand, {})) {
      const LpSum& flow = reserved.routes.emplace_back(route, lp_.variable()).second;
      add_load(route, flow, loads);
      if (spec_.routing != "single") continue;
      const LpSum choice = lp_.whole_variable();
      chosen += choice;
      lp_.row(choice, "<=", 1);
      lp_.row(flow - kMostTraffic * choice, "<=", 0);
      lp_.row(reserved.amount - flow + kMostTraffic * choice, "<=", kMostTraffic);
    }
    lp_.row(chosen, "<=", 2);
    return reserved;
  }

  void use_reserved(const Reserved& reserved, const LpSum& rate, const std::set<int>& down) {
    LpSum surviving;
    for (const auto& [route, flow] : reserved.routes) {
      if (std::ranges::none_of(route.links, [&](int link) { return down.contains(link); })) surviving += flow;
    }
    lp_.row(rate - surviving, "<=", 0);
    if (spec_.routing == "single") lp_.row(rate - reserved.amount, "<=", 0);
  }

  void route_connection(const std::vector<PlainRoute>& routes, const LpSum& rate, Loads& loads) {
    LpSum carried;
    LpSum chosen;
    for (const PlainRoute& route : routes) {
      const LpSum flow = lp_.variable();
      carried += flow;
      add_load(route, flow, loads);
      if (spec_.routing == "ecmp") lp_.row(flow - route.share * rate, "=", 0);
      if (spec_.routing != "single") continue;
      const LpSum choice = lp_.whole_variable();
      chosen += choice;
      lp_.row(flow - kMostTraffic * choice, "<=", 0);
    }
    lp_.row(carried - rate, "=", 0);
    lp_.row(chosen, "<=", 1);
  }

  void add_bounds(const LpSum& rate, const PolicySpec::Claim& claim, double factor, const PlainScenario& scenario) {
    lp_.row(rate,
            ">=", factor * (scenario.down.empty() ? claim.minimum : claim.failure_minimum.value_or(claim.minimum)));
    if (claim.maximum) lp_.row(rate, "<=", factor * *claim.maximum);
  }

  /// Demands that no stage covers are left free, since more of them helps no objective.
  void add_scenario(const PlainScenario& scenario, const Shared& shared) {
    Loads loads = shared.reserved_loads;
    std::vector<LpSum>& rates = rates_.emplace_back(spec_.demands.size());
    for (int id = 0; id < std::ssize(spec_.demands); ++id) {
      const PolicySpec::Demand& demand = spec_.demands[id];
      if (!scenario.serves(id)) continue;
      rates[id] = lp_.variable();
      add_bounds(rates[id], demand, scenario.demand_factors[id], scenario);
      for (int connection = 0; connection < demand.connections; ++connection) {
        spec_.dedicated ? use_reserved(shared.reserved[id][connection], rates[id], scenario.down)
                        : route_connection(plain_routes(spec_, demand, scenario.down), rates[id], loads);
      }
    }
    for (std::size_t id = 0; id < spec_.links.size(); ++id) {
      const PolicySpec::Link& link = spec_.links[id];
      const auto& [forward, reverse] = loads.links[id];
      const bool is_rerouted = !scenario.down.empty() && !spec_.dedicated;
      const double ceiling =
          is_rerouted ? link.failure_utilization.value_or(link.max_utilization) : link.max_utilization;
      for (const LpSum& load : link.arrow == "<->" ? std::vector{forward, reverse} : std::vector{forward + reverse}) {
        lp_.row(load - ceiling * shared.sizes[id], "<=", 0);
        if (link.capacity > 0) lp_.row(load - *link.capacity * peak_, "<=", 0);
      }
      lp_.row(forward + reverse - shared.peak_loads[id], "<=", 0);
    }
    add_policies(scenario, rates, loads, shared.sizes);
  }

  void add_policies(const PlainScenario& scenario, const std::vector<LpSum>& rates, const Loads& loads,
                    const std::vector<LpSum>& sizes) {
    const auto throughput = [&](auto belongs) {
      LpSum total;
      for (std::size_t id = 0; id < rates.size(); ++id) {
        if (belongs(spec_.demands[id])) total += spec_.demands[id].connections * rates[id];
      }
      return total;
    };
    for (int id = 0; id < std::ssize(spec_.nodes); ++id) {
      lp_.limit(loads.nodes[id], spec_.nodes[id].capacity);
      lp_.limit(throughput([id](const auto& demand) { return demand.from == id; }), spec_.nodes[id].max_sent);
      lp_.limit(throughput([id](const auto& demand) { return demand.to == id; }), spec_.nodes[id].max_received);
    }
    for (int id = 0; id < std::ssize(spec_.groups); ++id) {
      const LpSum total = throughput([id](const auto& demand) { return demand.group == id; });
      if (!total.terms.empty()) add_bounds(total, spec_.groups[id], scenario.group_factors[id], scenario);
    }
    for (const PolicySpec::Limit& limit : spec_.limits) {
      LpSum sum;
      for (const auto& [factor, quantity, id] : limit.terms) {
        if (quantity == "throughput") sum += factor * spec_.demands[id].connections * rates[id];
        if (quantity == "load") sum += factor * (loads.links[id][0] + loads.links[id][1]);
        if (quantity == "size") sum += factor * sizes[id];
      }
      lp_.limit(sum, limit.bound);
    }
  }

  [[nodiscard]] LpSum total_cost() const {
    LpSum total;
    for (const LpSum& cost : costs_) total += cost;
    return total;
  }

  std::vector<Party> parties(const PolicySpec::Stage& stage) {
    std::map<int, std::vector<int>> members;
    for (int id = 0; id < std::ssize(spec_.demands); ++id) {
      const PolicySpec::Demand& demand = spec_.demands[id];
      const std::map<std::string, std::optional<int>> keys{{"demand", id},
                                                           {"group", demand.group},
                                                           {"class", demand.traffic_class},
                                                           {"source", demand.from},
                                                           {"target", demand.to}};
      if (keys.at(stage.per) && stage.over.value_or(demand.traffic_class) == demand.traffic_class)
        members[*keys.at(stage.per)].push_back(id);
    }
    std::vector<Party> found;
    found.reserve(members.size());
    for (const auto& [key, demands] : members) found.push_back(party(stage, key, demands));
    return found;
  }

  Party party(const PolicySpec::Stage& stage, int key, const std::vector<int>& demands) {
    const PolicySpec::Claim claim = stage.per == "demand"  ? spec_.demands[key]
                                    : stage.per == "group" ? spec_.groups[key]
                                                           : PolicySpec::Claim{};
    const bool is_mean = stage.time == "on average" || stage.time.starts_with("in worst");
    const bool counts_cut_off = is_mean && !stage.is_smooth();
    std::vector<Party> moments;  // Weighted by their times
    double whole_time = 0;
    for (std::size_t index = 0; index < scenarios_.size(); ++index) {
      const PlainScenario& scenario = scenarios_[index];
      LpSum rate;
      double volume = 0;
      for (const int id : demands) {
        if (!scenario.serves(id) && !counts_cut_off) continue;
        const double count = stage.per != "demand" || stage.outcome == "throughput" ? spec_.demands[id].connections : 1;
        rate += count * rates_[index][id];
        volume += count * scenario.volumes[id];
      }
      if (volume == 0 || (stage.when_intact && !scenario.down.empty())) continue;
      const double factor = stage.per == "demand" ? scenario.demand_factors[key]
                            : stage.per == "group"
                                ? (counts_cut_off ? scenario.whole_group_factors : scenario.group_factors)[key]
                                : 1;
      moments.push_back({rate.terms.empty() ? LpSum() : outcome(stage, claim, factor, rate, volume), scenario.time});
      whole_time += scenario.time;
    }
    if (moments.size() == 1) return {moments[0].outcome, claim.weight};
    if (!is_mean) return {worst_sum(moments, 1, false), claim.weight};
    const double mass = whole_time * (stage.time == "on average" ? 1 : std::stod(stage.time.substr(9)) / 100);
    if (stage.time != "on average") return {1 / mass * worst_sum(moments, mass, true), claim.weight};
    LpSum mean;
    for (const Party& moment : moments) mean += moment.weight / mass * moment.outcome;
    return {mean, claim.weight};
  }

  /// The claim's levels are multiplied by `factor`.
  LpSum outcome(const PolicySpec::Stage& stage, const PolicySpec::Claim& claim, double factor, const LpSum& rate,
                double volume) {
    if (stage.outcome != "utility" && !stage.is_smooth()) {
      return 1 / (stage.outcome.starts_with("share") ? volume : 1) /
             (stage.outcome.ends_with("weight") ? claim.weight : 1) * rate;
    }
    const LpSum value = lp_.free_variable();
    if (stage.outcome == "utility") {
      const auto below_line = [&](double x, double y, double slope) {
        lp_.row(value - slope / factor * rate, "<=", y - slope * x);
      };
      below_line(0, 0, 10 / claim.reservation);
      below_line(claim.reservation, 10, 5 / (claim.aspiration + 10 - claim.reservation));
      below_line(0, 15, 0);
      return value;
    }
    constexpr double kLeastRate = 0.1;
    constexpr double kStep = 1.01;
    constexpr int kChords = 830;
    LpSum used;
    LpSum gained;
    for (int i = 0; i < kChords; ++i) {
      const LpSum part = lp_.fraction();
      used += kLeastRate * std::pow(kStep, i) * (kStep - 1) * part;
      gained += std::log(kStep) * part;
    }
    const bool is_log = stage.outcome == "log(rate)";
    const double span = is_log ? 1 : std::log(claim.aspiration / claim.reservation);
    lp_.row(rate - used, ">=", kLeastRate);
    lp_.row(span * value - gained, "<=", std::log(kLeastRate / (is_log ? 1 : factor * claim.reservation)));
    return value;
  }

  /// Σ weight * outcome over the worst-off `mass` of weight: the most of mass * level - Σ weight * shortfall.
  LpSum worst_sum(const std::vector<Party>& parties, double mass, bool weighted) {
    const LpSum level = lp_.free_variable();
    LpSum sum = mass * level;
    for (const Party& party : parties) {
      const LpSum shortfall = lp_.variable();
      lp_.row(party.outcome + shortfall - level, ">=", 0);
      sum += -(weighted ? party.weight : 1) * shortfall;
    }
    return sum;
  }

  std::vector<double> maximize(const std::string& aggregate, const std::vector<Party>& parties) {
    const auto count = static_cast<double>(parties.size());
    double weight = 0;
    for (const Party& party : parties) weight += party.weight;
    const auto worst_mean = [&](double part) { return 1 / (part * weight) * worst_sum(parties, part * weight, true); };
    LpSum objective;
    if (aggregate == "leximin") {
      std::vector<double> outcomes;
      double before = 0;
      for (int k = 1; k <= count; ++k) {
        outcomes.push_back(keep_maximum(worst_sum(parties, k, false)) - before);
        before += outcomes.back();
      }
      return outcomes;
    }
    if (aggregate == "sum") {
      for (const Party& party : parties) objective += party.weight * party.outcome;
    } else if (aggregate == "owa(linear)") {
      for (int k = 1; k <= count; ++k) objective += 2 / (count * (count + 1)) * worst_sum(parties, k, false);
    } else if (aggregate == "wowa(5, 2, 2, 0)") {
      objective = 1 * (5 - 2) / 9.0 * worst_mean(0.25) + 3 * (2 - 0) / 9.0 * worst_mean(0.75);
    } else {
      objective = aggregate == "worst(35%)" ? worst_mean(0.35) : worst_sum(parties, 1, false);
    }
    return {keep_maximum(objective)};
  }

  /// Earlier optima are kept as tightly as glpsol can, since a later stage may gain much from a little slack. It takes
  /// a number within 1e-5 for whole, which can flatter an optimum.
  double keep_maximum(const LpSum& objective) {
    std::optional<double> best;
    for (const double slack : {1e-9, 1e-8, 1e-7, 1e-6, 1e-5}) {
      LpText lp = lp_;
      for (const auto& [earlier, optimum] : kept_) lp.row(earlier, ">=", optimum - slack * (1 + std::abs(optimum)));
      best = lp.maximum(objective);
      if (best) break;
    }
    REQUIRE(best);
    kept_.emplace_back(objective, *best);
    return *best;
  }

  const PolicySpec& spec_;
  LpText lp_;
  std::vector<PlainScenario> scenarios_;
  std::vector<std::vector<LpSum>> rates_;  ///< By scenario and demand
  std::vector<LpSum> costs_;
  LpSum peak_;
  std::vector<std::pair<LpSum, double>> kept_;
};

}  // namespace

std::optional<std::vector<std::vector<double>>> plain_optimum(const PolicySpec& spec) {
  return PlainModel(spec).solve();
}

}  // namespace fairc::testing
