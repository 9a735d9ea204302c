# One static library a layer, made of every source in its folder. A layer names what it may use.
function(ritzlp_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(ritzlp_${name} STATIC ${sources})
  set_target_properties(ritzlp_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(ritzlp_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(ritzlp_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                   ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(ritzlp_${name} PUBLIC fmt::fmt ${ARGN})
  ritzlp_precompile(ritzlp_${name})
endfunction()

ritzlp_layer(model)
ritzlp_layer(io ritzlp_model ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA ritzlp_fast_float
             ritzlp_xxhash ritzlp_zstd Iconv::Iconv nlohmann_json::nlohmann_json)

ritzlp_layer(generate ritzlp_model)

ritzlp_layer(runtime ritzlp_model)

ritzlp_layer(presolve ritzlp_model)

ritzlp_layer(report ritzlp_model nlohmann_json::nlohmann_json)
ritzlp_layer(audit ritzlp_solver ritzlp_report PkgConfig::SLEPC)
ritzlp_layer(parts ritzlp_solver ritzlp_parallel_io)
ritzlp_layer(capi ritzlp_parts MPI::MPI_CXX)

ritzlp_layer(sparse ritzlp_model ritzlp_metis ritzlp_camd LAPACK::LAPACK Threads::Threads)
ritzlp_layer(crossover ritzlp_sparse)
ritzlp_layer(switching ritzlp_model)
ritzlp_layer(parallel ritzlp_sparse PkgConfig::PETSC MPI::MPI_CXX)
ritzlp_layer(parallel_io ritzlp_parallel ritzlp_io)
ritzlp_layer(precond ritzlp_parallel)
ritzlp_layer(newton ritzlp_ipm ritzlp_precond ritzlp_switching)
ritzlp_layer(ipm ritzlp_parallel)
ritzlp_layer(checkpoint ritzlp_io ritzlp_presolve ritzlp_switching)
ritzlp_layer(solver ritzlp_checkpoint ritzlp_crossover ritzlp_ipm ritzlp_newton ritzlp_presolve
             ritzlp_io)
ritzlp_layer(petsc_pc ritzlp_precond)
