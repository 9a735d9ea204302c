// What the launcher (mpirun, srun, ...) tells a process before MPI has started.
#pragma once

#include <optional>
#include <string>

namespace ritzlp::cli {

// Unset if no launcher is known to have started this process or an ancestor.
std::optional<int> launcher_rank();

// True only if it is certain that another copy of this command line has rank 0. A program that a
// launched script runs or becomes may have other arguments on each rank, so it does not count.
bool is_spare_copy();

// True only if it is certain that this command line runs on several ranks, and on all of its job.
// Every copy gets the same answer.
bool has_identical_copies();

// The setting, as NAME=value, by which a launcher says that it started several processes. Empty if
// there is none, or if RITZLP_INDEPENDENT=1 says that they are meant to run apart.
std::string sign_of_other_copies();

// True only if it is certain that every rank is on this machine.
bool is_single_node();
// Their number, if that is so.
int ranks_on_single_node();

// Spares Open MPI its search for networks and devices, where is_single_node(). The choices of the
// user and of the site are kept. Call before MPI starts.
void skip_network_probes();

// Open MPI's last message to mpirun waits 40 ms for a delayed acknowledgement, unless this
// process's connection to it sends at once. Call after MPI has started.
void hasten_farewell();

// After an exit code that is not 0, Open MPI's mpirun sleeps for a second, twice, even if no rank
// is left. SIGCHLD wakes it, so a short-lived child stays behind to send that. Does nothing under
// any other parent. Call after MPI has ended, just before exiting.
void cut_launcher_wait();

}  // namespace ritzlp::cli
