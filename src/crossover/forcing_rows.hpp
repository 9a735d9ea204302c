// A model without its forcing rows, which hold only if each of their columns is at one bound. Those
// columns are fixed there, which may make further rows forcing.
//
// Along such a cascade the duals can grow by a factor at each row, to 1e38 in a unit commitment
// model, and no push survives that. Their part of the basis is triangular, though, so it can be
// written down afterwards.
#pragma once

#include <vector>

#include "ritzlp/solution.hpp"

namespace ritzlp::crossover {

class ForcingRows {
 public:
  // Refers to `given`, which has an optimum.
  explicit ForcingRows(const Model& given);

  const Model& model() const { return rows_.empty() ? given_ : model_; }
  // From an optimum of the given model.
  Solution reduce(const Solution& point) const;
  // To a vertex of the given model, with only its values, duals and statuses. The duals are
  // larger by the share `margin` than they must be, so that rounding cannot turn a reduced cost's
  // sign.
  Solution restore(Solution vertex, double margin) const;

 private:
  struct Row {
    Index index;
    double sign;  // 1 if it is held at its lower side, and -1 if at its upper one
  };

  void find_rows();
  void copy_rest();

  const Model& given_;
  Model model_;
  std::vector<Row> rows_;  // in the order of their finding
  SparseMatrix forced_;    // for each of them, its entries in the columns that it has fixed
  std::vector<Index> kept_;
};

}  // namespace ritzlp::crossover
