// Every rank runs every test. A failure ends the job, since the other ranks may be waiting.
#define CATCH_CONFIG_RUNNER
#include <slepcsys.h>

#include "support/catch.hpp"

int main(int argc, char** argv) {
  if (SlepcInitializeNoArguments() != 0) return 1;
  Catch::Session session;
  session.configData().abortAfter = 1;
  if (session.run(argc, argv) != 0) MPI_Abort(MPI_COMM_WORLD, 1);
  return SlepcFinalize() != 0 ? 1 : 0;
}
