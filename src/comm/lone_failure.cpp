#include "comm/lone_failure.hpp"

#include <cstdio>
#include <new>

namespace ritzlp {

void abort_if_alone(const Team& team, const std::exception& error) {
  if (team.size() == 1 || team.failed_together()) return;
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  std::fprintf(stderr, "ritzlp: %s on rank %d\n", memory ? "out of memory" : error.what(),
               team.rank());
  MPI_Abort(team.comm(), 1);
}

}  // namespace ritzlp
