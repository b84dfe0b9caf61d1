#include "runtime/exchange/plan_reader.hpp"

#include <map>
#include <utility>

#include <fmt/core.h>

#include "runtime/decoding/decode.hpp"
#include "runtime/scenarios/extensive/decode_plan.hpp"
#include "runtime/scenarios/tally_plan.hpp"
#include "support/errors.hpp"

namespace fairc {

Allocation read_plan_columns(const Problem& problem, const LinearModel& model, std::span<const double> values) {
  const auto name_of = [](const LinearModel::Column& column) {
    return std::pair(column.origin.family->name, column.origin.index);
  };
  const std::vector<double> stated = unscaled_columns(model, values);
  std::map<decltype(name_of(model.columns.front())), double> by_name;
  for (std::size_t j = 0; j < stated.size(); ++j) by_name.emplace(name_of(model.columns[j]), stated[j]);

  ExtensiveForm form(problem, true);
  ModelBuilder builder(Scaling::Readable);
  const ExtensiveModel parts(builder, form);
  std::vector<double> columns;
  for (const LinearModel::Column& column : std::move(builder).finish().columns) {
    const auto found = by_name.find(name_of(column));
    if (found == by_name.end()) {
      throw InputError(fmt::format("the name map lacks a column '{}' that this spec needs; emit and solve again",
                                   column.origin.family->name));
    }
    columns.push_back(found->second);
  }
  Allocation plan = plan_of(form, decode_plan(form, parts, columns));
  tally_plan(problem, plan);
  return plan;
}

}  // namespace fairc
