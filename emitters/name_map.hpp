// The JSON file that leads from a model file back to the spec. docs/solvers.md describes it.
#pragma once

#include <cstdint>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emitters/formats/model_file.hpp"

namespace fairc {

/// What a map says besides the names, the sense and the scaling, which come from the model.
struct MapFacts {
  std::string fingerprint;  ///< Of the spec
  std::string layout;       ///< Of the way in which fairc formulates that spec
  ModelFormat format = ModelFormat::Lp;
  double stamp = 0;
  int digits = 15;  ///< That hold in the model file
  std::uint32_t segments = 0;
  std::uint32_t stage = 1;
  double rate_unit = 1;
  // As in ExportedModel.
  std::size_t stage_index = 0;
  bool bounds_stage = true;
  bool exact = true;
  std::vector<double> earlier_bounds;
};

/// The first stage's model follows from the spec, but a later one rests on what a solver found for the stages before
/// it. So the map of a later stage holds the model's numbers too, and that of the first only the solver's order of the
/// columns, which follows from them. Does not commit `out`.
void write_name_map(const MapFacts& facts, const ModelFile& file, const ModelLabels& labels, OutputFile& out);

/// A map that has been read.
class NameMap {
 public:
  /// Throws InputError if the text is no map, is damaged or has a newer version.
  NameMap(std::string_view text, std::string_view file_name);
  NameMap(const NameMap&) = delete;
  NameMap& operator=(const NameMap&) = delete;

  MapFacts facts;
  /// With its check columns. Without `has_numbers` it is an outline: the rows and columns have their origins and
  /// units, but there are no entries, no objective, and no bounds except the stamp's.
  LinearModel model;
  bool has_numbers = false;
  /// As SolverOrder::columns. Only the map of a first stage in LP or MathProg has it, and none from fairc 0.1.0.
  std::optional<std::vector<std::uint32_t>> solver_columns;

 private:
  // What the model's origins point to.
  std::list<std::string> family_names_;
  std::vector<Family> families_;
};

}  // namespace fairc
