#include "compiler/formulation/program.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

class ProgramBuilder {
 public:
  ProgramBuilder(const Problem& problem, const Goals& goals, Role role)
      : problem_(problem), role_(role), program_{problem, goals}, purchases_(problem.links.size()) {}

  Program build() && {
    for (const Demand& demand : problem_.demands)
      program_.connections.push_back(static_cast<double>(demand.connections));
    program_.connections.resize(program_.goals.ranges.size(), 1);
    ResourceRow cost{at(family::kBudget), problem_.spendable()};
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      if (problem_.links[id].failed && role_ == Role::Whole) continue;
      add_link(id);
      add_cost(cost, id, 1);
    }
    program_.cost_row = add_row(std::move(cost));
    add_utilization();
    add_sets();
    // Some of these need rows of their own, which come before them.
    std::vector<ResourceRow> policies;
    for (const PolicyLimit& limit : policy_limits(problem_)) policies.push_back(policy_row(limit));
    program_.first_policy_row = program_.rows.size();
    for (ResourceRow& row : policies) add_row(std::move(row));
    return std::move(program_);
  }

 private:
  std::uint32_t add_variable(const Origin& origin, double upper = kUnlimited, bool whole = false) {
    program_.variables.push_back({origin, upper, whole});
    return static_cast<std::uint32_t>(program_.variables.size() - 1);
  }

  std::size_t add_row(ResourceRow row) {
    for (std::vector<Term>* terms : {&row.loads, &row.rates, &row.variables}) merge_terms(*terms);
    program_.rows.push_back(std::move(row));
    return program_.rows.size() - 1;
  }

  void add_loads(ResourceRow& row, LinkId id, double factor) const {
    for (const ArcId arc : {forward_arc(id), reverse_arc(id)}) {
      if (factor > 0 && problem_.has_arc(arc)) row.loads.push_back({arc, factor});
    }
  }

  /// factor * load + supply <= bound, for each direction of a duplex link, and otherwise for the link as a whole.
  void limit_link(const Family& family, LinkId id, double factor, const std::vector<Term>& supply, double bound) {
    if (problem_.links[id].failed || role_ == Role::Reserved) return;
    const auto named = [&](ArcId arc) { return at(family, id, problem_.tail(arc)); };
    if (problem_.links[id].kind == LinkKind::Duplex) {
      for (const ArcId arc : {forward_arc(id), reverse_arc(id)})
        add_row({named(arc), bound, {{arc, factor}}, {}, supply});
      return;
    }
    ResourceRow row{.origin = named(forward_arc(id)), .bound = bound, .variables = supply};
    add_loads(row, id, factor);
    add_row(std::move(row));
  }

  void add_link(LinkId id) {
    const Link& link = problem_.links[id];
    const double size = 1 / link.max_utilization;  // Of a unit of load
    const auto buy = [&](double price, const Origin& origin, double upper, bool whole) {
      purchases_[id].push_back({add_variable(origin, upper, whole), price});
      return purchases_[id].back().index;
    };
    if (link.capacity < kUnlimited) limit_link(family::kCapacity, id, size, {}, link.capacity);
    if (link.cost > 0) {
      limit_link(family::kPaidFor, id, size, {{buy(link.cost, at(family::kBought, id), kUnlimited, false), -1}},
                 link.installed);
    }
    std::vector<Term> modules;
    for (const Module& module : link.modules) {
      const Origin origin = at(family::kModules, id, modules.size() + 1);
      modules.push_back({buy(module.price, origin, kUnlimited, true), -module.size});
    }
    if (!modules.empty()) limit_link(family::kCovered, id, size, modules, link.installed);
    if (link.setup > 0)
      limit_link(family::kOpened, id, 1, {{buy(link.setup, at(family::kOpen, id), 1, true), -kUnlimited}}, 0);
  }

  /// The variable that covers the link's two loads added up, in every scenario of a period.
  std::uint32_t peak_load(LinkId id) {
    peaks_.resize(problem_.links.size());
    if (peaks_[id]) return *peaks_[id];
    peaks_[id] = add_variable(at(family::kPeak, id));
    ResourceRow row{.origin = at(family::kPeaked, id, problem_.links[id].from), .bound = 0};
    row.variables = {{*peaks_[id], -1}};
    add_loads(row, id, 1);
    if (!row.loads.empty() && role_ != Role::Reserved) add_row(std::move(row));
    return *peaks_[id];
  }

  void add_cost(ResourceRow& row, LinkId id, double factor) {
    const double usage_cost = problem_.links[id].usage_cost;
    if (role_ == Role::Whole) {
      add_loads(row, id, factor * usage_cost);
    } else if (usage_cost > 0) {
      row.variables.push_back({peak_load(id), factor * usage_cost});
    }
    for (const auto [variable, price] : purchases_[id]) row.variables.push_back({variable, factor * price});
  }

  void add_utilization() {
    ResourceRow ceiling{at(family::kUtilizationKept)};
    if (std::ranges::any_of(program_.goals.stages, &Goal::minimizes_utilization) ||
        std::ranges::any_of(problem_.stages, &Stage::minimizes_utilization)) {
      const std::uint32_t peak = add_variable(at(family::kUtilization));
      ceiling.variables = {{peak, 1}};
      for (LinkId id = 0; id < problem_.links.size(); ++id) {
        const Link& link = problem_.links[id];
        if (link.has_utilization()) limit_link(family::kUtilized, id, 1, {{peak, -link.stated_capacity()}}, 0);
      }
    }
    program_.utilization_row = add_row(std::move(ceiling));
  }

  void add_sets() {
    auto id = static_cast<CommodityId>(problem_.demands.size());
    for (const Party& set : program_.goals.sets) {
      ResourceRow row{at(family::kTotalled, id), 0};
      for (const auto [member, connections] : set.members) row.rates.push_back({member, -connections});
      row.rates.push_back({id++, 1});
      add_row(std::move(row));
    }
  }

  template <typename Test>
  void add_throughputs(ResourceRow& row, double factor, Test belongs) const {
    for (DemandId id = 0; id < problem_.demands.size(); ++id) {
      if (belongs(problem_.demands[id])) row.rates.push_back({id, factor * program_.connections[id]});
    }
  }

  ResourceRow policy_row(const PolicyLimit& limit) {
    using Kind = PolicyLimit::Kind;
    const std::uint32_t id = limit.id;
    const auto starts_there = [id](const Demand& demand) { return demand.from == id; };
    const auto in_group = [id](const Demand& demand) { return demand.group == id; };
    ResourceRow row{policy_origin(limit), limit.bound};
    switch (limit.kind) {
      case Kind::NodeCapacity:
        add_throughputs(row, 1, starts_there);
        for (ArcId arc = 0; arc < problem_.arc_count(); ++arc) {
          if (problem_.has_arc(arc) && problem_.head(arc) == id) row.loads.push_back({arc, 1});
        }
        break;
      case Kind::NodeSent: add_throughputs(row, 1, starts_there); break;
      case Kind::NodeReceived: add_throughputs(row, 1, [id](const Demand& demand) { return demand.to == id; }); break;
      case Kind::GroupMinimum:
        row.bound = -limit.bound;
        add_throughputs(row, -1, in_group);
        break;
      case Kind::GroupMaximum: add_throughputs(row, 1, in_group); break;
      case Kind::Own:
        for (const Limit::Term& term : problem_.limits[id].terms) add_own_term(row, term);
    }
    const bool counts_reservations = limit.kind == Kind::NodeCapacity;
    if (role_ == (counts_reservations ? Role::Reserved : Role::Reservations) && !limit.is_of_money(problem_))
      return {row.origin};
    return row;
  }

  void add_own_term(ResourceRow& row, const Limit::Term& term) {
    using Quantity = Limit::Term::Quantity;
    const auto [quantity, id, factor] = term;
    if (quantity == Quantity::Throughput) return row.rates.push_back({id, factor * program_.connections[id]});
    const Link& link = problem_.links[id];
    if (link.failed && role_ == Role::Whole) return;
    if (quantity == Quantity::Cost) return add_cost(row, id, factor);
    if (quantity == Quantity::Load) {
      const bool is_reserved = role_ == Role::Reservations || role_ == Role::Reserved;
      return is_reserved ? row.variables.push_back({peak_load(id), factor}) : add_loads(row, id, factor);
    }
    if (link.kind != LinkKind::Duplex && role_ == Role::Whole) return add_loads(row, id, factor / link.max_utilization);
    sizes_.resize(problem_.links.size());
    if (!sizes_[id]) {
      sizes_[id] = add_variable(at(family::kSize, id));
      limit_link(family::kSized, id, 1 / link.max_utilization, {{*sizes_[id], -1}}, 0);
    }
    row.variables.push_back({*sizes_[id], factor});
  }

  const Problem& problem_;
  Role role_;
  Program program_;
  std::vector<std::vector<Term>> purchases_;         ///< For each link: its variables, with their prices
  std::vector<std::optional<std::uint32_t>> sizes_;  ///< For each link whose size a limit needs as a variable
  std::vector<std::optional<std::uint32_t>> peaks_;
};

}  // namespace

