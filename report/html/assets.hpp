// The files in assets/, which the build copies into the program.
#pragma once

#include <string_view>

namespace fairc::assets {

extern const std::string_view page_css;
extern const std::string_view dom_js;
extern const std::string_view tables_js;
extern const std::string_view network_js;

}  // namespace fairc::assets
