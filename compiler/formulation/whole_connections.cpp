#include "compiler/formulation/whole_connections.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "compiler/formulation/families.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

struct ProductFamilies {
  const Family* use;
  const Family* part;
  const Family* off;
  const Family* cap;
  const Family* on;
  const Family* least;
};

constexpr ProductFamilies kOnPath{&family::kPathUse, &family::kPathPart, &family::kPathOff,
                                  &family::kPathCap, &family::kPathOn,   &family::kPathLeast};
constexpr ProductFamilies kOnHop{&family::kHopUse, &family::kHopPart, &family::kHopOff,
                                 &family::kHopCap, &family::kHopOn,   &family::kHopLeast};

/// A demand's connections on one path or arc.
struct Channel {
  Expression count;
  Expression traffic;
};

class WholeFormulation {
 public:
  WholeFormulation(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, DemandId id,
                   const NetworkModel& model)
      : builder_(builder),
        links_(model.links),
        rate_(model.demands[id].rate),
        connections_(program.problem.demands[id].connections),
        known_(plan.routes[id].rate_known),
        lower_(plan.ranges[id].lower),
        upper_(std::max(lower_, std::min(plan.ranges[id].upper, plan.ceilings[id]))),
        size_(traffic_size(program, plan, id)) {}

  /// `place` holds the indices before the digit's.
  Channel add_channel(const ProductFamilies& families, const Origin& place, std::span<const ArcId> arcs) {
    double width = kUnlimited;
    for (const ArcId arc : arcs) width = std::min(width, links_.load_limits[arc]);
    const Channel channel = known_ ? add_count(families, place, width) : add_digits(families, place, width);
    for (const ArcId arc : arcs) {
      for (const auto& [column, coefficient] : channel.traffic.terms)
        builder_.set(links_.arc_rows[arc], column, coefficient);
    }
    return channel;
  }

  /// The channels, added up with their signs, carry `portion` (1 or 0) times the demand.
  void add_balance(const Origin& count_row, const Origin& traffic_row, Channel sum, double portion) {
    const double count = portion * static_cast<double>(connections_);
    builder_.constrain(count_row, count, std::move(sum.count), count, 1);
    if (!known_) builder_.constrain(traffic_row, 0, std::move(sum.traffic.add(rate_, -count)), 0, size_);
  }

 private:
  static Origin name(const Family* family, Origin place, int digit) {
    place.family = family;
    place.index[family->arity - 1] = static_cast<std::uint32_t>(digit) + 1;
    return place;
  }

  /// The most connections that fit at the least rate.
  [[nodiscard]] double most_connections(double width) const {
    const auto all = static_cast<double>(connections_);
    return lower_ > 0 ? std::min(all, std::floor(width / lower_ * (1 + kNegligible))) : all;
  }

  Channel add_count(const ProductFamilies& families, const Origin& place, double width) {
    const ColumnId count = builder_.count(name(families.use, place, 0), 0, most_connections(width), true);
    return {Expression().add(count, 1), Expression().add(count, lower_)};
  }

  Channel add_digits(const ProductFamilies& families, const Origin& place, double width) {
    Channel channel;
    const auto digits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(connections_)));
    for (int digit = 0; digit < digits; ++digit) {
      const double worth = std::ldexp(1.0, digit);
      const ColumnId use =
          builder_.count(name(families.use, place, digit), 0, worth <= most_connections(width) ? 1 : 0, true);
      const ColumnId part = builder_.column(name(families.part, place, digit), 0, kUnlimited, size_);
      // lower <= part / worth - by_rate * rate - by_use * use <= upper
      const auto bound = [&](const Family* family, double lower, double by_rate, double by_use, double upper) {
        builder_.constrain(name(family, place, digit), lower * worth,
                           Expression().add(part, 1).add(rate_, -worth * by_rate).add(use, -worth * by_use),
                           upper * worth, size_);
      };
      bound(families.off, -kUnlimited, 0, std::min(upper_, width / worth), 0);
      if (lower_ > 0) bound(families.least, 0, 0, lower_, kUnlimited);
      // A lone connection's traffic has nowhere to go but along its path, which implies the other two.
      if (connections_ > 1 || &families == &kOnHop) {
        bound(families.cap, -kUnlimited, 1, lower_, -lower_);
        bound(families.on, -upper_, 1, upper_, kUnlimited);
      }
      channel.count.add(use, worth);
      channel.traffic.add(part, 1);
    }
    return channel;
  }

  ModelBuilder& builder_;
  const LinkModel& links_;
  ColumnId rate_;
  std::int64_t connections_;
  bool known_;
  double lower_;
  double upper_;
  double size_;
};

