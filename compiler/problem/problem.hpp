// A checked spec: every name resolved, every default filled in, every rate in the spec's unit.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/location.hpp"
#include "support/tolerances.hpp"

namespace fairc {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

// Positions in the Problem's lists.
using NodeId = std::uint32_t;
using LinkId = std::uint32_t;
using ClassId = std::uint32_t;
using DemandId = std::uint32_t;
using GroupId = std::uint32_t;

/// One direction of a link: 2 * link as written, 2 * link + 1 against it. A one-way link has only the first, but
/// arrays over arcs always have 2 * links entries.
using ArcId = std::uint32_t;
using Path = std::vector<ArcId>;

constexpr ArcId forward_arc(LinkId link) { return 2 * link; }
constexpr ArcId reverse_arc(LinkId link) { return 2 * link + 1; }
constexpr LinkId link_of(ArcId arc) { return arc / 2; }
constexpr bool is_reverse(ArcId arc) { return arc % 2 == 1; }

struct Point {
  double x = 0;
  double y = 0;
  bool operator==(const Point&) const = default;
};

struct Node {
  std::string name;
  std::optional<Point> at;
  double capacity = kUnlimited;      ///< For all load that starts, ends or passes here, each unit once
  double max_sent = kUnlimited;      ///< For the throughput of the demands that start here
  double max_received = kUnlimited;  ///< And of those that end here
  bool transit = true;               ///< Whether a path may pass through
  Location where;
};

/// A link's size is its load (OneWay), the larger of its two loads (Duplex), or their sum (Shared), divided by its
/// `max_utilization`.
enum class LinkKind : std::uint8_t { OneWay, Duplex, Shared };

constexpr std::string_view link_kind_name(LinkKind kind) {
  return kind == LinkKind::OneWay ? "oneway" : kind == LinkKind::Duplex ? "duplex" : "shared";
}

struct Module {
  double size = 0;  ///< Positive and finite
  double price = 0;
};

/// With extra = max(0, size - installed), a link costs
///   cost * extra + the prices of modules that cover extra (if it has any) + usage_cost * both loads
///   + setup (if it carries anything).
struct Link {
  std::string name;
  NodeId from = 0;
  NodeId to = 0;  ///< Differs from `from`
  LinkKind kind = LinkKind::OneWay;
  double capacity = kUnlimited;  ///< May be 0
  /// Where `minimize utilization` comes first, a finite positive capacity stands here and `capacity` is unlimited.
  std::optional<double> lifted_capacity;
  double max_utilization = 1;                 ///< Positive
  std::optional<double> failure_utilization;  ///< Stands in for that in a failure, under `reroute`
  std::optional<double> length;               ///< In km, if it is given. What depends on it is already worked out
  double installed = 0;
  double cost = 0;
  std::vector<Module> modules;
  double setup = 0;
  double usage_cost = 0;
  double metric = 1;
  double delay = 0;  ///< Milliseconds
  /// A failed link keeps its id, but has no arcs: no path, listed under `via` or not, may use it.
  bool failed = false;
  Location where;

