#include <fmt/core.h>

#include "api/state.hpp"
#include "grammar/limits.hpp"

namespace fairc::inline v1 {
namespace {

double not_negative(double value, std::string_view what) {
  if (value >= 0) return value;
  throw InputError(fmt::format("{} must be 0 or more, not {}", what, value));
}

std::shared_ptr<const Backend> backend_named(std::string_view name) {
  if (name == "auto") return nullptr;
  for (const KnownSolver& known : kKnownSolvers) {
    if (known.name == name) return with_public_errors([&] { return known.make(); });
  }
  throw InputError(fmt::format("there is no solver {}", in_quotes(name)));
}

}  // namespace

SolveOptions::SolveOptions() : SolveOptions(State{}) {}
SolveOptions::SolveOptions(const State& state) : state_(std::make_shared<State>(state)) {}

SolveOptions SolveOptions::with_time_limit(double seconds) const {
  State changed = *state_;
  changed.options.time_limit = not_negative(seconds, "the time limit");
  return SolveOptions(changed);
}

SolveOptions SolveOptions::with_gap(double gap) const {
  if (gap == kUnlimited) throw InputError("the gap must be finite");
  State changed = *state_;
  changed.options.gap = not_negative(gap, "the gap");
  return SolveOptions(changed);
}

SolveOptions SolveOptions::with_threads(unsigned threads) const {
  State changed = *state_;
  changed.options.threads = threads;
  return SolveOptions(changed);
}

SolveOptions SolveOptions::with_solver(std::string_view name) const {
  State changed = *state_;
  changed.options.backend = backend_named(name);
  return SolveOptions(changed);
}

EmitOptions::EmitOptions() : EmitOptions(State{}) {}
EmitOptions::EmitOptions(const State& state) : state_(std::make_shared<State>(state)) {}

EmitOptions EmitOptions::with_format(std::string_view name) const {
  State changed = *state_;
  changed.format = model_format_named(name);
  if (!changed.format) throw InputError(fmt::format("there is no model format {}", in_quotes(name)));
  return EmitOptions(changed);
}

EmitOptions EmitOptions::with_segments(unsigned segments) const {
  if (segments < 1 || segments > limits::kPieces) {
    throw InputError(fmt::format("the segments must be from 1 to {}, not {}", limits::kPieces, segments));
  }
  State changed = *state_;
  changed.what.segments = segments;
  return EmitOptions(changed);
}

EmitOptions EmitOptions::with_stage(unsigned stage) const {
  if (stage < 1) throw InputError("stages are counted from 1");
  State changed = *state_;
  changed.what.stage = stage;
  return EmitOptions(changed);
}

}  // namespace fairc::inline v1
