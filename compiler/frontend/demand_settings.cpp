#include "compiler/frontend/demand_settings.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include <fmt/core.h>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

class DemandFiller {
 public:
  DemandFiller(const Layers& layers, Demand& demand, Lowering& lowering, bool is_group = false)
      : layers_(layers),
        demand_(demand),
        lowering_(lowering),
        problem_(lowering.problem),
        is_group_(is_group),
        valid_(layers.all_valid()) {}

  [[nodiscard]] bool valid() const { return valid_; }

  /// Messages then name the scenario.
  void place_in(ScenarioId scenario) { scenario_ = scenario; }
  /// Says why the demand has no volume, although some traffics give it one.
  void lacks_volume_in(const TrafficMatrix& traffic) { lacking_ = &traffic; }

  void fill_numbers() {
    if (const auto connections = number(Key::Connections))
      demand_.connections = static_cast<std::int64_t>(*connections);
    demand_.minimum = number(Key::Minimum).value_or(0);
    demand_.failure_minimum = number(Key::FailureMinimum);
    demand_.maximum = number(Key::Maximum).value_or(kUnlimited);
    demand_.reservation = number(Key::Reservation);
    demand_.aspiration = number(Key::Aspiration);
    demand_.delay_weight = number(Key::DelayWeight).value_or(0);
    demand_.delay_reservation = number(Key::DelayReservation);
    demand_.delay_aspiration = number(Key::DelayAspiration);
    demand_.weight = number(Key::Weight).value_or(1);
    demand_.max_delay = number(Key::MaxDelay).value_or(kUnlimited);
    demand_.same_cost = number(Key::SameCost) == 1.0;
    if (const double hops = number(Key::MaxHops).value_or(kUnlimited); hops < kUnlimited) {
      demand_.max_hops = static_cast<std::uint32_t>(hops);
    }
    require_within_maximum(Key::Minimum, demand_.minimum);
    if (demand_.failure_minimum) require_within_maximum(Key::FailureMinimum, *demand_.failure_minimum);
    demand_.per_volume = {part(Key::Minimum), part(Key::FailureMinimum), part(Key::Maximum), part(Key::Reservation),
                          part(Key::Aspiration)};
    require_above(Key::Aspiration, demand_.aspiration, Key::Reservation, demand_.reservation);
    require_above(Key::DelayAspiration, demand_.delay_aspiration, Key::DelayReservation, demand_.delay_reservation);
  }

  void fill_utility() {
    const Setting* utility = layers_[Key::Utility];
    if (utility == nullptr || (!scenario_ && !lowering_.has_room_for(utility->pairs.size(), utility->where))) return;
    for (const PairSetting& pair : utility->pairs) {
      const std::optional<double> rate = resolve(pair.first, Key::Utility, pair.where);
      if (!rate) return;
      const Point point{*rate, pair.second};
      if (!demand_.utility.empty()) {
        const Point last = demand_.utility.back();
        if (point.x <= last.x) {
          return report(
              Code::WrongOrder, pair.where,
              fmt::format("a utility's rates must rise, but {} follows {}{}", point.x, last.x, place(Key::Utility)));
        }
        if (point.y < last.y) {
          return report(Code::WrongOrder, pair.where,
                        fmt::format("a utility's values cannot fall, but {} follows {}", point.y, last.y));
        }
      }
      demand_.utility.push_back(point);
      if (!pair.first.part) continue;
      demand_.per_volume.utility.resize(utility->pairs.size());
      demand_.per_volume.utility[demand_.utility.size() - 1] = *pair.first.part;
    }
  }

  void fill_via() {
    const Setting* via = layers_[Key::Via];
    if (via == nullptr) return;
    std::set<Path> distinct;
    for (const std::vector<ViaStep>& steps : via->paths) {
      if (!lowering_.has_room_for(steps.size(), via->where)) return;
      std::optional<Path> path = walk(steps);
      if (path && distinct.insert(*path).second) demand_.via.push_back(*std::move(path));
    }
  }

  void check_routing() {
    const RoutingMode mode = problem_.routing.mode;
    if (demand_.same_cost && mode != RoutingMode::Single && lowering_.spec.complete()) {
      lowering_.diagnostics.add(Code::NoEffect, layers_[Key::SameCost]->where,
                                "same_cost has no effect without 'routing single'");
    }
    if (mode != RoutingMode::Ecmp) return;
    if (!demand_.via.empty()) refuse_under_ecmp(Key::Via);
    if (demand_.max_hops) refuse_under_ecmp(Key::MaxHops);
    if (demand_.max_delay < kUnlimited) refuse_under_ecmp(Key::MaxDelay);
  }

