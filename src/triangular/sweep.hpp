// A unit triangular matrix T, kept as a sequence of eliminations and laid out for repeated solves.
//
// Elimination k subtracts x[pivot k] times column k from x. forward() runs them in order and gives
// T^-1 x; backward() gives T^-T x.
//
// Sparse factors have short columns, so a plain solve spends its time on mispredicted loop ends and
// on waiting for the column before. Here independent eliminations are brought together and sorted
// by length, and both directions stream through the same arrays.
#pragma once

#include <span>
#include <vector>

#include "sparse/unroll.hpp"
#include "triangular/dense_tail.hpp"

namespace ritzlp {

template <class Value>
class Sweep {
 public:
  // No column may have an entry at its own pivot or at an earlier one.
  void assign(const SparseMatrix& columns, std::span<const Index> pivots);

  void forward(double* x) const;
  void backward(double* x) const;

  // The same for kSweepBlock vectors at once, interleaved.
  void forward_block(double* x) const;
  void backward_block(double* x) const;

  // Counted operations of one solve.
  double work() const { return static_cast<double>(index_.size() + pivot_.size()) + tail_.work(); }

 private:
  std::vector<Run> runs_;
  std::vector<Index> pivot_, index_;
  std::vector<Value> value_;
  DenseTail<Value> tail_;
};

}  // namespace ritzlp
