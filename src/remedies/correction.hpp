// Iterative refinement of a point (x, y) of a model: the LP for what is still wrong with it.
//
// Each row is scaled by the size of its terms, each column by the value at which it would fill one
// of its rows, and the objective by its value. With e the largest error in those units, and z the
// reduced costs, the correction is
//
//   minimize (z' d + y' s) / e + d' Q d / 2 + reach * |r|   subject to   A d - s + r = 0,
//
// where x + e d and A x + e s keep their limits, and d and s lie within the reach. Its data are
// near one however large the model's are, and it always has an optimum. Its duals correct y.
// Residuals are taken in twice the precision, so a few rounds reach the last digit.
#pragma once

#include <vector>

#include "check/check.hpp"
#include "model/point.hpp"

namespace ritzlp {

class Correction {
 public:
  Correction(const Checker& checker, const PrimalDual& point);

  // The e above; zero if nothing is wrong that matters.
  double error() const { return error_; }
  // Needs an error above zero.
  Model make_model(bool reaches_far) const;
  // The point, corrected by a point of that model.
  PrimalDual apply(const PrimalDual& step) const;

 private:
  // A column or the activity of a row, in scaled units and seen from the point.
  struct Variable {
    double unit, lower, upper, price;
    bool price_is_noise;

    double violation() const;
    // To the limit that the price points to.
    double distance() const;
  };

  void measure(const Variable& variable, const Checker& checker);
  Variable magnify(Variable variable, double reach) const;

  const Model& model_;
  const Peers& peers_;
  double lines_;  // the rows and columns of the whole model
  PrimalDual point_;
  std::vector<Variable> rows_, columns_;
  double objective_unit_ = 1, error_ = 0;
};

}  // namespace ritzlp
