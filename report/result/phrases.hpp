// Small pieces of wording and arithmetic that several formats share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/explain/utilization.hpp"
#include "runtime/saturation.hpp"

namespace fairc {

/// Empty for a demand with no class.
std::string_view class_name(const Problem& problem, const Demand& demand);
/// Empty for a demand with no group.
std::string_view group_name(const Problem& problem, const Demand& demand);
/// "failed", "over" its ceiling, "full", or nothing.
std::string_view link_state(const Problem& problem, const Allocation& allocation, LinkId id);
/// "achievement", "log(rate)".
std::string_view outcome_name(OutcomeKind kind);
/// "share / weight".
std::string outcome_name(const Stage& stage);
/// "share / weight per group".
std::string outcome_per_party(const Stage& stage);
/// " on average when intact"; empty for a spec without scenarios.
std::string time_phrase(const Problem& problem, const Stage& stage);
/// A share as "50%", a rate with its unit, and any other outcome as a number.
std::string outcome_text(const Problem& problem, OutcomeKind kind, double outcome);
/// The status, and what it means where the word alone does not say.
std::string_view status_phrase(Status status);

/// The spec's file name, without its folders.
std::string spec_name(const Problem& problem);
/// The stages, joined by "then".
std::string objective_text(const Problem& problem);
/// "7 nodes, 14 links, 3 demands".
std::string network_size(const Problem& problem);
/// "net.fair:12", or nothing if the place is unknown.
std::string place_text(const Problem& problem, const Location& where);
/// "1 -> 3", "a <-> b" or "a -- b".
std::string link_ends(const Problem& problem, const Link& link);
/// The nodes along a path: "1 > 3 > 6 > 7".
std::string path_nodes(const Problem& problem, const Path& path);
/// "e2, e8, e14".
std::string path_links(const Problem& problem, const Path& path);
/// What must be bought: "2 x 622 Mbps + 1 x 155 Mbps" in modules, "2,900 kbps", "set-up"; or nothing.
std::string purchase_text(const Problem& problem, const Link& link, const LinkAllocation& use);
std::string purchase_text(const Problem& problem, const Link& link, const PeriodLink& paid);

/// Absent without prices, and for the reverse of a link that is not duplex.
std::optional<double> arc_price(const Problem& problem, const std::optional<Prices>& prices, ArcId arc);
/// Size over size_available; absent for a link that has failed, has no limit or was not built.
std::optional<double> utilisation(const Link& link, const LinkAllocation& use);
/// The same, or more if the link is fuller in an earlier period of a design.
std::optional<double> peak_utilisation(const Problem& problem, const Allocation& allocation, LinkId id);
/// Whether the demand says enough for achievement_curve, whatever the objective is.
bool has_achievement(const Demand& demand);

}  // namespace fairc
