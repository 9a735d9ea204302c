#include "ritzlp/distributed_io.hpp"

#include "comm/with_team.hpp"
#include "model/validate.hpp"
#include "parallel_io/model_file.hpp"
#include "parallel_io/read_solution_parts.hpp"
#include "parallel_io/write_parts.hpp"

namespace ritzlp {
namespace {

auto with_part(MPI_Comm comm, const ModelPart& part, const auto& task) {
  return with_team(comm, [&](Team& team) {
    team.together([&] { validate_sizes(part); });
    return task(team);
  });
}

}  // namespace

ModelPart read_model_part(const std::string& path, const ReadOptions& options, MPI_Comm comm,
                          bool all_ranks) {
  return with_team(comm, [&](Team& team) { return read_part(team, path, options, all_ranks); });
}

void write_solution_part(const std::string& path, const ModelPart& part, const Solution& solution,
                         MPI_Comm comm) {
  with_part(comm, part, [&](Team& team) { write_solution(team, path, part, solution); });
}

Solution read_solution_part(const std::string& path, const ModelPart& part, MPI_Comm comm) {
  return with_part(comm, part, [&](Team& team) { return read_solution(team, path, part); });
}

void write_basis_part(const std::string& path, const ModelPart& part, const Solution& solution,
                      MPI_Comm comm) {
  with_part(comm, part, [&](Team& team) { write_basis(team, path, part, solution); });
}

void write_iis_part(const std::string& path, const ModelPart& part, const Solution& solution,
                    MPI_Comm comm) {
  with_part(comm, part, [&](Team& team) { write_iis(team, path, part, solution); });
}

}  // namespace ritzlp
