# Also a project of its own: cmake -S examples -B /tmp/examples -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.22)
project(ritzlp_examples LANGUAGES C CXX)

if(NOT TARGET ritzlp::ritzlp)
  find_package(ritzlp REQUIRED)
endif()

add_executable(call_from_cpp call_from_cpp.cpp)
target_link_libraries(call_from_cpp PRIVATE ritzlp::ritzlp)

add_executable(call_in_parts call_in_parts.cpp)
target_link_libraries(call_in_parts PRIVATE ritzlp::ritzlp)

add_executable(call_from_c call_from_c.c)
target_link_libraries(call_from_c PRIVATE ritzlp::ritzlp)

# This one calls PETSc itself, so it needs PETSc's headers.
if(NOT TARGET PkgConfig::PETSC)
  find_package(PkgConfig)
  if(PKG_CONFIG_FOUND)
    pkg_search_module(PETSC IMPORTED_TARGET PETSc petsc)
  endif()
endif()
if(TARGET PkgConfig::PETSC)
  add_executable(ccf_in_petsc ccf_in_petsc.c)
  target_link_libraries(ccf_in_petsc PRIVATE ritzlp::ritzlp PkgConfig::PETSC)
endif()
