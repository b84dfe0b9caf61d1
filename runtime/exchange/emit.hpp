#pragma once

#include <string>
#include <vector>

#include "emitters/text/model_format.hpp"
#include "runtime/solve/model_export.hpp"

namespace fairc {

struct EmitRequest {
  ExportOptions what;
  ModelFormat format = ModelFormat::Lp;
  std::string path = "-";
  /// By default `path` + ".map", and no map at all for standard output, a device or a pipe.
  std::string map_path;
};

/// Writes one objective of the Problem as a model file and its name map, and returns warnings about them. Replaces
/// both files or, after an error or an interrupt, neither.
std::vector<std::string> emit_model(const Problem& problem, const EmitRequest& request,
                                    const SolveOptions& earlier_stages = {});

}  // namespace fairc
