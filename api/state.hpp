// What the public classes hold. The library's sources include this, and never the public header itself.
#pragma once

#include <unordered_map>

#include "compiler/frontend/compile.hpp"
#include "report/result/result.hpp"
#include "runtime/backend/external/known_solvers.hpp"
#include "runtime/exchange/emit.hpp"
#include "runtime/explain/survival.hpp"
#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"

// These names are ambiguous in namespace fairc once the public header is read, so every layer's header comes before it.
namespace fairc::inner {
using fairc::InputError;
using fairc::Result;
using fairc::SolveOptions;
using fairc::Spec;
using fairc::Status;
}  // namespace fairc::inner

#include <fairc/fairc.hpp>

namespace fairc::inline v1 {

using Positions = std::unordered_map<std::string, std::size_t>;

struct Spec::State {
  Problem problem;
  std::string diagnostics;
  Positions demands;
  Positions links;
  Positions scenarios;
};

struct SolveOptions::State {
  inner::SolveOptions options;
};

struct EmitOptions::State {
  ExportOptions what;
  std::optional<ModelFormat> format;
};

struct Result::State {
  std::shared_ptr<const Spec::State> spec;
  inner::SolveOptions options;
  Allocation allocation;
};

/// Runs `work`, and turns the layers' exceptions into the public ones.
template <class Work>
auto with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const inner::InputError& error) {
    throw InputError(error.what());
  } catch (const Failure& error) {
    throw Error(error.what());
  }
}

}  // namespace fairc::inline v1
