#include "runtime/start_up.hpp"

#include <algorithm>
#include <cstdlib>
#include <sstream>

namespace ritzlp::runtime {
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

bool is_single_node() {
  const std::string all = variable("OMPI_COMM_WORLD_SIZE");
  return all.empty() ? is_alone() : all == variable("OMPI_COMM_WORLD_LOCAL_SIZE");
}

bool uses_only_shared_memory() {
  std::istringstream transports(variable("OMPI_MCA_btl"));
  for (std::string name; std::getline(transports, name, ',');) {
    if (name != "self" && name != "vader" && name != "sm") return false;
  }
  return !transports.str().empty() && variable("OMPI_MCA_pml") == "ob1";
}

}  // namespace

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

std::optional<int> launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return std::atoi(rank);
  }
  return std::nullopt;
}

std::optional<int> ranks_without_network() {
  if (!is_single_node() || !uses_only_shared_memory()) return std::nullopt;
  return std::max(1, std::atoi(variable("OMPI_COMM_WORLD_SIZE").c_str()));
}

void skip_network_probes() {
  if (!is_single_node()) return;
  set_default("HWLOC_PLUGINS_BLACKLIST",
              "hwloc_gl,hwloc_opencl,hwloc_cuda,hwloc_nvml,hwloc_rsmi,hwloc_levelzero,hwloc_pci,"
              "hwloc_xml_libxml");
  // The environment overrides a site's parameter files, whose choice of transports matters to any
  // job but one that sends no message.
  if (!is_alone()) return;
  if (!any_is_set({"OMPI_MCA_pml", "OMPI_MCA_mtl", "OMPI_MCA_btl"})) {
    set_default("OMPI_MCA_pml", "ob1");
    set_default("OMPI_MCA_btl", "self");
  }
  // A lone process otherwise starts a daemon, in case it should want to spawn others.
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  // Lone processes would all share one folder, and the first to end would remove it.
  set_default("OMPI_MCA_orte_create_session_dirs", "0");
}

}  // namespace ritzlp::runtime
