// A model whose rows of one entry have become bounds, as far as the crossover is concerned.
//
// linopy writes every bound as a row. Left so, the basis would be twice as large, and each of the
// free columns would need a pivot to enter it. Unlike most rules of presolve, this one maps both an
// optimum and a basis exactly.
#pragma once

#include <vector>

#include "ritzlp/solution.hpp"

namespace ritzlp::crossover {

class BoundRows {
 public:
  // Refers to `given`.
  explicit BoundRows(const Model& given);

  const Model& model() const { return model_; }
  // From an optimum of the given model.
  Solution reduce(const Solution& point) const;
  // To a vertex of the given model, with only its values, duals and statuses. The dual of a row
  // that fixes its column is larger by the share `margin`, as that of a forcing row is.
  Solution restore(Solution vertex, double margin) const;

 private:
  // The row that gives a bound, and its entry. None if the column's own bound holds.
  struct Origin {
    Index row = -1;
    double entry = 0;
  };

  const Model& given_;
  Model model_;
  std::vector<Index> kept_;
  std::vector<Origin> lower_, upper_;  // by column
};

}  // namespace ritzlp::crossover
