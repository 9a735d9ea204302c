// The symbolic Cholesky factorization: what eliminating the vertices of a graph in a given order
// costs, found in time nearly linear in the graph's edges and without forming the factor.
#pragma once

#include <span>
#include <vector>

#include "ordering/graph.hpp"

namespace ritzlp {

// The size of a factor below its diagonal, and the multiply-adds that compute it.
struct FactorSize {
  double entries = 0, products = 0;

  // In counted operations. Long columns go to the dense kernels, which are far faster a product.
  double factor_work() const;
  double solve_work() const;
  // Of a whole interior-point iteration: one factorization and the solves that go with it.
  double iteration_work() const;
};

// Of the columns with these numbers of entries below the diagonal.
FactorSize factor_size(std::span<const Index> counts);
FactorSize dense_factor_size(double order);

struct Elimination {
  std::vector<Index> order;
  // By place in `order`: the place of the first entry below the diagonal, or -1, and the number of
  // those entries.
  std::vector<Index> parent, count;
};

// `order` lists every vertex. Its first `movable` are rearranged, with no change in fill, so that
// each subtree of the elimination is contiguous.
Elimination eliminate(const Graph& graph, std::span<const Index> order, Index movable);

}  // namespace ritzlp
