#include "runtime/callers_job.hpp"

#include <unistd.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace ritzlp::runtime {
namespace {

using Prefixes = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view name, Prefixes prefixes) {
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [name](std::string_view prefix) { return name.starts_with(prefix); });
}

bool gives_rank(std::string_view name) {
  return starts_with_any(name, {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "PMI_FD",
                                "SLURM_STEP_ID", "MV2_COMM_WORLD_RANK", "PALS_RANKID",
                                "ALPS_APP_PE", "FLUX_TASK_RANK", "JSM_NAMESPACE_RANK"});
}

bool is_launchers(std::string_view name) {
  constexpr std::string_view kParameter = "OMPI_MCA_";
  if (name.starts_with(kParameter)) {
    return starts_with_any(
        name.substr(kParameter.size()),
        {"ess", "orte_", "pmix", "initial_wdir", "num_procs", "cpu_type", "shmem_RUNTIME",
         "mpi_oversubscribe", "hwloc_base_binding_policy", "rmaps_base_mapping_policy"});
  }
  if (starts_with_any(name, {"OMPI_ALLOW_RUN_AS_ROOT", "PMIX_INSTALL_PREFIX"})) return false;
  return starts_with_any(name, {"OMPI_", "PMIX_", "PMI_", "ORTE_", "PRTE_LAUNCHED", "MPI_LOCAL"}) ||
         starts_with_any(name, {"MV2_COMM_WORLD_", "MPIRUN_", "PALS_", "ALPS_APP_", "JSM_"}) ||
         starts_with_any(name, {"FLUX_TASK_", "FLUX_JOB_", "FLUX_PMI_"}) ||
         starts_with_any(name, {"SLURM_STEP", "SLURM_PROCID", "SLURM_LOCALID", "SLURM_GTIDS",
                                "SLURM_SRUN_COMM", "SLURM_PMI", "SLURM_CPU_BIND"});
}

}  // namespace

std::vector<std::string> callers_job_variables() {
  std::vector<std::string> names;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    const std::string_view text = *setting;
    names.emplace_back(text.substr(0, text.find('=')));
  }
  if (std::none_of(names.begin(), names.end(), gives_rank)) return {};
  std::erase_if(names, [](const std::string& name) { return !is_launchers(name); });
  return names;
}

}  // namespace ritzlp::runtime
