#include "compiler/frontend/wanted_columns.hpp"

#include <algorithm>

namespace fairc {
namespace {

bool names_length(const syntax::Value& value) {
  return (value.kind == syntax::Value::Kind::Name && value.text == key_name(Key::Length)) ||
         std::ranges::any_of(value.items, names_length);
}

bool is_about_groups(const syntax::Statement& statement) {
  const auto* objective = std::get_if<syntax::Objective>(&statement.head);
  const auto is_per_group = [](const syntax::Stage& stage) { return stage.party.text == key_name(Key::Group); };
  return std::holds_alternative<syntax::Group>(statement.head) ||
         (objective != nullptr && std::ranges::any_of(objective->stages, is_per_group));
}

}  // namespace

KeySet columns_wanted_by(const syntax::Tree& spec) {
  const bool length_is_hidden = std::ranges::any_of(spec.statements, [](const syntax::Statement& statement) {
    const auto* parameter = std::get_if<syntax::Parameter>(&statement.head);
    return parameter != nullptr && parameter->name.text == key_name(Key::Length);
  });
  KeySet wanted;
  for (const syntax::Statement& statement : spec.statements) {
    if (is_about_groups(statement)) wanted.insert(Key::Group);
    const auto* each = std::get_if<syntax::Failures>(&statement.head);
    if (each != nullptr && each->kind.text == "risk") wanted.insert(Key::Risks);
    if (each != nullptr && each->kind.text == "link" && !each->in_pairs) wanted.insert(Key::Probability);
    if (each != nullptr || std::holds_alternative<syntax::Failure>(statement.head)) {
      wanted.insert(Key::FailureMinimum);
      wanted.insert(Key::FailureUtilization);
    }
    for (const auto& [key, where, value] : statement.attributes) {
      if (key == Key::Group) wanted.insert(Key::Group);
      if (is_link_key(key) && !length_is_hidden && names_length(value)) wanted.insert(Key::Length);
    }
  }
  return wanted;
}

}  // namespace fairc
