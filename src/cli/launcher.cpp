#include "cli/launcher.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "cli/mca_parameters.hpp"

namespace ritzlp::cli {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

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

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

fs::path folder_of(pid_t process) { return "/proc/" + std::to_string(process); }

bool is_one_of(pid_t process, std::initializer_list<std::string_view> prefixes) {
  std::string name;
  std::ifstream(folder_of(process) / "comm") >> name;
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [&](std::string_view prefix) { return name.starts_with(prefix); });
}

pid_t parent_of(pid_t process) {
  std::ifstream status(folder_of(process) / "status");
  pid_t parent = 0;
  for (std::string word; status >> word && word != "PPid:";) continue;
  status >> parent;
  return parent;
}

Words command_line(pid_t process) {
  std::ifstream file(folder_of(process) / "cmdline");
  Words words;
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  return words;
}

// Open MPI tells its ranks, on every node, what it was asked to start.
bool open_mpi_names(const Words& command) {
  std::string arguments;
  for (std::size_t k = 1; k < command.size(); ++k) arguments += (k > 1 ? " " : "") + command[k];
  return variable("OMPI_NUM_APP_CTX") == "1" && variable("OMPI_ARGV") == arguments &&
         variable("OMPI_COMMAND") == fs::path(command.front()).filename();
}

// Whether `launcher` was given this one command, to run in this folder. A colon separates several.
bool was_given(pid_t launcher, const Words& command) {
  const Words given = command_line(launcher);
  std::error_code ignored;
  return given.size() > command.size() &&
         std::equal(command.rbegin(), command.rend(), given.rbegin()) &&
         std::find(given.begin(), given.end(), ":") == given.end() &&
         fs::equivalent(folder_of(launcher) / "cwd", ".", ignored);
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
  const Words command = command_line(getpid());
  if (command.empty()) return false;
  for (pid_t process = getppid();
       is_one_of(process, {"mpirun", "mpiexec", "orte", "prte", "hydra"});
       process = parent_of(process)) {
    if (open_mpi_names(command) || was_given(process, command)) return true;
  }
  return false;
}

bool has_identical_copies() {
  const Words command = command_line(getpid());
  return std::atoi(variable("OMPI_COMM_WORLD_SIZE").c_str()) > 1 && !command.empty() &&
         is_one_of(getppid(), {"mpirun", "mpiexec", "orte", "prte"}) && open_mpi_names(command);
}

std::string sign_of_other_copies() {
  if (variable("RITZLP_INDEPENDENT") == "1") return "";
  std::string evidence;
  // PMIx tells only the rank, so under it the first copy cannot know of the others.
  if (std::atoi(variable("PMIX_RANK").c_str()) > 0) evidence = "PMIX_RANK=" + variable("PMIX_RANK");
  for (const char* name :
       {"SLURM_STEP_NUM_TASKS", "PALS_LOCAL_SIZE", "JSM_NAMESPACE_SIZE", "FLUX_JOB_SIZE",
        "MV2_COMM_WORLD_SIZE", "PMI_SIZE", "OMPI_COMM_WORLD_SIZE"}) {
    // A scheduler's job may hold an MPI launcher's, so the last one that is set decides.
    const int copies = std::atoi(variable(name).c_str());
    if (copies > 0) evidence = copies == 1 ? "" : name + ('=' + variable(name));
  }
  return evidence;
}

bool is_single_node() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return all && here ? std::string_view(all) == here : is_alone();
}

int ranks_on_single_node() {
  return std::max(1, std::atoi(variable("OMPI_COMM_WORLD_SIZE").c_str()));
}

void skip_network_probes() {
  if (!is_single_node()) return;
  for (const auto& [name, value] : single_node_parameters(read_mca_files(), is_alone())) {
    set_default(("OMPI_MCA_" + name).c_str(), value.c_str());
  }
  set_default("HWLOC_PLUGINS_BLACKLIST",
              "hwloc_gl,hwloc_opencl,hwloc_cuda,hwloc_nvml,hwloc_rsmi,hwloc_levelzero,hwloc_pci,"
              "hwloc_xml_libxml");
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
  const pid_t launcher = getppid();
  const char* place = std::getenv("OMPI_COMM_WORLD_LOCAL_RANK");
  if (!place || std::atoi(place) != 0 || !is_one_of(launcher, {"mpirun", "mpiexec", "orte"}))
    return;
  if (fork() != 0) return;
  // The launcher takes a rank for alive while its streams are open.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  for (int call = 0; call < kMostCalls && kill(launcher, SIGCHLD) == 0; ++call) {
    std::this_thread::sleep_for(kBetweenCalls);
  }
  _exit(0);
}

}  // namespace ritzlp::cli
