#include "comm/ring.hpp"

namespace ritzlp {

Ring::Ring(Team& team, RankRange ranks)
    : team_(team),
      before_(ranks.first + (team.rank() - ranks.first + ranks.size - 1) % ranks.size),
      next_(ranks.first + (team.rank() - ranks.first + 1) % ranks.size) {}

Ring::~Ring() {
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
}

void Ring::pass_on(std::span<const double> values) {
  sources_.push_back(values.data());
  MPI_Isend(values.data(), static_cast<int>(values.size()), MPI_DOUBLE, next_, 0, team_.comm(),
            &requests_.emplace_back());
  ++team_.load().messages;
  team_.load().message_bytes += static_cast<std::int64_t>(values.size_bytes());
}

bool Ring::take(std::span<double> room) {
  for (std::size_t k = 0; k < requests_.size(); ++k) {
    if (sources_[k] == room.data()) MPI_Wait(&requests_[k], MPI_STATUS_IGNORE);
  }
  MPI_Status status;
  MPI_Recv(room.data(), static_cast<int>(room.size()), MPI_DOUBLE, before_, 0, team_.comm(),
           &status);
  int count = 0;
  MPI_Get_count(&status, MPI_DOUBLE, &count);
  return count > 0;
}

void Ring::advance() {
  int done = 0;
  MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUSES_IGNORE);
  if (done == 0) return;
  requests_.clear();
  sources_.clear();
}

}  // namespace ritzlp
