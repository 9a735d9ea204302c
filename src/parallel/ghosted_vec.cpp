#include "parallel/ghosted_vec.hpp"

#include <numeric>

#include "parallel/route.hpp"

namespace ritzlp {

VecHandle ghosted_vec(const RowTree& tree) {
  Team& team = tree.team();
  if (team.size() == 1) return plain_vec(team.comm(), tree.owned());
  const Ranges rows(team, tree.owned());
  std::vector<double> number(tree.size());
  std::iota(number.begin(), number.end(), static_cast<double>(rows.begin(team.rank())));
  tree.share_down(number.data());
  const std::vector<PetscInt> ghosts(number.begin() + tree.owned(), number.end());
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
