#include "cli/launcher.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <string>
#include <string_view>
#include <thread>

namespace ritzlp::cli {
namespace {

bool any_is_set(std::initializer_list<const char*> names) {
  return std::any_of(names.begin(), names.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

void set_default(const char* name, const char* value) { setenv(name, value, /*overwrite=*/0); }

// Also false under the launchers whose rank launcher_rank() cannot read.
bool is_alone() {
  return !launcher_rank() && !any_is_set({"SLURM_STEP_ID", "ALPS_APP_PE", "PALS_RANKID",
                                          "FLUX_TASK_RANK", "JSM_NAMESPACE_RANK", "PMI_FD"});
}

bool parent_is_one_of(std::initializer_list<std::string_view> prefixes) {
  std::string parent;
  std::ifstream("/proc/" + std::to_string(getppid()) + "/comm") >> parent;
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [&](std::string_view prefix) { return parent.starts_with(prefix); });
}

}  // namespace

std::optional<int> launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return std::atoi(rank);
  }
  return std::nullopt;
}

bool is_spare_copy() {
  if (launcher_rank().value_or(0) == 0) return false;
  return parent_is_one_of({"mpirun", "mpiexec", "orte", "prte", "hydra", "slurmstepd"});
}

bool is_single_node() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return all && here ? std::string_view(all) == here : is_alone();
}

void skip_network_probes() {
  if (!is_single_node()) return;
  // The three choose the transport together. Lists of exclusions suit every version of Open MPI.
  if (!any_is_set({"OMPI_MCA_pml", "OMPI_MCA_mtl", "OMPI_MCA_btl"})) {
    set_default("OMPI_MCA_pml", "ob1");
    set_default("OMPI_MCA_btl", "^tcp,openib,uct,ofi,usnic,ugni,portals4");
    set_default("OMPI_MCA_osc", "^ucx,monitoring");
    set_default("OMPI_MCA_coll", "^han,adapt,hcoll,ucc,monitoring,sync");
  }
  set_default("HWLOC_PLUGINS_BLACKLIST",
              "hwloc_gl,hwloc_opencl,hwloc_cuda,hwloc_nvml,hwloc_rsmi,hwloc_levelzero,hwloc_pci,"
              "hwloc_xml_libxml");
  // A lone process otherwise starts a daemon, in case it should want to spawn others.
  if (!is_alone()) return;
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  // Lone processes would all share one folder, and the first to end would remove it.
  set_default("OMPI_MCA_orte_create_session_dirs", "0");
}

void hasten_farewell() {
  const char* server = std::getenv("PMIX_SERVER_URI2");  // "NAME;tcp4://ADDRESS:PORT"
  if (!server) return;
  const std::string_view uri = server;
  const int port = std::atoi(server + uri.rfind(':') + 1);
  constexpr int kDescriptorsAtStart = 64;
  for (int descriptor = STDERR_FILENO + 1; descriptor < kDescriptorsAtStart; ++descriptor) {
    sockaddr_in peer{};
    socklen_t size = sizeof peer;
    if (getpeername(descriptor, reinterpret_cast<sockaddr*>(&peer), &size) != 0) continue;
    if (peer.sin_family != AF_INET || ntohs(peer.sin_port) != port) continue;
    const int on = 1;
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  }
}

void cut_launcher_wait() {
  constexpr int kMostCalls = 50;
  constexpr std::chrono::milliseconds kBetweenCalls(10);
  const char* place = std::getenv("OMPI_COMM_WORLD_LOCAL_RANK");
  if (!place || std::atoi(place) != 0 || !parent_is_one_of({"mpirun", "mpiexec", "orte"})) return;
  const pid_t launcher = getppid();
  if (fork() != 0) return;
  // The launcher takes a rank for alive while its streams are open.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  for (int call = 0; call < kMostCalls && kill(launcher, SIGCHLD) == 0; ++call) {
    std::this_thread::sleep_for(kBetweenCalls);
  }
  _exit(0);
}

}  // namespace ritzlp::cli
