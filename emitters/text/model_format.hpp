#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "compiler/model/linear_model.hpp"

namespace fairc {

enum class ModelFormat : std::uint8_t { Lp, FreeMps, FixedMps, MathProg };

struct ModelFormatName {
  ModelFormat format;
  std::string_view name;    ///< On the command line and in the name map
  std::string_view suffix;  ///< Stands for the first format that has it
};

inline constexpr std::array<ModelFormatName, 4> kModelFormats{{
    {ModelFormat::Lp, "lp", ".lp"},
    {ModelFormat::FreeMps, "mps", ".mps"},
    {ModelFormat::FixedMps, "fixed-mps", ".mps"},
    {ModelFormat::MathProg, "mathprog", ".mod"},
}};

constexpr const ModelFormatName& names_of(ModelFormat format) {
  return kModelFormats.at(static_cast<std::size_t>(format));
}

std::optional<ModelFormat> model_format_named(std::string_view name);
/// By the path's suffix, in either case.
std::optional<ModelFormat> model_format_of_path(std::string_view path);

/// Whether the file minimises the negative of the objective. Solvers disagree on every way to make MPS maximise.
constexpr bool negates_objective(ModelFormat format, Sense sense) {
  return sense == Sense::Maximize && (format == ModelFormat::FreeMps || format == ModelFormat::FixedMps);
}

}  // namespace fairc
