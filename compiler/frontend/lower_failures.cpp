// Failures, and the recovery from them.
#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc {
namespace {

enum class FailureKind : std::uint8_t { Link, Span, Node, Risk };
constexpr std::array<std::string_view, 4> kFailureKindNames{"link", "span", "node", "risk"};

void sort_distinct(std::vector<LinkId>& links) {
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
}

class FailureLowering {
 public:
  explicit FailureLowering(Lowering& lowering)
      : lowering_(lowering), problem_(lowering.problem), diagnostics_(lowering.diagnostics) {}

  void run() {
    if (!problem_.periods.empty()) fits(0, problem_.periods.back().where);
    if (!problem_.traffics.empty()) fits(0, problem_.traffics.back().where);
    for (const PlacedStatement& placed : lowering_.spec.statements) {
      if (too_many_ || diagnostics_.full()) break;
      if (const auto* one = std::get_if<syntax::Failure>(&placed.statement->head)) add_written(*one, placed);
      if (const auto* each = std::get_if<syntax::Failures>(&placed.statement->head)) add_each(*each, placed);
    }
    settle_names();
    check_total_probability();
  }

 private:
  /// Whether the scenarios stay within their limit with this many more outages.
  bool fits(double more, Location where) {
    const double count = static_cast<double>(period_count(problem_)) * static_cast<double>(traffic_count(problem_)) *
                         (static_cast<double>(problem_.outages.size()) + more + 1);
    if (too_many_ || count <= limits::kScenarios) return !too_many_;
    diagnostics_.add(Code::OverLimit, where,
                     fmt::format("this makes {:.0f} scenarios, and the limit is {}", count, limits::kScenarios),
                     "each period, traffic and failure combines with the others; name the failures that matter with "
                     "'failure' or 'risks', or use fewer traffics");
    too_many_ = true;
    return false;
  }

  const std::vector<LinkId>& links_at(NodeId node) {
    if (links_at_.empty()) {
      links_at_.resize(problem_.nodes.size());
      for (LinkId id = 0; id < problem_.links.size(); ++id) {
        for (const NodeId end : {problem_.links[id].from, problem_.links[id].to}) links_at_[end].push_back(id);
      }
    }
    return links_at_[node];
  }

  void add(Outage outage, std::optional<FailureKind> kind) {
    too_many_ = too_many_ || !lowering_.has_room_for(outage.links.size(), outage.where);
    problem_.outages.push_back(std::move(outage));
    kinds_.push_back(kind);
  }

  /// Returns whether the attribute, if there is one, is valid.
  bool add_members(const PlacedStatement& placed, Key key, std::vector<LinkId>& links) {
    const syntax::Attribute* attribute = attribute_in_force(placed, key);
    if (attribute == nullptr) return true;
    const auto names = names_in(key, attribute->value, diagnostics_);
    if (!names) return false;
    bool valid = true;
    for (const syntax::Value& name : *names) {
      const NameTable::Entry* entry = (key == Key::Links ? lowering_.links : lowering_.nodes).resolve(name_of(name));
      valid = valid && entry != nullptr;
      if (entry == nullptr) continue;
      if (key == Key::Links) {
        links.push_back(entry->id);
      } else {
        std::ranges::copy(links_at(entry->id), std::back_inserter(links));
        sort_distinct(links);
      }
    }
    return valid;
  }

  void add_written(const syntax::Failure& written, const PlacedStatement& placed) {
    const Location where = placed.statement->where;
    if (!names_.declare(written.name, 0) || !fits(1, where)) return;
    if (written.name.text == "intact") {
      diagnostics_.add(Code::StatedTwice, written.name.where, "'intact' is the name of the scenario without a failure",
                       "give this failure another name");
    }
    Outage outage{.name = std::string(written.name.text), .probability = probability_in(placed), .where = where};
    const bool links_valid = add_members(placed, Key::Links, outage.links);
    if (!add_members(placed, Key::Nodes, outage.links) || !links_valid || placed.statement->faulty) return;
    sort_distinct(outage.links);
    if (!outage.links.empty()) return add(std::move(outage), std::nullopt);
    if (!lowering_.spec.complete()) return;
    diagnostics_.add(Code::MissingAttribute, where,
                     fmt::format("failure {} takes no link down", in_quotes(written.name.text)),
                     "list what fails, as in { links = [a-b, b-c] } or { nodes = [b] }");
  }

  std::optional<double> probability_in(const PlacedStatement& placed) {
    return number_in(placed, Key::Probability, domain_of(Key::Probability), lowering_);
  }

  void warn_of_lookalike(const syntax::Value& risk) {
    const std::string_view first =
        risk_spellings_.try_emplace(importing::lower_case(risk.text), risk.text).first->second;
    if (first == risk.text) return;
    diagnostics_.add(Code::DoubtfulData, risk.where,
                     fmt::format("{} and {} are read as two risks", in_quotes(first), in_quotes(risk.text)),
                     "if they are one, spell them alike");
  }

