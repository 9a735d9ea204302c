// Whether the ranks can use a file without passing its bytes through rank 0.
#pragma once

#include <string>

#include "comm/team.hpp"
#include "io/text/shared_file.hpp"

namespace ritzlp {

// Collective. True if `path` leads every rank to the same regular file, with that `access`.
inline bool is_seen_by_all(Team& team, const std::string& path, int access) {
  const std::optional<FileIdentity> own = identify(path, access);
  FileIdentity roots = own.value_or(FileIdentity{});
  team.broadcast(roots);
  return team.max(own == roots ? 0 : 1) == 0;
}

}  // namespace ritzlp
