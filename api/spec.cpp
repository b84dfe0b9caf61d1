#include "api/state.hpp"

namespace fairc::inline v1 {
namespace {

template <class Record>
Positions positions_by_name(const std::vector<Record>& records) {
  Positions positions;
  for (std::size_t i = 0; i < records.size(); ++i) positions.emplace(records[i].name, i);
  return positions;
}

template <class Record>
std::vector<std::string> names_in_order(const std::vector<Record>& records) {
  std::vector<std::string> names;
  names.reserve(records.size());
  for (const Record& record : records) names.push_back(record.name);
  return names;
}

/// State is a parameter because only Spec may name it.
template <class State>
std::shared_ptr<const State> compiled_state(const inner::Spec& spec, const Parameters& parameters) {
  CompileOptions options;
  for (const auto& [name, value] : parameters) options.definitions.emplace_back(name).append("=").append(value);
  Compilation compilation = spec.compile(options);
  auto state = std::make_shared<State>();
  state->diagnostics = compilation.diagnostics_text();
  state->problem = std::move(compilation).problem_or_throw();
  state->demands = positions_by_name(state->problem.demands);
  state->links = positions_by_name(state->problem.links);
  for (ScenarioId id = 0; state->problem.has_scenarios() && id < scenario_count(state->problem); ++id)
    state->scenarios.emplace(scenario_name(state->problem, id), id);
  return state;
}

}  // namespace

std::string version() { return FAIRC_VERSION; }

Spec::Spec(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Spec Spec::from_file(const std::string& path, const Parameters& parameters) {
  return Spec(with_public_errors([&] { return compiled_state<State>(inner::Spec::from_file(path), parameters); }));
}

Spec Spec::from_text(std::string_view text, const Parameters& parameters, const std::string& name) {
  return Spec(
      with_public_errors([&] { return compiled_state<State>(inner::Spec::from_text(text, name), parameters); }));
}

std::string Spec::diagnostics() const { return state_->diagnostics; }
std::string Spec::unit() const { return state_->problem.unit; }
std::vector<std::string> Spec::demands() const { return names_in_order(state_->problem.demands); }
std::vector<std::string> Spec::links() const { return names_in_order(state_->problem.links); }

Result Spec::solve(const SolveOptions& options) const {
  auto result = std::make_shared<Result::State>();
  result->spec = state_;
  result->options = options.state_->options;
  result->allocation = with_public_errors([&] { return fairc::solve(state_->problem, result->options); });
  return Result(std::move(result));
}

std::vector<std::string> Spec::emit(const std::string& path, const EmitOptions& options,
                                    const SolveOptions& earlier_stages) const {
  if (path.empty()) throw InputError("the model needs a path");
  for (const std::string& input : state_->problem.files) {
    std::error_code ignored;
    if (std::filesystem::equivalent(path, input, ignored)) {
      throw InputError("the model would replace " + in_quotes(input) + ", which the spec is read from");
    }
  }
  const ModelFormat format = options.state_->format.value_or(model_format_of_path(path).value_or(ModelFormat::Lp));
  const EmitRequest request{.what = options.state_->what, .format = format, .path = path};
  return with_public_errors([&] { return emit_model(state_->problem, request, earlier_stages.state_->options); });
}

}  // namespace fairc::inline v1