 private:
  void report(Code code, Location where, std::string message, std::string hint = {}) {
    Diagnostic diagnostic{code, where, std::move(message), std::move(hint)};
    if (!demand_.name.empty() && (where.file != demand_.where.file || where.line != demand_.where.line)) {
      diagnostic.related.push_back(
          {demand_.where, (is_group_ ? "for group " : "for demand ") + in_quotes(demand_.name)});
    }
    lowering_.diagnostics.add(std::move(diagnostic));
    valid_ = false;
  }

  /// " in scenario 'x'", or nothing. A failure_minimum holds only in the failures that follow an intact scenario.
  [[nodiscard]] std::string place(Key key) const {
    if (!scenario_) return {};
    const bool in_next = key == Key::FailureMinimum && !problem_.outages.empty() && !in_failure();
    return " in scenario " + in_quotes(scenario_name(problem_, *scenario_ + (in_next ? 1 : 0)));
  }

  [[nodiscard]] bool in_failure() const { return scenario_ && scenario_at(problem_, *scenario_).outage; }

  /// Whether the attribute plays a part in the scenario, or in the failures that follow it.
  [[nodiscard]] bool applies(Key key) const {
    if (key == Key::FailureMinimum) return !scenario_ || !problem_.outages.empty();
    return key != Key::Minimum || layers_[Key::FailureMinimum] == nullptr || !in_failure();
  }

  [[nodiscard]] double part(Key key) const {
    return layers_[key] == nullptr ? 0 : layers_[key]->amount.part.value_or(0);
  }

  std::optional<double> resolve(const Amount& amount, Key key, Location where) {
    if (!amount.part) return amount.fixed;
    const auto base = key == Key::Weight ? static_cast<double>(demand_.connections) : demand_.volume;
    if (!base && layers_.all_valid() && lowering_.spec.complete()) {
      report(Code::MissingAttribute, where,
             fmt::format("this {} is a part of the volume, but {} {} has no volume{}", key_name(key),
                         is_group_ ? "a demand of group" : "demand", in_quotes(demand_.name),
                         lacking_ == nullptr ? "" : " in traffic " + in_quotes(lacking_->name)),
             "give the demand or its class a 'volume'");
    }
    if (base) {
      const double value = amount.fixed + (amount.part == 1.0 ? *base : nearest_decimal(*amount.part * *base));
      const bool is_plainly_valid = value >= limits::kSmallestNumber && value <= limits::kLargestNumber;
      if (is_plainly_valid) return value;
      if (lowering_.evaluator.check(value, domain_of(key), std::string(key_name(key)) + place(key), where))
        return value;
    }
    valid_ = false;
    return std::nullopt;
  }

  std::optional<double> number(Key key) {
    const Setting* setting = layers_[key];
    return setting == nullptr || !applies(key) ? std::nullopt : resolve(setting->amount, key, setting->where);
  }

  void report_order(Key high_key, double high, std::string_view rule, Key low_key, double low) {
    report(Code::WrongOrder, layers_[high_key]->where,
           fmt::format("{} ({}) {} {} ({}){}", key_name(high_key), high, rule, key_name(low_key), low, place(low_key)),
           scenario_ ? fmt::format("the volume is {} there; what is written in % follows it, and other rates stay",
                                   *demand_.volume)
                     : "");
  }

  void require_within_maximum(Key key, double& least) {
    if (demand_.maximum >= least * (1 - (scenario_ ? kSumRounding : kTypedRounding))) {
      least = std::min(least, demand_.maximum);
    } else {
      report_order(Key::Maximum, demand_.maximum, "cannot be below", key, least);
    }
  }

  void require_above(Key high_key, std::optional<double> high, Key low_key, std::optional<double> low) {
    // Achievement divides by the logarithm of the quotient.
    if (high && low && *high / *low <= 1) report_order(high_key, *high, "must be above", low_key, *low);
  }

  void refuse_under_ecmp(Key key) {
    lowering_.diagnostics.add(
        {Code::RoutingConflict,
         layers_[key]->where,
         fmt::format("'ecmp' cannot be combined with '{}'", key_name(key)),
         fmt::format("ecmp splits hop by hop; choose another routing, or drop it (in an import: ignore = [{}])",
                     key_name(key)),
         {{problem_.routing.where, "the routing is stated here"}}});
  }

