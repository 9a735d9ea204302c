# The conda package, for rattler-build. scripts/package sets the two variables.
package:
  name: ritzlp
  version: ${{ env.get("RITZLP_VERSION") }}

source:
  path: ..

build:
  script:
    - export PETSC_DIR=$PREFIX SLEPC_DIR=$PREFIX CMAKE_PREFIX_PATH=$PREFIX
    - $PYTHON -m pip install . --no-deps --no-build-isolation -Ccmake.define.RITZLP_MPI_BESIDE=ON

requirements:
  build:
    - gcc_linux-64 13.*
    - gxx_linux-64 13.*
    - sysroot_linux-64 2.28.*
    - cmake
    - ninja
    - pkg-config
  host:
    - python ${{ env.get("RITZLP_PYTHON") }}.*
    - pip
    - scikit-build-core
    - nanobind
    - mpich
    - petsc * real_*
    - slepc * real_*
    - libblas
    - liblapack
    - metis
    - suitesparse
    - ampl-asl
    - cli11
    - fast_float
    - fmt
    - nlohmann_json
    - xxhash
    - zlib
    - bzip2
    - libiconv
    - liblzma-devel
    - zstd
    # Not used, but it makes the choice of PETSc one that PyPSA can be installed beside. Both pin HDF5.
    - pypsa >=1
  run:
    - python
    - numpy >=1.24
    - scipy >=1.11

tests:
  - script:
      - ritzlp --version
      - ritzlp-cbc
      - ritzlp-ampl -v
      - python -c "import ritzlp; assert ritzlp.linprog([1], bounds=(2, 3), ranks=2).fun == 2"
  - script:
      - python -c "import pypsa, ritzlp.linopy"
    requirements:
      run:
        - pypsa >=1

about:
  summary: Distributed interior-point solver for large linear and convex quadratic programs
