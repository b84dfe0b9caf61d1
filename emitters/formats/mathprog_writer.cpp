// GNU MathProg: a statement for each family, and the numbers in a data section. glpsol takes quadratic time over a
// flat sum, and over a sum that filters a set, so each row's terms are a set of their own.
//
// Sets and parameters begin with a capital, which no family does.
#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "emitters/formats/mathprog_data.hpp"
#include "emitters/formats/writers.hpp"
#include "emitters/text/entry_groups.hpp"

namespace fairc {
namespace {

std::string mathprog_subscript(const std::vector<std::string>& indices) {
  return indices.empty() ? "" : fmt::format("[{}]", fmt::join(indices, ", "));
}

std::string mathprog_domain(const std::vector<std::string>& dummies, std::string_view set) {
  if (dummies.empty()) return "";
  if (dummies.size() == 1) return fmt::format("{{{} in {}}}", dummies.front(), set);
  return fmt::format("{{({}) in {}}}", fmt::join(dummies, ", "), set);
}

/// Joins terms that begin with "+ " or "- ", a line each.
std::string mathprog_expression(const std::vector<std::string>& terms) {
  if (terms.empty()) return "0";
  const std::string joined = fmt::format("{}", fmt::join(terms, "\n    "));
  return joined.front() == '+' ? joined.substr(2) : joined;
}

std::string mathprog_product(std::string_view factor, std::string_view variable) {
  if (factor == "1" || factor == "-1") return fmt::format("{} {}", factor == "1" ? '+' : '-', variable);
  if (factor.front() == '-') return fmt::format("- {} * {}", factor.substr(1), variable);
  return fmt::format("+ {} * {}", factor, variable);
}

class MathProgWriter {
 public:
  MathProgWriter(const ModelFile& file, ModelText& text)
      : model_(file.model),
        names_(file.names),
        text_(text),
        variables_(variable_blocks(model_)),
        constraints_(constraint_blocks(model_)),
        terms_(constraint_terms(model_, variables_, constraints_)) {}

  void write() {
    for (const MathProgBlock& block : variables_) write_variables(block);
    write_objective();
    for (std::size_t block = 0; block < constraints_.size(); ++block)
      write_constraints(constraints_[block], terms_[block]);
    text_.line();
    text_.line("data;");
    MathProgData data(model_, names_, text_);
    for (const MathProgTable& table : tables_) data.write_table(table);
    for (std::size_t block = 0; block < constraints_.size(); ++block) {
      for (const MathProgTerm& term : terms_[block]) data.write_term_sets(term, constraints_[block]);
    }
    text_.line();
    text_.line("end;");
  }

 private:
  /// A dummy index may not share its name with a keyword, a family or another dummy in scope.
  [[nodiscard]] std::string fresh_dummy(std::string_view role, const std::vector<std::string>& in_scope) const {
    constexpr std::array<std::string_view, 20> kReserved{
        "and", "by",  "cross", "diff",    "div",  "else",  "if",     "in",  "inter",     "less",
        "mod", "not", "or",    "symdiff", "then", "union", "within", "sum", "objective", ""};
    std::string name(role);
    const auto is_named = [&](const MathProgBlock& block) { return block.family->name == role; };
    if (std::ranges::count(kReserved, role) > 0 || std::ranges::any_of(variables_, is_named) ||
        std::ranges::any_of(constraints_, is_named)) {
      name = "Some_" + name;
    }
    std::string candidate = name;
    for (int number = 2; std::ranges::count(in_scope, candidate) > 0; ++number)
      candidate = name + std::to_string(number);
    return candidate;
  }

  template <typename Member>
  MathProgTable& open_table(const MathProgBlock& block, const std::vector<Member>& all) {
    MathProgTable& table = tables_.emplace_back(MathProgTable{"All_" + block.name()});
    for (const std::uint32_t member : block.members) table.members.push_back(&all[member].origin);
    for (std::size_t position = 0; position < block.family->arity; ++position) {
      table.dummies.push_back(fresh_dummy(block.family->indices[position].role, table.dummies));
    }
    text_.line();
    text_.comment(block.family->meaning);
    if (!table.dummies.empty()) text_.line("set ", table.set, " dimen ", std::to_string(table.dummies.size()), ";");
    return table;
  }

  /// How to refer to a number that each member has: the number itself if all agree, and else a new parameter.
  std::string reference(MathProgTable& table, const std::string& name, std::vector<double> values) {
    if (std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) {
      return std::isinf(values.front()) ? "" : std::string(text_.number(values.front()));
    }
    // A data section has no word for infinity, so that must be the default.
    const auto infinite = std::ranges::find_if(values, [](double value) { return std::isinf(value); });
    const double usual = infinite == values.end() ? 0 : *infinite;
    text_.line("param ", name, "{", table.set, "} default ",
               usual == 0  ? "0"
               : usual > 0 ? "Infinity"
                           : "-Infinity",
               ";");
    table.parameters.push_back({name, usual, std::move(values)});
    return name + mathprog_subscript(table.dummies);
  }

  template <typename Member>
  std::string reference(MathProgTable& table, std::string_view word, const MathProgBlock& block,
                        const std::vector<Member>& all, double Member::* field) {
    std::vector<double> values;
    values.reserve(block.members.size());
    for (const std::uint32_t member : block.members) values.push_back(all[member].*field);
    return reference(table, fmt::format("{}_{}", word, block.name()), std::move(values));
  }

