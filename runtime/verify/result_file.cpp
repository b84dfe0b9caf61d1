#include "runtime/verify/result_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <unordered_map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "compiler/problem/policy_limits.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/solve_options.hpp"
#include "runtime/verify/audit.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

using ResultJson = nlohmann::json;
using NameIndex = std::unordered_map<std::string_view, std::uint32_t>;

/// Null if the field is absent or null.
const ResultJson* stated(const ResultJson& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

/// `absent` if there is no such field, and `null` if it is null, which is how JSON writes what is not finite.
double stated_number(const ResultJson& object, const char* key, double absent, double null = NAN) {
  if (!object.contains(key)) return absent;
  const ResultJson* value = stated(object, key);
  if (value != nullptr && !value->is_number()) throw InputError(fmt::format("\"{}\" must be a number", key));
  return value != nullptr ? value->get<double>() : null;
}

const ResultJson& required(const ResultJson& object, const char* key) {
  if (!object.contains(key)) throw InputError(fmt::format("a \"{}\" field is missing", key));
  return object[key];
}

const ResultJson::array_t& stated_list(const ResultJson& object, const char* key) {
  static const ResultJson::array_t none;
  const ResultJson* value = stated(object, key);
  if (value != nullptr && !value->is_array()) throw InputError(fmt::format("\"{}\" must be a list", key));
  return value != nullptr ? value->get_ref<const ResultJson::array_t&>() : none;
}

const std::string& as_name(const ResultJson& value) {
  if (!value.is_string()) throw InputError(fmt::format("a name must be a string, not {}", value.type_name()));
  return value.get_ref<const std::string&>();
}

template <typename Named>
NameIndex index_by_name(const std::vector<Named>& things) {
  NameIndex index(things.size());
  for (std::uint32_t id = 0; id < things.size(); ++id) index.emplace(things[id].name, id);
  return index;
}

/// Turns a result into an Allocation, and checks on the way what an Allocation does not hold.
class ResultReader {
 public:
  /// Marks the failed links in `problem`.
  ResultReader(Problem& problem, const ResultJson& result, ResultCheck& check)
      : problem_(problem), result_(result), check_(check), link_ids_(index_by_name(problem.links)) {
    link_entries_ = entries("links", "link", problem.links, link_ids_);
    demand_entries_ = entries("demands", "demand", problem.demands, index_by_name(problem.demands));
    for (LinkId id = 0; id < problem.links.size(); ++id) {
      const ResultJson* failed = link_entries_[id] != nullptr ? stated(*link_entries_[id], "failed") : nullptr;
      if (failed == nullptr || *failed != true) continue;
      problem.links[id].failed = true;
      check.failed_links.push_back(id);
    }
  }

  /// Whatever the result leaves out is worked out from its paths.
  Allocation read(const Goals& goals, Status status) {
    Allocation allocation{.status = status};
    compare_name(result_, "unit", problem_.unit, "the result");
    compare_number(result_, "budget", problem_.budget, "the result");
    compare_number(result_, "reserves", problem_.reserves(), "the result");
    for (DemandId id = 0; id < problem_.demands.size(); ++id) allocation.demands.push_back(read_demand(id));
    for (LinkId id = 0; id < problem_.links.size(); ++id) allocation.links.push_back({.modules = read_modules(id)});
    tally(problem_, goals, allocation);
    for (LinkId id = 0; id < problem_.links.size(); ++id) read_link(id, allocation.links[id]);
    allocation.cost = stated_number(result_, "cost", allocation.cost);
    allocation.utilization = stated_number(result_, "utilization", allocation.utilization);
    read_objectives(allocation);
    allocation.prices = read_prices();
    return allocation;
  }

  void check_outcomes(const Allocation& allocation) {
    Audit audit(problem_, allocation, check_.tolerance);
    const auto actual = audit.goals.reported_outcomes(allocation.rates());
    const auto low = audit.goals.reported_outcomes(audit.rates_at(&Interval::low));
    const auto high = audit.goals.reported_outcomes(audit.rates_at(&Interval::high));
    for (DemandId id = 0; id < actual.size(); ++id) {
      if (demand_entries_[id] == nullptr || !actual[id] || !is_amount(allocation.demands[id].rate)) continue;
      const double outcome = stated_number(*demand_entries_[id], "outcome", *actual[id], -kUnlimited);
      if (audit.agrees(outcome, {*low[id], *high[id]})) continue;
      report("outcome-mismatch", fmt::format("demand {} states the outcome {:.9g}, but its rate gives {:.9g}",
                                             problem_.demands[id].name, outcome, *actual[id]));
    }
  }

  void check_party_outcomes(const Allocation& allocation) {
    if (!std::ranges::all_of(allocation.demands, is_amount, &DemandAllocation::rate)) return;
    Audit audit(problem_, allocation, check_.tolerance);
    const ResultJson::array_t& objectives = stated_list(result_, "objectives");
    for (std::size_t s = 0; s < std::min(objectives.size(), audit.goals.stages.size()); ++s) {
      const ResultJson* outcomes = stated(objectives[s], "outcomes");
      if (outcomes == nullptr) continue;
      const Goal& goal = audit.goals.stages[s];
      const std::vector<double> low = goal.outcomes(audit.rates_at(&Interval::low));
      const std::vector<double> high = goal.outcomes(audit.rates_at(&Interval::high));
      std::size_t known = 0;
      for (std::size_t i = 0; i < goal.parties.size(); ++i) {
        const std::string& name = commodity_name(problem_, audit.goals, goal.parties[i]);
        if (!outcomes->contains(name)) continue;
        ++known;
        const double outcome = stated_number(*outcomes, name.c_str(), 0, -kUnlimited);
        if (audit.agrees(outcome, {low[i], high[i]})) continue;
        report("outcome-mismatch",
               fmt::format("objective {} states the outcome {:.9g} for {}, but the rates give {:.9g}", s + 1, outcome,
                           name, goal.outcomes(allocation.rates())[i]));
      }
      if (known < outcomes->size())
        report("outcome-mismatch", fmt::format("objective {} states an outcome for a party that it lacks", s + 1));
    }
  }

  void check_fairness(const Allocation& allocation) {
    const ResultJson* figures = stated(result_, "fairness");
    if (figures == nullptr || !std::ranges::all_of(allocation.demands, is_amount, &DemandAllocation::rate)) return;
    Fairness actual = measure_fairness(problem_, allocation.rates());
    // Where all get nothing the indices are null, and fairc 0.1.0 gave those of equal rates.
    const bool undefined = std::isnan(actual.jain);
    if (undefined) static_cast<Spread&>(actual) = {};
    for (const auto& [key, value, scale] : {std::tuple{"throughput", actual.throughput, actual.throughput},
                                            {"jain", actual.jain, 1.0},
                                            {"gini", actual.gini, 1.0}}) {
      const double claimed = stated_number(*figures, key, value, undefined ? value : NAN);
      if (std::abs(claimed - value) <= 4 * check_.tolerance * scale) continue;
      report("fairness-mismatch",
             fmt::format("the result states the {} {:.9g}, but its rates give {:.9g}", key, claimed, value));
    }
  }

 private:
  void report(std::string code, std::string message) {
    check_.violations.push_back({std::move(code), std::move(message)});
  }

  /// For each of the spec's things, its entry in the result, or null.
  template <typename Named>
  std::vector<const ResultJson*> entries(const char* key, const std::string& noun, const std::vector<Named>& things,
                                         const NameIndex& ids) {
    std::vector<const ResultJson*> found(things.size());
    if (!result_.contains(key)) return found;
    for (const ResultJson& entry : stated_list(result_, key)) {
      const std::string& name = as_name(required(entry, "name"));
      const auto id = ids.find(name);
      if (id == ids.end()) {
        report("unknown-" + noun, fmt::format("the spec has no {} {}", noun, name));
      } else if (found[id->second] != nullptr) {
        report("repeated-" + noun, fmt::format("{} {} is listed twice", noun, name));
      } else {
        found[id->second] = &entry;
      }
    }
    for (std::size_t id = 0; id < things.size(); ++id) {
      if (found[id] == nullptr) report("missing-" + noun, fmt::format("the result lacks {} {}", noun, things[id].name));
    }
    return found;
  }

  void compare_name(const ResultJson& entry, const char* key, const std::string& expected, const std::string& owner) {
    const ResultJson* value = stated(entry, key);
    if (value == nullptr || as_name(*value) == expected) return;
    report("spec-mismatch",
           fmt::format("{} states the {} '{}', but the spec has '{}'", owner, key, as_name(*value), expected));
  }

  void compare_number(const ResultJson& entry, const char* key, double expected, const std::string& owner) {
    const double value = stated_number(entry, key, expected, kUnlimited);
    if (value == expected || std::abs(value - expected) <= check_.tolerance * std::min(value, expected)) return;
    report("spec-mismatch",
           fmt::format("{} states the {} {:.9g}, but the spec has {:.9g}", owner, key, value, expected));
  }

  void compare_ends(const ResultJson& entry, NodeId from, NodeId to, const std::string& owner) {
    compare_name(entry, "from", problem_.nodes[from].name, owner);
    compare_name(entry, "to", problem_.nodes[to].name, owner);
  }

  std::int64_t whole(double count, std::string_view things, const std::string& owner) {
    constexpr double kLargestExact = 9e15;
    if (count == std::round(count) && std::abs(count) <= kLargestExact) return static_cast<std::int64_t>(count);
    report("not-whole", fmt::format("{} states {} {}", owner, count, things));
    return 0;
  }

  DemandAllocation read_demand(DemandId id) {
    if (demand_entries_[id] == nullptr) return {};
    const ResultJson& entry = *demand_entries_[id];
    const Demand& demand = problem_.demands[id];
    const std::string owner = "demand " + demand.name;
    compare_ends(entry, demand.from, demand.to, owner);
    compare_name(entry, "class", demand.traffic_class ? problem_.classes[*demand.traffic_class].name : "", owner);
    compare_name(entry, "group", demand.group ? problem_.groups[*demand.group].name : "", owner);
    compare_number(entry, "connections", static_cast<double>(demand.connections), owner);
    DemandAllocation given{.rate = stated_number(entry, "rate", NAN)};
    for (const ResultJson& route : stated_list(entry, "paths")) {
      std::optional<Path> path = read_path(route, demand.from, owner);
      if (!path) continue;
      PathFlow& added = given.paths.emplace_back(PathFlow{std::move(*path), stated_number(route, "flow", NAN)});
      if (problem_.routing.mode != RoutingMode::Single) continue;
      const double implied = given.rate > 0 ? std::round(added.flow / given.rate) : 0;
      added.connections = whole(stated_number(route, "connections", implied), "connections on a path", owner);
    }
    return given;
  }

  /// A link is crossed away from the node that the path has reached.
  std::optional<Path> read_path(const ResultJson& route, NodeId start, const std::string& owner) {
    const ResultJson::array_t& nodes = stated_list(route, "nodes");
    const auto lists = [&](std::size_t i, NodeId node) {
      return i < nodes.size() && as_name(nodes[i]) == problem_.nodes[node].name;
    };
    Path path;
    NodeId at = start;
    bool nodes_match = lists(0, at);
    for (const ResultJson& name : stated_list(route, "links")) {
      const auto link = link_ids_.find(as_name(name));
      if (link == link_ids_.end()) {
        report("unknown-link", fmt::format("a path of {} has the link {}, which the spec lacks", owner, as_name(name)));
        return std::nullopt;
      }
      path.push_back(problem_.links[link->second].to == at ? reverse_arc(link->second) : forward_arc(link->second));
      at = problem_.head(path.back());
      nodes_match = nodes_match && lists(path.size(), at);
    }
    if (route.contains("nodes") && (!nodes_match || nodes.size() != path.size() + 1)) {
      report("nodes-mismatch", fmt::format("a path of {} lists nodes that its links do not visit", owner));
    }
    return path;
  }

  std::vector<std::int64_t> read_modules(LinkId id) {
    if (link_entries_[id] == nullptr) return {};
    const Link& link = problem_.links[id];
    std::vector<std::int64_t> counts;
    for (const ResultJson& count : stated_list(*link_entries_[id], "modules")) {
      if (!count.is_number()) throw InputError("\"modules\" must be a list of numbers");
      counts.push_back(whole(count.get<double>(), "modules", "link " + link.name));
    }
    if (!counts.empty() && counts.size() != link.modules.size()) {
      report("bad-modules", fmt::format("link {} counts {} kinds of module, but the spec has {}", link.name,
                                        counts.size(), link.modules.size()));
    }
    return counts;
  }

  void read_link(LinkId id, LinkAllocation& use) {
    if (link_entries_[id] == nullptr) return;
    const ResultJson& entry = *link_entries_[id];
    const Link& link = problem_.links[id];
    compare_ends(entry, link.from, link.to, "link " + link.name);
    compare_name(entry, "kind", std::string(link_kind_name(link.kind)), "link " + link.name);
    if (!link.failed) compare_number(entry, "capacity", link.stated_capacity(), "link " + link.name);
    use.load = stated_number(entry, "load", use.load);
    use.reverse_load = stated_number(entry, "reverse_load", use.reverse_load);
    use.size = stated_number(entry, "size", use.size);
    use.cost = stated_number(entry, "cost", use.cost);
  }

  void read_objectives(Allocation& allocation) {
    const ResultJson::array_t& list = stated_list(result_, "objectives");
    if (result_.contains("objectives")) allocation.objectives.resize(list.size());
    const ResultJson nothing = ResultJson::object();
    for (std::size_t s = 0; s < std::min(allocation.objectives.size(), problem_.stages.size()); ++s) {
      const ResultJson& entry = s < list.size() ? list[s] : nothing;
      StageResult& stage = allocation.objectives[s];
      const double no_bound = problem_.stages[s].minimizes() ? -kUnlimited : kUnlimited;
      stage.value = stated_number(entry, "value", stage.value, -kUnlimited);
      stage.bound =
          stated_number(entry, "bound", allocation.status == Status::Optimal ? stage.value : no_bound, no_bound);
    }
  }

  /// Empty unless every policy limit is listed with a price.
  std::vector<double> read_policy_prices() {
    const std::vector<PolicyLimit> limits = policy_limits(problem_);
    std::map<std::pair<std::string_view, std::string_view>, PolicyId> ids;
    for (PolicyId id = 0; id < limits.size(); ++id)
      ids[{policy_kind_name(limits[id].kind), policy_owner(problem_, limits[id])}] = id;
    std::vector<double> prices(limits.size(), NAN);
    for (const ResultJson& entry : stated_list(result_, "limits")) {
      const std::string& kind = as_name(required(entry, "kind"));
      const std::string& name = as_name(required(entry, "name"));
      const auto found = ids.find({kind, name});
      if (found == ids.end()) {
        report("spec-mismatch", fmt::format("the spec has no {} for {}", kind, name));
        continue;
      }
      const PolicyLimit& limit = limits[found->second];
      compare_number(entry, "bound", limit.bound, policy_phrase(problem_, limit));
      prices[found->second] = stated_number(entry, "price", NAN);
    }
    if (std::ranges::any_of(prices, [](double price) { return std::isnan(price); })) prices.clear();
    return prices;
  }

  std::optional<Prices> read_prices() {
    Prices prices{.budget = stated_number(result_, "budget_price", 0, 0), .policies = read_policy_prices()};
    bool has_tolls = false;
    for (const ResultJson* entry : link_entries_) {
      const auto number = [&](const char* key) { return entry != nullptr ? stated_number(*entry, key, 0, 0) : 0; };
      prices.capacity.insert(prices.capacity.end(), {number("price"), number("reverse_price")});
      prices.tolls.insert(prices.tolls.end(), {number("toll"), number("reverse_toll")});
      has_tolls = has_tolls || (entry != nullptr && stated(*entry, "toll") != nullptr);
    }
    if (!has_tolls) prices.tolls.clear();
    if (const ResultJson* weights = stated(result_, "outcome_weights"); weights != nullptr && weights->is_array()) {
      for (const ResultJson& weight : *weights)
        prices.outcome_weights.push_back(weight.is_number() ? weight.get<double>() : NAN);
    }
    return prices;
  }

  const Problem& problem_;
  const ResultJson& result_;
  ResultCheck& check_;
  NameIndex link_ids_;
  std::vector<const ResultJson*> link_entries_;
  std::vector<const ResultJson*> demand_entries_;
};

Status status_named(std::string_view name) {
  for (const Status status :
       {Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unbounded, Status::NoSolution}) {
    if (status_name(status) == name) return status;
  }
  throw InputError(fmt::format("'{}' is not a status", name));
}

ResultJson parse_result(std::string_view text) {
  ResultJson result;
  try {
    result = ResultJson::parse(text);
  } catch (const ResultJson::parse_error& error) {
    throw InputError(fmt::format("it is not JSON, or is cut short, at byte {}", error.byte));
  } catch (const ResultJson::out_of_range&) {
    throw InputError("it has a number that is too large");
  }
  const double format = stated_number(result, "format", 1);
  if (format != 1) throw InputError(fmt::format("it has format {}, and this fairc reads format 1", format));
  return result;
}

}  // namespace

