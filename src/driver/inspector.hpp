// An observer that is also shown the operator and the preconditioner of each iteration.
#pragma once

#include <petscksp.h>

#include "ritzlp/result.hpp"

namespace ritzlp {

class Inspector : public Observer {
 public:
  // Collective: every rank's observer must be an Inspector if any is. Both objects are as CG used
  // them in the iteration of `record`, and are only borrowed.
  virtual void inspect(Mat mat, PC pc, const IterationRecord& record) = 0;
};

}  // namespace ritzlp
