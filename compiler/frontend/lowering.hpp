// The steps from loaded statements to a Problem, and what they share.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/frontend/evaluator.hpp"
#include "compiler/frontend/loader.hpp"
#include "compiler/frontend/name_table.hpp"
#include "compiler/frontend/settings.hpp"
#include "compiler/frontend/traffic_volumes.hpp"
#include "compiler/frontend/words.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// What a link says about its own failing.
struct LinkHazards {
  std::optional<double> probability;
  std::span<const syntax::Value> risks;
};

struct Lowering {
  const LoadedSpec& spec;
  Diagnostics& diagnostics;
  Problem& problem;

  Evaluator evaluator{spec, diagnostics};
  NameTable nodes{"node", "no link has this end; a node without links is declared with: node NAME", spec, diagnostics};
  NameTable links{"link", "", spec, diagnostics};
  NameTable classes{"class", "declare it with: class NAME", spec, diagnostics};
  NameTable groups{"group", "", spec, diagnostics};  ///< All that are mentioned, until lower_groups keeps those in use
  NameTable demands{"demand", "", spec, diagnostics};

  // For each of the spec's files: the factor on its volumes, and the defaults in its import's `{ }`.
  std::vector<double> scales = std::vector<double>(spec.files.size(), 1);
  std::vector<Settings> defaults = std::vector<Settings>(spec.files.size());

  const syntax::Statement* other_routing = nullptr;  ///< Stands in for the spec's
  std::vector<Settings> class_settings;
  std::vector<LinkHazards> hazards;        ///< For each link
  std::vector<VolumeRange> volume_ranges;  ///< For each demand, if the spec has traffics or periods
  std::vector<bool> faulty_demands;        ///< Those with an attribute that has been reported
  std::vector<bool> faulty_groups;
  std::unordered_map<std::string, std::size_t> traffics;  ///< Their positions by name
  std::size_t list_entries = 0;

  /// Counts towards limits::kListEntries, and reports and returns false beyond it.
  bool has_room_for(std::size_t entries, Location where);

  /// The statement of a kind that may be stated once, or null.
  template <class Head>
  const syntax::Statement* only_statement(std::string_view what) {
    const syntax::Statement* first = nullptr;
    spec.for_each<Head>([&](const Head& /*head*/, const PlacedStatement& placed) {
      if (first != nullptr) report_stated_twice(what, first->where, placed.statement->where, diagnostics);
      if (first == nullptr) first = placed.statement;
    });
    return first;
  }
};

/// These declare the name if it is new.
NodeId node_named(const syntax::Name& name, Lowering& lowering);
GroupId group_named(const syntax::Name& name, Lowering& lowering);

// In the order in which they run.
void declare_network(Lowering& lowering);
void lower_nodes(Lowering& lowering);
void declare_classes(Lowering& lowering);
void read_import_settings(Lowering& lowering);
void lower_budget_and_routing(Lowering& lowering);
void lower_links(Lowering& lowering);
void lower_periods(Lowering& lowering);
void declare_traffics(Lowering& lowering);
void lower_failures(Lowering& lowering);
void lower_classes(Lowering& lowering);
void lower_demands(Lowering& lowering);
void lower_groups(Lowering& lowering);
void lower_limits(Lowering& lowering);
/// `statement` is null if there is no objective.
void lower_objective(Lowering& lowering, const syntax::Statement* statement, bool required);
// These need a Problem without errors.
void check_scenarios(const Lowering& lowering);
void check_routes(const Lowering& lowering);

}  // namespace fairc
