#include "emitters/formats/model_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "emitters/formats/writers.hpp"

namespace fairc {
namespace {

std::string sense_sentence(const ModelFile& file) {
  if (file.objective_sign() < 0) {
    return "Sense: maximize. MPS always minimizes, so the objective is negated here; do not tell the solver to "
           "maximize.";
  }
  return file.model.sense == Sense::Maximize ? "Sense: maximize." : "Sense: minimize.";
}

std::string scaling_sentence(const ModelFile& file) {
  const double offset = file.model.objective_offset;
  return fmt::format("Scaling: the objective in the spec's terms is {} times this file's{}.",
                     file.objective_sign() * file.model.objective_unit,
                     offset == 0 ? "" : fmt::format(", plus {}", offset));
}

/// Warns of numbers that HiGHS, the most particular reader, drops, refuses or takes for infinite.
std::vector<std::string> range_warnings(const LinearModel& model) {
  const auto extreme_entry = [](const LinearModel::Entry& entry) {
    return std::abs(entry.value) <= 1e-9 || std::abs(entry.value) >= 1e15;
  };
  const auto extreme_bound = [](const auto& bounded) {
    const auto extreme = [](double bound) { return std::isfinite(bound) && std::abs(bound) >= 1e20; };
    return extreme(bounded.lower) || extreme(bounded.upper);
  };
  std::vector<std::string> warnings;
  if (const auto count = std::ranges::count_if(model.entries, extreme_entry)) {
    warnings.push_back(
        fmt::format("{} coefficients lie outside 1e-9 to 1e15; some solvers drop or refuse them", count));
  }
  if (std::ranges::any_of(model.columns, extreme_bound) || std::ranges::any_of(model.rows, extreme_bound)) {
    warnings.emplace_back("the model has bounds of 1e20 or more; some solvers take them for infinite");
  }
  return warnings;
}

}  // namespace

WrittenModel write_model(const ModelFile& file, const std::vector<std::string>& description, OutputFile& out) {
  ModelText text(out, file.format);
  for (const std::string& sentence : description) text.comment(sentence);
  text.comment(sense_sentence(file));
  text.comment(scaling_sentence(file));

  WrittenModel written{.warnings = range_warnings(file.model)};
  if (file.format == ModelFormat::Lp) {
    write_lp(file, text);
  } else if (file.format == ModelFormat::MathProg) {
    write_mathprog(file, text);
  } else if (const double error = write_mps(file, text); error > 0) {
    written.digits = std::min(written.digits, static_cast<int>(1 - std::log10(2 * error)));
    written.warnings.push_back(
        fmt::format("fixed MPS has 12 characters for a number, so some were rounded, by up to {:.1e} of their value; "
                    "--format mps is exact",
                    error));
  }
  return written;
}

SolverOrder solver_order(const ModelFile& file) {
  if (file.format == ModelFormat::Lp) return lp_order(file.model);
  return file.format == ModelFormat::MathProg ? mathprog_order(file.model) : mps_order(file.model);
}

}  // namespace fairc
