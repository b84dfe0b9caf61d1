// A checked spec: every name resolved, every default filled in, every rate in the spec's unit.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/location.hpp"

namespace fairc {

inline constexpr double kUnlimited = std::numeric_limits<double>::infinity();

// Positions in the Problem's lists.
using NodeId = std::uint32_t;
using LinkId = std::uint32_t;
using ClassId = std::uint32_t;
using DemandId = std::uint32_t;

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
};

/// A link's size is its load (OneWay), the larger of its two loads (Duplex), or their sum (Shared).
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
};

struct TrafficClass {
  std::string name;
  double reserve = 0;
  Location where;
};

/// `connections` connections with one rate. All rates here are per connection.
struct Demand {
  std::string name;
  std::optional<ClassId> traffic_class;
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
};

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
};

enum class Aggregate : std::uint8_t { Sum, Min, Worst, Owa, Leximin };

/// One objective. Stages are optimised in order, each among the optima of those before it.
struct Stage {
  std::string text;             ///< As reported: "maximize sum of log(rate) over gold"
  bool minimizes_cost = false;  ///< If so, the members up to `where` are unused
  Aggregate aggregate = Aggregate::Sum;
  Outcome outcome;
  /// For Min, Worst and Owa: the weights of the outcomes sorted worst first. They are positive, never increase and
  /// add up to 1; the outcomes beyond them weigh nothing. Min and Leximin have {1}.
  std::vector<double> order_weights;
  std::vector<ClassId> over;      ///< As written; empty for all demands
  std::vector<DemandId> demands;  ///< Those it covers, ascending, at least one
  Location where;
};

struct Problem {
  std::string unit;  ///< "kbps"; empty if the spec states none
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<TrafficClass> classes;
  std::vector<Demand> demands;
  double budget = kUnlimited;  ///< Covers the link costs and the classes' reserves
  Location budget_where;
  Routing routing;
  std::vector<Stage> stages;
  std::vector<std::string> files;  ///< Names for Location::file

  [[nodiscard]] std::size_t arc_count() const { return 2 * links.size(); }
  [[nodiscard]] bool has_arc(ArcId arc) const {
    const Link& link = links[link_of(arc)];
    return !link.failed && !(is_reverse(arc) && link.kind == LinkKind::OneWay);
  }
  [[nodiscard]] NodeId tail(ArcId arc) const {
    return is_reverse(arc) ? links[link_of(arc)].to : links[link_of(arc)].from;
  }
  [[nodiscard]] NodeId head(ArcId arc) const { return tail(arc ^ 1U); }

  [[nodiscard]] double reserves() const {
    double total = 0;
    for (const TrafficClass& traffic_class : classes) total += traffic_class.reserve;
    return total;
  }
  /// What the links may cost. Negative if the reserves alone exceed the budget.
  [[nodiscard]] double spendable() const {
    constexpr double kRounding = 1e-14;  // Reserves of 0.1 and 0.2 fit a budget of 0.3
    const double left = budget - reserves();
    return left < 0 && -left <= kRounding * budget ? 0 : left;
  }
};

}  // namespace fairc
