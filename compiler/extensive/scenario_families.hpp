// The kinds of row and column that only a model with scenarios has.
#pragma once

#include "compiler/formulation/families.hpp"

namespace fairc::family {

inline constexpr Family::Index kConnection{IndexKind::Number, "connection"};
inline constexpr Family::Index kOption{IndexKind::Number, "option"};

// Purchases. In a period, `bought`, `modules` and `open` are what it has, with all that earlier periods paid for.
inline constexpr Family kBoughtLasts = define_family("bought_lasts", "Size that was bought stays.", kLink);
inline constexpr Family kModulesLast = define_family("modules_last", "Modules stay.", kLink, kModule);
inline constexpr Family kOpenLasts = define_family("open_lasts", "A link that was set up stays open.", kLink);
inline constexpr Family kPeriodBudget = define_family("period_budget", "A period spends no more than its budget.");
inline constexpr Family kMoneyLimit = define_family("money_limit", "A limit on money, over all periods.", kNamedLimit);

// Dedicated recovery. An option is a path, or a path with its backup.
inline constexpr Family kSurvives =
    define_family("survives", "Traffic stays within the reservations that are up.", kDemand, kConnection);
inline constexpr Family kOptionUse =
    define_family("option_use", "1 if a connection takes an option.", kDemand, kConnection, kOption);
inline constexpr Family kOptionAmount =
    define_family("option_amount", "What it reserves on each path of the option.", kDemand, kConnection, kOption);
inline constexpr Family kOptionOff =
    define_family("option_off", "Nothing is reserved on an option that is not taken.", kDemand, kConnection, kOption);
inline constexpr Family kOneOption = define_family("one_option", "A connection takes one.", kDemand, kConnection);
inline constexpr Family kOptionOrder =
    define_family("option_order", "Connections are alike, so they take options in order.", kDemand, kConnection);
inline constexpr Family kOptionsOnPath =
    define_family("options_on_path", "A path's reservation is that of the options that have it.", kDemand, kPath);

// From a party's outcomes in the scenarios to its one number.
inline constexpr Family kOverTime = define_family("over_time", "A party's outcome over time.", kStage, kDemand);
inline constexpr Family kTimed = define_family("timed", "It follows those in the scenarios.", kStage, kDemand);
inline constexpr Family kTimeLevel =
    define_family("time_level", "The best outcome in a party's worst time.", kStage, kDemand);
inline constexpr Family kTimeShortfall =
    define_family("time_shortfall", "How far the outcome in a scenario lies below it.", kStage, kDemand);
inline constexpr Family kTimeAbove =
    define_family("time_above", "That outcome plus its shortfall, if any, reaches the level.", kStage, kDemand);
inline constexpr Family kFloor = define_family("party_floor", "A party keeps what it has reached.", kStage, kDemand);

// Used while solving only.
inline constexpr Family kMetric = define_family("metric", "A metric inequality of some scenario.", kRank);
inline constexpr Family kExcused = define_family("excused", "The part of all lower bounds that is not met.");
inline constexpr Family kOwed = define_family("owed", "A column meets the rest of its lower bound.", kRank);

}  // namespace fairc::family
