# shellcheck shell=sh
# Builds the wheel with what wheel-dependencies.sh has prepared, and puts it in dist/.
stage=${work:?}/stage
rm -rf "$stage"
# A linker script, so that one name stands for the static BLAS and for what that needs.
linked=$work/libblas_linked.a
echo "INPUT(${blas:?} -lm -ldl -lpthread)" >"$linked"

PETSC_DIR=${prefix:?} SLEPC_DIR=$prefix CMAKE_PREFIX_PATH=${tools:?}:${venv:?} \
  CXXFLAGS='-ffunction-sections -fdata-sections' \
  LDFLAGS='-static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed,--exclude-libs,ALL' \
  pip wheel --quiet --no-deps --no-build-isolation --wheel-dir "$stage/built" "${root:?}" \
  -Cbuild-dir="$work/build-{cache_tag}" -Ccmake.define.RITZLP_MPI_BESIDE=ON \
  -Ccmake.define.MPI_CXX_COMPILER="$venv/bin/mpicxx" \
  -Ccmake.define.BLAS_LIBRARIES="$linked" -Ccmake.define.LAPACK_LIBRARIES="$linked" \
  -Ccmake.define.CMAKE_CXX_STANDARD_LIBRARIES="$linked"

# This copies in the shared libraries that a system need not have, but for MPI.
LD_LIBRARY_PATH=$tools/lib auditwheel repair --exclude 'libmpi*' --wheel-dir "$stage/repaired" \
  --plat "manylinux_2_28_$(uname -m)" "$stage"/built/*.whl
wheel unpack --dest "$stage/open" "$stage"/repaired/*.whl
contents=$(echo "$stage"/open/*)
information=$(echo "$contents"/*.dist-info)

# PyPI's mpich installs into PREFIX/lib, which is three folders above the module.
# shellcheck disable=SC2016 # the loader expands it
patchelf --force-rpath --set-rpath '$ORIGIN/../ritzlp.libs:$ORIGIN/../../..' "$contents"/ritzlp/*.so

# auditwheel puts scripts in place of the programs, and they fail after pip install --user.
python=python$(python -c 'import sysconfig; print(sysconfig.get_python_version())')
search=\$ORIGIN/../lib
for packages in "lib/$python/site-packages" "lib64/$python/site-packages" "lib/$python/dist-packages"; do
  search=$search:\$ORIGIN/../$packages/ritzlp.libs
done
for program in "$contents"/ritzlp.scripts/*; do
  patchelf --force-rpath --set-rpath "$search" "$program"
  mv "$program" "$contents"/*.data/scripts
done
sed -i '0,/^Requires-Dist:/s//Requires-Dist: mpich>=4.3,<6\n&/' "$information/METADATA"

python "$root/packaging/collect_licences.py" "$work" "$information/licenses"
wheel pack --dest-dir "$root/dist" "$contents"
