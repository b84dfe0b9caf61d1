// Progressive filling: the row that fills at the lowest level holds every demand that uses it.
#include <cmath>
#include <queue>

#include <boost/math/tools/toms748_solve.hpp>

#include "runtime/network/maxmin/exact_sum.hpp"
#include "runtime/network/maxmin/filling.hpp"

namespace fairc::maxmin {
namespace {

/// The part of a row's limit by which rounding may miss it.
constexpr double kRowRounding = 1e-12;

class ProgressiveFilling {
 public:
  ProgressiveFilling(const SolveContext& context, const Claims& claims, const Resources& resources)
      : context_(context),
        claims_(claims),
        resources_(resources),
        rows_(resources.size()),
        rates_(claims.demands.size()) {
    for (Row row = 0; row < rows_.size(); ++row) rows_[row].room.add(resources.limit(row));
    for (DemandId id = 0; id < rates_.size(); ++id) enrol(id);
  }

  std::optional<Filling> run() {
    for (Row row = 0; row < rows_.size(); ++row) {
      if (room_above_minimums(row) < -kRowRounding * resources_.limit(row)) return std::nullopt;
      queue_.emplace(safe_level(row), row);
    }
    // Holding a demand only raises the level at which a row fills, so an old level in the queue is a lower bound.
    while (!queue_.empty() && queue_.top().first < kUnlimited) {
      const auto [level, row] = queue_.top();
      queue_.pop();
      if (drop_held_users(row) || !rows_[row].level_is_exact) {
        queue_.emplace(filling_level(row), row);
        rows_[row].level_is_exact = true;
      } else if (!hold_users(row, level)) {
        return std::nullopt;
      } else if (context_.deadline.passed()) {
        filling_.complete = false;
        return finish(level);
      }
    }
    return finish(kUnlimited);
  }

 private:
  struct User {
    DemandId demand = 0;
    double use = 0;  ///< For each unit of its rate
  };
  struct RowState {
    std::vector<User> users;  ///< Those whose rates were open when last seen
    ExactSum room;            ///< What the others leave
    bool level_is_exact = false;
  };

  [[nodiscard]] const Claim& claim(const User& user) const { return claims_.demands[user.demand]; }

  void enrol(DemandId id) {
    const Claim& own = claims_.demands[id];
    if (!own.can_rise()) rates_[id] = own.lower;
    for (const PathShare& route : context_.routes.fixed(id)) {
      resources_.for_each_use(route.path, [&](Row row, double amount) {
        std::vector<User>& users = rows_[row].users;
        if (users.empty() || users.back().demand != id) users.push_back({id});
        users.back().use += amount * route.share * own.connections;
      });
    }
  }

  /// Returns whether there were any.
  bool drop_held_users(Row row) {
    RowState& state = rows_[row];
    return 0 < std::erase_if(state.users, [&](const User& user) {
             if (rates_[user.demand]) state.room.add(-user.use * *rates_[user.demand]);
             return rates_[user.demand].has_value();
           });
  }

  double room_above_minimums(Row row) {
    drop_held_users(row);
    ExactSum room = rows_[row].room;
    for (const User& user : rows_[row].users) room.add(-user.use * claim(user).lower);
    return room.value();
  }

  /// The room left at a level.
  [[nodiscard]] double room_at(Row row, double level) const {
    ExactSum room = rows_[row].room;
    for (const User& user : rows_[row].users) room.add(-user.use * claim(user).rate_at(level));
    return room.value();
  }

  /// The level at which the first user is `extra` above its minimum, in the row's units; infinite if none can be.
  [[nodiscard]] double first_level_taking(Row row, double extra) const {
    double level = kUnlimited;
    for (const User& user : rows_[row].users) {
      const double rate = claim(user).lower + extra / user.use;
      if (rate < claim(user).upper) level = std::min(level, claim(user).level_of(rate));
    }
    return level;
  }

  /// The room that is left to share out, or 0 if that is lost in the rounding of the loads.
  double spare_room(Row row) {
    constexpr double kLoadRounding = 1e-15;
    const double room = room_above_minimums(row);
    return room > kLoadRounding * resources_.limit(row) ? room : 0;
  }

  /// A level at which the row does not overflow.
  double safe_level(Row row) {
    const double spare = spare_room(row);
    return rows_[row].users.empty() ? kUnlimited : first_level_taking(row, spare / rows_[row].users.size());
  }

  /// The level at which the row fills; infinite if it never does.
  double filling_level(Row row) {
    const double low = safe_level(row);
    if (low == kUnlimited) return low;
    const double room_at_low = room_at(row, low);
    const double spare = spare_room(row);
    if (room_at_low <= 0 || spare == 0) return low;

    double high = first_level_taking(row, spare);
    if (high == kUnlimited) {
      high = low;
      for (const User& user : rows_[row].users) high = std::max(high, claim(user).level_of(claim(user).upper));
      if (room_at(row, high) >= 0) return kUnlimited;
    }
    const double room_at_high = room_at(row, high);
    if (room_at_high >= 0 || high <= low) return high;

    constexpr std::uintmax_t kMostSteps = 300;
    std::uintmax_t steps = kMostSteps;
    const auto room = [&](double level) { return room_at(row, level); };
    return boost::math::tools::toms748_solve(room, low, high, room_at_low, room_at_high,
                                             boost::math::tools::eps_tolerance<double>(), steps)
        .first;
  }

  /// Returns whether the row is full, which proves that none of its users can rise unless another falls.
  bool hold_users(Row row, double level) {
    double growth = 0;
    for (const User& user : rows_[row].users) {
      const Claim& own = claim(user);
      const double rate = rates_[user.demand].emplace(own.rate_at(level));
      if (own.level_of(own.lower) <= level) growth += user.use / own.connections * own.growth_at(rate);
    }
    if (!filling_.first) {
      filling_.first = {level, std::vector<double>(rows_.size())};
      filling_.first->row_prices[row] = 1 / growth;
    }
    report_level(context_, claims_, ++levels_, filling_.first->level);
    return std::abs(room_at(row, level)) <= kRowRounding * resources_.limit(row);
  }

  /// Gives the demands that no row holds their claims at a level.
  std::optional<Filling> finish(double level) {
    filling_.demands.resize(rates_.size());
    for (DemandId id = 0; id < rates_.size(); ++id) {
      const Claim& own = claims_.demands[id];
      DemandAllocation& demand = filling_.demands[id];
      demand.rate = rates_[id] ? *rates_[id] : level == kUnlimited ? own.upper : own.rate_at(level);
      if (demand.rate == kUnlimited) return std::nullopt;
      if (demand.rate == 0) continue;
      const std::span<const PathShare> routes = context_.routes.fixed(id);
      demand.paths.reserve(routes.size());
      for (const PathShare& route : routes)
        demand.paths.push_back({route.path, route.share * own.connections * demand.rate});
    }
    return std::move(filling_);
  }

  const SolveContext& context_;
  const Claims& claims_;
  const Resources& resources_;
  std::vector<RowState> rows_;
  std::vector<std::optional<double>> rates_;  ///< Of the demands that are held
  std::priority_queue<std::pair<double, Row>, std::vector<std::pair<double, Row>>, std::greater<>> queue_;
  std::size_t levels_ = 0;
  Filling filling_;
};

}  // namespace

std::optional<Filling> fill_fixed_routes(const SolveContext& context, const Claims& claims,
                                         const Resources& resources) {
  return ProgressiveFilling(context, claims, resources).run();
}

}  // namespace fairc::maxmin
