#include "tests/harness/policy_spec.hpp"

#include <array>
#include <random>

#include <fmt/core.h>

namespace fairc::testing {
namespace {

class PolicyDraw {
 public:
  PolicyDraw(unsigned seed, double strain) : random_(seed), strain_(strain) {}

  PolicySpec draw() && {
    draw_policies();
    return std::move(spec_);
  }

  PolicySpec draw_with_scenarios() && {
    draw_policies();
    const bool is_single = spec_.routing == "single";
    const bool is_smooth = spec_.stages.back().is_smooth();
    // Whole choices and curves are what make the plain formulation slow.
    const int size = is_single || is_smooth ? 1 : between(1, 3);
    const int factors = size == 3 ? between(1, 7) : std::array{1, 1, 1, 2, 4, 3, 5}[between(0, 6)];
    if ((factors & 1) != 0) draw_failures(size);
    for (int left = (factors & 2) != 0 ? 2 : 0; left > 0; --left) draw_traffic();
    for (int left = (factors & 4) != 0 ? between(2, size == 3 ? 3 : 2) : 0; left > 0; --left) draw_period();
    spec_.dedicated = (is_single || spec_.routing == "split") && chance(is_single ? 60 : 35);
    if (is_single) spec_.paths = spec_.dedicated ? between(2, 3) : 2;
    for (PolicySpec::Demand& demand : spec_.demands) {
      if (is_single && &demand != spec_.demands.data()) demand.connections = 1;
      draw_reaction(demand, is_smooth);
    }
    for (PolicySpec::Claim& group : spec_.groups) draw_reaction(group, false);
    for (PolicySpec::Stage& stage : spec_.stages) {
      if (stage.minimizes()) continue;
      stage.time = pick({"", "at worst", "on average", "on average", "in worst 5%", "in worst 40%"});
      stage.when_intact = chance(15);
    }
    return std::move(spec_);
  }

 private:
  static constexpr int kNodes = 5;
  static constexpr int kLinks = 7;
  static constexpr int kGroups = 2;
  static constexpr int kDemands = 5;

  // The standard's distributions differ between libraries; the engine does not.
  int between(int low, int high) { return low + static_cast<int>(random_() % static_cast<unsigned>(high - low + 1)); }
  bool chance(int percent) { return between(1, 100) <= percent; }
  std::string pick(const std::vector<std::string>& words) { return words[random_() % words.size()]; }
  PolicySpec::Bound sometimes(int percent, int low, int high) {
    return chance(percent) ? PolicySpec::Bound(between(low, high)) : std::nullopt;
  }

  void draw_policies() {
    spec_.routing = pick({"split", "split", "split", "single", "shortest", "ecmp"});
    if ((spec_.routing == "split" || spec_.routing == "single") && chance(30)) spec_.paths = 2;
    draw_stages();
    const bool purchases = chance(25);
    for (int i = 0; i < kNodes; ++i) draw_node();
    for (int i = 0; i < kLinks; ++i) draw_link(i, purchases);
    for (int i = 0; i < kGroups; ++i) draw_group();
    for (int i = 0; i < kDemands; ++i) draw_demand(i);
    if (chance(50)) draw_limit({"load", "size", "throughput"}, between(15, 60));
    if (chance(35)) draw_limit({"cost"}, between(40, 200));
    if (chance(35)) spec_.budget = between(120, 500);
  }

