#include "cli/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/start_up.hpp"

namespace ritzlp::cli {
namespace {

namespace fs = std::filesystem;
using runtime::variable;
using Words = std::vector<std::string>;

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

bool is_spare_copy() {
  if (runtime::launcher_rank().value_or(0) == 0) return false;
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

}  // namespace ritzlp::cli