  [[nodiscard]] double stated_capacity() const { return lifted_capacity.value_or(capacity); }
  /// Whether it has a part in `minimize utilization`.
  [[nodiscard]] bool has_utilization() const {
    return !failed && stated_capacity() > 0 && stated_capacity() < kUnlimited;
  }
};

struct TrafficClass {
  std::string name;
  double reserve = 0;
  Location where;
};

/// The parts of a demand's or a group's rates that were written in %: what each gains from a unit more of volume.
struct PerVolume {
  double minimum = 0;
  double failure_minimum = 0;
  double maximum = 0;
  double reservation = 0;
  double aspiration = 0;
  std::vector<double> utility;  ///< For each point; may be empty if all are 0
};

/// A tenant, region or other set of demands. Its rates are of their total throughput.
struct Group {
  std::string name;
  double weight = 1;
  double minimum = 0;
  double maximum = kUnlimited;
  std::optional<double> reservation;
  std::optional<double> aspiration;
  std::vector<Point> utility;
  Location where;
  std::optional<double> failure_minimum;
  double volume = 0;  ///< At which its rates stand here: Σ connections * volume, or 0 if a demand has none
  PerVolume per_volume;
};

/// `connections` connections with one rate. All rates here are per connection.
struct Demand {
  std::string name;
  std::optional<ClassId> traffic_class;
  std::optional<GroupId> group;
  NodeId from = 0;
  NodeId to = 0;  ///< Differs from `from`
  std::int64_t connections = 1;
  std::optional<double> volume;
  double minimum = 0;
  double maximum = kUnlimited;
  std::optional<double> reservation;
  std::optional<double> aspiration;
  double delay_weight = 0;
  std::optional<double> delay_reservation;
  std::optional<double> delay_aspiration;
  std::vector<Point> utility;  ///< (rate, value): rates rise, values never fall
  double weight = 1;
  std::optional<std::uint32_t> max_hops;
  double max_delay = kUnlimited;  ///< Milliseconds
  std::vector<Path> via;          ///< Distinct loop-free paths from `from` to `to`; empty allows any path
  bool same_cost = false;
  Location where;
  std::optional<double> failure_minimum;  ///< Stands in for `minimum` in a failure
  PerVolume per_volume;                   ///< All 0 without a `volume`
};

/// The user's own limit: Σ factor * quantity <= bound. Either all its terms are costs, or none is.
struct Limit {
  struct Term {
    /// Load is of both directions, and Cost is all that is spent on the link.
    enum class Quantity : std::uint8_t { Load, Size, Throughput, Cost };
    Quantity quantity = Quantity::Load;
    std::uint32_t id = 0;  ///< A demand for Throughput, and otherwise a link
    double factor = 1;     ///< Not negative
  };
  std::string name;
  std::vector<Term> terms;
  double bound = kUnlimited;  ///< Not negative
  Location where;

  [[nodiscard]] bool is_of_money() const { return !terms.empty() && terms.front().quantity == Term::Quantity::Cost; }
};

/// One traffic matrix.
struct TrafficMatrix {
  std::string name;
  double scale = 1;   ///< Positive
  double weight = 1;  ///< Its part of the time, before the weights are scaled. Positive
  /// In place of the demands' own, by ascending id. With 0 a demand is absent.
  std::vector<std::pair<DemandId, double>> volumes;
  Location where;
};

/// What a `failure` statement names: links that are down together. Two outages never coincide.
struct Outage {
  std::string name;
  std::vector<LinkId> links;  ///< Ascending, with all those of a node that fails
  std::optional<double> probability;
  Location where;
  std::vector<std::vector<LinkId>> halves;  ///< Of a `pair`: the links of each of the two. Otherwise empty
};

struct Period {
  std::string name;
  double scale = 1;  ///< Positive
  double budget = kUnlimited;
  double price_factor = 1;  ///< Positive
  /// Under `--design`: for each link, its stated capacity in this period. Otherwise empty.
  std::vector<double> capacities;
  Location where;
};

enum class Recovery : std::uint8_t { Reroute, Dedicated };

enum class RoutingMode : std::uint8_t { Split, Single, Shortest, Ecmp };

struct Routing {
  RoutingMode mode = RoutingMode::Split;
  std::optional<std::uint32_t> path_limit;  ///< The K of `paths K`
  Location where;
};

enum class OutcomeKind : std::uint8_t { Rate, Throughput, Share, Log, Alpha, Achievement, AchievementPieces, Utility };

struct Outcome {
  OutcomeKind kind = OutcomeKind::Rate;
  double alpha = 0;               ///< Alpha
  std::uint32_t pieces = 0;       ///< AchievementPieces: n
  std::optional<double> penalty;  ///< AchievementPieces: M
  bool per_weight = false;        ///< Rate and Share: divided by the party's weight, which is positive