  void draw_stages() {
    for (int left = chance(55) ? 1 : between(2, 3); left > 0; --left) {
      PolicySpec::Stage& stage = spec_.stages.emplace_back();
      if (chance(25)) {
        stage.aggregate = pick({"cost", "utilization", "utilization"});
        continue;
      }
      stage.aggregate =
          pick({"sum", "sum", "min", "leximin", "worst(1)", "worst(35%)", "wowa(5, 2, 2, 0)", "owa(linear)"});
      stage.per = pick({"demand", "demand", "group", "group", "class", "source", "target"});
      std::vector<std::string> outcomes{"rate", "throughput", "share", "rate / weight", "share / weight"};
      const bool has_levels = stage.per == "demand" || stage.per == "group";
      if (has_levels) outcomes.emplace_back("utility");
      if (left == 1 && stage.aggregate != "leximin")
        outcomes.insert(outcomes.end(), {"log(rate)", has_levels ? "achievement" : "log(rate)"});
      stage.outcome = pick(outcomes);
      if (chance(25)) stage.over = between(0, 1);
    }
  }

  void draw_node() {
    spec_.nodes.push_back({sometimes(20, 15, 45), sometimes(15, 8, 25), sometimes(15, 8, 25), !chance(10)});
  }

  void draw_link(int index, bool purchases) {
    PolicySpec::Link& link = spec_.links.emplace_back();
    link.from = index < kNodes ? index : between(0, kNodes - 1);
    link.to = (link.from + (index < kNodes ? 1 : between(1, kNodes - 1))) % kNodes;
    link.arrow = index < kNodes ? pick({"<->", "--"}) : pick({"<->", "--", "->"});
    link.capacity = index >= kNodes && chance(10) ? 0 : between(15, 50);
    if (chance(30)) link.max_utilization = between(5, 9) / 10.0;
    if (chance(20) && link.capacity > 0) link.installed = between(2, 10);
    link.cost = between(0, 5);
    link.usage_cost = chance(15) ? 1 : 0;
    link.metric = between(1, 3);
    if (purchases && chance(30)) link.setup = between(5, 30);
    if (purchases && chance(40)) {
      link.module_size = between(4, 12);
      link.module_price = between(5, 20);
    }
  }

  void draw_levels(PolicySpec::Claim& claim) {
    claim.weight = between(1, 3);
    claim.reservation = between(2, 6);
    claim.aspiration = claim.reservation + between(2, 9);
  }

  void draw_group() {
    PolicySpec::Claim& group = spec_.groups.emplace_back();
    draw_levels(group);
    if (chance(30)) group.minimum = strain_ * between(3, 12);
    if (chance(25)) group.maximum = group.minimum + between(3, 20);
  }

  void draw_demand(int index) {
    PolicySpec::Demand& demand = spec_.demands.emplace_back();
    draw_levels(demand);
    demand.from = between(0, kNodes - 1);
    demand.to = (demand.from + between(1, kNodes - 1)) % kNodes;
    demand.connections = between(1, 2);
    demand.traffic_class = index % 2;
    if (index < 4 || chance(50)) demand.group = index < kGroups ? index : between(0, kGroups - 1);
    demand.volume = between(2, 9);
    if (spec_.stages.back().is_smooth() || chance(55)) demand.minimum = strain_ * between(1, 4) / 2;
    if (chance(40)) demand.maximum = demand.minimum + between(1, 15);
  }

  void draw_limit(const std::vector<std::string>& quantities, double bound) {
    PolicySpec::Limit& limit = spec_.limits.emplace_back(PolicySpec::Limit{.bound = bound});
    for (int left = between(1, 3); left > 0; --left) {
      const std::string quantity = pick(quantities);
      limit.terms.push_back(
          {between(1, 4) / 2.0, quantity, between(0, (quantity == "throughput" ? kDemands : kLinks) - 1)});
    }
  }

