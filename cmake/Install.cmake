# The library, its headers, its CMake and pkg-config files, the programs and their manual.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS ritzlp_library EXPORT ritzlpTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ritzlp TYPE INCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ritzlp)
write_basic_package_version_file(ritzlpConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT ritzlpTargets NAMESPACE ritzlp:: DESTINATION ${package_dir})
install(FILES cmake/ritzlpConfig.cmake ${PROJECT_BINARY_DIR}/ritzlpConfigVersion.cmake
        DESTINATION ${package_dir})

# The .pc file finds the rest from its own place, so the prefix may be chosen at installation.
file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM MPI_CXX_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_includes)
list(TRANSFORM MPI_CXX_COMPILE_DEFINITIONS PREPEND -D OUTPUT_VARIABLE mpi_definitions)
string(JOIN " " mpi_cflags ${mpi_includes} ${mpi_definitions})
string(JOIN " " mpi_libraries ${MPI_CXX_LIBRARIES})
configure_file(cmake/ritzlp.pc.in ritzlp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ritzlp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(RITZLP_PROGRAMS)
  install(TARGETS ${ritzlp_programs})
  foreach(name ritzlp ritzlp-cbc ritzlp-ampl)
    install(FILES docs/ritzlp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${name}.1)
  endforeach()
  install(DIRECTORY docs/ TYPE DOC PATTERN *.1 EXCLUDE)
  install(DIRECTORY examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "ritzlp project" CACHE STRING "The .deb's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION
      "Solves large linear programs on MPI ranks, by an interior-point method with\npreconditioned conjugate gradients.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # also runs ldconfig at installation
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0, libopenmpi-dev")
  include(CPack)
endif()
