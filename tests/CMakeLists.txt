# One Catch2 program a layer, made of every source in its folder.
find_package(Catch2 REQUIRED)

# Tests are quick to run and slow to compile.
add_compile_options(-O1)

foreach(kind serial parallel)
  add_library(test_main_${kind} STATIC support/main_${kind}.cpp)
  target_include_directories(test_main_${kind} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_main_${kind} PUBLIC Catch2::Catch2)
  target_compile_definitions(test_main_${kind} PUBLIC RITZLP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endforeach()
target_link_libraries(test_main_parallel PUBLIC PkgConfig::SLEPC PkgConfig::PETSC MPI::MPI_CXX)

function(ritzlp_test_program layer kind)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(test_${layer} ${sources})
  target_link_libraries(test_${layer} PRIVATE test_main_${kind} ritzlp_${layer} ${ARGN})
  ritzlp_precompile(test_${layer} support/catch.hpp)
  if(kind STREQUAL serial)
    add_test(NAME ${layer} COMMAND test_${layer})
    return()
  endif()
  foreach(ranks 1 2 4)
    add_test(NAME ${layer}.${ranks} COMMAND ${PROJECT_SOURCE_DIR}/scripts/launch ${ranks}
                                            $<TARGET_FILE:test_${layer}>)
    set_tests_properties(${layer}.${ranks} PROPERTIES PROCESSORS ${ranks} TIMEOUT 600)
  endforeach()
endfunction()

ritzlp_test_program(check serial)
ritzlp_test_program(form serial)
ritzlp_test_program(io serial ritzlp_check)

ritzlp_test_program(generate serial ritzlp_check)

ritzlp_test_program(presolve serial)

ritzlp_test_program(runtime serial)
ritzlp_test_program(report serial)
ritzlp_test_program(audit parallel ritzlp_generate)
include(Programs.cmake)
ritzlp_python_test(cli.start cli.test_start)
ritzlp_python_test(cli.vertex cli.test_vertex)
ritzlp_python_test(cli.instances cli.test_instances)

ritzlp_test_program(checkpoint serial)
ritzlp_python_test(checkpoint.resume checkpoint.test_resume)
ritzlp_python_test(checkpoint.failures checkpoint.test_failures)
ritzlp_python_test(checkpoint.two_hosts checkpoint.test_two_hosts)

ritzlp_test_program(sparse serial ritzlp_check)
ritzlp_test_program(ordering serial ritzlp_generate ritzlp_presolve ritzlp_form)
ritzlp_test_program(triangular serial ritzlp_check)
ritzlp_test_program(crossover serial)
ritzlp_test_program(switching serial)
ritzlp_test_program(tree parallel ritzlp_spread)
ritzlp_test_program(partition parallel)
ritzlp_test_program(parallel_io parallel ritzlp_generate ritzlp_check)
ritzlp_test_program(precond parallel)
ritzlp_test_program(newton parallel)
ritzlp_test_program(ipm parallel)
ritzlp_test_program(petsc_pc parallel)
ritzlp_test_program(solver parallel ritzlp_generate)

# Each kind of host needs a process of its own. Any output fails it, such as MPI's complaints at exit.
add_executable(test_host solver/hosts/host.cpp)
target_include_directories(test_host PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_host PRIVATE ritzlp_solver)
foreach(host nothing mpi some-ranks petsc)
  add_test(NAME host.${host} COMMAND ${PROJECT_SOURCE_DIR}/scripts/launch 2 $<TARGET_FILE:test_host>
                                     ${host})
  set_tests_properties(host.${host} PROPERTIES PROCESSORS 2 TIMEOUT 120
                                               FAIL_REGULAR_EXPRESSION "[A-Za-z]")
endforeach()

# Benchmarks, not tests: they are built so that they stay in step, and run by hand.
add_executable(bench_rewrites bench/rewrites.cpp)
target_include_directories(bench_rewrites PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bench_rewrites PRIVATE ritzlp::ritzlp fmt::fmt)
add_executable(bench_kernels bench/kernels.cpp)
target_compile_options(bench_kernels PRIVATE -O3)
target_link_libraries(bench_kernels PRIVATE ritzlp_solver)
ritzlp_python_test(scripts.fit_rule scripts.test_fit_rule)