  bool operator==(const Outcome&) const = default;
};

/// WorstPart is `worst(P%)`. It and Wowa weigh the parties by their `weight`, of which some is positive.
enum class Aggregate : std::uint8_t { Sum, Min, Worst, Owa, Leximin, WorstPart, Wowa };

/// Who is owed fairness: each demand, or each set of demands that have this in common.
enum class PartyKind : std::uint8_t { Demand, Group, Class, Source, Target };

/// In the order of PartyKind, as after `per`.
inline constexpr std::array<std::string_view, 5> kPartyKindNames{"demand", "group", "class", "source", "target"};

constexpr std::string_view party_kind_name(PartyKind kind) { return kPartyKindNames[static_cast<std::size_t>(kind)]; }

/// How a party's outcomes in the scenarios become one number.
enum class TimeMeasure : std::uint8_t { AtWorst, OnAverage, InWorstPart };

/// One objective. Stages are optimised in order, each among the optima of those before it.
struct Stage {
  std::string text;  ///< As reported: "maximize sum of log(rate) over gold"
  // With either of these, the members up to `where` are unused.
  bool minimizes_cost = false;
  bool minimizes_utilization = false;
  Aggregate aggregate = Aggregate::Sum;
  Outcome outcome;
  /// For Min, Worst and Owa: the weights of the outcomes sorted worst first. They are positive, never increase and
  /// add up to 1; the outcomes beyond them weigh nothing. Min and Leximin have {1}. For Wowa: v1 to vm, likewise, but
  /// with any zeros at the end.
  std::vector<double> order_weights;
  double worst_part = 1;  ///< WorstPart: above 0, and at most 1
  PartyKind per = PartyKind::Demand;
  std::vector<ClassId> over;      ///< As written; empty for all demands
  std::vector<DemandId> demands;  ///< Those it covers, ascending, at least one. Each belongs to a party
  TimeMeasure time = TimeMeasure::AtWorst;
  double worst_time = 1;  ///< InWorstPart: above 0, and at most 1
  bool when_intact = false;
  Location where;

  [[nodiscard]] bool minimizes() const { return minimizes_cost || minimizes_utilization; }
};

struct Problem {
  std::string unit;  ///< "kbps"; empty if the spec states none
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<TrafficClass> classes;
  std::vector<Group> groups;
  std::vector<Demand> demands;
  std::vector<Limit> limits;
  double budget = kUnlimited;  ///< Covers the link costs and the classes' reserves
  Location budget_where;
  Routing routing;
  std::vector<Stage> stages;
  std::vector<std::string> files;  ///< Names for Location::file

  // Each combination of these is a scenario: see compiler/scenarios/scenarios.hpp.
  std::vector<Period> periods;
  std::vector<TrafficMatrix> traffics;
  std::vector<Outage> outages;
  Recovery recovery = Recovery::Reroute;

  [[nodiscard]] bool has_scenarios() const { return !periods.empty() || !traffics.empty() || !outages.empty(); }

  [[nodiscard]] std::size_t arc_count() const { return 2 * links.size(); }
  [[nodiscard]] bool has_arc(ArcId arc) const {
    const Link& link = links[link_of(arc)];
    return !link.failed && !(is_reverse(arc) && link.kind == LinkKind::OneWay);
  }
  [[nodiscard]] NodeId tail(ArcId arc) const {
    return is_reverse(arc) ? links[link_of(arc)].to : links[link_of(arc)].from;
  }
  [[nodiscard]] NodeId head(ArcId arc) const { return tail(arc ^ 1U); }

  [[nodiscard]] bool minimizes_utilization() const {
    return std::ranges::any_of(stages, &Stage::minimizes_utilization);
  }

  [[nodiscard]] double reserves() const {
    double total = 0;
    for (const TrafficClass& traffic_class : classes) total += traffic_class.reserve;
    return total;
  }
  /// What the links may cost. Negative if the reserves alone exceed the budget.
  [[nodiscard]] double spendable() const {
    const double left = budget - reserves();
    return left < 0 && -left <= kTypedRounding * budget ? 0 : left;
  }
};

}  // namespace fairc
