# The command. It links the layers statically, which starts sooner than through libritzlp.so.
add_library(ritzlp_cli STATIC arguments.cpp petsc_arguments.cpp)
target_link_libraries(ritzlp_cli PUBLIC ritzlp_options PRIVATE CLI11::CLI11)
target_compile_options(ritzlp_cli PRIVATE -O1) # runs once, and CLI11 is slow to optimize

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(ritzlp_command allocation.cpp failure.cpp files.cpp job.cpp launcher.cpp main.cpp
                              model_input.cpp petsc_options.cpp process.cpp ${commands})
target_link_libraries(ritzlp_command PRIVATE ritzlp_cli ritzlp_audit ritzlp_solver ritzlp_generate
                                             ritzlp_report ritzlp_runtime PkgConfig::PETSC
                                             MPI::MPI_CXX Threads::Threads)
set_target_properties(ritzlp_command PROPERTIES OUTPUT_NAME ritzlp
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(RITZLP_SANITIZE)
  # The sanitizers need their own allocator, and their hooks at start and exit.
  target_compile_definitions(ritzlp_command PRIVATE RITZLP_SANITIZE)
endif()
ritzlp_precompile(ritzlp_command)
