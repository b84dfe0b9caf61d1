// The sets of demands that a stage with `per` is fair between.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

struct Party {
  struct Member {
    DemandId demand = 0;
    double connections = 1;
  };

  PartyKind kind = PartyKind::Group;
  std::uint32_t id = 0;         ///< Of the group, class or node
  std::vector<Member> members;  ///< Ascending, at least one

  /// Σ connections * rate, from the rates of all the Problem's demands.
  [[nodiscard]] double total(std::span<const double> rates) const;
};

/// By ascending id. The stage must have a `per`.
std::vector<Party> parties_of(const Problem& problem, const Stage& stage);

/// Each group with all its demands.
std::vector<Party> whole_groups(const Problem& problem);

const std::string& party_name(const Problem& problem, const Party& party);

/// One connection with the party's name, volume, weight and levels. It has a volume if all its members have.
Demand as_demand(const Problem& problem, const Party& party);

}  // namespace fairc
