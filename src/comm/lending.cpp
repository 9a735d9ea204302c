#include "comm/lending.hpp"

#include <array>

namespace ritzlp {
namespace {

// What a rank knows of its place.
struct Seat {
  std::array<char, MPI_MAX_PROCESSOR_NAME> machine{};
  cpu_set_t processors = own_processors();
};

bool allows_threads() {
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  return level >= MPI_THREAD_FUNNELED;
}

}  // namespace

std::optional<cpu_set_t> lendable_processors(MPI_Comm comm) {
  int ranks = 1, length = 0;
  MPI_Comm_size(comm, &ranks);
  if (ranks <= Team::kLender) return std::nullopt;
  Seat own;
  MPI_Get_processor_name(own.machine.data(), &length);
  Seat lender = own;
  MPI_Bcast(&lender, sizeof lender, MPI_BYTE, Team::kLender, comm);
  CPU_OR(&own.processors, &own.processors, &lender.processors);
  bool is_of_use =
      own.machine == lender.machine && CPU_COUNT(&own.processors) > 1 && allows_threads();
  MPI_Bcast(&is_of_use, sizeof is_of_use, MPI_BYTE, 0, comm);
  return is_of_use ? std::optional(lender.processors) : std::nullopt;
}

Lending::Lending(Team& team, bool is_wanted) : team_(team), was_lending_(team.is_lending_) {
  if (!is_wanted || was_lending_) return;
  const std::optional<cpu_set_t> processors = lendable_processors(team.comm());
  team.is_lending_ = processors.has_value();
  if (processors && team.is_root()) core_.emplace(*processors);
}

Lending::~Lending() { team_.is_lending_ = was_lending_; }

}  // namespace ritzlp
