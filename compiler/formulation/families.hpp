// Every kind of row and column in fairc's models.
#pragma once

#include <concepts>

#include "compiler/model/linear_model.hpp"

namespace fairc {

template <std::same_as<Family::Index>... Indices>
constexpr Family define_family(std::string_view name, std::string_view meaning, Indices... indices) {
  return {name, meaning, sizeof...(indices), {indices...}};
}

template <std::integral... Indices>
Origin at(const Family& family, Indices... indices) {
  return {&family, {static_cast<std::uint32_t>(indices)...}};
}

namespace family {

inline constexpr Family::Index kDemand{IndexKind::Demand, "demand"};
inline constexpr Family::Index kLink{IndexKind::Link, "link"};
inline constexpr Family::Index kTail{IndexKind::Node, "tail"};
inline constexpr Family::Index kNode{IndexKind::Node, "node"};
inline constexpr Family::Index kSource{IndexKind::Node, "source"};
inline constexpr Family::Index kNamedGroup{IndexKind::Group, "group"};
inline constexpr Family::Index kNamedLimit{IndexKind::Limit, "limit"};
inline constexpr Family::Index kPath{IndexKind::Number, "path"};
inline constexpr Family::Index kDigit{IndexKind::Number, "digit"};
inline constexpr Family::Index kGroup{IndexKind::Number, "group"};
inline constexpr Family::Index kModule{IndexKind::Number, "module"};
inline constexpr Family::Index kStage{IndexKind::Number, "stage"};
inline constexpr Family::Index kPiece{IndexKind::Number, "piece"};
inline constexpr Family::Index kRun{IndexKind::Number, "run"};
inline constexpr Family::Index kRank{IndexKind::Number, "rank"};

// Links. A shared link counts both directions under the node that it was written from.
inline constexpr Family kLoad = define_family("load", "The load that leaves tail on a link.", kLink, kTail);
inline constexpr Family kBought = define_family("bought", "A link's size above what is installed.", kLink);
inline constexpr Family kModules = define_family("modules", "How many of a module a link gets.", kLink, kModule);
inline constexpr Family kOpen = define_family("open", "1 if a link's set-up cost is paid.", kLink);
inline constexpr Family kCapacity = define_family("capacity", "A link's load stays within capacity.", kLink, kTail);
inline constexpr Family kLoading = define_family("loading", "A link's load covers the flows on it.", kLink, kTail);
inline constexpr Family kPaidFor = define_family("paid_for", "Load above installed is bought.", kLink, kTail);
inline constexpr Family kCovered = define_family("covered", "Load above installed has modules.", kLink, kTail);
inline constexpr Family kOpened = define_family("opened", "Only an open link carries load.", kLink, kTail);
inline constexpr Family kBudget = define_family("budget", "Link costs stay within the budget less the reserves.");
inline constexpr Family kUsage = define_family("usage", "What all loads cost together.");
inline constexpr Family kSize = define_family("size", "The size of a duplex link.", kLink);
inline constexpr Family kSized = define_family("sized", "It covers the load in each direction.", kLink, kTail);
inline constexpr Family kPeak = define_family("peak", "A link's highest load, with both directions added up.", kLink);
inline constexpr Family kPeaked = define_family("peaked", "It covers the load.", kLink, kTail);
inline constexpr Family kUtilization = define_family("utilization", "The highest load over capacity.");
inline constexpr Family kUtilized = define_family("utilized", "No link's load passes it.", kLink, kTail);
inline constexpr Family kUtilizationKept = define_family("utilization_kept", "It stays at an earlier optimum.");

// Parties, nodes and the user's own limits.
inline constexpr Family kTotalled = define_family("totalled", "A party's rate is its demands' throughput.", kDemand);
inline constexpr Family kNodeCapacity = define_family("node_capacity", "A node's load stays within capacity.", kNode);
inline constexpr Family kMaxSent = define_family("max_sent", "What a node sends stays within its limit.", kNode);
inline constexpr Family kMaxReceived = define_family("max_received", "So does what it receives.", kNode);
inline constexpr Family kGroupMinimum = define_family("group_minimum", "A group gets its minimum.", kNamedGroup);
inline constexpr Family kGroupMaximum =
    define_family("group_maximum", "A group stays within its maximum.", kNamedGroup);
inline constexpr Family kLimit = define_family("limit", "A limit that the spec states.", kNamedLimit);

// Traffic that may divide.
inline constexpr Family kRate = define_family("rate", "The rate of each of a demand's connections.", kDemand);
inline constexpr Family kPossible =
    define_family("possible", "A rate stays within its maximum, and is 0 without a path.", kDemand);
inline constexpr Family kFlow =
    define_family("flow", "A source's traffic that leaves tail on a link.", kSource, kLink, kTail);
inline constexpr Family kBalance =
    define_family("balance", "What a node keeps of a source's traffic is what is sent to it.", kSource, kNode);
inline constexpr Family kPathFlow = define_family("path_flow", "A demand's traffic on a path.", kDemand, kPath);
inline constexpr Family kCarried = define_family("carried", "A demand's paths carry all its traffic.", kDemand);

// Whole connections on listed paths. Digit k of a count stands for 2^(k-1) connections.
inline constexpr Family kPathUse =
    define_family("path_use", "A digit of the number of connections on a path.", kDemand, kPath, kDigit);
inline constexpr Family kPathPart =
    define_family("path_part", "The traffic of those connections.", kDemand, kPath, kDigit);
inline constexpr Family kPathOff =
    define_family("path_off", "No traffic where the digit is 0.", kDemand, kPath, kDigit);
inline constexpr Family kPathCap =
    define_family("path_cap", "No more than the rate for each connection.", kDemand, kPath, kDigit);
inline constexpr Family kPathOn =
    define_family("path_on", "The full rate where the digit is 1.", kDemand, kPath, kDigit);
inline constexpr Family kPathLeast =
    define_family("path_least", "At least the minimum where the digit is 1.", kDemand, kPath, kDigit);
inline constexpr Family kRouted = define_family("routed", "Each connection has a path.", kDemand);
inline constexpr Family kCostGroup =
    define_family("cost_group", "1 for the group of equally costly paths that a demand uses.", kDemand, kGroup);
inline constexpr Family kSameCost =
    define_family("same_cost", "A group has all of a demand's connections or none.", kDemand, kGroup);

// Whole connections on any path.
inline constexpr Family kHopUse =
    define_family("hop_use", "A digit of the number of connections on a link.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kHopPart =
    define_family("hop_part", "The traffic of those connections.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kHopOff =
    define_family("hop_off", "No traffic where the digit is 0.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kHopCap =
    define_family("hop_cap", "No more than the rate for each connection.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kHopOn =
    define_family("hop_on", "The full rate where the digit is 1.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kHopLeast =
    define_family("hop_least", "At least the minimum where the digit is 1.", kDemand, kLink, kTail, kDigit);
inline constexpr Family kThrough =
    define_family("through", "Connections that enter a node leave it, until their target.", kDemand, kNode);
inline constexpr Family kConserved =
    define_family("conserved", "Traffic that enters a node leaves it, until its target.", kDemand, kNode);

// Each demand's own need of purchases.
inline constexpr Family kOpenFor = define_family("open_for", "A demand uses only an open link.", kDemand, kLink);
inline constexpr Family kModuleFor = define_family("module_for", "It uses only a link with a module.", kDemand, kLink);
inline constexpr Family kBranch =
    define_family("branch", "1 if a source's tree of paths leaves tail on a link.", kSource, kLink, kTail);
inline constexpr Family kOpenBranch =
    define_family("open_branch", "The tree takes only an open link, in one direction.", kSource, kLink);
inline constexpr Family kModuleBranch =
    define_family("module_branch", "It takes only a link with a module.", kSource, kLink);
inline constexpr Family kUnitFlow =
    define_family("unit_flow", "A demand's path in that tree, by its part of its most rate.", kDemand, kLink, kTail);
inline constexpr Family kOnBranch = define_family("on_branch", "The path keeps to the tree.", kDemand, kLink, kTail);
inline constexpr Family kUnitBalance =
    define_family("unit_balance", "It leads from the source to the target.", kDemand, kNode);

// Outcomes and objectives.
inline constexpr Family kGain =
    define_family("gain", "Rate on a piece of the outcome's line, right of its anchor.", kStage, kDemand, kPiece);
inline constexpr Family kLoss =
    define_family("loss", "Rate given up on a piece of the outcome's line, left of it.", kStage, kDemand, kPiece);
inline constexpr Family kPieces =
    define_family("pieces", "The rate covers the anchor plus gains less losses.", kStage, kDemand);
inline constexpr Family kReached =
    define_family("reached", "1 if the rate reaches a concave run of a line.", kStage, kDemand, kRun);
inline constexpr Family kRunOpen =
    define_family("run_open", "Only a run that is reached counts.", kStage, kDemand, kRun);
inline constexpr Family kStepOpen =
    define_family("step_open", "A very narrow piece counts only if its run is reached.", kStage, kDemand, kPiece);
inline constexpr Family kRunAfter =
    define_family("run_after", "A run is reached once the one before it is full.", kStage, kDemand, kRun);
inline constexpr Family kOutcome = define_family("outcome", "A demand's outcome.", kStage, kDemand);
inline constexpr Family kValued = define_family("valued", "An outcome follows its line.", kStage, kDemand);
inline constexpr Family kLevel =
    define_family("level", "The outcome of a rank, counted from the worst.", kStage, kRank);
inline constexpr Family kShortfall =
    define_family("shortfall", "How far an outcome lies below a level.", kStage, kRank, kDemand);
inline constexpr Family kAbove =
    define_family("above", "An outcome plus its shortfall, if any, reaches the level.", kStage, kRank, kDemand);
inline constexpr Family kKept = define_family("kept", "An earlier objective keeps its optimum.", kStage, kRank);
inline constexpr Family kOne = define_family("one", "Fixed at 1; it carries the objective's constant.");

// Used while solving only.
inline constexpr Family kRise = define_family("rise", "How far the common level rises.");
inline constexpr Family kRiseLimit = define_family("rise_limit", "It stops at a top.");
inline constexpr Family kRising = define_family("rising", "A rate keeps up with the common level.", kDemand);
inline constexpr Family kHeadroom = define_family("headroom", "How far a rate can rise alone.", kDemand);
inline constexpr Family kServed = define_family("served", "1 if a rate is positive.", kStage, kDemand);
inline constexpr Family kServedRate = define_family("served_rate", "Then it is at least a sliver.", kStage, kDemand);
inline constexpr Family kReaches = define_family("reaches", "1 only if a party has a path.", kStage, kDemand);
inline constexpr Family kMemberReaches =
    define_family("member_reaches", "A set has a path only if one of its demands has.", kStage, kDemand);
inline constexpr Family kServedCount = define_family("served_count", "So many parties are served.", kStage);
inline constexpr Family kGivesWay =
    define_family("gives_way", "1 if a demand gets clearly less than in a known optimum.", kGroup, kDemand);
inline constexpr Family kGivenWay = define_family("given_way", "Then its rate is lower.", kGroup, kDemand);
inline constexpr Family kHeld = define_family("held", "Unless some demand gives way, all keep up.", kGroup, kDemand);

}  // namespace family
}  // namespace fairc
