// One pass of a model through presolve, the partition and the interior-point iteration.
#pragma once

#include <functional>

#include "parallel/spread_model.hpp"
#include "presolve/presolve.hpp"
#include "ritzlp/options.hpp"

namespace ritzlp {

enum class Outcome {
  kAccepted,  // by the judge
  kDoubtful,  // the model looks infeasible or unbounded
  kStalled,   // no more progress
  kRefused,   // by the judge, for a cause that further steps do not change
  kStopped,   // at a limit
};

struct Judgement {
  bool accepted = false;
  double primal_excess = 0, dual_excess = 0;  // the residuals over what is allowed, if known
};

struct Attempt {
  const Model& model;  // this rank's piece, of the user's model or of one with the same rows
  Options options;
  // Collective. Called with a point of `model`, whenever the iteration seems to have converged.
  std::function<Judgement(const PrimalDual&)> judge;
  bool may_doubt = true;  // true of the first attempt, which alone uses Options::start
};

struct AttemptResult {
  Outcome outcome = Outcome::kStalled;
  Status limit = Status::kNumericalFailure;  // if stopped
  PrimalDual point;      // the accepted one or the best; empty if there was none
  PrimalDual last = {};  // the last iterate, unless the attempt was accepted or stopped
};

// Collective. Appends to the iterations and counts of `result`, and tells the observer. With
// Options::checkpoint it resumes from that file and saves to it; it must then be the first attempt.
AttemptResult run_attempt(const SpreadModel& spread, const Attempt& attempt, Result& result,
                          Observer* observer);

}  // namespace ritzlp
