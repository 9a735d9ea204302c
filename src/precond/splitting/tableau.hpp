// One rank's rows of a batch of tableau columns T, under a growing sequence of exchanges.
//
// The current tableau is T - E R'. Each exchange adds a column to both: the entering column less a
// unit vector to E, and the pivot row over the pivot to R. Only the lines that are asked for are
// ever computed.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

class Tableau {
 public:
  virtual ~Tableau() = default;

  // Retires candidate t and gives its current column.
  virtual void take_column(Index t, std::vector<Entry>& column) = 0;
  // Current row i over `pivot`, by candidate, for those not yet retired.
  virtual void pivot_row(Index i, double pivot, std::vector<Entry>& row) = 0;
  virtual void record(std::span<const Entry> entering, std::span<const Entry> row) = 0;

  double work() const { return work_; }

 protected:
  double work_ = 0;
};

// Sparse or dense, whichever suits. `columns` must outlive it.
std::unique_ptr<Tableau> make_tableau(const SparseMatrix& columns);

// On data scaled to one, smaller entries of a tableau are rounding.
inline constexpr double kTableauNoise = 1e-12;

}  // namespace ritzlp
