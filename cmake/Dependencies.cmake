# Finds the libraries. PETSC_DIR, PETSC_ARCH and SLEPC_DIR take precedence over the system's.
set(missing_packages "")

# Notes the Debian packages to install, unless the variable `found` is true.
macro(ritzlp_require found)
  if(NOT ${found})
    list(APPEND missing_packages ${ARGN})
  endif()
endmacro()

find_package(Threads REQUIRED)
find_package(PkgConfig)
ritzlp_require(PKG_CONFIG_FOUND pkg-config)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
ritzlp_require(MPI_FOUND libopenmpi-dev openmpi-bin)

foreach(root PETSC_DIR SLEPC_DIR)
  if(DEFINED ENV{${root}})
    set(ENV{PKG_CONFIG_PATH}
        "$ENV{${root}}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{${root}}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
  endif()
endforeach()
if(PKG_CONFIG_FOUND)
  pkg_search_module(PETSC IMPORTED_TARGET GLOBAL PETSc petsc)
  pkg_search_module(SLEPC IMPORTED_TARGET GLOBAL SLEPc slepc)
endif()
ritzlp_require(PETSC_FOUND libpetsc-real-dev)
ritzlp_require(SLEPC_FOUND libslepc-real-dev)

macro(ritzlp_find name package)
  find_package(${name})
  ritzlp_require(${name}_FOUND ${package})
endmacro()
ritzlp_find(LAPACK libopenblas-dev)
ritzlp_find(fmt libfmt-dev)
# From fmt 12.2 on, its core.h has fmt::format only with this.
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE)
endif()
ritzlp_find(nlohmann_json nlohmann-json3-dev)
ritzlp_find(Iconv libc6-dev)
ritzlp_find(ZLIB zlib1g-dev)
ritzlp_find(BZip2 libbz2-dev)
ritzlp_find(LibLZMA liblzma-dev)
if(RITZLP_PROGRAMS)
  ritzlp_find(CLI11 libcli11-dev)
endif()

# Defines ritzlp_<name> for a library that ships no CMake package.
macro(ritzlp_find_plain name header library package)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse)
  ritzlp_require(${name}_INCLUDE_DIR ${package})
  add_library(ritzlp_${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(ritzlp_${name} INTERFACE ${${name}_INCLUDE_DIR})
  if(NOT "${library}" STREQUAL "")
    find_library(${name}_LIBRARY ${library})
    ritzlp_require(${name}_LIBRARY ${package})
    target_link_libraries(ritzlp_${name} INTERFACE ${${name}_LIBRARY})
  endif()
endmacro()
ritzlp_find_plain(metis metis.h metis libmetis-dev)
ritzlp_find_plain(camd camd.h camd libsuitesparse-dev)
ritzlp_find_plain(zstd zstd.h zstd libzstd-dev)
ritzlp_find_plain(fast_float fast_float/fast_float.h "" libfast-float-dev)
ritzlp_find_plain(xxhash xxhash.h "" libxxhash-dev)

# Few clusters have the AMPL Solver Library, and only ritzlp-ampl needs it.
if(RITZLP_PROGRAMS)
  find_path(asl_INCLUDE_DIR getstub.h PATH_SUFFIXES asl ampl-netlib-solvers)
  find_library(asl_LIBRARY NAMES asl amplsolver)
  if(asl_INCLUDE_DIR AND asl_LIBRARY)
    ritzlp_find_plain(asl getstub.h asl libamplsolver-dev)
  else()
    message(NOTICE "ritzlp-ampl is left out, since the AMPL Solver Library was not found. "
                   "On Debian or Ubuntu it is libamplsolver-dev.")
  endif()
endif()

if(missing_packages)
  list(REMOVE_DUPLICATES missing_packages)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR "Some libraries that ritzlp needs were not found. On Debian or Ubuntu, run:\n"
                      "  sudo apt-get install ${missing_packages}\n"
                      "Elsewhere, set PETSC_DIR, SLEPC_DIR and CMAKE_PREFIX_PATH.")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/IntegerWidths.cmake)