void accumulate(Channel& sum, const Channel& channel, double sign) {
  sum.count.add(channel.count, sign);
  sum.traffic.add(channel.traffic, sign);
}

void add_same_cost(ModelBuilder& builder, const Problem& problem, DemandId id, std::span<const Path> paths,
                   std::span<const Expression> counts) {
  const auto groups = cost_groups(problem, paths);
  if (groups.size() < 2) return;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    Expression in_group;
    in_group.add(builder.count(at(family::kCostGroup, id, g + 1), 0, 1, true),
                 -static_cast<double>(problem.demands[id].connections));
    for (const std::size_t p : groups[g]) in_group.add(counts[p], 1);
    builder.constrain(at(family::kSameCost, id, g + 1), 0, std::move(in_group), 0, 1);
  }
}

}  // namespace

void add_whole_paths(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, DemandId demand,
                     NetworkModel& model) {
  const Problem& problem = program.problem;
  WholeFormulation whole(builder, program, plan, demand, model);
  const std::vector<Path>& paths = plan.routes[demand].paths;
  std::vector<Expression>& counts = model.demands[demand].counts;
  Channel all;
  for (std::size_t p = 0; p < paths.size(); ++p) {
    Channel channel = whole.add_channel(kOnPath, at(family::kPathUse, demand, p + 1), paths[p]);
    accumulate(all, channel, 1);
    counts.push_back(std::move(channel.count));
    model.demands[demand].traffics.push_back(std::move(channel.traffic));
  }
  whole.add_balance(at(family::kRouted, demand), at(family::kCarried, demand), std::move(all), 1);
  if (same_cost_matters(problem, demand)) add_same_cost(builder, problem, demand, paths, counts);
}

void add_whole_flow(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, DemandId demand,
                    NetworkModel& model) {
  const Problem& problem = program.problem;
  WholeFormulation whole(builder, program, plan, demand, model);
  const NodeId source = problem.demands[demand].from;
  const NodeId target = problem.demands[demand].to;
  std::vector<Expression>& counts = model.demands[demand].counts;
  counts.resize(problem.arc_count());
  model.demands[demand].traffics.resize(counts.size());
  std::vector<Channel> arriving(problem.nodes.size());
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    if (!problem.has_arc(arc) || problem.head(arc) == source || problem.tail(arc) == target) continue;
    if (problem.tail(arc) != source && !problem.nodes[problem.tail(arc)].transit) continue;
    Channel channel =
        whole.add_channel(kOnHop, at(family::kHopUse, demand, link_of(arc), problem.tail(arc)), {&arc, 1});
    accumulate(arriving[problem.head(arc)], channel, 1);
    accumulate(arriving[problem.tail(arc)], channel, -1);
    counts[arc] = std::move(channel.count);
    model.demands[demand].traffics[arc] = std::move(channel.traffic);
  }
  for (NodeId node = 0; node < arriving.size(); ++node) {
    if (node == source || arriving[node].count.terms.empty()) continue;
    whole.add_balance(at(family::kThrough, demand, node), at(family::kConserved, demand, node),
                      std::move(arriving[node]), node == target ? 1 : 0);
  }
}

}  // namespace fairc
