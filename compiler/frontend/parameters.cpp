// The Evaluator's parameters, which may be written in any order.
#include <fmt/core.h>

#include "compiler/frontend/evaluator.hpp"

namespace fairc {
namespace {

void collect_used_names(const syntax::Value& value, std::vector<const syntax::Value*>& names) {
  if (value.kind == syntax::Value::Kind::Name) names.push_back(&value);
  for (const syntax::Value& item : value.items) collect_used_names(item, names);
}

struct WaitingParameter {
  std::uint32_t id;
  std::string_view name;
  std::vector<const syntax::Value*> uses;  ///< Those not yet looked at
};

std::string describe_parameter_cycle(const std::vector<WaitingParameter>& waiting, std::string_view name) {
  constexpr std::size_t kShown = 8;
  std::size_t start = waiting.size() - 1;
  while (waiting[start].name != name) --start;
  std::string steps;
  for (std::size_t i = start; i < std::min(waiting.size(), start + kShown); ++i) {
    steps += fmt::format("{} -> ", waiting[i].name);
  }
  return fmt::format("parameter {} depends on itself: {}{}{}", in_quotes(name), steps,
                     waiting.size() > start + kShown ? "... -> " : "", name);
}

}  // namespace

void Evaluator::define_parameters(std::span<const syntax::Parameter* const> definitions) {
  spec_.for_each<syntax::Parameter>([&](const syntax::Parameter& parameter, const PlacedStatement& placed) {
    if (!parameter_names_.declare(parameter.name, static_cast<std::uint32_t>(parameters_.size()))) return;
    parameters_.push_back({parameter.name.text, &parameter.value, placed.file->unit});
  });
  for (const syntax::Parameter* definition : definitions) {
    const auto& [name, where] = definition->name;
    if (const NameTable::Entry* entry = parameter_names_.find(name)) {
      parameters_[entry->id].value = &definition->value;
    } else if (!spec_.may_have_lost(name)) {
      refuse(Code::BadDefinition, where, fmt::format("the spec has no parameter {}", in_quotes(name)),
             parameter_names_.hint_for(name));
    }
  }
  evaluate_parameters();
}

void Evaluator::warn_of_unused(std::span<const syntax::Parameter* const> definitions) {
  for (const syntax::Parameter* definition : definitions) {
    const auto& [name, where] = definition->name;
    if (parameters_[parameter_names_.find(name)->id].used) continue;
    diagnostics_.add(Code::NoEffect, where,
                     fmt::format("this changes nothing: the spec never uses {}", in_quotes(name)));
  }
}

/// Depth first, on a stack of its own, since a chain of parameters may be longer than the call stack allows.
void Evaluator::evaluate_parameters() {
  enum class State : std::uint8_t { Fresh, Waiting, Done };
  std::vector<State> states(parameters_.size(), State::Fresh);
  std::vector<WaitingParameter> waiting;
  const auto start = [&](std::uint32_t id) {
    states[id] = State::Waiting;
    waiting.push_back({id, parameters_[id].name});
    collect_used_names(*parameters_[id].value, waiting.back().uses);
  };
  for (std::uint32_t root = 0; root < parameters_.size(); ++root) {
    if (states[root] == State::Fresh) start(root);
    while (!waiting.empty()) {
      if (waiting.back().uses.empty()) {
        Parameter& parameter = parameters_[waiting.back().id];
        parameter.result = evaluate(*parameter.value, {parameter.unit});
        const bool has_percent = parameter.result && parameter.result->base == Quantity::Base::Volume;
        parameter.as_fraction = has_percent
                                    ? evaluate(*parameter.value, {.unit = parameter.unit, .percent_is_plain = true})
                                    : parameter.result;
        states[waiting.back().id] = State::Done;
        waiting.pop_back();
        continue;
      }
      const syntax::Value& use = *waiting.back().uses.back();
      waiting.back().uses.pop_back();
      const NameTable::Entry* entry = parameter_names_.find(use.text);
      if (entry == nullptr) continue;
      if (states[entry->id] == State::Waiting && !diagnostics_.full()) {
        refuse(Code::ParameterCycle, use.where, describe_parameter_cycle(waiting, use.text));
      }
      if (states[entry->id] == State::Fresh) start(entry->id);
    }
  }
}

}  // namespace fairc
