// What the collective functions of a problem in parts share.
#pragma once

#include <string>

#include "capi/problem.hpp"
#include "comm/with_team.hpp"
#include "model/basis_status.hpp"
#include "solver/verify_parts.hpp"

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

// Collective for a part. Call it with each new result.
inline void note_vertex(ritzlp_problem& problem, const Solution& solution) {
  const auto on_any_rank = [&](Team& team) { return has_basis(team, solution); };
  problem.is_vertex = problem.comm ? with_team(*problem.comm, on_any_rank) : has_basis(solution);
}

// Collective. Only rank 0 needs a path.
inline std::string root_path(Team& team, const char* path) {
  team.on_root([&] { required(path, "path"); });
  return team.is_root() ? path : "";
}

}  // namespace ritzlp::capi
