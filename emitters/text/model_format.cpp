#include "emitters/text/model_format.hpp"

#include <algorithm>
#include <cctype>

namespace fairc {

std::optional<ModelFormat> model_format_named(std::string_view name) {
  for (const ModelFormatName& known : kModelFormats) {
    if (known.name == name) return known.format;
  }
  return std::nullopt;
}

std::optional<ModelFormat> model_format_of_path(std::string_view path) {
  const std::string_view suffix = path.substr(std::min(path.rfind('.'), path.size()));
  const auto lower_case = [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); };
  for (const ModelFormatName& known : kModelFormats) {
    if (std::ranges::equal(suffix, known.suffix, {}, lower_case)) return known.format;
  }
  return std::nullopt;
}

}  // namespace fairc
