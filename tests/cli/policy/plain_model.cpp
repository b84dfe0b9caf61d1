#include "tests/cli/policy/plain_model.hpp"

#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "tests/cli/policy/plain_routes.hpp"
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
  LpSum whole_variable() { return declared(integers_, ""); }
  void row(const LpSum& sum, const char* sense, double side) {
    rows_ += fmt::format("{} {} {:.17g}\n", sum.text(), sense, side);
  }
  void limit(const LpSum& sum, PolicySpec::Bound bound) {
    if (bound) row(sum, "<=", *bound);
  }

  [[nodiscard]] bool has_integers() const { return !integers_.empty(); }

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
      : spec_(spec), node_loads_(spec.nodes.size()), loads_(spec.links.size()), peak_(lp_.variable()) {
    for (const PolicySpec::Demand& demand : spec.demands) add_demand(demand);
    for (std::size_t id = 0; id < spec.links.size(); ++id) add_link(spec.links[id], loads_[id][0], loads_[id][1]);
    lp_.limit(total_cost(), spec.budget);
    for (int id = 0; id < std::ssize(spec.nodes); ++id) {
      lp_.limit(node_loads_[id], spec.nodes[id].capacity);
      lp_.limit(throughput([id](const auto& demand) { return demand.from == id; }), spec.nodes[id].max_sent);
      lp_.limit(throughput([id](const auto& demand) { return demand.to == id; }), spec.nodes[id].max_received);
    }
    for (int id = 0; id < std::ssize(spec.groups); ++id) {
      add_bounds(throughput([id](const auto& demand) { return demand.group == id; }), spec.groups[id]);
    }
    for (const PolicySpec::Limit& limit : spec.limits) {
      LpSum sum;
      for (const auto& [factor, quantity, id] : limit.terms) sum += factor * measure(quantity, id);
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

  void add_bounds(const LpSum& rate, const PolicySpec::Claim& claim) {
    lp_.row(rate, ">=", claim.minimum);
    lp_.limit(rate, claim.maximum);
  }

  /// Demands that no stage covers are left free, since more of them helps no objective.
  void add_demand(const PolicySpec::Demand& demand) {
    const LpSum& rate = rates_.emplace_back(lp_.variable());
    add_bounds(rate, demand);
    const std::vector<PlainRoute> routes = plain_routes(spec_, demand);
    for (int connection = 0; connection < demand.connections; ++connection) {
      LpSum carried;
      LpSum chosen;
      for (const PlainRoute& route : routes) {
        const LpSum flow = lp_.variable();
        carried += flow;
        for (const int node : route.nodes) node_loads_[node] += flow;
        for (std::size_t hop = 0; hop < route.links.size(); ++hop) {
          loads_[route.links[hop]][spec_.links[route.links[hop]].from == route.nodes[hop] ? 0 : 1] += flow;
        }
        if (spec_.routing == "ecmp") lp_.row(flow - route.share * rate, "=", 0);
        if (spec_.routing != "single") continue;
        const LpSum choice = lp_.whole_variable();
        chosen += choice;
        lp_.row(flow - kMostTraffic * choice, "<=", 0);
      }
      lp_.row(carried - rate, "=", 0);
      lp_.row(chosen, "<=", 1);
    }
  }

  void add_link(const PolicySpec::Link& link, const LpSum& forward, const LpSum& reverse) {
    const LpSum busier = lp_.variable();
    for (const LpSum& load : link.arrow == "<->" ? std::vector{forward, reverse} : std::vector{forward + reverse}) {
      lp_.row(load - busier, "<=", 0);
    }
    const LpSum& size = sizes_.emplace_back(1 / link.max_utilization * busier);
    const bool lifted = !spec_.stages.empty() && spec_.stages[0].aggregate == "utilization" && link.capacity > 0;
    if (!lifted) lp_.limit(size, link.capacity);
    if (link.capacity > 0) lp_.row(busier - *link.capacity * peak_, "<=", 0);

    const LpSum bought = lp_.variable();
    lp_.row(size - bought, "<=", link.installed);
    LpSum& cost = costs_.emplace_back(link.cost * bought + link.usage_cost * (forward + reverse));
    if (link.module_size > 0) {
      const LpSum modules = lp_.whole_variable();
      lp_.row(bought - link.module_size * modules, "<=", 0);
      cost += link.module_price * modules;
    }
    if (link.setup > 0) {
      const LpSum open = lp_.whole_variable();
      lp_.row(busier - kMostTraffic * open, "<=", 0);
      cost += link.setup * open;
    }
  }

  [[nodiscard]] LpSum total_cost() const {
    LpSum total;
    for (const LpSum& cost : costs_) total += cost;
    return total;
  }

  template <class Test>
  [[nodiscard]] LpSum throughput(Test belongs) const {
    LpSum total;
    for (std::size_t id = 0; id < rates_.size(); ++id) {
      if (belongs(spec_.demands[id])) total += spec_.demands[id].connections * rates_[id];
    }
    return total;
  }

  [[nodiscard]] LpSum measure(const std::string& quantity, int id) const {
    if (quantity == "throughput") return spec_.demands[id].connections * rates_[id];
    return quantity == "load" ? loads_[id][0] + loads_[id][1] : quantity == "size" ? sizes_[id] : costs_[id];
  }

  std::vector<Party> parties(const PolicySpec::Stage& stage) {
    struct Totals {
      LpSum rate;
      double volume = 0;
    };
    std::map<int, Totals> totals;
    for (int id = 0; id < std::ssize(spec_.demands); ++id) {
      const PolicySpec::Demand& demand = spec_.demands[id];
      const std::map<std::string, std::optional<int>> keys{{"demand", id},
                                                           {"group", demand.group},
                                                           {"class", demand.traffic_class},
                                                           {"source", demand.from},
                                                           {"target", demand.to}};
      if (!keys.at(stage.per) || stage.over.value_or(demand.traffic_class) != demand.traffic_class) continue;
      const double count = stage.per != "demand" || stage.outcome == "throughput" ? demand.connections : 1;
      totals[*keys.at(stage.per)].rate += count * rates_[id];
      totals[*keys.at(stage.per)].volume += count * demand.volume;
    }
    std::vector<Party> found;
    for (const auto& [key, total] : totals) {
      const PolicySpec::Claim claim = stage.per == "demand"  ? spec_.demands[key]
                                      : stage.per == "group" ? spec_.groups[key]
                                                             : PolicySpec::Claim{};
      found.push_back({outcome(stage, claim, total.rate, total.volume), claim.weight});
    }
    return found;
  }

  LpSum outcome(const PolicySpec::Stage& stage, const PolicySpec::Claim& claim, const LpSum& rate, double volume) {
    if (stage.outcome != "utility" && !stage.is_smooth()) {
      return 1 / (stage.outcome.starts_with("share") ? volume : 1) /
             (stage.outcome.ends_with("weight") ? claim.weight : 1) * rate;
    }
    const LpSum value = lp_.free_variable();
    const auto below_line = [&](double x, double y, double slope) {
      lp_.row(value - slope * rate, "<=", y - slope * x);
    };
    if (stage.outcome == "utility") {
      below_line(0, 0, 10 / claim.reservation);
      below_line(claim.reservation, 10, 5 / (claim.aspiration + 10 - claim.reservation));
      below_line(0, 15, 0);
      return value;
    }
    const bool is_log = stage.outcome == "log(rate)";
    const double span = is_log ? 1 : std::log(claim.aspiration / claim.reservation);
    constexpr int kTangents = 700;
    for (int i = 0; i < kTangents; ++i) {
      const double x = 0.4 * std::pow(1.01, i);
      below_line(x, std::log(x / (is_log ? 1 : claim.reservation)) / span, 1 / x / span);
    }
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

  double keep_maximum(const LpSum& objective) {
    const std::optional<double> best = lp_.maximum(objective);
    REQUIRE(best);
    // glpsol takes a number within 1e-5 for whole, which can flatter an optimum.
    lp_.row(objective, ">=", *best - (lp_.has_integers() ? 1e-6 : 1e-8) * (1 + std::abs(*best)));
    return *best;
  }

  const PolicySpec& spec_;
  LpText lp_;
  std::vector<LpSum> rates_;
  std::vector<LpSum> node_loads_;
  std::vector<std::array<LpSum, 2>> loads_;
  std::vector<LpSum> sizes_;
  std::vector<LpSum> costs_;
  LpSum peak_;
};

}  // namespace

std::optional<std::vector<std::vector<double>>> plain_optimum(const PolicySpec& spec) {
  return PlainModel(spec).solve();
}

}  // namespace fairc::testing
