// The functions of ritzlp.h that state a problem in parts.
#include "capi/parts.hpp"

#include "capi/convert.hpp"
#include "parallel_io/model_file.hpp"
#include "spread/layout.hpp"

using namespace ritzlp;
using namespace ritzlp::capi;

int ritzlp_set_part(ritzlp_problem* problem, const ritzlp_model* part, MPI_Comm comm) {
  return replace_part(problem, comm, [&](Team& team) {
    ModelPart copy;
    team.together([&] { copy = {copy_of(*required(part, "part"))}; });
    validate_parts(team, copy);
    return copy;
  });
}

int ritzlp_read_part(ritzlp_problem* problem, const char* path, int relax, MPI_Comm comm) {
  return replace_part(problem, comm, [&](Team& team) {
    const std::string file = root_path(team, path);
    const ReadOptions options{relax != 0, {}};
    const bool all_ranks = options_for(*problem, nullptr).all_ranks;
    return read_part(team, file, options, all_ranks);
  });
}

int ritzlp_set_part_fortran(ritzlp_problem* problem, const ritzlp_model* part, MPI_Fint comm) {
  return ritzlp_set_part(problem, part, MPI_Comm_f2c(comm));
}

int ritzlp_read_part_fortran(ritzlp_problem* problem, const char* path, int relax, MPI_Fint comm) {
  return ritzlp_read_part(problem, path, relax, MPI_Comm_f2c(comm));
}
