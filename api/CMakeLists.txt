# libfairc.so holds its own copy of the layers, so that its users need none of their dependencies' headers.
set(sources options.cpp result.cpp spec.cpp)
add_library(fairc_api SHARED ${sources})
add_library(fairc::fairc ALIAS fairc_api)
fairc_configure(fairc_api)
fairc_group_by_folder(fairc_api ${sources})
target_compile_features(fairc_api INTERFACE cxx_std_17)
target_compile_definitions(fairc_api PRIVATE FAIRC_VERSION="${PROJECT_VERSION}")
target_include_directories(fairc_api PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(fairc_api PRIVATE fairc_report)
target_link_options(fairc_api PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
# SOVERSION goes with the inline namespace v1, not with the release.
set_target_properties(fairc_api PROPERTIES
  OUTPUT_NAME fairc
  EXPORT_NAME fairc
  SOVERSION 1
  VISIBILITY_INLINES_HIDDEN ON
  LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
