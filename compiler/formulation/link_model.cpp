#include "compiler/formulation/link_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/families.hpp"

namespace fairc {
namespace {

class RowFormulation {
 public:
  RowFormulation(ModelBuilder& builder, const Program& program, const NetworkPlan& plan,
                 std::span<const DemandModel> commodities)
      : builder_(builder),
        program_(program),
        problem_(program.problem),
        plan_(plan),
        commodities_(commodities),
        loads_(problem_.arc_count()),
        variables_(program.variables.size()) {
    model_.load_limits = load_limits(program, plan);
    model_.arc_rows.assign(problem_.arc_count(), kAbsent);
    model_.rows.assign(program.rows.size(), kAbsent);
    model_.first_module.assign(problem_.links.size(), kAbsent);
    model_.open.assign(problem_.links.size(), kAbsent);
    model_.most_needed.resize(variables_.size());
  }

  LinkModel build() && {
    find_loads();
    size_loads();
    for (std::size_t r = 0; r < program_.rows.size(); ++r) survey_variables(r);
    for (std::uint32_t v = 0; v < variables_.size(); ++v) add_variable(v);
    for (const Variable& variable : variables_) model_.variables.push_back(variable.column);
    for (std::size_t r = 0; r < program_.rows.size(); ++r) add_row(r);
    for (ArcId arc = 0; arc < loads_.size(); ++arc) model_.arc_rows[arc] = model_.arc_rows[loads_[arc].arc];
    return std::move(model_);
  }

 private:
  /// What one load stands for: an arc, or both arcs of a link that no row tells apart.
  struct Load {
    ArcId arc = 0;  ///< The first of them, which has the members below
    int rows = 0;
    double size = 0;  ///< Expected of the load
    double peak = 0;  ///< The load need never pass it
    ColumnId load = kAbsent;
  };
  struct Variable {
    double size = kUnlimited;  ///< Expected, if it is not whole
    double needed = 0;         ///< No row needs more of it
    bool unaffordable = false;
    ColumnId column = kAbsent;
    std::optional<double> fixed;
  };

  [[nodiscard]] bool is_used(std::size_t r) const {
    return plan_.of_row(program_, r) < kUnlimited || r == program_.cost_row;
  }

  void find_loads() {
    std::vector<bool> apart(problem_.links.size());
    for (std::size_t r = 0; r < program_.rows.size(); ++r) {
      const std::vector<Term>& loads = program_.rows[r].loads;
      for (std::size_t i = 0; is_used(r) && i < loads.size(); ++i) {
        ++loads_[loads[i].index].rows;
        const std::size_t twin = is_reverse(loads[i].index) ? i - 1 : i + 1;
        if (twin >= loads.size() || loads[twin] != Term{loads[i].index ^ 1U, loads[i].factor})
          apart[link_of(loads[i].index)] = true;
      }
    }
    for (ArcId arc = 0; arc < loads_.size(); ++arc) {
      const bool joined = problem_.links[link_of(arc)].kind == LinkKind::Shared && !apart[link_of(arc)];
      loads_[arc].arc = joined ? forward_arc(link_of(arc)) : arc;
    }
  }

  void size_loads() {
    double least_traffic = kUnlimited;
    double usual_traffic = 0;
    double most_traffic = 0;
    for (DemandId id = 0; id < problem_.demands.size(); ++id) {
      const double size = traffic_size(program_, plan_, id);
      least_traffic = std::min(least_traffic, size);
      usual_traffic += size;
      most_traffic += plan_.ceilings[id] * program_.connections[id];
    }
    double widest = 0;
    for (const Link& link : problem_.links) {
      if (link.lifted_capacity) widest = std::max(widest, *link.lifted_capacity);
    }
    // What little money is left for a link must not set its scale.
    const Bounds unfunded{plan_.ranges, kUnlimited, widest > 0 ? usual_traffic / widest : kUnlimited};
    const std::vector<double> rooms = load_limits(program_, unfunded);
    for (ArcId arc = 0; arc < loads_.size(); ++arc) {
      const double room = std::min(rooms[arc], std::max(model_.load_limits[arc], least_traffic));
      loads_[arc].size = room > 0 ? std::min(room, usual_traffic) : least_traffic;
      if (plan_.common_size > 0) loads_[arc].size = plan_.common_size;
      loads_[arc].peak = std::min(model_.load_limits[arc], most_traffic);
    }
  }

  [[nodiscard]] bool leads_load(const Term& load) const { return loads_[load.index].arc == load.index; }

  /// Σ factor * a member of each total.
  [[nodiscard]] double over_loads(const ResourceRow& row, double Load::* member) const {
    double sum = 0;
    for (const Term& load : row.loads) sum += leads_load(load) ? load.factor * (loads_[load.index].*member) : 0;
    return sum;
  }

  [[nodiscard]] double shortfall(std::size_t r) const {
    return std::max(0.0, over_loads(program_.rows[r], &Load::peak) - program_.rows[r].bound);
  }

  void survey_variables(std::size_t r) {
    const ResourceRow& row = program_.rows[r];
    for (const auto [index, factor] : row.variables) {
      Variable& variable = variables_[index];
      if (factor < 0) {
        variable.size = std::min(variable.size, over_loads(row, &Load::size) / -factor);
        variable.needed = std::max(variable.needed, factor == -kUnlimited ? 1 : std::ceil(shortfall(r) / -factor));
      } else if (program_.variables[index].whole && plan_.purchases.mode == PurchasePlan::Mode::Whole) {
        // Such a purchase stays out of the rows of money, where a count just below 0 would earn real money.
        variable.unaffordable |= factor > std::max(0.0, plan_.of_row(program_, r)) * (1 + kNegligible);
      }
    }
  }

