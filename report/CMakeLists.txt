fairc_layer(report PUBLIC fairc_runtime)

# Each file in html/assets becomes a string that html/assets.hpp declares.
file(GLOB assets CONFIGURE_DEPENDS html/assets/*.css html/assets/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
set(definitions "")
foreach(asset IN LISTS assets)
  cmake_path(GET asset FILENAME name)
  string(MAKE_C_IDENTIFIER "${name}" name)
  file(READ "${asset}" content)
  string(APPEND definitions "const std::string_view fairc::assets::${name} = R\"asset(${content})asset\";\n")
endforeach()
file(CONFIGURE OUTPUT assets.cpp CONTENT "#include \"report/html/assets.hpp\"\n@definitions@" @ONLY)
target_sources(fairc_report PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/assets.cpp")
