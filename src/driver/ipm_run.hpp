// One pass of a model through presolve, the partition and the interior-point iteration.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "check/check.hpp"
#include "model/point.hpp"
#include "ritzlp/options.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

enum class Outcome {
  kAccepted,  // by a test
  kStalled,   // no more progress
  kRefused,   // by the test of a point, for a cause that further steps do not change
  kStopped,   // at a limit
};

struct Termination {
  bool accepted = false;
  double primal_residual = 0, dual_residual = 0, gap = 0;  // on the user's model, if known
};

// Both tests are collective.
struct IpmRun {
  const Checker& checker;  // of the user's model, or of one with the same rows
  Options options;
  // Called with a point of that model, whenever the iteration seems to have converged. The
  // number is the counted work that mending the point is worth, since further steps may do it too.
  std::function<Termination(const PrimalDual&, double)> test_point;
  // Called with a point that lies so far out on a ray that its duals or its values are that ray.
  std::function<bool(const PrimalDual&, Ray)> test_ray;
  double enough_gap = 0;  // if above the tolerance, only the residuals are taken down to that
};

struct Workspace;

// Both points are empty if a test has accepted one, or if there was none.
struct IpmResult {
  Outcome outcome = Outcome::kStalled;
  Status limit = Status::kNumericalFailure;  // if stopped
  PrimalDual best = {}, last = {};
  // If a Farkas ray has ended the run, what move_side() needs. It refers to the task's model.
  std::shared_ptr<Workspace> diverged = {};
};

// Collective. Appends to the iterations and counts of `result`, and tells the observer. With
// Options::checkpoint it saves to that file, and resumes from it if `result` has no iterations.
IpmResult run_ipm(const SpreadModel& spread, const IpmRun& task, Result& result,
                  Observer* observer);

// Collective. Goes on with that run, once, towards the least move of the row whose dual is not zero
// in `marks`. The tests get points that violate that row. Gives nothing if the form that presolve
// has made cannot express the move.
std::optional<IpmResult> move_side(const SpreadModel& spread, Workspace& diverged, PrimalDual marks,
                                   const IpmRun& task, Result& result, Observer* observer);

// Collective. Whether the checkpoint holds an iterate of this very model.
bool resumes_exactly(const SpreadModel& spread, const Checker& checker, const Options& options);

}  // namespace ritzlp
