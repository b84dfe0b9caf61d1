# Gives a target the project's include root and warnings.
function(fairc_configure target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}")
  # Designated initialisers leave members at their defaults on purpose.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${FAIRC_WERROR}>:-Werror>)
endfunction()

# Compiles the sources of each sub-folder as one file. Most of a source's compile time goes to the library templates
# that it shares with its neighbours, so this is several times faster.
function(fairc_group_by_folder target)
  if(NOT FAIRC_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    string(REGEX MATCH "^[^/]+/" folder "${source}")
    string(MAKE_C_IDENTIFIER "${folder}sources" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Builds every source below the current folder into the static library fairc_NAME.
function(fairc_layer name)
  cmake_parse_arguments(LAYER "" "" "PUBLIC;PRIVATE;EXCLUDE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp *.hpp)
  list(REMOVE_ITEM sources "" ${LAYER_EXCLUDE})
  add_library(fairc_${name} STATIC ${sources})
  set_target_properties(fairc_${name} PROPERTIES LINKER_LANGUAGE CXX)
  fairc_configure(fairc_${name})
  fairc_group_by_folder(fairc_${name} ${sources})
  target_link_libraries(fairc_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()
