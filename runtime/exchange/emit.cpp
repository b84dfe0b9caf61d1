#include "runtime/exchange/emit.hpp"

#include <optional>

#include <fmt/core.h>

#include "emitters/check_columns.hpp"
#include "emitters/name_map.hpp"
#include "runtime/exchange/fingerprint.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// Call it before the check columns are added.
MapFacts facts_of_export(const Problem& problem, const EmitRequest& request, const ExportedModel& exported) {
  return {.fingerprint = fingerprint(problem),
          .layout = column_layout(exported.model),
          .format = request.format,
          .stamp = stamp_of(exported.model, request.format),
          .segments = request.what.segments,
          .stage = request.what.stage.value_or(1),
          .rate_unit = exported.rate_unit,
          .stage_index = exported.stage_index,
          .bounds_stage = exported.bounds_stage,
          .exact = exported.exact,
          .earlier_bounds = exported.earlier_bounds};
}

}  // namespace

std::vector<std::string> emit_model(const Problem& problem, const EmitRequest& request,
                                    const SolveOptions& earlier_stages) {
  if (request.map_path == request.path) throw InputError("the model and its map need different files");
  // Opened first, so that a path that cannot be written is refused before any stage is solved.
  OutputFile model_out(request.path);
  std::optional<OutputFile> map_out;
  if (!request.map_path.empty()) map_out.emplace(request.map_path);
  if (!map_out && model_out.is_regular()) map_out.emplace(request.path + ".map");

  ExportedModel exported = export_model(problem, request.what, earlier_stages);
  validate(exported.model);
  MapFacts facts = facts_of_export(problem, request, exported);
  add_check_columns(exported.model, request.format, facts.stamp);
  const ModelFile file(exported.model, exported.labels, request.format);

  exported.description.insert(exported.description.begin(),
                              fmt::format("Written by fairc from the spec with fingerprint {}.", facts.fingerprint));
  exported.description.emplace_back(
      "Keep the column model_stamp: by it, `fairc read SPEC SOLUTION --map FILE.map` knows this model's solutions.");
  WrittenModel written = write_model(file, exported.description, model_out);
  facts.digits = written.digits;
  model_out.finish();
  if (map_out) {
    write_name_map(facts, file, exported.labels, *map_out);
    map_out->finish();
  }
  if (interrupt_requested()) throw Failure("interrupted; no file was replaced");
  if (map_out) map_out->commit();
  model_out.commit();
  return std::move(written.warnings);
}

}  // namespace fairc
