// This process's place in MPI_COMM_WORLD.
#pragma once

#include <mpi.h>

namespace ritzlp::testing {

inline int world_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

inline int world_size() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

}  // namespace ritzlp::testing
