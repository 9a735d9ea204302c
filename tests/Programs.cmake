# Tests of the built programs, the examples and the scripts, driven from Python.
ritzlp_test_program(cli serial)
ritzlp_test_program(capi parallel)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/examples)
set(launch ${PROJECT_SOURCE_DIR}/scripts/launch)
add_test(NAME examples.cpp COMMAND call_from_cpp)
add_test(NAME examples.c COMMAND ${launch} 2 $<TARGET_FILE:call_from_c>)
set_tests_properties(examples.cpp PROPERTIES PASS_REGULAR_EXPRESSION "make 22.50 desks")
set_tests_properties(examples.c PROPERTIES PASS_REGULAR_EXPRESSION "profit 1725.00 at x = 22.50"
                                           PROCESSORS 2)
add_test(NAME examples.parts COMMAND ${launch} 2 $<TARGET_FILE:call_in_parts>)
set_tests_properties(examples.parts PROPERTIES PROCESSORS 2
                     PASS_REGULAR_EXPRESSION "rank 1 makes 8.00 .* costs 1550.00")
add_test(NAME examples.petsc
         COMMAND ${launch} 2 $<TARGET_FILE:ccf_in_petsc> -pc_ritzlp_ccf_eta 20 -ksp_view)
set_tests_properties(examples.petsc PROPERTIES
  PASS_REGULAR_EXPRESSION "type: ritzlp_ccf.*eta 20.*CG converged" PROCESSORS 2)

add_executable(test_from_c capi/from_c.c)
target_link_libraries(test_from_c PRIVATE ritzlp::ritzlp m)
add_test(NAME capi.from_c COMMAND test_from_c ${PROJECT_SOURCE_DIR}/examples/shipping.lp)

# The python3 on the path may not be the one that the system's PuLP is installed for.
find_program(RITZLP_PYTHON python3 REQUIRED)
set(python ${RITZLP_PYTHON})
foreach(candidate /usr/bin/python3 ${RITZLP_PYTHON})
  execute_process(COMMAND ${candidate} -c "import pulp" RESULT_VARIABLE failed ERROR_QUIET)
  if(NOT failed)
    set(python ${candidate})
  endif()
endforeach()

# A program that loads the sanitized library must link the sanitizers itself.
set(host_flags "")
if(RITZLP_SANITIZE)
  set(host_flags -fsanitize=address,undefined)
endif()

# Runs a module, class or method of unittest's. CTest shows it as skipped if any part of it was.
function(ritzlp_python_test name selection)
  add_test(NAME ${name} COMMAND ${python} -B -m unittest -v ${selection}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "RITZLP_BUILD=${PROJECT_BINARY_DIR};CMAKE_COMMAND=${CMAKE_COMMAND};LDFLAGS=${host_flags}"
    SKIP_REGULAR_EXPRESSION "OK \\(skipped"
    PROCESSORS 2
    TIMEOUT 900)
endfunction()

ritzlp_python_test(cases.1 cli.test_cases.Cases.test_on_1_rank)
ritzlp_python_test(cases.3 cli.test_cases.Cases.test_on_3_ranks)
ritzlp_python_test(cases.blocks cli.test_cases.Cases.test_in_blocks_to_a_vertex)
ritzlp_python_test(cases.constant cli.test_cases.Cases.test_a_constant_does_not_blur_the_point)
ritzlp_python_test(cases.verify cli.test_cases.Cases.test_verify_agrees_on_any_number_of_ranks)
ritzlp_python_test(cli.solve cli.test_solve)
ritzlp_python_test(cli.subcommands cli.test_subcommands)
ritzlp_python_test(cli.audit cli.test_audit)
ritzlp_python_test(cli.clusters cli.test_clusters)
ritzlp_python_test(cli.explaining cli.test_explaining)
ritzlp_python_test(cli.parts cli.test_parts)
ritzlp_python_test(cli.pipes cli.test_pipes)
ritzlp_python_test(cbc.callers cbc.test_callers)
ritzlp_python_test(cbc.pulp cbc.test_pulp)
ritzlp_python_test(examples.installed examples.test_installed)
ritzlp_python_test(examples.job_scripts examples.test_job_scripts)
ritzlp_python_test(examples.integer_widths examples.test_integer_widths)
ritzlp_python_test(scripts.bench scripts.test_bench)
ritzlp_python_test(scripts.scaling scripts.test_scaling)
ritzlp_python_test(scripts.study scripts.test_study)

# The Python package is tested in the environment that it was built for, against the real tools.
foreach(part package ranks scipy pypsa modelling_tools keywords explaining quadratic ampl)
  if(RITZLP_PYTHON_MODULE)
    add_test(NAME python.${part} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python
             COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider test_${part}.py)
  else()
    add_test(NAME python.${part} COMMAND sh -c "echo RITZLP_PYTHON_MODULE is off; exit 77")
  endif()
  set_tests_properties(python.${part} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
    ENVIRONMENT "RITZLP_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endforeach()
set_tests_properties(python.ranks PROPERTIES PROCESSORS 2)
