#include "cli/mca_parameters.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <vector>

namespace ritzlp::cli {
namespace {

using Words = std::vector<std::string>;

const char* in_environment(const std::string& parameter) {
  return std::getenv(("OMPI_MCA_" + parameter).c_str());
}

Words split(const std::string& text, const char* separators) {
  Words words;
  for (std::size_t end = 0, at = 0; (at = text.find_first_not_of(separators, end)) < text.size();) {
    end = text.find_first_of(separators, at);
    words.push_back(text.substr(at, end - at));
  }
  return words;
}

std::string site_folder() {
  if (const char* folder = std::getenv("OPAL_SYSCONFDIR")) return folder;
  if (const char* prefix = std::getenv("OPAL_PREFIX")) return prefix + std::string("/etc");
  return RITZLP_MPI_SYSCONFDIR;
}

// The one that has the last word comes first.
Words parameter_files() {
  Words files{site_folder() + "/openmpi-mca-params-override.conf"};
  // The first two are mpirun's --tune and --am. The others replace the usual files.
  bool replaced = false;
  for (const std::string list : {"mca_base_envar_file_prefix", "mca_base_param_file_prefix",
                                 "mca_base_param_files", "mca_param_files"}) {
    const char* names = in_environment(list);
    if (names == nullptr) continue;
    for (const std::string& name : split(names, ",:")) files.push_back(name);
    replaced |= list.ends_with("files");
  }
  if (replaced) return files;
  if (const char* home = std::getenv("HOME")) {
    files.push_back(home + std::string("/.openmpi/mca-params.conf"));
  }
  files.push_back(site_folder() + "/openmpi-mca-params.conf");
  return files;
}

// A line is "name = value", or a series of "--mca name value".
McaParameters read_file(const std::string& path) {
  McaParameters parameters;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const Words words = split(line.substr(0, line.find('#')), " \t\r=\"'");
    if (words.size() > 1 && !words[0].starts_with('-')) {
      std::string& value = parameters[words[0]] = "";
      for (std::size_t k = 1; k < words.size(); ++k) value += words[k];
    }
    for (std::size_t k = 0; k + 2 < words.size(); ++k) {
      if (words[k] == "-mca" || words[k] == "--mca") parameters[words[k + 1]] = words[k + 2];
    }
  }
  return parameters;
}

// Whether anyone has asked for certain components of this framework, or for a ranking of them.
bool is_chosen(const McaParameters& files, const std::string& framework) {
  return in_environment(framework) != nullptr ||
         std::any_of(files.begin(), files.end(), [&](const auto& parameter) {
           const auto& [name, value] = parameter;
           if (name == framework) return !value.starts_with('^');
           return name.starts_with(framework + '_') &&
                  (name.ends_with("_priority") || name.ends_with("_enable"));
         });
}

Words excluded(const McaParameters& files, const std::string& framework) {
  const auto found = files.find(framework);
  return found == files.end() ? Words{} : split(found->second, "^,");
}

// The three frameworks choose the transport together.
bool may_choose_shared_memory(const McaParameters& files) {
  for (const char* framework : {"pml", "mtl", "btl"}) {
    if (is_chosen(files, framework)) return false;
    for (const std::string& component : excluded(files, framework)) {
      if (component == "ob1" || component == "vader" || component == "sm" || component == "self") {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

McaParameters read_mca_files() {
  McaParameters parameters;
  for (const std::string& path : parameter_files()) parameters.merge(read_file(path));
  return parameters;
}

McaParameters single_node_parameters(const McaParameters& files, bool alone) {
  McaParameters parameters;
  // Lists of exclusions suit every version of Open MPI.
  const auto exclude = [&](const std::string& framework, std::string components) {
    if (is_chosen(files, framework)) return;
    for (const std::string& component : excluded(files, framework)) components += ',' + component;
    parameters[framework] = '^' + components;
  };
  if (may_choose_shared_memory(files)) {
    parameters["pml"] = "ob1";
    exclude("btl", "tcp,openib,uct,ofi,usnic,ugni,portals4");
    exclude("osc", "ucx,monitoring");
    exclude("coll", "han,adapt,hcoll,ucc,monitoring,sync");
  }
  const auto set_if_alone = [&](const char* name, const char* value) {
    if (alone && !files.contains(name)) parameters[name] = value;
  };
  // A lone process otherwise starts a daemon, in case it should want to spawn others.
  set_if_alone("ess_singleton_isolated", "1");
  // Lone processes would all share one folder, and the first to end would remove it.
  set_if_alone("orte_create_session_dirs", "0");
  return parameters;
}

}  // namespace ritzlp::cli
