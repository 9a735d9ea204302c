# shellcheck shell=sh
# Prepares in $work all that the wheel is built with, and sets the variables that name it. The
# compiler is conda-forge's, since it builds for glibc 2.28 on any newer system.
tools=${work:?}/tools venv=$work/venv prefix=$work/prefix

# SuiteSparse 5 is the last whose CAMD does not link GCC's OpenMP library.
[ -d "$tools/conda-meta" ] ||
  micromamba create --quiet --yes --prefix "$tools" --override-channels --channel conda-forge \
    gcc_linux-64=13 gxx_linux-64=13 sysroot_linux-64=2.28 make pkg-config 'openblas>=0.3.30' \
    metis=5.1.0 suitesparse=5.10 ampl-asl cli11 fast_float fmt nlohmann_json xxhash zlib bzip2 \
    liblzma-devel zstd
# The tools bring GNU libiconv, whose header would hide the iconv of glibc.
rm -f "$tools/include/iconv.h"
if [ ! -x "$venv/bin/auditwheel" ]; then
  "${PYTHON:-python3}" -m venv "$venv"
  "$venv/bin/pip" install --quiet 'mpich~=5.0' setuptools wheel scikit-build-core nanobind cmake \
    ninja patchelf auditwheel
fi

PATH=$venv/bin:$tools/bin:$PATH
export CC="$tools/bin/x86_64-conda-linux-gnu-cc" CXX="$tools/bin/x86_64-conda-linux-gnu-c++"
export MPICH_CC="$CC" MPICH_CXX="$CXX"

# BLAS and PETSc are linked statically. So only what is used is kept, and it cannot meet the BLAS
# of NumPy or the PETSc of another package.
blas=$prefix/lib/libblas_alone.a
if [ ! -f "$blas" ]; then
  mkdir -p "$prefix/lib"
  "$CC" -O2 -fPIC -c "${root:?}/packaging/concat_string.c" -o "$work/concat_string.o"
  cp "$tools/lib/libopenblas.a" "$work/blas.a"
  ar rs "$work/blas.a" "$work/concat_string.o"
  mv "$work/blas.a" "$blas"
fi
"$root/scripts/build-petsc" "$venv/bin/pip" "$work" "$prefix" --with-cc="$venv/bin/mpicc" \
  --with-cxx="$venv/bin/mpicxx" --with-shared-libraries=0 --with-pic=0 CFLAGS=-fPIC \
  --with-blaslapack-lib="$blas -lm -lpthread" COPTFLAGS='-O2 -ffunction-sections -fdata-sections'
