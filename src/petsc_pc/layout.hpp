// Between a host's distribution of a matrix and the separator tree's, in which the shells work.
#pragma once

#include <span>
#include <vector>

#include "comm/petsc.hpp"
#include "precond/shell.hpp"
#include "tree/distributed_lp.hpp"

namespace ritzlp {

// Collective. This rank's rows of an AIJ matrix, as columns. Throws InputError for another format,
// a size beyond Index or an entry that is not finite.
SparseMatrix local_rows(Team& team, Mat mat);

// Collective. Rank 0 gets the columns of all ranks, in the ranks' order.
SparseMatrix join_on_root(Team& team, SparseMatrix columns);

// Collective. Partitions rank 0's matrix as the solver does its own.
DistributedLp distribute_matrix(Team& team, SparseMatrix a);

// Moves chosen entries of a host's vector to a local array, and back. Every call is collective.
class Selection {
 public:
  // Place k of the array stands for entry global[k] of vectors distributed as `like` is.
  Selection(Vec like, std::span<const Index> global);

  void read(Vec from, double* to) const;
  void write(const double* from, Vec to) const;

 private:
  std::size_t size_;
  VecHandle local_;
  Handle<VecScatter, VecScatterDestroy> scatter_;
};

// A host's vectors as row vectors of a tree. Every call is collective.
class HostRows {
 public:
  // `lp` must outlive this object. Its rows are those of `mat`.
  HostRows(const DistributedLp& lp, Mat mat);

  // The result has zero ghosts, and lasts until the next call.
  std::span<double> read(Vec x);
  // y = P^-1 x.
  void apply(const Shell& shell, Vec x, Vec y);

 private:
  const RowTree& tree_;
  Selection owned_;
  std::vector<double> work_;
};

// Collective. A vector that `mat` multiplies, and one that it gives.
VecHandle input_vector(Mat mat);
VecHandle output_vector(Mat mat);

}  // namespace ritzlp
