// Rank 1 lends its core to rank 0, while that has all the work.
#pragma once

#include <optional>

#include "comm/team.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp {

// Collective. Rank 1's processors, if it is on rank 0's machine and the two have more than one.
std::optional<cpu_set_t> lendable_processors(MPI_Comm comm);

// Collective. While it lives, rank 0 has a spare core, and rank 1 sleeps whenever it waits for a
// reduction or a broadcast. It does nothing unless `is_wanted`.
class Lending {
 public:
  explicit Lending(Team& team, bool is_wanted = true);
  Lending(const Lending&) = delete;
  Lending& operator=(const Lending&) = delete;
  ~Lending();

 private:
  Team& team_;
  bool was_lending_;
  std::optional<SpareCore> core_;
};

}  // namespace ritzlp
