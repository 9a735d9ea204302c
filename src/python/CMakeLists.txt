# The Python package: ritzlp/ holds its sources, and _core is its compiled part. In a build folder
# it can be imported from python/. Under pip, the wheel also gets the programs.
if(NOT RITZLP_PROGRAMS)
  message(FATAL_ERROR "RITZLP_PYTHON_MODULE needs RITZLP_PROGRAMS")
endif()
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers were not found. On Debian or Ubuntu, run:\n"
                      "  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS convert.cpp from_file.cpp module.cpp runtime.cpp solve.cpp)
target_compile_options(nanobind-static PRIVATE -w) # its warnings are not ours to mend
target_link_libraries(_core PRIVATE ritzlp_solver ritzlp_report ritzlp_runtime)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION ritzlp)
  install(TARGETS ${ritzlp_programs} RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/ritzlp)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/_ranks)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ritzlp ritzlp/*.py*
     ritzlp/_ranks/*.py)
foreach(source IN LISTS sources)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ritzlp/${source} ${package}/${source} SYMBOLIC)
endforeach()
