// A solve that Python can watch and interrupt.
#pragma once

#include <mpi.h>

#include "python/convert.hpp"

namespace ritzlp::python {

// Collective. Returns the solution's fields, with the JSON record under "record". `model` is
// this rank's ModelPart, or None for an empty one. Rank 0 gives `start` if it has one. `write` is
// None, or gets each line of the log on rank 0. `should_stop` is None, or is asked now and then. An
// exception from either, or from a signal's handler, stops the solve on every rank and is then
// raised on this one.
nb::dict solve_watched(const nb::object& model, const nb::dict& settings, const nb::object& start,
                       MPI_Comm comm, const nb::object& write, const nb::object& should_stop);

}  // namespace ritzlp::python
