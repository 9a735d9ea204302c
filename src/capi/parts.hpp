// What the collective functions of a problem in parts share.
#pragma once

#include <string>

#include "capi/problem.hpp"
#include "comm/with_team.hpp"

namespace ritzlp::capi {

// Collective. Makes make(team) the model. It must throw on all ranks or on none.
int replace_part(ritzlp_problem* problem, MPI_Comm comm, const auto& make) {
  return guarded(problem, [&] {
    discard_model(*problem);
    if (comm == MPI_COMM_NULL) throw InputError("the communicator is null");
    problem->model = with_team(comm, make);
    problem->comm = comm;
  });
}

// Collective. Only rank 0 needs a path.
inline std::string root_path(Team& team, const char* path) {
  team.on_root([&] { required(path, "path"); });
  return team.is_root() ? path : "";
}

}  // namespace ritzlp::capi