ResultCheck check_result(Problem problem, std::string_view json, const ResultCheckOptions& options) {
  const ResultJson result = parse_result(json);
  const std::string& word = as_name(required(result, "status"));
  const Status status = status_named(word);
  if (!Allocation{.status = status}.has_rates()) {
    return {{{"no-allocation", fmt::format("the result is '{}', and has no allocation to check", word)}}};
  }
  required(result, "demands");

  ResultCheck check{.claims_optimal = status == Status::Optimal};
  check.tolerance = options.tolerance.value_or(
      std::clamp(stated_number(result, "tolerance", 0, 0), kVerifyTolerance, kLoosestStatedTolerance));
  const double gap = options.integer_gap.value_or(stated_number(result, "gap_limit", SolveOptions{}.gap, kUnlimited));
  ResultReader reader(problem, result, check);
  const Goals goals = goals_of(problem);
  const Allocation allocation = reader.read(goals, status);
  reader.check_outcomes(allocation);
  reader.check_party_outcomes(allocation);
  reader.check_fairness(allocation);
  std::ranges::move(verify(problem, allocation, check.tolerance, gap), std::back_inserter(check.violations));
  check.bound_proved = check.violations.empty() && offers_price_proof(problem, goals, allocation) &&
                       allocation.objectives.front().bound < kUnlimited;
  return check;
}

}  // namespace fairc
