// The statements of a spec as members of a conflict, each with what it says.
#pragma once

#include "runtime/explain/conflict/claims.hpp"
#include "runtime/explain/conflict/conflict.hpp"

namespace fairc {

ConflictMember demand_member(const ClaimOracle& oracle, DemandId id);
ConflictMember demand_member(const Problem& problem, DemandId id, std::string_view amount);
ConflictMember policy_member(const Problem& problem, const PolicyLimit& limit);
/// Its capacity, or that it has failed.
ConflictMember link_member(const Problem& problem, LinkId id);
ConflictMember closed_node_member(const Problem& problem, NodeId id);
ConflictMember budget_member(const Problem& problem);
ConflictMember reserve_member(const Problem& problem, ClassId id);
ConflictMember routing_member(const Problem& problem);
ConflictMember period_member(const Problem& problem, std::size_t id);
ConflictMember traffic_member(const Problem& problem, std::size_t id);
ConflictMember outage_member(const Problem& problem, std::size_t id);
ConflictMember stage_member(const Problem& problem, std::size_t stage);
/// "group acme", "source a".
std::string set_phrase(const ClaimOracle& oracle, std::uint32_t set);
/// "routing single paths 3".
std::string routing_statement(const Problem& problem);

/// "raise a" and "lower b" as "Raise a." and "Or lower b."
std::vector<std::string> as_alternatives(std::vector<std::string> advice);

/// With the objectives that make a demand or a set need a rate above 0.
std::vector<ConflictMember> members_of(const ClaimOracle& oracle, const SpecClaims& claims);

}  // namespace fairc