Origin policy_origin(const PolicyLimit& limit) {
  constexpr std::array kFamilies{&family::kNodeCapacity, &family::kMaxSent,      &family::kMaxReceived,
                                 &family::kGroupMinimum, &family::kGroupMaximum, &family::kLimit};
  return at(*kFamilies[static_cast<std::size_t>(limit.kind)], limit.id);
}

void merge_terms(std::vector<Term>& terms) {
  if (!std::ranges::is_sorted(terms, {}, &Term::index)) std::ranges::stable_sort(terms, {}, &Term::index);
  std::size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].index == term.index) {
      terms[kept - 1].factor += term.factor;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.factor == 0; });
}

bool Program::is_of_money(std::size_t row) const {
  const Origin& origin = rows[row].origin;
  return row == cost_row || (origin.family == &family::kLimit && problem.limits[origin.index[0]].is_of_money());
}

bool Program::is_monotone() const {
  return std::ranges::none_of(rows, [](const ResourceRow& row) {
    return std::ranges::any_of(row.rates, [](const Term& term) { return term.factor < 0; });
  });
}

Program lower(const Problem& problem, const Goals& goals, Role role) {
  Program program = ProgramBuilder(problem, goals, role).build();
  validate(program);
  return program;
}

void validate(const Program& program) {
  for (const ResourceRow& row : program.rows) {
    const auto is_sound = [](const std::vector<Term>& terms, std::size_t count, const auto& admits) {
      return std::ranges::adjacent_find(terms, std::greater_equal{}, &Term::index) == terms.end() &&
             std::ranges::all_of(terms, [&](const Term& term) { return term.index < count && admits(term); });
    };
    const auto is_number = [](const Term& term) { return std::isfinite(term.factor) && term.factor != 0; };
    const bool sound = row.bound > -kUnlimited &&
                       is_sound(row.loads, program.problem.arc_count(),
                                [&](const Term& term) { return is_number(term) && term.factor > 0; }) &&
                       is_sound(row.rates, program.connections.size(), is_number) &&
                       is_sound(row.variables, program.variables.size(), [&](const Term& term) {
                         return is_number(term) || (term.factor < 0 && program.variables[term.index].whole);
                       });
    if (!sound) throw Failure(fmt::format("a row '{}' of the program is malformed", row.origin.family->name));
  }
}

Bounds bounds_of(const Program& program) { return {program.goals.ranges, program.rows[program.cost_row].bound}; }

}  // namespace fairc
