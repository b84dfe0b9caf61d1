#include "report/result/phrases.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "report/writers/numbers.hpp"
#include "report/writers/table.hpp"
#include "runtime/explain/utilization.hpp"
#include "support/tolerances.hpp"

namespace fairc {

std::string_view class_name(const Problem& problem, const Demand& demand) {
  return demand.traffic_class ? std::string_view(problem.classes[*demand.traffic_class].name) : "";
}

std::string_view group_name(const Problem& problem, const Demand& demand) {
  return demand.group ? std::string_view(problem.groups[*demand.group].name) : "";
}

std::string_view link_state(const Problem& problem, const Allocation& allocation, LinkId id) {
  const Link& link = problem.links[id];
  if (link.lifted_capacity && !reaches(1, fullness(problem, allocation, id))) return "over";
  return link.failed ? "failed" : is_ever_bottleneck(problem, allocation, id) ? "full" : "";
}

std::string_view outcome_name(OutcomeKind kind) {
  switch (kind) {
    case OutcomeKind::Rate: break;
    case OutcomeKind::Throughput: return "throughput";
    case OutcomeKind::Share: return "share";
    case OutcomeKind::Log: return "log(rate)";
    case OutcomeKind::Alpha: return "alpha utility";
    case OutcomeKind::Achievement:
    case OutcomeKind::AchievementPieces: return "achievement";
    case OutcomeKind::Utility: return "utility";
  }
  return "rate";
}

std::string outcome_name(const Stage& stage) {
  return fmt::format("{}{}", outcome_name(plain_kind(stage.outcome)), stage.outcome.per_weight ? " / weight" : "");
}

std::string outcome_per_party(const Stage& stage) {
  if (stage.per == PartyKind::Demand) return outcome_name(stage);
  return fmt::format("{} per {}", outcome_name(stage), party_kind_name(stage.per));
}

std::string time_phrase(const Problem& problem, const Stage& stage) {
  if (!problem.has_scenarios()) return "";
  const std::string measure = stage.time == TimeMeasure::InWorstPart
                                  ? fmt::format(" in worst {}%", format_number(100 * stage.worst_time))
                              : stage.time == TimeMeasure::OnAverage ? " on average"
                                                                     : " at worst";
  return stage.when_intact ? measure + " when intact" : measure;
}

std::string outcome_text(const Problem& problem, OutcomeKind kind, double outcome) {
  constexpr int kDigits = 5;
  if (kind == OutcomeKind::Share) return format_percent(outcome);
  if (kind == OutcomeKind::Rate || kind == OutcomeKind::Throughput) return format_rate(outcome, problem.unit);
  // Achievement is about 1 in size, so that smaller decimals are noise.
  const bool about_one = kind == OutcomeKind::Achievement || kind == OutcomeKind::AchievementPieces;
  return format_number(about_one ? std::round(outcome * 1e5) / 1e5 : outcome, kDigits);
}

std::string_view status_phrase(Status status) {
  if (status == Status::Feasible) return "feasible, with no proof that it is the best";
  return status == Status::NoSolution ? "no solution: stopped before any was found" : status_name(status);
}

std::string spec_name(const Problem& problem) {
  if (problem.files.empty()) return "spec";
  return problem.files.front().substr(problem.files.front().rfind('/') + 1);
}

std::string objective_text(const Problem& problem) {
  std::string text;
  for (const Stage& stage : problem.stages) text.append(text.empty() ? "" : " then ").append(stage.text);
  return text;
}

std::string network_size(const Problem& problem) {
  return fmt::format("{}, {}, {}", format_count(problem.nodes.size(), "node"),
                     format_count(problem.links.size(), "link"), format_count(problem.demands.size(), "demand"));
}

std::string place_text(const Problem& problem, const Location& where) {
  if (where.line == 0 || where.file >= problem.files.size()) return "";
  return fmt::format("{}:{}", problem.files[where.file], where.line);
}

std::string link_ends(const Problem& problem, const Link& link) {
  const char* arrow = link.kind == LinkKind::OneWay ? "->" : link.kind == LinkKind::Duplex ? "<->" : "--";
  return fmt::format("{} {} {}", problem.nodes[link.from].name, arrow, problem.nodes[link.to].name);
}

std::string path_nodes(const Problem& problem, const Path& path) {
  std::string text = path.empty() ? "" : problem.nodes[problem.tail(path.front())].name;
  for (const ArcId arc : path) text.append(" > ").append(problem.nodes[problem.head(arc)].name);
  return text;
}

std::string path_links(const Problem& problem, const Path& path) {
  std::string text;
  for (const ArcId& arc : path) text.append(&arc == path.data() ? "" : ", ").append(problem.links[link_of(arc)].name);
  return text;
}

std::string purchase_text(const Problem& problem, const Link& link, const LinkAllocation& use) {
  const double bought = use.size > link.installed * (1 + kNegligible) ? use.size - link.installed : 0;
  return purchase_text(problem, link, PeriodLink{use.size, bought, use.modules, link.setup > 0 && use.size > 0});
}

std::string purchase_text(const Problem& problem, const Link& link, const PeriodLink& paid) {
  std::vector<std::string> parts;
  for (std::size_t m = 0; m < link.modules.size(); ++m) {
    if (paid.modules[m] == 0) continue;
    parts.push_back(fmt::format("{} x {}", paid.modules[m], format_rate(link.modules[m].size, problem.unit)));
  }
  if (link.modules.empty() && link.cost > 0 && paid.bought > kSumRounding * paid.size) {
    parts.push_back(format_rate(paid.bought, problem.unit));
  }
  if (paid.setup) parts.emplace_back("set-up");
  return joined(parts, " + ");
}

std::optional<double> arc_price(const Problem& problem, const std::optional<Prices>& prices, ArcId arc) {
  if (!prices || arc >= prices->capacity.size()) return std::nullopt;
  if (is_reverse(arc) && problem.links[link_of(arc)].kind != LinkKind::Duplex) return std::nullopt;
  return prices->capacity[arc];
}

std::optional<double> utilisation(const Link& link, const LinkAllocation& use) {
  const double available = size_available(link, use);
  if (link.failed || available == kUnlimited || (available == 0 && link.capacity > 0)) return std::nullopt;
  return available > 0 ? use.size / available : 1;
}

std::optional<double> peak_utilisation(const Problem& problem, const Allocation& allocation, LinkId id) {
  const std::optional<double> used = utilisation(problem.links[id], allocation.links[id]);
  return used ? std::optional(std::max(*used, fullness(problem, allocation, id))) : std::nullopt;
}

bool has_achievement(const Demand& demand) {
  const auto rising = [](std::optional<double> zero, std::optional<double> one) { return zero > 0.0 && one > zero; };
  return rising(demand.reservation, demand.aspiration) &&
         (demand.delay_weight == 0 ||
          (demand.volume > 0.0 && rising(demand.delay_reservation, demand.delay_aspiration)));
}

}  // namespace fairc