  void add_variable(std::uint32_t index) {
    const auto& [origin, upper, whole] = program_.variables[index];
    Variable& variable = variables_[index];
    if (!whole) {
      variable.column =
          plan_.shared_variables ? (*plan_.shared_variables)[index] : builder_.column(origin, 0, upper, variable.size);
      return;
    }
    const LinkId link = origin.index[0];
    const bool is_module = origin.family == &family::kModules;
    if (plan_.purchases.mode == PurchasePlan::Mode::Fixed) {
      variable.fixed = is_module ? static_cast<double>(plan_.purchases.modules[link][origin.index[1] - 1])
                                 : static_cast<double>(plan_.purchases.open[link]);
    }
    const double most = variable.unaffordable ? 0 : std::min(upper, variable.needed);
    model_.most_needed[index] = most;
    variable.column = plan_.shared_variables
                          ? (*plan_.shared_variables)[index]
                          : builder_.count(origin, variable.fixed.value_or(0), variable.fixed.value_or(most),
                                           plan_.purchases.mode == PurchasePlan::Mode::Whole);
    ColumnId& place = is_module ? model_.first_module[link] : model_.open[link];
    place = std::min(place, variable.column);
  }

  ColumnId load_column(ArcId arc) {
    Load& total = loads_[arc];
    if (total.load != kAbsent) return total.load;
    const auto named = [&](const Family& family) { return at(family, link_of(arc), problem_.tail(arc)); };
    total.load = builder_.column(named(family::kLoad), 0, kUnlimited, total.size);
    model_.arc_rows[arc] = builder_.row(named(family::kLoading), -kUnlimited, 0, total.size);
    builder_.set(model_.arc_rows[arc], total.load, -1);
    return total.load;
  }

  /// Whether the row is all that limits one total, so that flows can enter it with no column for their load.
  [[nodiscard]] bool takes_flows(std::size_t r) const {
    const std::vector<Term>& loads = program_.rows[r].loads;
    const auto is_plain = [&](const Term& load) {
      return loads_[load.index].arc == loads.front().index && loads_[load.index].rows == 1 && load.factor == 1;
    };
    return r != program_.cost_row && !loads.empty() && program_.rows[r].rates.empty() &&
           std::ranges::all_of(loads, is_plain);
  }

  /// The row's design variables. Nothing if one of them lifts it.
  [[nodiscard]] std::optional<Expression> variable_terms(std::size_t r) const {
    Expression sum;
    for (auto [index, factor] : program_.rows[r].variables) {
      const Variable& variable = variables_[index];
      // A purchase that is larger than any need covers no more than that need, and the relaxation is tighter for it.
      if (factor < 0 && program_.variables[index].whole && !variable.fixed) factor = std::max(factor, -shortfall(r));
      if (factor == -kUnlimited && variable.fixed != 0) return std::nullopt;
      if (factor > -kUnlimited && (factor < 0 || !variable.unaffordable)) sum.add(variable.column, factor);
    }
    return sum;
  }

  /// In a model without flows. Returns whether the row still says anything.
  bool stand_in_for_loads(std::size_t r, Expression& sum) {
    const ResourceRow& row = program_.rows[r];
    if (r != program_.cost_row) {
      const auto is_charge = [](const Expression::Term& term) { return term.coefficient > 0; };
      return row.bound < 0 || !row.rates.empty() || std::ranges::any_of(sum.terms, is_charge);
    }
    model_.usage = builder_.column(at(family::kUsage), 0, over_loads(row, &Load::peak),
                                   over_loads(row, &Load::size) / static_cast<double>(row.loads.size()));
    sum.add(model_.usage, 1);
    return true;
  }

  void add_row(std::size_t r) {
    const ResourceRow& row = program_.rows[r];
    if (plan_.shared_variables && (program_.is_of_money(r) || r == program_.utilization_row)) return;
    const double bound = plan_.of_row(program_, r);
    std::optional<Expression> sum = variable_terms(r);
    if (!sum) return;
    if (!plan_.has_flows && !row.loads.empty() && !stand_in_for_loads(r, *sum)) return;
    const bool direct = plan_.has_flows && takes_flows(r);
    for (const Term& load : row.loads) {
      if (plan_.has_flows && !direct && is_used(r) && leads_load(load)) sum->add(load_column(load.index), load.factor);
    }
    for (const auto [id, factor] : row.rates) sum->add(commodities_[id].rate, factor);
    if (r == program_.cost_row) model_.cost = *sum;
    if (r == program_.utilization_row) model_.utilization = *sum;
    if (bound == kUnlimited) return;

    // A row for one link is as large as its load. Any other is sized by its bound, or else by its largest term.
    const bool of_one_link = !row.loads.empty() && row.rates.empty() && row.origin.family->arity == 2;
    double size = of_one_link ? over_loads(row, &Load::size) : 0;
    if (!of_one_link && builder_.scaling() == Scaling::Precise) size = std::abs(bound);
    if (direct && size == 0) size = loads_[row.loads.front().index].size;
    model_.rows[r] = builder_.constrain(row.origin, -kUnlimited, std::move(*sum), bound, size);
    if (direct) model_.arc_rows[row.loads.front().index] = model_.rows[r];
  }

  ModelBuilder& builder_;
  const Program& program_;
  const Problem& problem_;
  const NetworkPlan& plan_;
  std::span<const DemandModel> commodities_;
  std::vector<Load> loads_;  ///< For each arc
  std::vector<Variable> variables_;
  LinkModel model_;
};

}  // namespace

LinkModel add_resource_rows(ModelBuilder& builder, const Program& program, const NetworkPlan& plan,
                            std::span<const DemandModel> commodities) {
  return RowFormulation(builder, program, plan, commodities).build();
}

}  // namespace fairc
