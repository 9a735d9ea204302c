// One pass of a model through presolve, the partition and the interior-point iteration.
#pragma once

#include <functional>

#include "model/check.hpp"
#include "parallel/spread_model.hpp"
#include "presolve/presolve.hpp"
#include "ritzlp/options.hpp"
#include "solver/reduction.hpp"

namespace ritzlp {

enum class Outcome {
  kAccepted,  // by a judge
  kStalled,   // no more progress
  kRefused,   // by the judge, for a cause that further steps do not change
  kStopped,   // at a limit
};

struct Judgement {
  bool accepted = false;
  double primal_excess = 0, dual_excess = 0;  // the residuals over what is allowed, if known
};

// Both judges are collective.
struct Attempt {
  const Checker& checker;  // of the user's model, or of one with the same rows
  Options options;
  // Called with a point of that model, whenever the iteration seems to have converged.
  std::function<Judgement(const PrimalDual&)> judge;
  // Called with a point that lies so far out on a ray that its duals or its values are that ray.
  std::function<bool(const PrimalDual&, Ray)> judge_ray;
};

// Both points are empty if a judge has accepted one, or if there was none.
struct AttemptResult {
  Outcome outcome = Outcome::kStalled;
  Status limit = Status::kNumericalFailure;  // if stopped
  PrimalDual best = {}, last = {};
};

// Collective. Appends to the iterations and counts of `result`, and tells the observer. With
// Options::checkpoint it saves to that file, and a run's first attempt resumes from it.
AttemptResult run_attempt(const SpreadModel& spread, const Attempt& attempt, Result& result,
                          Observer* observer);

// Collective. Whether the checkpoint holds an iterate of this very model.
bool resumes_exactly(const SpreadModel& spread, const Checker& checker, const Options& options);

}  // namespace ritzlp
