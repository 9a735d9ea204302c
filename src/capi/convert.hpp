// Between the structs of the C interface and their C++ originals.
#pragma once

#include "ritzlp/result.hpp"
#include "ritzlp/ritzlp.h"

namespace ritzlp::capi {

// These throw InputError. The model is not yet validated.
SparseMatrix copy_of(Index columns, const Offset* start, const Index* index, const double* value);
Model copy_of(const ritzlp_model& source);
Sense to_sense(int sense);
Options from_c(const ritzlp_options& source);

// Null if `which` is not RITZLP_VALUE or one of its like.
const std::vector<double>* vector_of(const Solution& solution, int which);

// Leaves the checkpoint out.
ritzlp_options to_c(const Options& options);
ritzlp_iteration to_c(const IterationRecord& record);
ritzlp_result to_c(const Result& result);

}  // namespace ritzlp::capi
