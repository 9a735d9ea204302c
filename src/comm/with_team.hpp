// The frame of a collective function of the library.
#pragma once

#include "comm/lone_failure.hpp"
#include "comm/petsc.hpp"
#include "comm/team.hpp"

namespace ritzlp {

// Returns task(team). An error that only some ranks know of ends the job, as in solve().
auto with_team(MPI_Comm comm, const auto& task) {
  ensure_petsc();
  Team team(comm);
  try {
    return task(team);
  } catch (const std::exception& error) {
    abort_if_alone(team, error);
    throw;
  }
}

}  // namespace ritzlp
