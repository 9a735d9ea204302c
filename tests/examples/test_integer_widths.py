"""cmake/IntegerWidths.cmake, against stand-ins for PETSc, BLAS and METIS of either width."""

import os

from support.programs import ROOT, ProgramTest

PROJECT = f"""cmake_minimum_required(VERSION 3.22)
project(widths C)
set(PETSC_INCLUDE_DIRS ${{CMAKE_SOURCE_DIR}})
set(metis_INCLUDE_DIR ${{CMAKE_SOURCE_DIR}})
set(LAPACK_LIBRARIES ${{CMAKE_SOURCE_DIR}}/libraries.o)
set(metis_LIBRARY ${{LAPACK_LIBRARIES}})
include("{ROOT}/cmake/IntegerWidths.cmake")
"""
METIS_HEADER = """#include <stdint.h>
#define IDXTYPEWIDTH {0}
#define METIS_NOPTIONS 40
typedef int{0}_t idx_t;
int METIS_SetDefaultOptions(idx_t*);
"""
LIBRARIES = """#include <stdint.h>
double dasum_(const int{0}_t* n, const double* x, const void* step) {{ return *n > 0 ? *x : 0; }}
int METIS_SetDefaultOptions(int{1}_t* o) {{ for (int k = 0; k < 40; ++k) o[k] = -1; return 1; }}
"""


class IntegerWidths(ProgramTest):
    def configure(self, *petsc, blas=32, metis=32, header=32, code=1):
        self.write("CMakeLists.txt", PROJECT)
        self.write("petscconf.h", "".join(f"#define PETSC_{name} 1\n" for name in petsc))
        self.write("metis.h", METIS_HEADER.format(header))
        self.write("libraries.c", LIBRARIES.format(blas, metis))
        self.execute("cc", "-c", "libraries.c")
        done = self.execute(os.environ.get("CMAKE_COMMAND", "cmake"), "-B", "build", code=code)
        return " ".join(done.stderr.split())

    def test_each_mismatch_is_refused_until_it_is_mended(self):
        wide = ("USE_64BIT_INDICES", "HAVE_METIS")
        self.assertIn("PETSc uses a BLAS with 64-bit", self.configure("HAVE_64BIT_BLAS_INDICES"))
        self.assertIn("does not take 32-bit integers", self.configure(blas=64))
        self.assertIn("the METIS that PETSc links", self.configure(*wide))
        self.assertIn("those of metis.h", self.configure(*wide, header=64))
        self.configure(*wide, header=64, metis=64, code=0)