  /// The things of one kind that have links, each as an outage, in the order written.
  std::vector<Outage> singles(FailureKind kind) {
    std::vector<Outage> found;
    std::map<std::pair<NodeId, NodeId>, std::size_t> spans;
    std::unordered_map<std::string_view, std::size_t> risks;
    for (NodeId id = 0; kind == FailureKind::Node && id < problem_.nodes.size(); ++id) {
      if (!links_at(id).empty()) found.push_back({problem_.nodes[id].name, links_at(id)});
    }
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      const Link& link = problem_.links[id];
      if (kind == FailureKind::Link) found.push_back({link.name, {id}, lowering_.hazards[id].probability});
      if (kind == FailureKind::Span) {
        const auto [entry, fresh] = spans.try_emplace(std::minmax(link.from, link.to), found.size());
        if (fresh) found.push_back({problem_.nodes[link.from].name + '-' + problem_.nodes[link.to].name});
        found[entry->second].links.push_back(id);
      }
      if (kind != FailureKind::Risk || !lowering_.has_room_for(lowering_.hazards[id].risks.size(), link.where))
        continue;
      for (const syntax::Value& risk : lowering_.hazards[id].risks) {
        const auto [entry, fresh] = risks.try_emplace(risk.text, found.size());
        if (fresh) found.push_back({std::string(risk.text)});
        if (fresh) warn_of_lookalike(risk);
        std::vector<LinkId>& links = found[entry->second].links;
        if (links.empty() || links.back() != id) links.push_back(id);
      }
    }
    return found;
  }

  void add_each(const syntax::Failures& written, const PlacedStatement& placed) {
    const Location where = placed.statement->where;
    const auto kind = choose<FailureKind>(written.kind, "kind of failure", kFailureKindNames, diagnostics_);
    const std::optional<double> probability = probability_in(placed);
    if (!kind) return;
    const std::string text = fmt::format("'failures each {}{}'", written.kind.text, written.in_pairs ? " pair" : "");
    if (const auto [first, fresh] = stated_.try_emplace(text, where); !fresh)
      return report_stated_twice(text, first->second, where, diagnostics_);

    std::vector<Outage> members = singles(*kind);
    const auto count = static_cast<double>(members.size());
    if (count < (written.in_pairs ? 2 : 1) && lowering_.spec.complete()) {
      diagnostics_.add(
          Code::NoEffect, where,
          fmt::format("{} makes no failure, since there is {} {}", text, count == 0 ? "no" : "only one",
                      written.kind.text),
          kind == FailureKind::Risk ? "give the links that fail together a name in common: { risks = [duct7] }" : "");
    }
    if (!fits(written.in_pairs ? count * (count - 1) / 2 : count, where)) return;
    if (written.in_pairs) return add_pairs(members, *kind, probability, where);
    for (Outage& outage : members) {
      if (!outage.probability) outage.probability = probability;
      outage.where = where;
      add(std::move(outage), kind);
    }
  }

  void add_pairs(const std::vector<Outage>& members, FailureKind kind, std::optional<double> probability,
                 Location where) {
    for (auto one = members.begin(); one != members.end(); ++one) {
      for (auto other = one + 1; other != members.end() && !too_many_; ++other) {
        Outage both{one->name + '+' + other->name, {}, probability, where, {one->links, other->links}};
        std::ranges::set_union(one->links, other->links, std::back_inserter(both.links));
        add(std::move(both), kind);
      }
    }
  }

  /// Generated names that clash get their kind in front, and a number behind if that is not enough.
  void settle_names() {
    std::vector<Outage>& outages = problem_.outages;
    std::unordered_map<std::string, std::size_t> uses{{"intact", 1}};
    for (const Outage& outage : outages) ++uses[outage.name];
    for (std::size_t i = 0; i < outages.size() && !diagnostics_.full(); ++i) {
      if (!kinds_[i]) continue;
      std::string& name = outages[i].name;
      if (uses[name] > 1) name = fmt::format("{}:{}", kFailureKindNames[static_cast<std::size_t>(*kinds_[i])], name);
      names_.declare_unique(name, 0, outages[i].where);
    }
  }

  void check_total_probability() {
    double total = 0;
    const Outage* passing = nullptr;
    for (const Outage& outage : problem_.outages) {
      total += outage.probability.value_or(0);
      if (passing == nullptr && total > 1 + kSolveRounding) passing = &outage;
    }
    if (passing == nullptr) return;
    diagnostics_.add(Code::BadProbabilities, passing->where,
                     fmt::format("the probabilities of the failures add up to {:.10g}, which is more than 1", total),
                     "each is the part of the time for which that failure lasts, and no two happen at once");
  }

  Lowering& lowering_;
  Problem& problem_;
  Diagnostics& diagnostics_;
  NameTable names_{"failure", "", lowering_.spec, diagnostics_};
  std::map<std::string, Location> stated_;
  std::vector<std::optional<FailureKind>> kinds_;  ///< For each outage whose name is generated
  std::vector<std::vector<LinkId>> links_at_;
  std::unordered_map<std::string, std::string_view> risk_spellings_;
  bool too_many_ = false;
};

void lower_recovery(Lowering& lowering) {
  const syntax::Statement* statement = lowering.only_statement<syntax::Recovery>("the recovery");
  if (statement == nullptr) return;
  Problem& problem = lowering.problem;
  const syntax::Name& mode = std::get<syntax::Recovery>(statement->head).mode;
  problem.recovery =
      choose<Recovery>(mode, "recovery", kRecoveryNames, lowering.diagnostics).value_or(Recovery::Reroute);
  const RoutingMode routing = problem.routing.mode;
  if (problem.recovery == Recovery::Reroute || routing == RoutingMode::Split || routing == RoutingMode::Single) return;
  lowering.diagnostics.add({Code::RoutingConflict,
                            mode.where,
                            fmt::format("'recovery dedicated' cannot be combined with 'routing {}'",
                                        kRoutingModeNames[static_cast<std::size_t>(routing)]),
                            "backup paths need a choice of routes: use 'split' or 'single', or 'recovery reroute'",
                            {{problem.routing.where, "the routing is stated here"}}});
}

}  // namespace

void lower_failures(Lowering& lowering) {
  FailureLowering(lowering).run();
  lower_recovery(lowering);
}

}  // namespace fairc
