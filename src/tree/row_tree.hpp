// One rank's path through the separator tree, and the exchanges along it.
//
// A rank numbers the rows that it sees by level: its interior (level 0), then each separator up to
// the root. The first rank below a node owns it. So a rank owns a prefix of its rows, which is its
// part of a PETSc Vec, and the rest are ghosts. A "row vector" has an entry for every local row.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "comm/team.hpp"

namespace ritzlp {

class RowTree {
 public:
  // Collective. level_size has one entry for each level of this rank's path.
  RowTree(Team& team, std::span<const Index> level_size);

  // Collective. A copy whose sweeps leave out each subtree that owns no rows. It serves where
  // ghosts go in as zeros and only the owned entries are wanted.
  RowTree without_idle_ranks() const;

  // Collective. A copy whose sweeps pass a ghost along an edge only if a rank below that edge has
  // marked it in `used`, which has an entry for every local row. The others are neither summed nor
  // renewed, so they must go in as zeros and must not be read.
  RowTree narrowed(std::vector<char> used) const;

  // A copy with `rows` more rows at the end of the root, in which numbers can travel along with a
  // sweep. Narrow it afterwards, not before.
  RowTree extended(Index rows) const;

  Team& team() const { return *team_; }
  int levels() const { return static_cast<int>(start_.size()) - 1; }
  int owned_levels() const { return owned_levels_; }
  Index begin(int level) const { return start_[level]; }
  Index end(int level) const { return start_[level + 1]; }
  Index owned() const { return start_[owned_levels_]; }
  Index size() const { return start_.back(); }

  // Whether the root is the only separator, as in a block-angular model, between three or more
  // ranks that all have rows. The ranks in between would then only pass on the root's rows.
  bool is_flat() const { return flat_; }

  // One past the last rank below the node at `level`.
  int end_rank(int level) const { return end_rank_[level]; }

  // The owner of the other child of an owned separator.
  int child(int level) const { return partner_[level]; }
  // The owner of the node above the owned ones, which only rank 0 lacks.
  bool has_parent() const { return !team_->is_root(); }
  int parent() const { return partner_[owned_levels_]; }

  // Collective. From the leaves up: adds the children's parts of x, then calls step(level), which
  // may change x from begin(level) on. Ghost entries go in as contributions and come out stale.
  // x may hold `width` row vectors, interleaved.
  template <class Step>
  void sweep_up(double* x, const Step& step, Offset width = 1) const {
    for (int level = 0; level < owned_levels_; ++level) {
      if (is_linked(level)) add_from_child(x, level, width);
      step(level);
    }
    if (is_linked(owned_levels_)) send_rows(x, owned_levels_, width);
  }

  // Collective. From the root down: step(level) finds x final from end(level) on and makes it
  // final from begin(level) on.
  template <class Step>
  void sweep_down(double* x, const Step& step, Offset width = 1) const {
    if (is_linked(owned_levels_)) take_from_parent(x, width);
    for (int level = owned_levels_ - 1; level >= 0; --level) {
      step(level);
      if (is_linked(level)) send_rows(x, level, width);
    }
  }

  // Collective. The two sweeps, for steps that send nothing and read no partial sum of a subtree.
  // A flat tree then needs just one collective operation, which MPI fits to the network.
  template <class Step>
  void solve_up(double* x, const Step& step) const {
    if (!flat_) return sweep_up(x, step);
    step(0);
    team_->sum_on_root({x + end(0), x + size()});
    if (team_->is_root()) step(levels() - 1);
  }
  template <class Step>
  void solve_down(double* x, const Step& step) const {
    if (!flat_) return sweep_down(x, step);
    if (team_->is_root()) step(levels() - 1);
    team_->broadcast_bytes(x + end(0), sizeof(double) * (size() - end(0)), 0);
    step(0);
  }

  // Collective. The owners get the sum of all ranks' entries.
  void sum_up(double* x) const {
    solve_up(x, [](int) {});
  }
  // Collective. The ghosts get their owners' entries.
  void share_down(double* x) const {
    solve_down(x, [](int) {});
  }

  // Between a node and its parent, for a matrix with entries only in the rows that both see.
  void send_to_parent(const SparseMatrix& matrix) const { team_->send(matrix, parent()); }
  void send_to_child(const SparseMatrix& matrix, int level) const {
    team_->send(matrix, child(level));
  }
  void receive_from_parent(SparseMatrix& matrix) const { receive(matrix, parent()); }
  void receive_from_child(SparseMatrix& matrix, int level) const { receive(matrix, child(level)); }

  void clear_ghosts(double* x) const { std::fill(x + owned(), x + size(), 0.0); }

 private:
  bool is_linked(int level) const { return partner_[level] >= 0; }
  void receive(SparseMatrix& matrix, int from) const;
  void send_rows(const double* x, int level, Offset width) const;
  void add_from_child(double* x, int level, Offset width) const;
  void take_from_parent(double* x, Offset width) const;
  template <class Combine>
  void receive_rows(double* x, int level, Offset width, const Combine& combine) const;

  Team* team_;
  std::vector<Index> start_;
  std::vector<int> partner_;   // by level, and one more; -1 for none
  std::vector<int> end_rank_;  // by level
  int owned_levels_ = 1;
  bool flat_ = false;
  // By level, as partner_: the rows that pass along that edge, unless all from begin(level) on do.
  std::vector<std::optional<std::vector<Index>>> passed_;
  mutable std::vector<double> buffer_;
};

}  // namespace ritzlp
