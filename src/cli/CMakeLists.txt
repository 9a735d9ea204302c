# The command. It links the layers statically, which starts sooner than through libritzlp.so.
find_package(Threads REQUIRED)

# The Python package starts MPI as the command does, so it links this too.
add_library(ritzlp_launcher STATIC launcher.cpp mca_parameters.cpp)
target_link_libraries(ritzlp_launcher PUBLIC ritzlp_model)
set_target_properties(ritzlp_launcher PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(ritzlp_cli STATIC arguments.cpp petsc_arguments.cpp)
target_link_libraries(ritzlp_cli PUBLIC ritzlp_launcher PRIVATE CLI11::CLI11)
target_compile_options(ritzlp_cli PRIVATE -O1) # runs once, and CLI11 is slow to optimize

# Where Open MPI keeps the site's parameters. Under another MPI they have no meaning.
get_filename_component(mpi_programs "${MPI_CXX_COMPILER}" DIRECTORY)
find_program(RITZLP_OMPI_INFO ompi_info HINTS ${mpi_programs})
set(mpi_sysconfdir /etc/openmpi)
if(RITZLP_OMPI_INFO)
  execute_process(COMMAND ${RITZLP_OMPI_INFO} --path sysconfdir --parsable OUTPUT_VARIABLE answer
                  ERROR_QUIET)
  if(answer MATCHES "path:sysconfdir:([^\n]+)")
    set(mpi_sysconfdir ${CMAKE_MATCH_1})
  endif()
endif()
set_source_files_properties(mca_parameters.cpp PROPERTIES
                            COMPILE_DEFINITIONS RITZLP_MPI_SYSCONFDIR="${mpi_sysconfdir}")

add_executable(ritzlp_command allocation.cpp audit_command.cpp failure.cpp files.cpp
                              generate_command.cpp job.cpp main.cpp model_input.cpp
                              petsc_options.cpp process.cpp serial_commands.cpp solve_command.cpp
                              verify_command.cpp)
target_link_libraries(ritzlp_command PRIVATE ritzlp_cli ritzlp_audit ritzlp_parts ritzlp_generate
                                             ritzlp_report PkgConfig::PETSC MPI::MPI_CXX
                                             Threads::Threads)
set_target_properties(ritzlp_command PROPERTIES OUTPUT_NAME ritzlp
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(RITZLP_SANITIZE)
  # The sanitizers need their own allocator, and their hooks at start and exit.
  target_compile_definitions(ritzlp_command PRIVATE RITZLP_SANITIZE)
endif()
ritzlp_precompile(ritzlp_command)
