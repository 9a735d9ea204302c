// Between the structs of the C interface and their C++ originals.
#pragma once

#include "ritzlp/result.hpp"
#include "ritzlp/ritzlp.h"

namespace ritzlp::capi {

// Both throw InputError.
Model from_c(const ritzlp_model& source);
Options from_c(const ritzlp_options& source);

// Leaves the checkpoint out.
ritzlp_options to_c(const Options& options);
ritzlp_iteration to_c(const IterationRecord& record);
ritzlp_result to_c(const Result& result);

}  // namespace ritzlp::capi
