#include "tests/harness/policy_spec.hpp"

#include <random>

#include <fmt/core.h>

namespace fairc::testing {
namespace {

class PolicyDraw {
 public:
  PolicyDraw(unsigned seed, double strain) : random_(seed), strain_(strain) {}

  PolicySpec draw() && {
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

  std::mt19937 random_;
  double strain_;
  PolicySpec spec_;
};

std::string bound_text(const PolicySpec::Bound& bound) { return bound ? fmt::format("{}", *bound) : "unlimited"; }

std::string claim_text(const PolicySpec::Claim& claim) {
  return fmt::format(
      "weight = {0}, minimum = {1}, maximum = {2}, reservation = {3}, aspiration = {4}, utility = [(0, 0), ({3}, 10), "
      "({5}, 15)]",
      claim.weight, claim.minimum, bound_text(claim.maximum), claim.reservation, claim.aspiration,
      claim.aspiration + 10);
}

std::string stage_text(const PolicySpec::Stage& stage) {
  if (stage.minimizes()) return "minimize " + stage.aggregate;
  return fmt::format("maximize {} of {}{}{}", stage.aggregate, stage.outcome,
                     stage.per == "demand" ? "" : " per " + stage.per,
                     stage.over ? fmt::format(" over c{}", *stage.over) : "");
}

}  // namespace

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
        "setup = {}, metric = {}{} }}\n",
        &link - links.data(), link.from, link.arrow, link.to, bound_text(link.capacity), link.max_utilization,
        link.installed, link.cost, link.usage_cost, link.setup, link.metric,
        link.module_size > 0 ? fmt::format(", modules = [({}, {})]", link.module_size, link.module_price) : "");
  }
  for (const Claim& group : groups)
    text += fmt::format("group g{} {{ {} }}\n", &group - groups.data(), claim_text(group));
  for (const Demand& demand : demands) {
    text +=
        fmt::format("demand d{}: n{} -> n{} {{ class = c{}, connections = {}, volume = {}, {}{} }}\n",
                    &demand - demands.data(), demand.from, demand.to, demand.traffic_class, demand.connections,
                    demand.volume, claim_text(demand), demand.group ? fmt::format(", group = g{}", *demand.group) : "");
  }
  for (const Limit& limit : limits) {
    text += fmt::format("limit l{}: ", &limit - limits.data());
    for (const Term& term : limit.terms) {
      text += fmt::format("{}{} * {}({}{})", &term == limit.terms.data() ? "" : " + ", term.factor, term.quantity,
                          term.quantity == "throughput" ? 'd' : 'e', term.id);
    }
    text += fmt::format(" <= {}\n", bound_text(limit.bound));
  }
  text += fmt::format("budget {}\nrouting {}{}", bound_text(budget), routing,
                      paths ? fmt::format(" paths {}", *paths) : "");
  for (const Stage& stage : stages) text += (&stage == stages.data() ? "\n" : "\nthen ") + stage_text(stage);
  return text + '\n';
}

PolicySpec random_policy_spec(unsigned seed, double strain) { return PolicyDraw(seed, strain).draw(); }

}  // namespace fairc::testing
