#include "runtime/launcher.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <string_view>

#include "runtime/callers_job.hpp"

namespace ritzlp::runtime {
namespace {

// Whether a launcher's word says where the ranks go. Some such options refuse unbound ranks.
bool places_ranks(std::string_view word) {
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"bind", "map-by", "cpu", "rankfile"},
      [word](auto part) { return word.starts_with('-') && word.find(part) != word.npos; });
}

bool outnumber_processors(int ranks) {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 && ranks > CPU_COUNT(&allowed);
}

// The program or the module of which this code is a part.
std::filesystem::path own_file() {
  static const char anchor = 0;
  Dl_info info{};
  link_map* object = nullptr;
  dladdr1(&anchor, &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  const bool is_program = object == nullptr || *object->l_name == '\0';
  return std::filesystem::weakly_canonical(is_program ? "/proc/self/exe" : object->l_name);
}

std::string default_launcher() {
  if (!RITZLP_MPI_BESIDE) return "mpirun";
  for (auto folder = own_file(); folder.has_relative_path(); folder = folder.parent_path()) {
    const std::filesystem::path launcher = folder / "bin" / "mpiexec";
    if (access(launcher.c_str(), X_OK) == 0) return launcher;
  }
  return "mpiexec";
}

}  // namespace

Launch plan_lone_process() {
  Launch launch;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    const std::string_view text = *setting;
    if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
      launch.environment.emplace(text.substr(0, equals), text.substr(equals + 1));
    }
  }
  for (const std::string& name : callers_job_variables()) launch.environment.erase(name);
  launch.environment.emplace("OMP_NUM_THREADS", "1");
  return launch;
}

// Open MPI 4 reads the names that begin with OMPI, Open MPI 5 those with PRTE too, and MPICH MPIR.
Launch plan_launch(std::optional<int> ranks) {
  Launch launch = plan_lone_process();
  launch.launcher = words_of("RITZLP_LAUNCHER");
  if (ranks) {
    if (launch.launcher.empty()) launch.launcher = {default_launcher(), "-n"};
    launch.launcher.push_back(std::to_string(*ranks));
  }
  auto& defaults = launch.environment;  // emplace() keeps what is set
  defaults.emplace("OMPI_MCA_rmaps_base_oversubscribe", "1");
  defaults.emplace("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
  // mpirun would bind each job from the machine's first core on, whatever its caller may use.
  if (std::ranges::none_of(launch.launcher, places_ranks)) {
    defaults.emplace("OMPI_MCA_hwloc_base_binding_policy", "none");
    defaults.emplace("PRTE_MCA_hwloc_default_binding_policy", "none");
  }
  // A rank that spins while it waits would keep the processor from the one that it waits for.
  if (outnumber_processors(ranks.value_or(1))) {
    defaults.emplace("OMPI_MCA_mpi_yield_when_idle", "1");
    defaults.emplace("MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1");
  }
  if (geteuid() == 0) {  // as in most containers
    defaults.emplace("OMPI_ALLOW_RUN_AS_ROOT", "1");
    defaults.emplace("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
  }
  return launch;
}

}  // namespace ritzlp::runtime
