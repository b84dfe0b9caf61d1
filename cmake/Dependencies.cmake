find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

# fairc runs its own threads, so an OpenBLAS without any is best. Debian keeps that one apart. Several threads may
# call it only because blas_lock.cpp wraps its buffers. Loading the shared library would take longer than solving a
# small spec.
find_library(BLAS_SERIAL_LIBRARY libopenblas.a PATHS "/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-serial" NO_DEFAULT_PATH)
if(BLAS_SERIAL_LIBRARY)
  add_library(BLAS::BLAS UNKNOWN IMPORTED)
  set_target_properties(BLAS::BLAS PROPERTIES IMPORTED_LOCATION "${BLAS_SERIAL_LIBRARY}")
  target_link_options(BLAS::BLAS INTERFACE LINKER:--exclude-libs,ALL
                      LINKER:--wrap=blas_memory_alloc,--wrap=blas_memory_free,--undefined=__wrap_blas_memory_alloc)
  target_compile_definitions(BLAS::BLAS INTERFACE FAIRC_LOCKS_BLAS_BUFFERS)
else()
  find_package(BLAS REQUIRED)
endif()

# GLPK ships neither a CMake package nor a pkg-config file.
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
add_library(GLPK::GLPK UNKNOWN IMPORTED)
set_target_properties(GLPK::GLPK PROPERTIES
  IMPORTED_LOCATION "${GLPK_LIBRARY}"
  INTERFACE_INCLUDE_DIRECTORIES "${GLPK_INCLUDE_DIR}")

# Debian has no CMake package for utf8proc, and that of libzip needs libzip's programs.
foreach(name utf8proc zip)
  find_path(${name}_INCLUDE_DIR ${name}.h REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(${name}::${name} UNKNOWN IMPORTED)
  set_target_properties(${name}::${name} PROPERTIES
    IMPORTED_LOCATION "${${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
endforeach()
