# Finds the libraries. PETSC_DIR, PETSC_ARCH and SLEPC_DIR take precedence over the system's.
find_package(PkgConfig REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

foreach(root PETSC_DIR SLEPC_DIR)
  if(DEFINED ENV{${root}})
    set(ENV{PKG_CONFIG_PATH}
        "$ENV{${root}}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{${root}}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
  endif()
endforeach()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET GLOBAL PETSc petsc)
pkg_search_module(SLEPC REQUIRED IMPORTED_TARGET GLOBAL SLEPc slepc)

find_package(LAPACK REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)

# Defines ritzlp_<name> for a library that ships no CMake package.
function(ritzlp_find_plain name header library)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse REQUIRED)
  add_library(ritzlp_${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(ritzlp_${name} INTERFACE ${${name}_INCLUDE_DIR})
  if(library)
    find_library(${name}_LIBRARY ${library} REQUIRED)
    target_link_libraries(ritzlp_${name} INTERFACE ${${name}_LIBRARY})
  endif()
endfunction()
ritzlp_find_plain(metis metis.h metis)
ritzlp_find_plain(camd camd.h camd)
ritzlp_find_plain(zstd zstd.h zstd)
ritzlp_find_plain(fast_float fast_float/fast_float.h "")
ritzlp_find_plain(xxhash xxhash.h "")

include(${CMAKE_CURRENT_LIST_DIR}/IntegerWidths.cmake)
