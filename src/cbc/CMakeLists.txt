add_executable(ritzlp_cbc answer.cpp main.cpp request.cpp)
target_link_libraries(ritzlp_cbc PRIVATE ritzlp_runtime ritzlp_io)
target_compile_options(ritzlp_cbc PRIVATE -O1) # it only translates, and JSON is slow to optimize
set_target_properties(ritzlp_cbc PROPERTIES OUTPUT_NAME ritzlp-cbc
                                            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
