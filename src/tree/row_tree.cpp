#include "tree/row_tree.hpp"

#include <algorithm>
#include <numeric>

#include "ordering/dissection.hpp"

namespace ritzlp {
namespace {

// The marked rows from `first` on, or nothing where so many are marked that picking them out would
// cost more than sending all.
std::optional<std::vector<Index>> few_marked(std::span<const char> marks, Index first) {
  std::vector<Index> rows;
  for (Index k = 0; k < std::ssize(marks); ++k) {
    if (marks[k] != 0) rows.push_back(first + k);
  }
  if (4 * rows.size() >= 3 * marks.size()) return std::nullopt;
  return rows;
}

}  // namespace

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
  passed_.resize(partner_.size());
  const bool fits = end(0) > 0 && end(0) < size() && end(0) == begin(levels() - 1);
  flat_ = team.size() > 2 && team.max(fits ? 0 : 1) == 0;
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

RowTree RowTree::narrowed(std::vector<char> used) const {
  RowTree narrow = *this;
  std::vector<char> below;
  for (int level = 1; level < owned_levels_; ++level) {
    if (!is_linked(level)) continue;
    team_->receive(below, child(level));
    narrow.passed_[level] = few_marked(below, begin(level));
    for (Index i = begin(level); i < size(); ++i) {
      if (below[i - begin(level)] != 0) used[i] = 1;
    }
  }
  if (is_linked(owned_levels_)) {
    const auto ghosts = std::span<const char>(used).subspan(owned());
    team_->send(ghosts, parent());
    narrow.passed_[owned_levels_] = few_marked(ghosts, owned());
  }
  return narrow;
}

RowTree RowTree::extended(Index rows) const {
  RowTree longer = *this;
  longer.start_.back() += rows;
  return longer;
}

// Two paths agree at their ends, so their numbers differ by the difference of their lengths.
void RowTree::receive(SparseMatrix& matrix, int from) const {
  team_->receive(matrix, from);
  for (Index& i : matrix.index) i += size() - matrix.rows;
  matrix.rows = size();
}

void RowTree::send_rows(const double* x, int level, Offset width) const {
  std::span message(x + width * begin(level), x + width * size());
  if (const auto& rows = passed_[level]) {
    buffer_.resize(std::max<std::size_t>(buffer_.size(), width * rows->size()));
    double* next = buffer_.data();
    for (const Index i : *rows) {
      for (Offset b = 0; b < width; ++b) *next++ = x[width * i + b];
    }
    message = {buffer_.data(), next};
  }
  team_->send_bytes(message.data(), message.size_bytes(), partner_[level]);
}

template <class Combine>
void RowTree::receive_rows(double* x, int level, Offset width, const Combine& combine) const {
  const auto& rows = passed_[level];
  const Offset count = width * (rows ? std::ssize(*rows) : size() - begin(level));
  if (count > std::ssize(buffer_)) buffer_.resize(count);
  team_->receive_bytes(buffer_.data(), count * sizeof(double), partner_[level]);
  const double* next = buffer_.data();
  if (!rows) {
    for (Offset k = 0; k < count; ++k) combine(x[width * begin(level) + k], next[k]);
    return;
  }
  for (const Index i : *rows) {
    for (Offset b = 0; b < width; ++b) combine(x[width * i + b], *next++);
  }
}

void RowTree::add_from_child(double* x, int level, Offset width) const {
  receive_rows(x, level, width, [](double& entry, double received) { entry += received; });
}

void RowTree::take_from_parent(double* x, Offset width) const {
  if (passed_[owned_levels_]) {
    receive_rows(x, owned_levels_, width, [](double& entry, double received) { entry = received; });
  } else {
    team_->receive_bytes(x + width * owned(), width * sizeof(double) * (size() - owned()),
                         parent());
  }
}

}  // namespace ritzlp