  /// The arcs by which the links lead from the demand's source to its target.
  std::optional<Path> walk(const std::vector<ViaStep>& steps) {
    const auto node = [&](NodeId id) { return in_quotes(problem_.nodes[id].name); };
    const auto refuse = [&](const ViaStep& step, const std::string& fault) {
      report(Code::BadPath, step.where, fmt::format("link {} {}", in_quotes(problem_.links[step.link].name), fault));
      return std::nullopt;
    };
    Path path;
    NodeId at = demand_.from;
    std::unordered_set<NodeId> visited{at};
    for (const ViaStep& step : steps) {
      const Link& link = problem_.links[step.link];
      if (link.from != at && link.to != at) {
        return refuse(step,
                      fmt::format("joins {} and {}, but the path is at {}", node(link.from), node(link.to), node(at)));
      }
      path.push_back(link.from == at ? forward_arc(step.link) : reverse_arc(step.link));
      if (!problem_.has_arc(path.back())) {
        return refuse(step,
                      fmt::format("goes one way, from {} to {}, against the path", node(link.from), node(link.to)));
      }
      at = problem_.head(path.back());
      if (!visited.insert(at).second) return refuse(step, "brings the path back to " + node(at));
    }
    if (at == demand_.to) return path;
    return refuse(steps.back(),
                  fmt::format("ends the path at {}, but the demand goes to {}", node(at), node(demand_.to)));
  }

  const Layers& layers_;
  Demand& demand_;
  Lowering& lowering_;
  const Problem& problem_;
  bool is_group_;  ///< The demand stands for a group's total
  bool valid_;
  std::optional<ScenarioId> scenario_;
  const TrafficMatrix* lacking_ = nullptr;
};

bool is_valid_at(const Layers& layers, Demand sample, ScenarioVolume at, Lowering& lowering, bool is_group) {
  sample.volume = nearest_decimal(at.volume);
  DemandFiller filler(layers, sample, lowering, is_group);
  filler.place_in(at.scenario);
  filler.fill_numbers();
  filler.fill_utility();
  return filler.valid();
}

}  // namespace

bool apply_demand_settings(const Layers& layers, const VolumeRange& range, Demand& demand, Lowering& lowering) {
  // Rates are affine in the volume, so what holds at both ends of its range holds between them.
  const auto holds_at = [&](const std::optional<ScenarioVolume>& end) {
    return !end || (range.has_own && end->volume == demand.volume) ||
           is_valid_at(layers, {.name = demand.name, .where = demand.where}, *end, lowering, false);
  };
  DemandFiller filler(layers, demand, lowering);
  if (range.lacking) filler.lacks_volume_in(lowering.problem.traffics[*range.lacking]);
  if (!range.has_own && !(holds_at(range.least) && holds_at(range.most))) return false;
  filler.fill_numbers();
  filler.fill_utility();
  if (const Setting* group = layers[Key::Group]) demand.group = static_cast<GroupId>(group->amount.fixed);
  if (demand.from != demand.to) filler.fill_via();
  filler.check_routing();
  return filler.valid() && (!range.has_own || (holds_at(range.least) && holds_at(range.most)));
}

bool apply_group_settings(const Layers& layers, std::int64_t connections, std::optional<double> volume, Group& group,
                          Lowering& lowering) {
  Demand total{.name = group.name, .connections = connections, .volume = volume, .where = group.where};
  DemandFiller filler(layers, total, lowering, true);
  filler.fill_numbers();
  filler.fill_utility();
  group.weight = total.weight;
  group.minimum = total.minimum;
  group.maximum = total.maximum;
  group.reservation = total.reservation;
  group.aspiration = total.aspiration;
  group.utility = std::move(total.utility);
  group.failure_minimum = total.failure_minimum;
  group.volume = volume.value_or(0);
  group.per_volume = std::move(total.per_volume);
  return filler.valid();
}

bool check_group_at(const Layers& layers, const Group& group, ScenarioVolume at, Lowering& lowering) {
  return is_valid_at(layers, {.name = group.name, .where = group.where}, at, lowering, true);
}

void check_class_settings(const Settings& settings, Lowering& lowering) {
  Layers layers;
  for (const Setting& setting : settings) {
    const auto has_part = [](const PairSetting& pair) { return pair.first.part.has_value(); };
    if (!setting.amount.part && std::ranges::none_of(setting.pairs, has_part)) layers.add_weaker(setting);
  }
  Demand sample;
  DemandFiller filler(layers, sample, lowering);
  filler.fill_numbers();
  filler.fill_utility();
}

}  // namespace fairc
