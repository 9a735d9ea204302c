// Open MPI's parameters. One that is set in the environment overrides the files of the user and of
// the site, so the command must read those before it sets any.
#pragma once

#include <map>
#include <string>

namespace ritzlp::cli {

using McaParameters = std::map<std::string, std::string>;

// What the parameter files say. Where several set a parameter, it has the value that Open MPI
// takes.
McaParameters read_mca_files();

// The parameters that spare ranks on one node the search for networks. They keep the exclusions of
// `files`, and leave alone whatever the files or the environment choose. `alone` is for a process
// that no launcher started.
McaParameters single_node_parameters(const McaParameters& files, bool alone);

}  // namespace ritzlp::cli
