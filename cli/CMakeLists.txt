fairc_layer(cli PUBLIC fairc_report PRIVATE CLI11::CLI11 EXCLUDE main.cpp huge_pages.cpp)
target_compile_definitions(fairc_cli PRIVATE FAIRC_VERSION="${PROJECT_VERSION}")

add_executable(fairc main.cpp huge_pages.cpp)
fairc_configure(fairc)
target_link_libraries(fairc PRIVATE fairc_cli)
set_target_properties(fairc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
