find_package(Catch2 REQUIRED)

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(fairc_harness STATIC ${harness_sources})
fairc_configure(fairc_harness)
target_link_libraries(fairc_harness PUBLIC Catch2::Catch2 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(fairc_harness PRIVATE FAIRC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                 FAIRC_PROGRAM="${PROJECT_BINARY_DIR}/fairc")
set_source_files_properties(harness/catch_main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# One test program for each layer, from the folder of the same name.
foreach(layer support grammar compiler emitters runtime report api cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${layer}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${layer}_tests ${sources})
  fairc_configure(${layer}_tests)
  fairc_group_by_folder(${layer}_tests ${sources})
  # Optimising the assertions would take longer than running them.
  target_compile_options(${layer}_tests PRIVATE -O0)
  target_link_libraries(${layer}_tests PRIVATE fairc_harness fairc_${layer})
  add_test(NAME ${layer} COMMAND ${layer}_tests)
endforeach()
target_compile_options(fairc_harness PRIVATE -O0)

target_link_libraries(api_tests PRIVATE GLPK::GLPK)
add_dependencies(api_tests fairc)
add_dependencies(cli_tests fairc)
