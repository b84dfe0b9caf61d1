#include "compiler/frontend/compile.hpp"

#include <deque>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"
#include "grammar/syntax/parser.hpp"
#include "grammar/syntax/tokens.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// Parses the -D values, the objective and the routing that come from outside the spec, each as a file of one
/// statement.
class OutsideText {
 public:
  explicit OutsideText(Compilation& compilation)
      : sources_(compilation.sources), diagnostics_(compilation.diagnostics) {}

  const syntax::Parameter* definition(const std::string& text) {
    const syntax::Statement* statement = parse<syntax::Parameter>("-D", text, parse_definition, "NAME=VALUE");
    return statement == nullptr ? nullptr : &std::get<syntax::Parameter>(statement->head);
  }

  const syntax::Statement* objective(std::string_view text) {
    text.remove_prefix(syntax::blank_length(text));
    const bool has_verb = text.starts_with("maximi") || text.starts_with("minimi");
    return parse<syntax::Objective>("objective", fmt::format("{}{}", has_verb ? "" : "maximize ", text), parse_spec,
                                    "one objective");
  }

  const syntax::Statement* routing(const std::string& text) {
    return parse<syntax::Routing>("routing", "routing " + text, parse_spec, "one routing");
  }

 private:
  template <class Head>
  const syntax::Statement* parse(const std::string& name, const std::string& text,
                                 syntax::Tree (*parser)(const SourceFile&, Diagnostics&), std::string_view wanted) {
    const SourceFile& source = sources_.add(name, decode_text(text));
    const syntax::Tree& tree = trees_.emplace_back(parser(source, diagnostics_));
    if (!tree.skipped.empty()) return nullptr;
    if (tree.statements.size() == 1 && std::holds_alternative<Head>(tree.statements[0].head))
      return tree.statements.data();
    diagnostics_.add(Code::BadDefinition, {source.id(), 1, 1}, fmt::format("expected {}", wanted));
    return nullptr;
  }

  Sources& sources_;
  Diagnostics& diagnostics_;
  std::deque<syntax::Tree> trees_;
};

std::shared_ptr<const LoadedSpec> loaded_from(const std::string& path, std::optional<std::string_view> text,
                                              KeySet wanted = {}) {
  auto loaded = std::make_shared<LoadedSpec>();
  load_spec(path, text, wanted, *loaded);
  return loaded;
}

}  // namespace

Spec Spec::from_file(const std::string& path) { return Spec(loaded_from(path, std::nullopt)); }

Spec Spec::from_file_with_groups(const std::string& path) {
  KeySet wanted;
  wanted.insert(Key::Group);
  return Spec(loaded_from(path, std::nullopt, wanted));
}

Spec Spec::from_text(std::string_view text, const std::string& name) { return Spec(loaded_from(name, text)); }

const Sources& Spec::sources() const { return loaded_->sources; }

std::vector<std::string> Spec::parameter_names() const {
  std::vector<std::string> names;
  loaded_->for_each<syntax::Parameter>([&](const syntax::Parameter& parameter, const PlacedStatement& /*placed*/) {
    names.emplace_back(parameter.name.text);
  });
  return names;
}

Compilation Spec::compile(const CompileOptions& options) const {
  Compilation result{.diagnostics = loaded_->diagnostics, .sources = loaded_->sources};
  OutsideText outside(result);
  std::vector<const syntax::Parameter*> definitions;
  for (const std::string& text : options.definitions) {
    if (const syntax::Parameter* definition = outside.definition(text)) definitions.push_back(definition);
  }
  const syntax::Statement* other_objective = options.objective ? outside.objective(*options.objective) : nullptr;
  const syntax::Statement* other_routing = options.routing ? outside.routing(*options.routing) : nullptr;
  result.problem.unit = unit_name(loaded_->unit());
  for (std::uint32_t id = 0; id < result.sources.size(); ++id)
    result.problem.files.push_back(result.sources.file(id).name());

  Lowering lowering{*loaded_, result.diagnostics, result.problem};
  lowering.other_routing = other_routing;
  lowering.evaluator.define_parameters(definitions);
  for (const auto step :
       {declare_network, lower_nodes, declare_classes, read_import_settings, lower_budget_and_routing, lower_links,
        lower_periods, declare_traffics, lower_failures, lower_classes, lower_demands, lower_groups, lower_limits}) {
    if (result.diagnostics.full()) return result;
    step(lowering);
  }
  const syntax::Statement* objective = lowering.only_statement<syntax::Objective>("the objective");
  lower_objective(lowering, options.objective ? other_objective : objective, options.needs_objective);
  // With another objective, the parameter may serve one that this one is compared with.
  if (result.ok() && !options.objective) lowering.evaluator.warn_of_unused(definitions);
  if (result.ok()) check_scenarios(lowering);
  if (result.ok()) check_routes(lowering);
  return result;
}

Problem Compilation::problem_or_throw() && {
  if (!ok()) throw InputError(diagnostics_text());
  return std::move(problem);
}

Problem compile_text(std::string_view text) {
  return Spec::from_text(text).compile({.needs_objective = false}).problem_or_throw();
}

}  // namespace fairc