  void draw_failures(int size) {
    for (PolicySpec::Link& link : spec_.links) {
      if (chance(30)) link.failure_utilization = between(7, 10) / 10.0;
      if (chance(25)) link.probability = between(0, 4) / 100.0;
      for (int risk = 0; risk < 3; ++risk) {
        if (chance(22)) link.risks.push_back(risk);
      }
    }
    if (size > 1) {
      const bool in_pairs = size == 3 && chance(25);
      const std::string each =
          in_pairs ? pick({"risk", "node", "span"}) : pick({"link", "link", "span", "node", "risk"});
      spec_.failures.push_back({each, in_pairs, between(1, 3) / 100.0});
    }
    for (int left = size > 1 ? between(0, 1) : between(1, 3); left > 0; --left) {
      PolicySpec::Failure& failure =
          spec_.failures.emplace_back(PolicySpec::Failure{.probability = between(1, 25) / 100.0});
      if (chance(30)) failure.nodes.push_back(between(0, kNodes - 1));
      for (int more = between(failure.nodes.empty() ? 1 : 0, 2); more > 0; --more)
        failure.links.push_back(between(0, kLinks - 1));
    }
  }

  void draw_traffic() {
    PolicySpec::Traffic traffic{between(3, 6) / 4.0, static_cast<double>(between(1, 4))};
    for (int id = 0; id < kDemands; ++id) {
      if (chance(40))
        traffic.volumes[id] = !spec_.traffics.empty() && chance(45) ? 0 : spec_.demands[id].volume * between(3, 8) / 4;
    }
    spec_.traffics.push_back(std::move(traffic));
  }

  void draw_period() { spec_.periods.push_back({between(4, 8) / 4.0, between(2, 5) / 4.0, sometimes(55, 25, 220)}); }

  void draw_reaction(PolicySpec::Claim& claim, bool stays_positive) {
    claim.in_percent = chance(60);
    if (chance(60)) claim.failure_minimum = claim.minimum * between(stays_positive ? 2 : 0, 3) / 4;
    if (claim.maximum && chance(8)) claim.failure_minimum = claim.minimum + 0.5;
  }

