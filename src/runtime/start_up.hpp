// What a process knows of its job before MPI has started, and how it shortens that start.
#pragma once

#include <optional>
#include <string>

namespace ritzlp::runtime {

// The value of an environment variable; empty if it is not set.
std::string variable(const char* name);

// Unset if no launcher is known to have started this process or an ancestor.
std::optional<int> launcher_rank();

// The number of ranks, if it is certain that all are on this machine and that MPI will start no
// network transport. Call after skip_network_probes().
std::optional<int> ranks_without_network();

// Spares Open MPI its search for devices if all ranks are on this machine, and its search for
// networks if no launcher started this process. What the environment sets is kept.
void skip_network_probes();

}  // namespace ritzlp::runtime
