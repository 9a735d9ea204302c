#include "parallel/row_tree.hpp"

#include <algorithm>
#include <numeric>

#include "sparse/dissection.hpp"

namespace ritzlp {

RowTree::RowTree(Team& team, std::span<const Index> level_size)
    : team_(&team), start_(level_size.size() + 1, 0) {
  std::partial_sum(level_size.begin(), level_size.end(), start_.begin() + 1);
  const int rank = team.rank();
  for (int first = 0, last = team.size(); last - first > 1;) {
    const int middle = middle_rank(first, last);
    partner_.push_back(rank == first ? middle : first);
    end_rank_.push_back(last);
    if (rank == first) ++owned_levels_;
    (rank < middle ? last : first) = middle;
  }
  end_rank_.push_back(rank + 1);
  std::reverse(end_rank_.begin(), end_rank_.end());
  partner_.push_back(-1);
  std::reverse(partner_.begin(), partner_.end());
  partner_.push_back(-1);  // above the root
}

RowTree RowTree::without_idle_ranks() const {
  RowTree busy = *this;
  Index rows = owned();  // of this rank's subtree
  for (int level = 1; level < owned_levels_; ++level) {
    Index below = 0;
    team_->receive_bytes(&below, sizeof below, child(level));
    if (below == 0) busy.partner_[level] = -1;
    rows += below;
  }
  if (has_parent()) team_->send_bytes(&rows, sizeof rows, parent());
  if (rows == 0) busy.partner_[owned_levels_] = -1;
  return busy;
}

// Two paths agree at their ends, so their numbers differ by the difference of their lengths.
void RowTree::receive(SparseMatrix& matrix, int from) const {
  team_->receive(matrix, from);
  for (Index& i : matrix.index) i += size() - matrix.rows;
  matrix.rows = size();
}

void RowTree::add_from_child(double* x, int level, Offset width) const {
  const Offset count = width * (size() - begin(level));
  if (count > std::ssize(inbox_)) inbox_.resize(count);
  team_->receive_bytes(inbox_.data(), count * sizeof(double), child(level));
  for (Offset k = 0; k < count; ++k) x[width * begin(level) + k] += inbox_[k];
}

}  // namespace ritzlp
