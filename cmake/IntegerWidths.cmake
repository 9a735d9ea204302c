# Refuses a BLAS or a METIS whose integers differ from those of PETSc's. A process has one routine of
# each name, so with two widths either PETSc or ritzlp would pass it wrong sizes.
include(CheckCSourceCompiles)
include(CheckCSourceRuns)

# `kind` is COMPILES or RUNS. A failure is not cached, so that a mended setup is tried again.
function(ritzlp_require kind name source complaint)
  set(CMAKE_REQUIRED_INCLUDES ${PETSC_INCLUDE_DIRS} ${metis_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
  if(kind STREQUAL COMPILES)
    check_c_source_compiles("${source}" ${name})
  elseif(CMAKE_CROSSCOMPILING)
    return()
  else()
    check_c_source_runs("${source}" ${name})
  endif()
  if(NOT ${name})
    unset(${name} CACHE)
    message(FATAL_ERROR "${complaint}")
  endif()
endfunction()

ritzlp_require(COMPILES RITZLP_PETSC_BLAS_IS_32_BIT [[
  #include <petscconf.h>
  #ifdef PETSC_HAVE_64BIT_BLAS_INDICES
  #error
  #endif
  int main(void) { return 0; }
]] "PETSc uses a BLAS with 64-bit integers, and ritzlp calls BLAS with 32-bit ones. Use a PETSc \
that was configured without --with-64-bit-blas-indices; --with-64-bit-indices is fine.")

# Read as 64 bits, this length is negative, and the sum is zero.
ritzlp_require(RUNS RITZLP_BLAS_IS_32_BIT [[
  double dasum_(const int*, const double*, const int*);
  int main(void) {
    const int length[2] = {1, -1}, step[2] = {1, 0};
    const double one = 1;
    return dasum_(length, &one, step) != 1;
  }
]] "The BLAS in ${LAPACK_LIBRARIES} does not take 32-bit integers, as PETSc's does. Choose another \
with -DBLA_VENDOR, -DBLA_SIZEOF_INTEGER=4 or CMAKE_PREFIX_PATH." ${LAPACK_LIBRARIES})

ritzlp_require(COMPILES RITZLP_METIS_MATCHES_PETSC [[
  #include <metis.h>
  #include <petscconf.h>
  #if defined(PETSC_HAVE_METIS) && defined(PETSC_USE_64BIT_INDICES) != (IDXTYPEWIDTH == 64)
  #error
  #endif
  int main(void) { return 0; }
]] "The integers of the METIS in ${metis_INCLUDE_DIR} differ from those of the METIS that PETSc \
links. Name PETSc's own with -Dmetis_INCLUDE_DIR and -Dmetis_LIBRARY.")

# The library sets as many of its own integers to -1 as there are options.
ritzlp_require(RUNS RITZLP_METIS_MATCHES_HEADER [[
  #include <metis.h>
  int main(void) {
    idx_t options[2 * METIS_NOPTIONS] = {0};
    METIS_SetDefaultOptions(options);
    return options[METIS_NOPTIONS - 1] != -1 || options[METIS_NOPTIONS] != 0;
  }
]] "The integers of ${metis_LIBRARY} differ from those of metis.h in ${metis_INCLUDE_DIR}. Name a \
matching pair with -Dmetis_INCLUDE_DIR and -Dmetis_LIBRARY." ${metis_LIBRARY} m)
