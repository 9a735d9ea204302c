add_executable(ritzlp_ampl main.cpp settings.cpp stub.cpp)
target_link_libraries(ritzlp_ampl PRIVATE ritzlp_runtime ritzlp_io ritzlp_options ritzlp_asl
                                          ${CMAKE_DL_LIBS})
set_target_properties(ritzlp_ampl PROPERTIES OUTPUT_NAME ritzlp-ampl
                                             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
