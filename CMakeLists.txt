cmake_minimum_required(VERSION 3.22)
project(fairc VERSION 0.1.0 DESCRIPTION "A compiler and solver for fair network dimensioning" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# -O3 takes much longer to compile.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

option(FAIRC_UNITY "Compile the sources of each folder together" ON)
option(FAIRC_WERROR "Treat compiler warnings as errors" OFF)
option(FAIRC_FUZZ "Build the libFuzzer targets, with everything under ASan and UBSan (needs Clang)" OFF)

include(CTest)
include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Layer.cmake)

if(FAIRC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Each layer may include only from those before it.
add_subdirectory(support)
add_subdirectory(grammar)
add_subdirectory(compiler)
add_subdirectory(emitters)
add_subdirectory(runtime)
add_subdirectory(report)
add_subdirectory(api)
add_subdirectory(cli)

include(cmake/Install.cmake)

if(FAIRC_FUZZ)
  add_subdirectory(fuzz)
endif()

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