  std::mt19937 random_;
  double strain_;
  PolicySpec spec_;
};

std::string bound_text(const PolicySpec::Bound& bound) { return bound ? fmt::format("{}", *bound) : "unlimited"; }

std::string attribute_text(const char* key, const PolicySpec::Bound& value) {
  return value ? fmt::format(", {} = {}", key, *value) : "";
}

std::string names_text(char letter, const std::vector<int>& ids) {
  std::string text;
  for (const int id : ids) text += fmt::format("{}{}{}", text.empty() ? "" : ", ", letter, id);
  return '[' + text + ']';
}

std::string claim_text(const PolicySpec::Claim& claim, double volume) {
  const auto rate = [&](const PolicySpec::Bound& value) {
    return value && claim.in_percent ? fmt::format("{}% / {}", 100 * *value, volume) : bound_text(value);
  };
  return fmt::format(
      "weight = {0}, minimum = {1}, maximum = {2}, reservation = {3}, aspiration = {4}, utility = [(0, 0), ({3}, 10), "
      "({5}, 15)]{6}",
      claim.weight, rate(claim.minimum), rate(claim.maximum), rate(claim.reservation), rate(claim.aspiration),
      rate(claim.aspiration + 10), claim.failure_minimum ? ", failure_minimum = " + rate(claim.failure_minimum) : "");
}

std::string scenarios_text(const PolicySpec& spec) {
  std::string text = spec.dedicated ? "recovery dedicated\n" : "";
  for (const PolicySpec::Failure& failure : spec.failures) {
    const std::string probability = attribute_text("probability", failure.probability);
    text += failure.each.empty()
                ? fmt::format("failure f{} {{ links = {}, nodes = {}{} }}\n", &failure - spec.failures.data(),
                              names_text('e', failure.links), names_text('n', failure.nodes), probability)
                : fmt::format("failures each {}{} {{{} }}\n", failure.each, failure.in_pairs ? " pair" : "",
                              probability.substr(probability.empty() ? 0 : 1));
  }
  for (const PolicySpec::Traffic& traffic : spec.traffics) {
    std::string volumes;
    for (const auto& [id, volume] : traffic.volumes) volumes += fmt::format("(d{}, {}), ", id, volume);
    text += fmt::format("traffic t{} {{ scale = {}, weight = {}, volumes = [{}] }}\n", &traffic - spec.traffics.data(),
                        traffic.scale, traffic.weight, volumes);
  }
  for (const PolicySpec::Period& period : spec.periods) {
    text += fmt::format("period p{} {{ scale = {}, price_factor = {}, budget = {} }}\n", &period - spec.periods.data(),
                        period.scale, period.price_factor, bound_text(period.budget));
  }
  return text;
}

std::string stage_text(const PolicySpec::Stage& stage) {
  if (stage.minimizes()) return "minimize " + stage.aggregate;
  return fmt::format("maximize {} of {}{}{}{}{}", stage.aggregate, stage.outcome,
                     stage.per == "demand" ? "" : " per " + stage.per,
                     stage.over ? fmt::format(" over c{}", *stage.over) : "",
                     stage.time.empty() ? "" : " " + stage.time, stage.when_intact ? " when intact" : "");
}

}  // namespace

double PolicySpec::group_volume(int group) const {
  double volume = 0;
  for (const Demand& demand : demands) volume += demand.group == group ? demand.connections * demand.volume : 0;
  return volume;
}

std::string PolicySpec::text() const {
  std::string text = "class c0\nclass c1\n";
  for (const Node& node : nodes) {
    text += fmt::format("node n{} {{ capacity = {}, max_sent = {}, max_received = {}, transit = {} }}\n",
                        &node - nodes.data(), bound_text(node.capacity), bound_text(node.max_sent),
                        bound_text(node.max_received), node.transit);
  }
  for (const Link& link : links) {
    text += fmt::format(
        "link e{}: n{} {} n{} {{ capacity = {}, max_utilization = {}, installed = {}, cost = {}, usage_cost = {}, "
        "setup = {}, metric = {}{}{}{}{} }}\n",
        &link - links.data(), link.from, link.arrow, link.to, bound_text(link.capacity), link.max_utilization,
        link.installed, link.cost, link.usage_cost, link.setup, link.metric,
        link.module_size > 0 ? fmt::format(", modules = [({}, {})]", link.module_size, link.module_price) : "",
        attribute_text("failure_utilization", link.failure_utilization),
        attribute_text("probability", link.probability),
        link.risks.empty() ? "" : ", risks = " + names_text('r', link.risks));
  }
  for (int id = 0; id < std::ssize(groups); ++id)
    text += fmt::format("group g{} {{ {} }}\n", id, claim_text(groups[id], group_volume(id)));
  for (const Demand& demand : demands) {
    text += fmt::format("demand d{}: n{} -> n{} {{ class = c{}, connections = {}, volume = {}, {}{} }}\n",
                        &demand - demands.data(), demand.from, demand.to, demand.traffic_class, demand.connections,
                        demand.volume, claim_text(demand, demand.volume),
                        demand.group ? fmt::format(", group = g{}", *demand.group) : "");
  }
  for (const Limit& limit : limits) {
    text += fmt::format("limit l{}: ", &limit - limits.data());
    for (const Term& term : limit.terms) {
      text += fmt::format("{}{} * {}({}{})", &term == limit.terms.data() ? "" : " + ", term.factor, term.quantity,
                          term.quantity == "throughput" ? 'd' : 'e', term.id);
    }
    text += fmt::format(" <= {}\n", bound_text(limit.bound));
  }
  text += scenarios_text(*this);
  text += fmt::format("budget {}\nrouting {}{}", bound_text(budget), routing,
                      paths ? fmt::format(" paths {}", *paths) : "");
  for (const Stage& stage : stages) text += (&stage == stages.data() ? "\n" : "\nthen ") + stage_text(stage);
  return text + '\n';
}

PolicySpec random_policy_spec(unsigned seed, double strain) { return PolicyDraw(seed, strain).draw(); }

PolicySpec random_scenario_spec(unsigned seed) { return PolicyDraw(seed, 1).draw_with_scenarios(); }

}  // namespace fairc::testing
