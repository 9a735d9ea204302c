#include "tree/ghosted_vec.hpp"

#include <vector>

#include "comm/route.hpp"

namespace ritzlp {

VecHandle ghosted_vec(const RowTree& tree) {
  Team& team = tree.team();
  if (team.size() == 1) return plain_vec(team.comm(), tree.owned());
  const Ranges rows(team, tree.owned());
  // Only the room is wanted, so every ghost names a row of this rank. For rows of others, PETSc
  // would set up a scatter with receives from any source, which can hang under MPICH 5.0.
  const std::vector<PetscInt> ghosts(tree.owned() > 0 ? tree.size() - tree.owned() : 0,
                                     static_cast<PetscInt>(rows.begin(team.rank())));
  VecHandle vec;
  check(VecCreateGhost(team.comm(), tree.owned(), static_cast<PetscInt>(rows.total()),
                       static_cast<PetscInt>(ghosts.size()), ghosts.data(), vec.out()));
  return vec;
}

bool holds_row_vector(Vec vec, const RowTree& tree) {
  if (tree.size() == tree.owned()) return true;
  Vec local = nullptr;
  check(VecGhostGetLocalForm(vec, &local));
  PetscInt size = 0;
  if (local != nullptr) check(VecGetSize(local, &size));
  check(VecGhostRestoreLocalForm(vec, &local));
  return size >= tree.size();
}

}  // namespace ritzlp
