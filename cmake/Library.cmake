# ritzlp::ritzlp, the one library that users link. It is made of the layers' object files, so no
# source is compiled twice, and it is shared, so users need none of the layers' dependencies.
get_directory_property(layers DIRECTORY src BUILDSYSTEM_TARGETS)
list(REMOVE_ITEM layers ritzlp_audit ritzlp_generate ritzlp_report) # the programs' own

add_library(ritzlp_library SHARED)
add_library(ritzlp::ritzlp ALIAS ritzlp_library)
foreach(layer IN LISTS layers)
  get_target_property(type ${layer} TYPE)
  if(type STREQUAL STATIC_LIBRARY)
    target_sources(ritzlp_library PRIVATE $<TARGET_OBJECTS:${layer}>)
    target_link_libraries(ritzlp_library PRIVATE ${layer})
  endif()
endforeach()

# Once installed, MPI and the language level come from ritzlpConfig.cmake, which knows whether the
# user's project has C++ at all.
target_link_libraries(ritzlp_library PUBLIC $<BUILD_INTERFACE:MPI::MPI_CXX>)
target_compile_features(ritzlp_library PUBLIC $<BUILD_INTERFACE:cxx_std_20>)
target_include_directories(ritzlp_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(ritzlp_library PROPERTIES
  LINKER_LANGUAGE CXX
  OUTPUT_NAME ritzlp
  EXPORT_NAME ritzlp
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} # a minor release may change a struct
  LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
target_link_options(ritzlp_library PRIVATE
                    LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
