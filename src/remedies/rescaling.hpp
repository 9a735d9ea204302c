// A model in the units that one of its points suggests.
//
// Under compound growth the values span many powers of ten while the entries are all near one, so
// no scaling of the matrix can find their sizes. The iteration then crawls outwards as if along a
// ray. Its last point knows the sizes better: in the new units its values, or else its duals, are
// near one.
#pragma once

#include <vector>

#include "model/local_model.hpp"
#include "model/point.hpp"

namespace ritzlp {

class Rescaling {
 public:
  Rescaling(const LocalModel& local, const PrimalDual& point);

  // The ratio of the largest unit of a row to the smallest.
  double spread() const { return spread_; }
  // It has the same objective values.
  Model make_model() const;
  PrimalDual restore(PrimalDual point) const;

 private:
  const Model& model_;
  std::vector<double> row_unit_, column_unit_;  // powers of two, which change no digit
  double spread_ = 1;
};

}  // namespace ritzlp
