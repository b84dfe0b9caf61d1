// The wording that explanations share.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "compiler/problem/policy_limits.hpp"

namespace fairc {

inline constexpr const char* kCheaperPurchasesNote =
    "cheaper purchases may carry the same rates; add 'then minimize cost' to search longer";
inline constexpr const char* kPathsMissing =
    "there are too many admissible paths to list, so only the promising ones were searched";

/// To nine digits, with no exponent at everyday sizes, so that it can be pasted into a spec.
std::string spec_number(double value);
/// The same with the spec's unit: "160 kbps".
std::string spec_rate(const Problem& problem, double rate);

/// A part as "62.5%", rounded down to four digits, so that it still fits.
std::string fitting_percentage(double share);

/// An amount of what the limit measures: a rate with its unit, or money.
std::string policy_amount(const Problem& problem, const PolicyLimit& limit, double amount);

/// "single paths 3".
std::string routing_text(const Routing& routing);

/// "a", "a and b", "a, b, c and 4 more".
std::string phrase_list(std::span<const std::string> phrases, std::size_t shown = 3);
/// "link a", "links a and b", "links a, b, c and 4 more".
std::string name_list(std::string_view noun, std::span<const std::string> names, std::size_t shown = 3);
std::string link_list(const Problem& problem, std::span<const LinkId> links, std::size_t shown = 3);
std::string demand_list(const Problem& problem, std::span<const DemandId> demands, std::size_t shown = 3);
std::string node_list(const Problem& problem, std::span<const NodeId> nodes, std::size_t shown = 3);

}  // namespace fairc
