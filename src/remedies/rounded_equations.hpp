// Equations that would be redundant, had their data not been rounded to some digits.
//
// A combination n of such equations leaves a remainder (n' A) x = n' b whose entries are the
// rounding errors. The duals then run off along n, and no iteration converges. There are two ways
// to read the model: without one equation of each combination, which is what its author meant but
// may violate that equation by more than the tolerance; or exactly, with the remainder in that
// equation's place, scaled to the size of the other rows.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

class RoundedEquations {
 public:
  // Finds them by sparse elimination, as far as work in proportion to the model's size allows.
  explicit RoundedEquations(const Model& model);

  std::vector<Index> rows() const;

  // Both have the rows and columns of the model. A row that is left out has no sides.
  Model redundant_reading() const;
  Model exact_reading() const;

  // The model's duals or Farkas ray, from those of the exact reading.
  std::vector<double> restore(std::span<const double> y) const;

 private:
  struct Remainder {
    Index row;
    std::vector<Entry> combination;  // of the model's rows, scaled as the remainder is
    std::vector<Entry> entries;      // by column
    double side;
  };

  void add_if_rounded(const SparseMatrix& by_rows, Index row, std::vector<Entry> combination);

  const Model* model_;
  std::vector<Remainder> remainders_;
};

}  // namespace ritzlp
