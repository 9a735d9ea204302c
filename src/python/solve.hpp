// A solve that Python can watch and interrupt.
#pragma once

#include <mpi.h>

#include "python/convert.hpp"
#include "report/run.hpp"
#include "ritzlp/distributed.hpp"

namespace ritzlp::python {

// All that a solve needs but its model.
struct Request {
  nb::dict settings;
  nb::object start;  // rank 0 gives it, if it has one
  MPI_Comm comm;
  nb::object write;        // None, or it gets each line of the log on rank 0
  nb::object should_stop;  // None, or it is asked now and then
  nb::object callback;  // None, or it gets each iteration as JSON on rank 0; true stops the solve
};

// Collective. An exception from the request's functions, or from a signal's handler, stops the
// solve on every rank and is then raised on this one.
report::Run solve_watched(const ModelPart& part, const Request& request);

// The solution's fields, with the JSON record under "record".
nb::dict to_answer(report::Run run);

}  // namespace ritzlp::python