  void write_variables(const MathProgBlock& block) {
    using Column = LinearModel::Column;
    MathProgTable& table = open_table(block, model_.columns);
    const std::string lower = reference(table, "Min", block, model_.columns, &Column::lower);
    const std::string upper = reference(table, "Max", block, model_.columns, &Column::upper);
    const std::string gain = reference(table, "Objective", block, model_.columns, &Column::objective);
    const std::string domain = mathprog_domain(table.dummies, table.set);
    const std::string member = block.name() + mathprog_subscript(table.dummies);

    text_.put("var ", block.name(), domain, model_.columns[block.members.front()].integer ? " integer" : "");
    if (!lower.empty()) text_.put(" >= ", lower);
    if (!upper.empty()) text_.put(" <= ", upper);
    text_.line(";");
    checks_.push_back(fmt::format("check{}: {}.lb <= {}.ub;", domain, member, member));
    if (gain == "0") return;
    std::string term = mathprog_product(gain, member);
    objective_.push_back(domain.empty() ? term : term.insert(2, "sum" + domain + " "));
  }

  void write_objective() {
    text_.line();
    text_.comment("glpsol numbers variables as it meets them. These checks fix the order that fairc read expects.");
    for (const std::string& check : checks_) text_.line(check);
    text_.line();
    text_.line(model_.sense == Sense::Maximize ? "maximize " : "minimize ", names_.objective(), ":");
    text_.line("    ", mathprog_expression(objective_), ";");
  }

  /// The factor of a Single term in each of the rows.
  static std::vector<double> single_factors(const MathProgTerm& term, const MathProgBlock& rows) {
    std::vector<double> factors(rows.members.size());
    for (const LinearModel::Entry& entry : term.entries) {
      factors[std::ranges::lower_bound(rows.members, entry.row) - rows.members.begin()] = entry.value;
    }
    return factors;
  }

  /// Declares what the term needs, and returns its text.
  std::string declare_term(const MathProgTerm& term, const MathProgBlock& rows, MathProgTable& table) {
    const Family& family = *term.variables->family;
    std::vector<std::string> in_scope = table.dummies;
    std::vector<std::string> indices;
    for (std::size_t position = 0; position < family.arity; ++position) {
      const std::optional<std::size_t> shared = term.shared[position];
      indices.push_back(shared ? table.dummies[*shared] : fresh_dummy(family.indices[position].role, in_scope));
      if (!shared) in_scope.push_back(indices.back());
    }
    const std::string variable = term.variables->name() + mathprog_subscript(indices);
    const std::string set = term.name(rows);
    if (term.kind == MathProgTerm::Kind::Single) {
      return mathprog_product(reference(table, set, single_factors(term, rows)), variable);
    }
    const bool weighted = term.kind == MathProgTerm::Kind::Weighted;
    std::vector<std::string> summed(in_scope.begin() + std::ssize(table.dummies), in_scope.end());
    if (weighted) summed.emplace_back("Factor");
    text_.line("set ", set, table.dummies.empty() ? "" : "{" + table.set + "}", " dimen ",
               std::to_string(summed.size()), ";");
    return fmt::format("{} sum{} {}{}", term.kind == MathProgTerm::Kind::Minus ? '-' : '+',
                       mathprog_domain(summed, set + mathprog_subscript(table.dummies)), weighted ? "Factor * " : "",
                       variable);
  }

  void write_constraints(const MathProgBlock& block, const std::vector<MathProgTerm>& terms) {
    using Row = LinearModel::Row;
    MathProgTable& table = open_table(block, model_.rows);
    const bool equations = std::ranges::all_of(
        block.members, [&](std::uint32_t row) { return model_.rows[row].lower == model_.rows[row].upper; });
    const std::string lower = reference(table, equations ? "Value" : "Min", block, model_.rows, &Row::lower);
    const std::string upper = equations ? "" : reference(table, "Max", block, model_.rows, &Row::upper);
    std::vector<std::string> parts;
    parts.reserve(terms.size());
    for (const MathProgTerm& term : terms) parts.push_back(declare_term(term, block, table));

    text_.line("s.t. ", block.name(), mathprog_domain(table.dummies, table.set), ":");
    text_.put("    ", lower.empty() || upper.empty() ? "" : lower + " <= ", mathprog_expression(parts));
    text_.line(equations ? " = " : upper.empty() ? " >= " : " <= ", upper.empty() ? lower : upper, ";");
  }

  const LinearModel& model_;
  const FileNames& names_;
  ModelText& text_;
  std::vector<MathProgBlock> variables_;
  std::vector<MathProgBlock> constraints_;
  std::vector<std::vector<MathProgTerm>> terms_;
  std::vector<MathProgTable> tables_;
  std::vector<std::string> checks_;
  std::vector<std::string> objective_;
};

}  // namespace

void write_mathprog(const ModelFile& file, ModelText& text) { MathProgWriter(file, text).write(); }

SolverOrder mathprog_order(const LinearModel& model) {
  const std::vector<bool> in_a_row = columns_in_rows(model);
  SolverOrder order{.rows = {std::nullopt}};
  for (const MathProgBlock& block : variable_blocks(model)) {
    for (const std::uint32_t column : block.members) {
      if (in_a_row[column] || model.columns[column].objective != 0) order.columns.push_back(column);
    }
  }
  for (const MathProgBlock& block : constraint_blocks(model)) {
    order.rows.insert(order.rows.end(), block.members.begin(), block.members.end());
  }
  return order;
}

}  // namespace fairc
