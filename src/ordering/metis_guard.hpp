// Every call of METIS goes through this guard.
//
// METIS reports its errors by signals: SIGABRT for a failed allocation, and SIGTERM for others.
// Some of its functions put their own handlers in place, so that they take a scheduler's SIGTERM
// for an error, and afterwards leave the host's handlers good for one signal only. The others set
// none, so that a failed allocation ends the process.
#pragma once

#include <functional>

namespace ritzlp {

// Runs `call`, which returns the status of one METIS function and holds nothing that needs to be
// destroyed. A SIGTERM meanwhile goes to the host's handler, at the latest on return, and the
// handlers are then as they were. Throws std::bad_alloc, or RuntimeError for another failure.
void call_metis(const std::function<int()>& call);

}  // namespace ritzlp
